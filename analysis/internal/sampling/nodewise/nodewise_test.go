package nodewise

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// plainOutcome reads the outcome off recorded runs, with no short cut.
func plainOutcome(t *testing.T, p model.Params, run uint64) sampling.Outcome {
	recorded, err := model.Play(p, model.Seeded(5, run))
	if err != nil {
		t.Fatal(err)
	}
	o := sampling.Outcome{Time: recorded.Time(), Calls: sampling.CountOf(recorded.Final.Calls), Picks: sampling.CountOf(len(recorded.Picks))}
	if !recorded.Final.Reached() {
		o.Time, o.Never, o.Left = 0, true, recorded.Final.Uninformed
	}
	ch := model.Seeded(5, run)
	s, _ := model.Start(p, ch)
	for !s.Stopped() && (p.Protocol.Stops() || s.Uninformed > 0) {
		s.PlayRound(ch)
	}
	o.Messages = sampling.CountOf(s.Calls)
	for _, node := range s.Nodes {
		for len(o.Informed) <= node.InformedAt {
			o.Informed = append(o.Informed, 0)
		}
	}
	for round := range o.Informed {
		for _, node := range s.Nodes {
			if node.InformedAt >= 0 && node.InformedAt <= round {
				o.Informed[round]++
			}
		}
	}
	o.LastNews = len(o.Informed) - 1
	o.Final = o.Informed[o.LastNews]
	return o
}

func TestReferenceOutcomeMatchesPlay(t *testing.T) {
	loss, _ := model.ParseProbability("0.3")
	never := 0
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1, R: 3, Ties: model.ByID},
		{Protocol: model.Reversing, N: 20, R: 1, Ties: model.RandomTies},
		{Protocol: model.Reversing, N: 20, R: 30, Delay: 3, Ties: model.ByID},
		{Protocol: model.Reversing, N: 20, R: 2, Until: 7},
		{Protocol: model.Reversing, N: 20, R: 1, Loss: loss, Crashed: 3},
		{Protocol: model.Reversing, N: 20, R: 2, Loss: loss, Retry: true, Until: 15},
		{Protocol: model.Hybrid, N: 20, R: 4, Timing: model.AnyTiming},
		{Protocol: model.Pull, N: 20, Fanout: 2, Loss: loss, Until: 3},
		{Protocol: model.Doubling, N: 20},
		{Protocol: model.PushLimited, N: 20, R: 3, Fanout: 2, Loss: loss, Until: 9},
		{Protocol: model.Doubling, N: 20, Loss: loss},
	} {
		for i := range uint64(20) {
			want := plainOutcome(t, p, i)
			got, err := playReference(t.Context(), p, model.Seeded(5, i), sampling.Extras{Curve: true})
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Fatalf("%v, run %d: %v (-want +got):\n%s", p, i, err, diff)
			}
			if got.Never {
				never++
			}
		}
	}
	if never == 0 {
		t.Error("every run reached its goal")
	}
}

func TestEngineWithFaultsMatchesPlay(t *testing.T) {
	loss, _ := model.ParseProbability("0.3")
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1, R: 3, Loss: loss},
		{Protocol: model.Reversing, N: 20, R: 1, Loss: loss, Crashed: 3},
		{Protocol: model.Reversing, N: 20, R: 2, Delay: 9, Loss: loss, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 20, R: 2, Loss: loss, Retry: true, Until: 15},
		{Protocol: model.Reversing, N: 20, R: 30, Delay: 3, Retry: true},
		{Protocol: model.Hybrid, N: 20, R: 4, Retry: true, Until: 1},
		{Protocol: model.Hybrid, N: 20, R: 1, Loss: loss},
		{Protocol: model.Quasirandom, N: 20, Loss: loss, Crashed: 4, NoSelfCalls: true, Until: 9},
	} {
		player, err := EngineWithFaults.New(p, 5, sampling.Extras{Curve: true})
		if err != nil {
			t.Fatal(err)
		}
		for i := range 20 {
			want := plainOutcome(t, p, uint64(i))
			if !p.Protocol.Stops() {
				want.Messages = sampling.CountOf(0)
			}
			got, err := player(t.Context(), i)
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Fatalf("%v, run %d: %v (-want +got):\n%s", p, i, err, diff)
			}
		}
	}
}
