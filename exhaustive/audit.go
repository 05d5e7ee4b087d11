package exhaustive

import (
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Audit checks a claim about single runs on just the one that t describes, by
// playing it on the reference. The verdict speaks of that run alone. Any n will
// do, at a cost of about n² steps a round.
func (c Claim) Audit(t model.Trace) (Result, error) {
	if err := c.validate(t.Protocol); err != nil {
		return Result{}, err
	}
	if c.compares() {
		return Result{}, fmt.Errorf("%s compares two protocols, so one run cannot show it", c.name)
	}
	run, err := t.Replay()
	if err != nil {
		return Result{}, err
	}
	states, err := t.States()
	if err != nil {
		return Result{}, err
	}
	judge, scene := c.newJudge(), search.NewScene(t.N)
	first, x := search.NoMiss, Counterexample{Trace: run.Trace}
	if c.onEnding != nil {
		end := search.Ending{Time: run.Time()}
		end.Messages, _ = run.Messages()
		first, x.Round = judge.Ending(t.Params, end), end.Time
		_, x.Finding = c.onEnding(t.Params, end)
	}
	for _, s := range states[:run.Time()] {
		scene.Show(s)
		for u, node := range run.Final.Nodes {
			scene.Wait[u] = node.InformedAt - s.Round
		}
		if m := judge.Scene(scene); m.Deadline < first.Deadline {
			first, x.Round = m, s.Round
		}
	}
	r, err := c.result(t.Params, OneRun, search.Finding{Tally: judge.Tally(), States: int64(len(states))})
	if r.Verdict == Violated {
		x.explain(c, first, run.Final)
		r.Counterexample = &x
	}
	return r, err
}

// explain fills in x from the miss.
func (x *Counterexample) explain(c Claim, m search.Miss, final *model.State) {
	x.Origin, x.Node, x.Deadline, x.Informed = m.Origin, m.Node, m.Deadline, m.Deadline
	switch {
	case m.Node != search.NoNode:
		x.Informed = final.Nodes[m.Node].InformedAt
		x.Finding = fmt.Sprintf("the hypothesis holds at node %d after round %d, so node %d is due by round %d, but it is informed in round %d",
			x.Origin, x.Round, x.Node, x.Deadline, x.Informed)
	case c.onEnding == nil:
		x.Finding = fmt.Sprintf("the hypothesis holds at node %d after round %d, but the conclusion does not", x.Origin, x.Round)
	case c.margin != 0:
		x.Finding += fmt.Sprintf(" less a margin of %d", c.margin)
	}
}

// Replay plays a counterexample's runs on the reference and judges them afresh,
// trusting nothing in x but its traces. It returns the violation that it finds,
// or nil if there is none.
func (c Claim) Replay(x Counterexample) (*Counterexample, error) {
	if c.subject != search.Pairs {
		r, err := c.Audit(x.Trace)
		return r.Counterexample, err
	}
	if err := c.validate(x.Trace.Protocol); err != nil {
		return nil, err
	}
	if x.Rival == nil {
		return nil, fmt.Errorf("%s compares two runs, but the rival run is missing", c.name)
	}
	lag, err := pairs.Replay(c.rivalry, x.Trace, *x.Rival)
	if lag == nil {
		return nil, err
	}
	x = Counterexample{Trace: lag.Trace, Rival: lag.Rival, Node: lag.Node, Deadline: lag.Deadline, Informed: lag.Informed}
	if c.rivalry.EveryNode {
		x.Finding = fmt.Sprintf("node %d is informed in round %d, but in round %d in the rival run", x.Node, x.Informed, x.Deadline)
	} else {
		x.Finding = fmt.Sprintf("the delayed run is done in round %d, but without the delay node %d is informed only in round %d", x.Deadline, x.Node, x.Informed)
	}
	return &x, nil
}

// confirm returns the violation that the reference shows in a witness.
func (c Claim) confirm(w search.Witness) (*Counterexample, error) {
	found, err := c.Replay(Counterexample{Trace: w.Trace, Rival: w.Rival})
	if err == nil && (found == nil || found.Deadline != w.Deadline) {
		err = fmt.Errorf("the reference does not confirm a violation of %s: %w", c.name, errUnconfirmed)
	}
	return found, err
}

var errUnconfirmed = errors.New("either its rule depends on more than its arguments, or this is a bug in rumorcheck")
