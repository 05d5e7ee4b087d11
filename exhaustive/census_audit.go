package exhaustive

import (
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/counts"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// auditCensuses is [Claim.Audit] for a claim about censuses.
func (c Claim) auditCensuses(t model.Trace) (Result, error) {
	if err := counts.Method.Support.Check(t.Params); err != nil {
		return Result{}, refused(err)
	}
	judge := c.newJudge()
	var x *Counterexample
	last, used, err := search.FollowMachine(t, func(s *model.State) {
		miss := judge.Census(t.Params, s.Census(), s.Round)
		if x == nil && miss != search.NoMiss {
			x = failureIn(s)
		}
	})
	if err != nil {
		return Result{}, err
	}
	f := search.Finding{Tally: judge.Tally(), States: int64(last.Round + 1)}
	chart, err := model.ChartOf(t.Params)
	if err != nil {
		return Result{}, err
	}
	if chart.CanEverChange(last.Census()) { // a sample may stop before that
		f.MarkUnfinished(fmt.Sprintf("the trace ends with round %d", last.Round))
	}
	r, err := c.result(t.Params, OneRun, f)
	if r.Verdict == Violated {
		x.Trace = used
		r.Counterexample = x
	}
	return r, err
}

// failureIn returns the counterexample that a state's census is, without its trace.
func failureIn(s *model.State) *Counterexample {
	var groups []string
	for _, g := range s.Census() {
		groups = append(groups, fmt.Sprintf("%d × %v", g.Nodes, g.State))
	}
	return &Counterexample{
		Round:    s.Round,
		Node:     search.NoNode,
		Deadline: s.Round,
		Informed: s.Round,
		Finding:  fmt.Sprintf("the claim fails after round %d, with the census %s", s.Round, strings.Join(groups, ", ")),
	}
}
