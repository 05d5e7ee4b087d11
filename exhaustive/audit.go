package exhaustive

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/unreduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// Audit checks a claim about single runs on just the one that t describes, by
// playing it on the reference. The verdict speaks of that run alone. Any n will
// do, at a cost of about n² steps a round.
//
// A trace that is cut where it has been before stands for the run that repeats
// those rounds for ever. If a trace ends before the claim is decided, the
// verdict is [Incomplete].
func (c Claim) Audit(t model.Trace) (Result, error) {
	if err := cmp.Or(t.Validate(), c.validate(t.Protocol)); err != nil {
		return Result{}, err
	}
	if c.compares() {
		return Result{}, fmt.Errorf("%s compares two protocols, so one run cannot show it", c.name)
	}
	if err := unreduced.Method.Support.Check(t.Params); err != nil {
		return Result{}, refused(err)
	}
	run, err := search.Follow(t, c.subject == search.Endings)
	if err != nil {
		return Result{}, err
	}
	judge, first, x := c.newJudge(), search.NoMiss, Counterexample{Trace: run.Trace}
	var whole bool
	if c.subject == search.Endings {
		var end search.Ending
		if end, whole = run.Ending(); whole {
			first, x.Round, x.Finding = judge.Ending(t.Params, end), end.Round, c.describe(newEnding(t.Params, end))
		}
	} else {
		first, x.Round = c.judgeRounds(judge, run)
		whole = run.Last.Uninformed == 0 || run.Last.Stopped() || run.Repeats > 0 && !judge.Tally().Timed
	}
	f := search.Finding{Tally: judge.Tally(), States: int64(len(run.States))}
	if !whole {
		f.Tally, f.Unfinished, f.Note = f.Partial(), true, fmt.Sprintf("the trace ends with round %d", run.Last.Round)
	}
	r, err := c.result(t.Params, OneRun, f)
	if r.Verdict == Violated {
		x.explain(c, first, run)
		r.Counterexample = &x
	}
	return r, err
}

// judgeRounds returns the earliest miss in a run, and the round of its hypothesis.
func (c Claim) judgeRounds(judge search.Judge, run *search.Course) (first search.Miss, round int) {
	first, scene := search.NoMiss, search.NewScene(run.Last.N)
	for _, s := range run.States {
		if s.Uninformed == 0 && c.subject == search.Views {
			break
		}
		scene.Show(s)
		for u := range s.N {
			scene.Wait[u] = run.Wait(u, s.Round)
		}
		if m := judge.Scene(scene); m.Deadline < first.Deadline {
			first, round = m, s.Round
		}
	}
	return first, round
}

// describe says what is wrong with an ending that fails.
func (c Claim) describe(end Ending) string {
	if c.finding == nil || c.finding(end) == "" {
		return end.String()
	}
	if c.margin != 0 {
		return fmt.Sprintf("%s less a margin of %d", c.finding(end), c.margin)
	}
	return c.finding(end)
}

// explain fills in x from the miss.
func (x *Counterexample) explain(c Claim, m search.Miss, run *search.Course) {
	x.Origin, x.Node, x.Deadline, x.Informed = m.Origin, m.Node, m.Deadline, m.Deadline
	fate, last := "", run.Last.Round
	switch {
	case run.Repeats > 0 && run.Repeats == last:
		fate = fmt.Sprintf(": round %d can repeat for ever", last)
	case run.Repeats > 0:
		fate = fmt.Sprintf(": rounds %d to %d can repeat for ever", run.Repeats, last)
	case run.Last.Stopped() && run.Last.Uninformed > 0:
		fate = fmt.Sprintf(": all nodes have stopped after round %d", last)
	}
	hypothesis := fmt.Sprintf("the hypothesis holds at node %d after round %d", x.Origin, x.Round)
	switch {
	case c.subject == search.Endings:
		x.Finding += fate
	case m.Node == search.NoNode:
		x.Finding = hypothesis + ", but the conclusion does not"
	default:
		x.Informed = run.Last.Nodes[m.Node].InformedAt
		late := fmt.Sprintf("informed in round %d", x.Informed)
		if x.Informed < 0 && fate != "" {
			late = "never informed" + fate
		} else if x.Informed < 0 {
			late = fmt.Sprintf("still uninformed after round %d", last)
		}
		x.Finding = fmt.Sprintf("%s, so node %d is due by round %d, but it is %s", hypothesis, x.Node, x.Deadline, late)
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
	if err := pairs.All.Support.Check(x.Trace.Params); err != nil {
		return nil, refused(err)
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
	if err == nil && (found == nil || found.Deadline != w.Deadline && !w.Loose) {
		err = fmt.Errorf("the reference does not confirm a violation of %s: %w", c.name, errUnconfirmed)
	}
	return found, err
}

var errUnconfirmed = errors.New("either its rule or the protocol depends on more than its arguments, or this is a bug in rumorcheck")
