package fuzz

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

var (
	claimNodes = flag.Int("claim-nodes", 1000, "the largest n at which to check the claims on sampled runs")
	claimRuns  = flag.Int("claim-runs", 5, "the number of sampled runs for each setting on which to check the claims")
)

var claims = []exhaustive.Claim{
	exhaustive.Observation2, exhaustive.Lemma3, exhaustive.Corollary5, exhaustive.Lemma7, exhaustive.Messages,
}

// A recorder is a Stream that keeps its picks.
type recorder struct {
	engine.Stream
	trace model.Trace
}

func (r *recorder) Fill(picks []uint32, options int) {
	r.Stream.Fill(picks, options)
	for _, pick := range picks {
		r.trace.Picks = append(r.trace.Picks, int(pick))
	}
}

// sampledRun plays a run as a simulation does, and holds it to the reference.
func sampledRun(t *testing.T, p model.Params, run int) model.Trace {
	t.Helper()
	e, err := engine.New(p)
	if err != nil {
		t.Fatal(err)
	}
	src := &recorder{trace: model.Trace{Params: p}}
	src.Seed(1, uint64(run))
	if _, err := e.Run(t.Context(), src); err != nil {
		t.Fatal(err)
	}
	if err := (Harness{New: newAdapter}).Compare(src.trace); err != nil {
		t.Fatal(err)
	}
	return src.trace
}

func audit(t rapid.TB, c exhaustive.Claim, trace model.Trace) exhaustive.Result {
	t.Helper()
	r, err := c.Audit(trace)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mustHold(t rapid.TB, c exhaustive.Claim, trace model.Trace) (cases int64) {
	t.Helper()
	r := audit(t, c, trace)
	if r.Verdict == exhaustive.Violated {
		t.Fatalf("%s is violated: %s\n%s", c.Name(), r.Counterexample.Finding, (&Mismatch{Trace: trace}).Command())
	}
	return r.Cases
}

func TestSampledRunsKeepClaims(t *testing.T) {
	var traces []model.Trace
	for _, n := range []int{64, 129, *claimNodes} {
		for _, r := range []int{1, 2, 5} {
			for _, backwardFirst := range []bool{false, true} {
				for run := range *claimRuns {
					traces = append(traces, sampledRun(t, newParams(model.Reversing, n, r, 0, backwardFirst), run))
				}
			}
		}
	}
	for _, c := range claims {
		var cases int64
		caught := false
		for _, trace := range traces {
			cases += mustHold(t, c, trace)
			// The messages are one short of their bound, so that takes 2 to break.
			caught = caught || audit(t, c.Tightened(2), trace).Verdict == exhaustive.Violated
		}
		t.Logf("%s: %d cases in %d runs", c.Name(), cases, len(traces))
		if cases == 0 || !caught {
			t.Errorf("%s: these runs cannot tell it from a false claim", c.Name())
		}
	}
}

// Aimed picks make the long gaps that uniform ones all but never do.
func TestStalledRunsKeepClaims(t *testing.T) {
	small := scenarios([]model.Protocol{model.Reversing})
	rapid.Check(t, func(t *rapid.T) {
		sc := small.Draw(t, "scenario")
		sc.Params.N, sc.Params.R, sc.Params.Delay = 30+sc.Params.N%50, min(sc.Params.R, 4), 0
		sc.Phases[len(sc.Phases)-1].Then = finishRun
		d, err := Harness{New: newAdapter}.newDuel(sc.Params)
		judge(t, err)
		judge(t, d.play(follow(sc.Phases)))
		for _, c := range claims {
			mustHold(t, c, d.earlier[0])
		}
	})
}

func TestLargeSampledRunsMatch(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1<<16 + 1, R: 1},
		{Protocol: model.Reversing, N: 50_000, R: 9, Delay: 1, Ties: model.BackwardFirst},
		{Protocol: model.Hybrid, N: 1 << 15, R: 9},
		{Protocol: model.Quasirandom, N: 20_000, NoSelfCalls: true},
		{Protocol: model.PushPull, N: 20_000, NoSelfCalls: true},
	} {
		sampledRun(t, p, 0)
	}
}
