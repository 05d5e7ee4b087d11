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
	// sizes[stage] counts the nodes of the coming round. Of many trials only a few
	// are in play at once: those of the stages from lowest to highest.
	sizes           []uint32
	lowest, highest stage

	sorted []uint32
	// ends[stage] is where the bucket ends in sorted.
	ends []uint32
}

func newCallOrder(p model.Params) callOrder {
	first, second := model.Forward, model.Backward
	if p.Ties == model.BackwardFirst {
		first, second = second, first
	}
	return callOrder{
		modes:  [...]model.Mode{first, second, model.Random, model.Idle},
		sizes:  make([]uint32, stageCount(p)),
		sorted: makeLarge[uint32](p.N),
		ends:   make([]uint32, stageCount(p)),
	}
}

func stageCount(p model.Params) int { return max(p.R, 1) * int(modes) }

func callOrderBytes(p model.Params) int { return positionBytes * (p.N + 2*stageCount(p)) }

// reset forgets the nodes that are expected.
func (o *callOrder) reset() {
	if !o.empty() {
		clear(o.sizes[o.lowest : o.highest+1])
	}
	o.lowest = stage(len(o.sizes))
	o.highest = 0
}

func (o *callOrder) empty() bool { return o.lowest > o.highest }

// expect notes that so many more nodes begin the coming round in stage s.
func (o *callOrder) expect(s stage, nodes int) {
	if nodes > 0 {
		o.sizes[s] += uint32(nodes)
		o.lowest = min(o.lowest, s)
		o.highest = max(o.highest, s)
	}
}

// sort begins a round, and yields its stages in order, each with its nodes. These must
// be the ones expected.
func (o *callOrder) sort(stages []stage, informed, stopped bitset) iter.Seq2[stage, []uint32] {
	return func(yield func(stage, []uint32) bool) {
		lowest, highest := o.lowest, o.highest
		var start uint32
		for s := range o.between(lowest, highest) {
			o.ends[s] = start
			start += o.sizes[s]
		}
		o.reset()
		o.fill(stages, informed, stopped)

		start = 0
		for s := range o.between(lowest, highest) {
			if !yield(s, o.sorted[start:o.ends[s]]) {
				return
			}
			start = o.ends[s]
		}
	}
}

// between yields the stages from lowest to highest, in the order in which they act.
func (o *callOrder) between(lowest, highest stage) iter.Seq[stage] {
	return func(yield func(stage) bool) {
		for _, mode := range o.modes {
			for s := lowest.with(mode); s <= highest; s += modes {
				if !yield(s) {
					return
				}
			}
		}
	}
}

// fill adds each informed node that has not stopped to the end of its bucket.
func (o *callOrder) fill(stages []stage, informed, stopped bitset) {
	sorted, ends := o.sorted, o.ends
	for i := range informed {
		for word := informed[i] &^ stopped[i]; word != 0; word &= word - 1 {
			v := i*wordBits + bits.TrailingZeros64(word)
			end := &ends[stages[v]]
			sorted[*end] = uint32(v)
			*end++
		}
	}
}
