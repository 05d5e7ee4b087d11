package engine

import (
	"iter"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// A callOrder sorts the nodes that have not stopped by mode, then trial, then id. It
// is a counting sort with a bucket for each stage, and reads the nodes in order of id.
type callOrder struct {
	// modes are in the order in which they act.
	modes [modes]model.Mode
	// nodes[mode] is the part of sorted that is in that mode.
	nodes  [modes][]uint32
	sorted []uint32
	// buckets[stage] is a number of nodes, and then the place of the next. It is 0
	// between two sorts.
	buckets []uint32
}

func newCallOrder(p model.Params) callOrder {
	first, second := model.Forward, model.Backward
	if p.Ties == model.BackwardFirst {
		first, second = second, first
	}
	return callOrder{
		modes:   [...]model.Mode{first, second, model.Random, model.Idle},
		sorted:  make([]uint32, p.N),
		buckets: make([]uint32, bucketCount(p)),
	}
}

func bucketCount(p model.Params) int { return max(p.R, 1) * int(modes) }

func callOrderBytes(p model.Params) int { return positionBytes * (p.N + bucketCount(p)) }

func (o *callOrder) sort(stages []stage, informed, stopped bitset) {
	buckets, sorted := o.buckets, o.sorted
	// Of many trials, only a few are in play at once.
	lowest, highest := stage(len(buckets)-1), stage(0)
	for v := range difference(informed, stopped) {
		s := stages[v]
		lowest = min(lowest, s)
		highest = max(highest, s)
		buckets[s]++
	}

	var end uint32
	for _, mode := range o.modes {
		start := end
		for s := lowest.with(mode); s <= highest; s += modes {
			size := buckets[s]
			buckets[s] = end
			end += size
		}
		o.nodes[mode] = sorted[start:end]
	}

	for v := range difference(informed, stopped) {
		place := &buckets[stages[v]]
		sorted[*place] = v
		*place++
	}
	for s := lowest.with(model.Idle); s <= highest; s++ {
		buckets[s] = 0
	}
}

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
