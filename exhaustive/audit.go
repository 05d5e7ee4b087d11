package exhaustive

import (
	"cmp"
	"fmt"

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
	if err := cmp.Or(t.Validate(), c.validateForRun(t.Protocol), c.validateSettings(t.Params)); err != nil {
		return Result{}, err
	}
	if c.compares() {
		return Result{}, fmt.Errorf("%s compares two protocols, so one run cannot show it", c.name)
	}
	if c.subject == search.Censuses {
		return c.auditCensuses(t)
	}
	if err := unreduced.Method.Support.Check(t.Params); err != nil {
		return Result{}, refused(err)
	}
	run, err := search.Follow(t, c.subject == search.Endings)
	if err != nil {
		return Result{}, err
	}
	judge := c.newJudge()
	first := search.NoMiss
	x := Counterexample{Trace: run.Trace}
	var whole bool
	if c.subject == search.Endings {
		var end search.Ending
		end, whole = run.Ending()
		if whole {
			first = judge.Ending(t.Params, end)
			x.Round = end.Round
			x.Finding = c.describe(newEnding(t.Params, end))
		}
	} else {
		first, x.Round = c.judgeRounds(judge, run)
		whole = showsEverySnapshot(run, judge.Tally().Timed)
	}
	f := search.Finding{Tally: judge.Tally(), States: int64(len(run.States))}
	if !whole {
		f.MarkUnfinished(fmt.Sprintf("the trace ends with round %d", run.Last.Round))
	}
	r, err := c.result(t.Params, OneRun, f)
	if r.Verdict == Violated {
		x.explain(c, first, run)
		r.Counterexample = &x
	}
	return r, err
}

// showsEverySnapshot reports whether no later round of the run can show a rule anything
// new. Rounds that repeat do so only to a timed rule, which sees their numbers.
func showsEverySnapshot(run *search.Execution, timed bool) bool {
	over := run.Last.Uninformed == 0 || run.Last.Stopped()
	return over || run.Repeats > 0 && !timed
}

// judgeRounds returns the earliest miss in a run, and the round of its hypothesis.
func (c Claim) judgeRounds(judge search.Judge, run *search.Execution) (first search.Miss, round int) {
	first = search.NoMiss
	snapshot := search.NewSnapshot(run.Last.N)
	snapshot.Kept = c.memory.AtStart(run.Last.Params)
	for _, s := range run.States {
		if s.Uninformed == 0 && c.subject == search.Views {
			break
		}
		if s.Round > 0 {
			snapshot.Kept = c.memory.AfterCalls(snapshot.Kept, run.Calls(s.Round))
		}
		snapshot.Show(s)
		for u := range s.N {
			snapshot.Wait[u] = run.Wait(u, s.Round)
		}
		if m := judge.Snapshot(snapshot); m.Deadline < first.Deadline {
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
func (x *Counterexample) explain(c Claim, m search.Miss, run *search.Execution) {
	x.Origin = m.Origin
	x.Node = m.Node
	x.Deadline = m.Deadline
	x.Informed = m.Deadline
	fate := fateOf(run)
	hypothesis := fmt.Sprintf("the hypothesis holds at node %d after round %d", x.Origin, x.Round)
	switch {
	case c.subject == search.Endings:
		x.Finding += fate
	case m.Node == search.NoNode:
		x.Finding = cmp.Or(m.Why, hypothesis+", but the conclusion does not")
	default:
		hypothesis = cmp.Or(m.Why, hypothesis)
		x.Informed = run.Last.Nodes[m.Node].InformedAt
		late := fmt.Sprintf("informed in round %d", x.Informed)
		if x.Informed < 0 && fate != "" {
			late = "never informed" + fate
		} else if x.Informed < 0 {
			late = fmt.Sprintf("still uninformed after round %d", run.Last.Round)
		}
		x.Finding = fmt.Sprintf("%s, so node %d is due by round %d, but it is %s", hypothesis, x.Node, x.Deadline, late)
	}
}

// fateOf says why a run informs nobody after its trace ends, as the tail of a
// sentence. It returns "" if there is no such reason.
func fateOf(run *search.Execution) string {
	last := run.Last.Round
	switch {
	case run.Repeats > 0 && run.Repeats == last:
		return fmt.Sprintf(": round %d can repeat for ever", last)
	case run.Repeats > 0:
		return fmt.Sprintf(": rounds %d to %d can repeat for ever", run.Repeats, last)
	case run.Last.Stopped() && run.Last.Uninformed > 0:
		return fmt.Sprintf(": all nodes have stopped after round %d", last)
	}
	return ""
}
