package fuzz

import (
	"math/rand/v2"

	"github.com/rumorcheck/rumorcheck/model"
)

// An aim is a way to choose the target of a random call. Some take an argument.
type aim uint8

const (
	aimSelf     aim = iota // the caller; failing calls thin the callers out, and make long walks
	aimUniform             // any node
	aimUseful              // a call that succeeds, to crowd the ring with callers
	aimFailing             // any informed node
	aimRepeat              // the last target again
	aimAdjacent            // within two nodes of the last target
	aimStride              // arg nodes after the last target
	aimNode                // node arg
	aimWrap                // within two nodes of node 0
	aimWordEdge            // within a node of a multiple of 64, counted from either end
	aimGapStart            // the first node of a gap, or the one before it
	aimGapEnd              // the last node of a gap, or the one after it
	aims                   // the number of aims
)

// wordBits is the number of nodes that an engine is likely to keep in one word.
const wordBits = 64

// An aimer turns aims into picks. Its zero value is ready for use.
type aimer struct {
	random rand.PCG
	last   int
}

func (a *aimer) below(n int) int { return int(a.random.Uint64() % uint64(n)) }

// within returns a number from −radius to radius.
func (a *aimer) within(radius int) int { return a.below(2*radius+1) - radius }

// finish is a picker that ends any run within a few rounds.
func (a *aimer) finish(s *model.State, node, options int) (int, bool) {
	return a.pick(aimUseful, 0, s, node, options), true
}

// pick answers [model.Chooser.Pick] for node, as near to the aim as its list allows.
func (a *aimer) pick(at aim, arg int, s *model.State, node, options int) int {
	a.last = (a.target(at, arg, s, node)%s.N + s.N) % s.N
	if s.NoSelfCalls && a.last > node {
		return (a.last - 1) % options
	}
	return a.last % options
}

// target returns a node, to be taken modulo n.
func (a *aimer) target(at aim, arg int, s *model.State, caller int) int {
	switch at {
	case aimUniform:
		return a.below(s.N)
	case aimUseful:
		if !s.Informed(caller) {
			return 0
		}
		return seek(s, a.below(s.N), false)
	case aimFailing:
		return seek(s, a.below(s.N), true)
	case aimRepeat:
		return a.last
	case aimAdjacent:
		return a.last + a.within(2)
	case aimStride:
		return a.last + arg
	case aimNode:
		return arg
	case aimWrap:
		return a.within(2)
	case aimWordEdge:
		edge := wordBits * a.within(s.N/wordBits)
		return edge + a.within(1)
	case aimGapStart:
		return seek(s, seek(s, a.below(s.N), true), false) - a.below(2)
	case aimGapEnd:
		return seek(s, seek(s, a.below(s.N), false), true) - a.below(2)
	}
	return caller
}

// seek returns the first node from v on that is informed, or that is not. If
// there is none, it returns v.
func seek(s *model.State, v int, informed bool) int {
	for s.Uninformed > 0 && s.Informed(v) != informed {
		v++
	}
	return v
}
