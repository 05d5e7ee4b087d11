package analysis

import (
	"context"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A report comes during each run, and must count all runs before it.
func TestSlowRunsAreCountedOneByOne(t *testing.T) {
	const batch = 5
	var reported int
	opts := SimulateOptions{Runs: batch * usualBatches, Progress: func(done, _ int) { reported = done }}
	sim := newSimulation(model.Params{Protocol: model.Push, N: 8}, opts, samplers[0])
	slow := func(_ context.Context, run int) (sampling.Outcome, error) {
		sim.report()
		if reported != run {
			t.Errorf("%d runs are reported during run %d", reported, run)
		}
		return sampling.Outcome{Time: 3}, nil
	}
	if err := sim.playBatch(t.Context(), slow, Span{0, batch}); err != nil || sim.sample.Runs != batch {
		t.Errorf("the batch gives %d runs and %v", sim.sample.Runs, err)
	}
}

// The rumor goes from node to node until a call repeats one, which takes about √n rounds.
func TestEstimateOfOneCallEach(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 1 << 30, R: 1}
	cost, err := EstimateSimulate(p, SimulateOptions{Runs: 1000})
	const rounds = 1000 << 15
	if err != nil || cost.Work < 100*rounds || cost.Seconds != cost.Work/model.WorkPerSecond {
		t.Errorf("the estimate is %+v, %v", cost, err)
	}
}
