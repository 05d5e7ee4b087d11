package engine

import (
	"iter"
	"math"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// A callOrder sorts the callers of a round by mode, then trial, then id. It is a
// counting sort of nodes that it reads in order of id, with a bucket for each
// trial and mode.
type callOrder struct {
	// modes are in the order in which they call.
	modes [3]model.Mode
	// buckets[trial][mode] is a number of callers, and then the place of the next.
	// It is 0 between two rounds.
	buckets [][model.Stopped]uint32
	callers []uint32
}

func newCallOrder(p model.Params) callOrder {
	modes := [...]model.Mode{model.Forward, model.Backward, model.Random}
	if p.Ties == model.BackwardFirst {
		modes = [...]model.Mode{model.Backward, model.Forward, model.Random}
	}
	return callOrder{
		modes:   modes,
		buckets: make([][model.Stopped]uint32, max(p.R, 1)),
		callers: make([]uint32, p.N),
	}
}

func callOrderBytes(p model.Params) int { return positionBytes * (p.N + p.R*int(model.Stopped)) }

// sort returns the callers of the coming round in order, and counts down the waits
// of the nodes that sit it out.
func (o *callOrder) sort(nodes []node, informed, stopped bitset) []uint32 {
	lowest, highest := uint32(math.MaxUint32), uint32(0)
	for v := range difference(informed, stopped) {
		node := &nodes[v]
		lowest = min(lowest, node.trial)
		highest = max(highest, node.trial)
		if !node.waits() {
			o.buckets[node.trial][node.mode]++
		}
	}
	if lowest > highest {
		return nil
	}
	inUse := o.buckets[lowest : highest+1]

	var total uint32
	for _, mode := range o.modes {
		for k := range inUse {
			size := inUse[k][mode]
			inUse[k][mode] = total
			total += size
		}
	}

	for v := range difference(informed, stopped) {
		node := &nodes[v]
		if node.waits() {
			node.target--
			continue
		}
		place := &o.buckets[node.trial][node.mode]
		o.callers[*place] = v
		*place++
	}
	clear(inUse)
	return o.callers[:total]
}

func (n *node) waits() bool { return n.mode == model.Random && n.target > 0 }

// difference yields, in ascending order, the members of s that are not in without.
func difference(s, without bitset) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := range s {
			for word := s[i] &^ without[i]; word != 0; word &= word - 1 {
				if !yield(uint32(i*wordBits + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
