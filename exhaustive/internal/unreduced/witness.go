package unreduced

import (
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// errLost means that the protocol does not do the same thing twice.
var errLost = errors.New("a run cannot be played again: the protocol's definition must depend on the Turn alone")

// A pathFinder follows the summaries of a finished pass to a run in which a miss happens.
type pathFinder struct {
	*explorer
	// state is where the branches that have been taken lead.
	state *model.State
	taken []model.Branch
	// passed holds the keys at the ends of the rounds before the present state.
	passed map[string]bool
	// It seeks an ending, of which rest is what is left, or else the longest wait of a node.
	seeksEnding bool
	rest        search.Ending
	node        int
}

// witness extends the way to the earliest miss of claim number i to a run in
// which the miss happens.
func (x *explorer) witness(i int) (model.Trace, error) {
	seen := x.earliest[i]
	start, err := search.Start(x.Params, seen.dead)
	if err != nil {
		return model.Trace{}, err
	}
	h := pathFinder{
		explorer:    x,
		state:       start,
		passed:      map[string]bool{},
		seeksEnding: x.Claims[i].Subject == search.Endings,
		rest:        seen.ending,
		node:        seen.Node,
	}
	h.kept = h.memory.AtStart(h.Params)
	for _, branch := range seen.path {
		h.take(branch)
	}
	if err := h.finish(); err != nil {
		return model.Trace{}, err
	}
	return search.Trace(x.Params, seen.dead, h.taken)
}

func (h *pathFinder) take(branch model.Branch) {
	if h.state.RoundOver() {
		h.passed[string(h.state.AppendKey(nil))] = true
	}
	h.taken = append(h.taken, branch)
	h.kept = h.memory.AfterStep(h.kept, h.state, branch)
	h.state.Step(branch)
}

// finish takes branches until the rest of the run makes no difference.
func (h *pathFinder) finish() error {
	for h.state.Uninformed > 0 || !h.AlwaysReachesGoal() {
		o := h.summaries[h.identity(h.state)]
		switch {
		case o == nil:
			return errLost
		case h.circleServes(o):
			h.closeCircle()
			return nil
		case o.leaf:
			return nil
		case !h.advance(o):
			return errLost
		}
	}
	return nil
}

// circleServes reports whether a run that keeps coming back here is what is sought.
func (h *pathFinder) circleServes(o *summary) bool {
	return o.loops && (!h.seeksEnding || h.rest == unstopped(h.state))
}

// closeCircle leads back to the present key, unless the run has just come back to it.
func (h *pathFinder) closeCircle() {
	if !h.passed[string(h.state.AppendKey(nil))] {
		mostStates := len(h.summaries) * h.N * h.N
		h.taken = append(h.taken, circle(h.state, mostStates)...)
	}
}

// advance takes the first branch that keeps what is sought in the summary o, and
// reports whether there is one.
func (h *pathFinder) advance(o *summary) bool {
	for branch, next := range h.state.Successors() {
		kept := h.memory.AfterStep(h.kept, h.state, branch)
		ahead := h.summaries[h.identityWith(next, kept)]
		if ahead == nil {
			return false
		}
		after := ahead.from(h.state, next)
		if h.seeksEnding {
			k := slices.Index(after.endings, h.rest)
			if k < 0 {
				continue
			}
			h.rest = ahead.endings[k]
		} else if h.node != search.NoNode && after.wait[h.node] != o.wait[h.node] {
			continue
		}
		h.take(branch)
		return true
	}
	return false
}

// circle returns a shortest way from s back to its key, breadth first, or nil if
// so many states do not show one.
func circle(s *model.State, mostStates int) []model.Branch {
	type way struct {
		to   *model.State
		path []model.Branch
	}
	goal := string(s.AppendKey(nil))
	met := map[string]bool{}
	for todo := []way{{to: s}}; len(todo) > 0 && len(met) < mostStates; todo = todo[1:] {
		for branch, next := range todo[0].to.Successors() {
			key := string(next.AppendKey(nil))
			path := append(slices.Clip(todo[0].path), branch)
			if key == goal {
				return path
			}
			if !met[key] && next.Uninformed == s.Uninformed {
				met[key] = true
				todo = append(todo, way{next, path})
			}
		}
	}
	return nil
}
