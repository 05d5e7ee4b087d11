package reduced

import (
	"context"
	"sync/atomic"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method decides claims about views and endings. Every call order is tried,
// which covers any tie rule.
var Method = search.Method{
	Name:     "reduced",
	Subjects: []search.Subject{search.Views, search.Endings},
	Support: model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid},
		Settings:  []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies},
	},
	Declines: func(t search.Task) bool { return t.Unreduced },
	Reach:    reach,
	Cost:     cost,
	Parallel: true,
	Run:      run,
}

func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	evaluators := make([]*evaluator, t.Workers)
	for i := range evaluators {
		evaluators[i] = newEvaluator(t)
	}
	g, err := exploreAndJudge(ctx, t, evaluators)
	if err != nil {
		return t.CutShort(g.States(), err), nil
	}
	findings := make([]search.Finding, len(t.Claims))
	for i := range findings {
		f, first := gather(evaluators, i)
		f.States = g.States()
		if f.Violated && f.Bug == nil {
			f.Witness, err = g.witnessOf(ctx, first)
			if search.IsLimit(ctx, err) {
				// A violation counts only once the reference has shown it.
				f = t.CutShort(g.States(), err)[i]
			} else if err != nil {
				return nil, err
			}
		}
		findings[i] = f
	}
	return findings, nil
}

// exploreAndJudge makes the graph, and sweeps it with an evaluator for each worker.
// Only a limit makes it fail.
func exploreAndJudge(ctx context.Context, t search.Task, evaluators []*evaluator) (*Graph, error) {
	// Each pass goes through all states once, and the first takes less time.
	const firstPass = 0.4
	var explored, swept atomic.Int64
	states := forecast(t.Params)
	opts := t.Options
	opts.Progress = func(more int) {
		t.Progress(more)
		done := explored.Add(int64(more))
		t.Share(firstPass * search.Toward(done, states))
	}
	g, err := Explore(ctx, t.Params, opts)
	if err != nil {
		return g, err
	}
	g.opts.Progress = func(more int) {
		t.Progress(more)
		done := swept.Add(int64(more))
		t.Share(firstPass + (1-firstPass)*float64(done)/float64(g.States()))
	}
	return g, g.Sweep(ctx, func(worker int, s *PackedSnapshot) { evaluators[worker].judge(s) })
}

// gather adds up what the evaluators have found of a claim, and returns the earliest miss.
func gather(evaluators []*evaluator, claim int) (search.Finding, placedMiss) {
	var f search.Finding
	first := placedMiss{Miss: search.NoMiss}
	for _, b := range evaluators {
		f.Add(b.judges[claim].Tally())
		if b.earliest[claim].before(first) {
			first = b.earliest[claim]
		}
	}
	return f, first
}

// witnessOf returns a run of the reference that has the miss.
func (g *Graph) witnessOf(ctx context.Context, m placedMiss) (*search.Witness, error) {
	late := max(m.Node, 0) // if the miss is about no node, any will do
	trace, err := g.Witness(ctx, Goal{Snapshot: m.snapshot, Origin: m.Origin, Role: m.Role, Late: late})
	return &search.Witness{Trace: trace, Deadline: m.Deadline}, err
}
