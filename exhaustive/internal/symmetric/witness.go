package symmetric

import (
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// finding returns what a finished pass has found out about claim number i.
func (x *explorer) finding(i int) (search.Finding, error) {
	f := search.Finding{Tally: x.tallies[i], States: x.states}
	if !f.Violated || f.Bug != nil {
		return f, nil
	}
	trace, err := x.witness(i)
	if search.IsLimit(x.ctx, err) { // a violation counts only once the reference has shown it
		return x.CutShort(x.states, err)[i], nil
	}
	f.Witness = &search.Witness{Trace: trace, Deadline: x.earliest[i].deadline}
	return f, err
}

// errLost means that the claim does not do the same thing twice.
var errLost = errors.New("a violation cannot be found again: the claim's rule must depend on its arguments alone")

// witness follows the summaries to a run that has the earliest miss of claim number i.
func (x *explorer) witness(i int) (model.Trace, error) {
	seen := x.earliest[i]
	ref, err := search.Start(x.Params, seen.dead)
	if err != nil {
		return model.Trace{}, err
	}
	move, start, err := x.space.Start(ref)
	if err != nil {
		return model.Trace{}, err
	}
	start.Record()
	first, err := x.positionOf(start)
	if err != nil {
		return model.Trace{}, err
	}
	h := pathFinder{explorer: x, position: first}
	if x.Claims[i].Subject == search.Endings {
		err = h.seekEnding(move, seen.ending)
	} else {
		err = h.seekMiss(i, seen.deadline)
	}
	if err != nil {
		return model.Trace{}, err
	}
	return search.Trace(x.Params, seen.dead, h.state.Branches(ref))
}

// A pathFinder goes from state to state, and keeps what it seeks in the summary.
type pathFinder struct {
	*explorer
	position
}

// A position is a state with its summary, whose waits begin at the origin.
type position struct {
	state *symmetric.State
	*summary
	origin int
}

func (x *explorer) positionOf(s *symmetric.State) (position, error) {
	number, origin, err := x.visit(s)
	if err != nil {
		return position{}, err
	}
	return position{s.Clone(), x.summaries.at(number), origin}, nil
}

func (s position) waitOf(u int) int { return s.waits[search.Wrap(u-s.origin, len(s.waits))] }

// advance takes the first move that serves.
func (h *pathFinder) advance(serves func(symmetric.Move, position) bool) error {
	found := errors.New("found")
	err := h.space.Moves(h.state, func(move symmetric.Move, s *symmetric.State) error {
		next, err := h.positionOf(s)
		if err != nil || !serves(move, next) {
			return err
		}
		h.position = next
		return found
	})
	switch err {
	case found:
		return nil
	case nil:
		return errLost
	}
	return err
}

// seekEnding goes on to the end of a run that comes out so. The move has led to its start.
func (h *pathFinder) seekEnding(move symmetric.Move, rest search.Ending) error {
	serves := func(move symmetric.Move, next position) bool {
		k := slices.IndexFunc(next.endings, func(end search.Ending) bool {
			return endingBefore(move, h.state.Uninformed, end) == rest
		})
		if k >= 0 {
			rest = next.endings[k]
		}
		return k >= 0
	}
	if !serves(move, h.position) {
		return errLost
	}
	return h.finish(serves)
}

// finish takes moves that serve, to the end of the run.
func (h *pathFinder) finish(serves func(symmetric.Move, position) bool) error {
	for !h.endsRun(h.state) {
		if err := h.advance(serves); err != nil {
			return err
		}
	}
	return nil
}

// seekMiss goes to a state in which claim number i has a miss with the deadline, and
// then keeps the late node waiting for as long as can be.
func (h *pathFinder) seekMiss(i, deadline int) error {
	leadsToMiss := func(_ symmetric.Move, next position) bool {
		return search.Later(next.deadlines[i], next.state.Round) == deadline
	}
	miss := h.missOf(i)
	for ; miss.Deadline != deadline; miss = h.missOf(i) {
		if h.endsRun(h.state) {
			return errLost
		}
		if err := h.advance(leadsToMiss); err != nil {
			return err
		}
	}
	return h.finish(func(move symmetric.Move, next position) bool {
		if miss.Node == search.NoNode || h.state.Informed(miss.Node) {
			return true
		}
		return search.Later(next.waitOf(miss.Node), roundsOf(move)) == h.waitOf(miss.Node)
	})
}

// missOf returns the earliest miss of claim number i in the present state.
func (h *pathFinder) missOf(i int) search.Miss {
	if !h.state.RoundOver() || h.state.Uninformed == 0 {
		return search.NoMiss
	}
	h.show(h.state, h.waitOf)
	return h.Claims[i].NewJudge().Snapshot(h.snapshot)
}
