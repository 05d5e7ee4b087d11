package exhaustive

import (
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

func withCrashes(p model.Params, crashed int) model.Params {
	p.Crashed = crashed
	return p
}

func TestEverySetOfCrashedNodesIsTried(t *testing.T) {
	const n = 5
	for a := 1; a < n; a++ {
		for b := a + 1; b < n; b++ {
			spared := NewStateClaim("spared", "", func(s *model.State, e *Expect) {
				e.True(s.Nodes[a].Mode != model.Crashed || s.Nodes[b].Mode != model.Crashed)
			})
			r := check(t, withCrashes(reversing(n, 1), 2), Options{}, spared)[0]
			if r.Verdict != Violated || !slices.Equal(r.Counterexample.Trace.Dead, []int{a, b}) {
				t.Errorf("nodes %d and %d: %v", a, b, r)
			}
		}
	}
}

// With one live node besides node 0, the walk reaches it in as many rounds as its id.
func TestCrashesWithOneNodeToInform(t *testing.T) {
	const n = 6
	p := withCrashes(reversing(n, 1), n-2)
	doneBy := func(round int) Claim {
		return NewClaim("done", "", func(v View, e *Expect) { e.Done(round - v.Round()) })
	}
	nextIsLive := NewClaim("live", "", func(v View, e *Expect) { e.True(!v.Informed(0) || !v.Crashed(1)) })
	deadAreUninformed := NewClaim("dead", "", func(v View, e *Expect) { e.True(!v.Informed(0) || !v.Crashed(0)) })
	for _, opts := range []Options{{}, {Unreduced: true}} {
		got := check(t, p, opts, doneBy(n-1), deadAreUninformed, Termination, doneBy(n-2), nextIsLive)
		for i, want := range []Verdict{Holds, Holds, Holds, Violated, Violated} {
			if got[i].Verdict != want {
				t.Fatalf("%v, want %s", got[i], want)
			}
		}
		late := got[3].Counterexample
		if late.Node != n-1 || late.Informed != n-1 || !slices.Equal(late.Trace.Dead, []int{1, 2, 3, 4}) {
			t.Errorf("the counterexample is %+v", late)
		}
	}
}

func TestClaimsThatRefuseCrashes(t *testing.T) {
	p := withCrashes(reversing(5, 2), 1)
	for _, c := range []Claim{Observation1, Corollary8, Corollary8PerRun, Deadlines} {
		_, err := Check(t.Context(), p, []Claim{c}, Options{})
		if c.TakesCrashes() || err == nil || !strings.Contains(err.Error(), "crashed") {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
	if r := check(t, p, Options{}, Lemma6)[0]; r.Probability != nil {
		t.Errorf("%v has a probability", r)
	}
}

func TestRepairedClaimsAreThePapersWithoutCrashes(t *testing.T) {
	for _, p := range []model.Params{reversing(9, 2), anyTiming(reversing(11, 1))} {
		want := check(t, p, Options{}, Lemma7, Messages)
		for i, got := range check(t, p, Options{}, Lemma7Crashed, MessagesCrashed) {
			if got.Verdict != want[i].Verdict || got.Tight != want[i].Tight || *got.Slack != *want[i].Slack {
				t.Errorf("%v, but %v", got, want[i])
			}
		}
	}
}

func TestJudgesNoteWhoAsksAboutInformers(t *testing.T) {
	start, err := model.New(reversing(4, 1))
	if err != nil {
		t.Fatal(err)
	}
	snapshot := search.NewSnapshot(start.N)
	snapshot.Show(start)
	solo := NewClaim("solo", "", func(v View, e *Expect) { e.True(v.Solo()) })
	for _, row := range []struct {
		claim Claim
		asks  bool
	}{
		{Lemma3, true}, {Observation2, false}, {Corollary4, true}, {Lemma7, false},
		{Corollary5, true}, {Lemma6, true}, {Deadlines, true}, {solo, true}, {Lemma7Crashed, false},
	} {
		judge := row.claim.newJudge()
		judge.Snapshot(snapshot)
		var sum search.Tally
		sum.Add(judge.Tally())
		if sum.Informers != row.asks {
			t.Errorf("%s asks: %t, want %t", row.claim.name, sum.Informers, row.asks)
		}
	}
}
