package exhaustive

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Expect takes the conclusions of a claim. A rule calls one of its methods
// wherever the hypothesis holds, and each such call is one case.
type Expect struct {
	claim Claim
	tally search.Tally
	view  View
	// first is the earliest miss in the current scene.
	first search.Miss
}

// Informed expects the nodes at the offsets from first to last to be informed
// within so many more rounds. If they all are already, there is nothing to
// check and no case is counted.
func (e *Expect) Informed(first, last, within int) {
	s, slowest := e.view.scene, -1
	for i := range min(last-first+1, s.N) {
		if u := search.Wrap(e.view.origin.Node+first+i, s.N); !s.Informed[u] && (slowest < 0 || s.Wait[u] > s.Wait[slowest]) {
			slowest = u
		}
	}
	e.within(slowest, within)
}

// Done expects all nodes to be informed within so many more rounds.
func (e *Expect) Done(within int) { e.Informed(0, e.view.scene.N-1, within) }

// True expects ok, which speaks of the present state.
func (e *Expect) True(ok bool) {
	if e.tally.Cases++; !ok {
		e.missed(search.NoNode, e.view.scene.Round)
	}
}

func (e *Expect) within(node, rounds int) {
	if node == search.NoNode {
		return
	}
	// The cut keeps sums in range, and is far beyond any wait.
	rounds = max(min(rounds, search.Never/2), -search.Never/2) - e.claim.margin
	if slack := rounds - e.view.scene.Wait[node]; e.tally.Count(slack) {
		e.missed(node, e.view.scene.Round+rounds)
	}
}

func (e *Expect) missed(node, deadline int) {
	e.tally.Violated = true
	if deadline < e.first.Deadline {
		e.first = search.Miss{Origin: e.view.origin.Node, Role: e.view.origin.Role, Node: node, Deadline: deadline}
	}
}

// A judge is the [search.Judge] of a claim about single runs.
type judge struct{ Expect }

func (c Claim) newJudge() search.Judge { return &judge{Expect{claim: c}} }

func (j *judge) Tally() search.Tally { return j.tally }

func (j *judge) Scene(s *search.Scene) search.Miss {
	j.view, j.first = View{scene: s}, search.NoMiss
	switch {
	case j.claim.onState != nil:
		j.claim.onState(s.State, &j.Expect)
	case j.claim.onView != nil:
		for _, j.view.origin = range s.Origins {
			j.claim.onView(j.view, &j.Expect)
		}
	}
	return j.first
}

func (j *judge) Ending(p model.Params, end search.Ending) search.Miss {
	if j.claim.onEnding == nil {
		return search.NoMiss
	}
	if slack, _ := j.claim.onEnding(p, end); !j.tally.Count(slack - j.claim.margin) {
		return search.NoMiss
	}
	return search.Miss{Node: search.NoNode, Deadline: end.Time}
}
