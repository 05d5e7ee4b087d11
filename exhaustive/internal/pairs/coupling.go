// Package pairs plays two protocols on the same picks, and looks for a pair of
// runs in which the first is behind.
package pairs

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// The rivalries that the searches know.
var (
	AgainstQuasirandom = search.Rivalry{EveryNode: true, Sides: func(p model.Params) (run, rival model.Params) {
		p.Ties = model.AnyTies
		return p, model.Params{Protocol: model.Quasirandom, N: p.N}
	}}
	AgainstDelayed = search.Rivalry{Sides: func(p model.Params) (run, rival model.Params) {
		run, rival = p, p
		run.Delay = 0
		if rival.Delay == 0 {
			rival.Delay = min(p.N, model.MaxDelay)
		}
		return run, rival
	}}
)

// A coupling is a rivalry in which each node's i-th pick is the same on both sides.
type coupling search.Rivalry

// A Lag is a pair of runs in which the first informs Node in the round
// Informed, which is after the Deadline that its rival sets.
type Lag struct {
	search.Witness
	Node, Informed int
}

// behind returns a node that shows the run to be behind its rival at the end of
// the same round, or NoNode.
func (c coupling) behind(run, rival *model.State) int {
	if c.EveryNode || rival.Uninformed == 0 {
		for u := range run.N {
			if rival.Informed(u) && !run.Informed(u) {
				return u
			}
		}
	}
	return search.NoNode
}

// A pickTable holds node v's pick for trial i at [v][i−1].
type pickTable [][]int

// unpicked marks an entry of a pickTable that is still open.
const unpicked = -1

// newPickTable has room for all trials that can begin by round T.
func newPickTable(p model.Params) pickTable {
	table := make(pickTable, p.N)
	for v := range table {
		table[v] = slices.Repeat([]int{unpicked}, min(p.R, p.N))
	}
	return table
}

// picksOf returns the picks that a run made.
func picksOf(run *model.Run) pickTable {
	table := make(pickTable, run.N)
	for _, calls := range run.Rounds {
		for _, call := range calls {
			if call.Mode != model.Random {
				continue
			}
			for len(table[call.Caller]) < call.Trial {
				table[call.Caller] = append(table[call.Caller], unpicked)
			}
			table[call.Caller][call.Trial-1] = call.Target
		}
	}
	return table
}

// Replay returns the lag in two traces, or nil. It fails unless they are
// a run and its rival on the same picks.
func Replay(r search.Rivalry, trace, rivalTrace model.Trace) (*Lag, error) {
	c := coupling(r)
	p := trace.Params
	if !c.EveryNode {
		p.Delay = rivalTrace.Delay
	}
	if a, b := c.Sides(p); a != trace.Params || b != rivalTrace.Params {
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
func (c coupling) judge(run, rival *model.Run) *Lag {
	var x *Lag
	for u, node := range run.Final.Nodes {
		deadline := rival.Time()
		if c.EveryNode {
			deadline = rival.Final.Nodes[u].InformedAt
		}
		if node.InformedAt > deadline && (x == nil || deadline < x.Deadline) {
			witness := search.Witness{Trace: run.Trace, Rival: &rival.Trace, Deadline: deadline}
			x = &Lag{Witness: witness, Node: u, Informed: node.InformedAt}
		}
	}
	return x
}

// playBoth plays a run and its rival on a full table. The run takes its ties
// from ties; the rival's rule leaves none open.
func (c coupling) playBoth(p model.Params, table pickTable, ties model.Chooser) (run, rival *model.Run, err error) {
	a, b := c.Sides(p)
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
	t.used[v]++
	trial := t.used[v]
	if v == 0 { // its first trial has no pick
		trial++
	}
	return max(t.table[v][trial-1], 0)
}
