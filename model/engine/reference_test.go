package engine

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
)

// variants returns every kind of run that the engine plays, on n nodes.
func variants(n int) []model.Params {
	var all []model.Params
	for _, r := range []int{1, 2, 3, 40} {
		all = append(all,
			model.Params{Protocol: model.Reversing, N: n, R: r},
			model.Params{Protocol: model.Reversing, N: n, R: r, Ties: model.BackwardFirst},
			model.Params{Protocol: model.Reversing, N: n, R: r, Delay: 2},
			model.Params{Protocol: model.Hybrid, N: n, R: r})
	}
	for _, protocol := range []model.Protocol{model.Quasirandom, model.Push, model.Pull, model.PushPull} {
		all = append(all, model.Params{Protocol: protocol, N: n}, model.Params{Protocol: protocol, N: n, NoSelfCalls: true})
	}
	return all
}

func mustNew(t *testing.T, p model.Params) *Engine {
	t.Helper()
	e, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// A recorder is a Stream that keeps its picks.
type recorder struct {
	Stream
	picks []int
}

func (r *recorder) Fill(picks []uint32, options int) {
	r.Stream.Fill(picks, options)
	for _, pick := range picks {
		r.picks = append(r.picks, int(pick))
	}
}

// checkRun plays a seeded run on e, and holds its totals to the reference's.
func checkRun(t *testing.T, e *Engine, p model.Params, run uint64) {
	t.Helper()
	var src recorder
	src.Seed(7, run)
	got, err := e.Run(t.Context(), &src)
	if err != nil {
		t.Fatal(err)
	}
	reference, err := model.Trace{Params: p, Picks: src.picks}.Replay()
	if err != nil {
		t.Fatalf("%v, run %d: %v", p, run, err)
	}
	calls := map[model.Mode]int{}
	for _, round := range reference.Rounds {
		for _, call := range round {
			calls[call.Mode]++
		}
	}
	want := Counts{reference.Time(), p.N, calls[model.Forward], calls[model.Backward], calls[model.Random]}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%v, run %d (-reference +engine):\n%s", p, run, diff)
	}
	wantMessages, wantStops := reference.Messages()
	if messages, stops := e.Messages(); messages != wantMessages || stops != wantStops {
		t.Fatalf("%v, run %d: Messages() = %d, %t, want %d, %t", p, run, messages, stops, wantMessages, wantStops)
	}
}

func TestRunMatchesReference(t *testing.T) {
	for _, n := range []int{1, 2, 3, 63, 64, 65, 200, 2*batchSize + 1} {
		for _, p := range variants(n) {
			e := mustNew(t, p)
			for run := range 1 + 200/uint64(n+10) {
				checkRun(t, e, p, run)
			}
		}
	}
}

// Lists and fronts are twins: where the engine changes from one to the other
// has no effect on a run.
func TestAnyListLimitMatchesReference(t *testing.T) {
	const n = 150
	for _, p := range variants(n) {
		if !p.Protocol.Uses(model.SettingR) {
			continue
		}
		for _, limit := range []int{0, 1, 10, 40, n} {
			e := mustNew(t, p)
			e.stepper.(*ring).listLimit = limit
			for run := range uint64(4) {
				checkRun(t, e, p, run)
			}
		}
	}
}
