package exhaustive

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// A coupling is the claim that a run is never behind a rival run of another
// protocol in which each node's i-th pick is the same.
type coupling struct {
	// sides returns the parameters of the run and of its rival.
	sides func(model.Params) (run, rival model.Params)
	// everyNode makes the claim one about each node, not just the last.
	everyNode bool
}

func againstQuasirandom(p model.Params) (run, rival model.Params) {
	p.Ties = model.AnyTies
	return p, model.Params{Protocol: model.Quasirandom, N: p.N}
}

func againstDelayed(p model.Params) (run, rival model.Params) {
	run, rival = p, p
	if run.Delay = 0; rival.Delay == 0 {
		rival.Delay = min(p.N, model.MaxDelay)
	}
	return run, rival
}

// behind returns a node that shows the run to be behind its rival at the end of
// the same round, or noNode.
func (c *coupling) behind(run, rival *model.State) int {
	if c.everyNode || rival.Uninformed == 0 {
		for u := range run.N {
			if rival.Informed(u) && !run.Informed(u) {
				return u
			}
		}
	}
	return noNode
}

func checkCoupled(ctx context.Context, p model.Params, c Claim, method Method, opts Options) (Result, error) {
	if c.coupling.everyNode {
		p.Ties = model.AnyTies
	} else if p.R == 1 {
		return noSecondTrial(c, p, Coupled), nil
	}
	search := searchAllPairs
	if method == Sampled {
		search = searchSampledPairs
	}
	found, err := search(ctx, c.coupling, p, opts)
	if isLimit(ctx, err) {
		return incomplete(c, p, method, found.states, err), nil
	} else if err != nil {
		return Result{}, err
	}
	r := found.result(c, p, method, found.states)
	switch {
	case found.violated:
		r.Note = found.note
		err = c.confirm(&r, found.runs, found.runs.Deadline)
	case method == Sampled:
		r.Verdict = Incomplete
		r.Note = fmt.Sprintf("no violation in %d samples of seed %d, which proves nothing", opts.Samples, opts.Seed)
	}
	return r, err
}

// pairsFound is the outcome of a search through pairs of runs.
type pairsFound struct {
	tally
	states int64
	// runs has the traces and the deadline of a violation.
	runs Counterexample
	// note says why the violation need not be the shortest.
	note string
}

// A pickTable holds node v's pick for trial i at [v][i−1].
type pickTable [][]int

// unpicked marks an entry of a pickTable that is still open.
const unpicked = -1

// newPickTable has room for all trials that can begin by round T.
func newPickTable(p model.Params) pickTable {
	table := make(pickTable, p.N)
	for v := range table {
		for range min(p.R, p.N) {
			table[v] = append(table[v], unpicked)
		}
	}
	return table
}

// picksOf returns the picks that a run made.
func picksOf(run *model.Run) pickTable {
	table := make(pickTable, run.N)
	for _, calls := range run.Rounds {
		for _, call := range calls {
			for call.Mode == model.Random && len(table[call.Caller]) < call.Trial {
				table[call.Caller] = append(table[call.Caller], unpicked)
			}
			if call.Mode == model.Random {
				table[call.Caller][call.Trial-1] = call.Target
			}
		}
	}
	return table
}

// replay returns the violation in two traces, or nil. It fails unless they are
// a run and its rival on the same picks.
func (c *coupling) replay(trace, rivalTrace model.Trace) (*Counterexample, error) {
	p := trace.Params
	if !c.everyNode {
		p.Delay = rivalTrace.Delay
	}
	if a, b := c.sides(p); a != trace.Params || b != rivalTrace.Params {
		return nil, fmt.Errorf("the claim does not compare (%v) with (%v)", trace.Params, rivalTrace.Params)
	}
	run, err := trace.Replay()
	if err != nil {
		return nil, err
	}
	rival, err := rivalTrace.Replay()
	if err != nil {
		return nil, fmt.Errorf("in the rival run: %w", err)
	}
	rivalPicks := picksOf(rival)
	for v, picks := range picksOf(run) {
		for i, pick := range picks[:min(len(picks), len(rivalPicks[v]))] {
			if pick != rivalPicks[v][i] {
				return nil, fmt.Errorf("%w: in trial %d, node %d picks %d in one and %d in the other", errUncoupled, i+1, v, pick, rivalPicks[v][i])
			}
		}
	}
	return c.judge(run, rival), nil
}

var errUncoupled = errors.New("the two runs do not have the same picks")

// judge returns the earliest way in which the run is behind its rival, or nil.
func (c *coupling) judge(run, rival *model.Run) *Counterexample {
	var x *Counterexample
	for u, node := range run.Final.Nodes {
		deadline := rival.Time()
		if c.everyNode {
			deadline = rival.Final.Nodes[u].InformedAt
		}
		if node.InformedAt > deadline && (x == nil || deadline < x.Deadline) {
			x = &Counterexample{Trace: run.Trace, Rival: &rival.Trace, Node: u, Deadline: deadline, Informed: node.InformedAt}
		}
	}
	switch {
	case x == nil:
	case c.everyNode:
		x.Finding = fmt.Sprintf("node %d is informed in round %d, but in round %d in the rival run", x.Node, x.Informed, x.Deadline)
	default:
		x.Finding = fmt.Sprintf("the delayed run is done in round %d, but without the delay node %d is informed only in round %d", x.Deadline, x.Node, x.Informed)
	}
	return x
}

// playBoth plays a run and its rival on a full table. The run takes its ties
// from ties; the rival's rule leaves none open.
func (c *coupling) playBoth(p model.Params, table pickTable, ties model.Chooser) (run, rival *model.Run, err error) {
	a, b := c.sides(p)
	if run, err = model.Play(a, &tableChooser{ties, table, make([]int, p.N)}); err != nil {
		return nil, nil, err
	}
	rival, err = model.Play(b, &tableChooser{ties, table, make([]int, p.N)})
	return run, rival, err
}

// A tableChooser reads picks from a table, and takes an open one for 0.
type tableChooser struct {
	model.Chooser
	table pickTable
	used  []int
}

func (t *tableChooser) Pick(v, _ int) int {
	if t.used[v]++; v == 0 { // its first trial has no pick
		return max(t.table[v][t.used[v]], 0)
	}
	return max(t.table[v][t.used[v]-1], 0)
}
