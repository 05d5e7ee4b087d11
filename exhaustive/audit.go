package exhaustive

import (
	"errors"
	"fmt"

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
	e, scene := Expect{claim: c}, newScene(t.N)
	first, x := noMiss, Counterexample{Trace: run.Trace}
	if c.onEnding != nil {
		end := ending{time: run.Time()}
		end.messages, _ = run.Messages()
		first, x.Round = e.judgeEnding(t.Params, end), end.time
		_, x.Finding = c.onEnding(t.Params, end)
	}
	for _, s := range states[:run.Time()] {
		scene.show(s)
		for u, node := range run.Final.Nodes {
			scene.wait[u] = node.InformedAt - s.Round
		}
		if m := e.judge(scene); m.deadline < first.deadline {
			first, x.Round = m, s.Round
		}
	}
	r := e.result(c, t.Params, OneRun, int64(len(states)))
	if r.Verdict == Violated {
		x.explain(c, first, run.Final)
		r.Counterexample = &x
	}
	return r, nil
}

// explain fills in x from the miss.
func (x *Counterexample) explain(c Claim, m miss, final *model.State) {
	x.Origin, x.Node, x.Deadline, x.Informed = m.origin, m.node, m.deadline, m.deadline
	switch {
	case m.node != noNode:
		x.Informed = final.Nodes[m.node].InformedAt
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
	if c.coupling == nil {
		r, err := c.Audit(x.Trace)
		return r.Counterexample, err
	}
	if err := c.validate(x.Trace.Protocol); err != nil {
		return nil, err
	}
	if x.Rival == nil {
		return nil, fmt.Errorf("%s compares two runs, but the rival run is missing", c.name)
	}
	return c.coupling.replay(x.Trace, *x.Rival)
}

// confirm attaches to a violation the run that an explorer found for it, once
// the reference shows the same.
func (c Claim) confirm(r *Result, x Counterexample, deadline int) error {
	found, err := c.Replay(x)
	if err != nil {
		return err
	}
	if found == nil || found.Deadline != deadline {
		return fmt.Errorf("the reference does not confirm a violation of %s: %w", c.name, errUnconfirmed)
	}
	r.Counterexample = found
	return nil
}

var errUnconfirmed = errors.New("either its rule depends on more than its arguments, or this is a bug in rumorcheck")
