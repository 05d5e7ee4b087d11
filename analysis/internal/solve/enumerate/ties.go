package enumerate

import (
	"math"

	"github.com/rumorcheck/rumorcheck/model"
)

// takeOverTies has the reference leave the order of the calls to [reducer.nextCaller].
func (r *reducer) takeOverTies(s *model.State) {
	if r.Lists == model.Identical {
		s.Ties = model.AnyTies
	}
}

// nextCaller returns the index of the tied caller that goes next, unless each has
// to be tried. A call that can inform nobody commutes with all others. Such calls
// go first, in an order that ids have no part in, so that many rounds share their
// states. The tie rule orders the rest.
func (r *reducer) nextCaller(s *model.State, origin int, callers []int) (next int, ok bool) {
	least := math.MaxInt
	for i, v := range callers {
		var turn int
		if node := &s.Nodes[v]; harmless(s, node) {
			turn = harmlessTurn(s, origin, node)
		} else {
			turn = harmful + r.turnByRule(node, v)
		}
		if turn < least {
			next, least = i, turn
		}
	}
	return next, least < harmful || !r.Ties.Open()
}

// A turn is a number by which calls are sorted. Those that may inform a node begin
// at harmful.
const harmful = 1 << 60

// harmless reports whether the node's next call is sure to inform nobody.
func harmless(s *model.State, node *model.Node) bool {
	return node.Mode != model.Random && !uninformed(s, node.Target)
}

// harmlessTurn sorts by direction, then by target and anchor as seen from origin,
// and then by trial.
func harmlessTurn(s *model.State, origin int, node *model.Node) int {
	place := func(v int) int { return v - origin + s.N*count(v < origin) }
	turn := count(node.Mode == model.Forward)
	turn = turn<<placeBits + place(node.Target)
	turn = turn<<placeBits + place(node.Anchor)
	return turn<<trialBits + node.Trial
}

// turnByRule sorts as the tie rule does. A rule by direction takes random calls,
// then the favoured direction, then the other, and within each the lower trial
// before the lower id.
func (r *reducer) turnByRule(node *model.Node, id int) int {
	if r.Ties == model.ByID {
		return id
	}
	late := model.Backward
	if r.Ties == model.BackwardFirst {
		late = model.Forward
	}
	class := count(node.Mode != model.Random) + count(node.Mode == late)
	turn := class<<trialBits + node.Trial
	return turn<<placeBits + id
}
