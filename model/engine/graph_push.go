package engine

import (
	"context"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// Plain push on a large graph spends its time waiting for the entries of lists. So it has
// a round of its own, which reads no entry that cannot matter.

// isPlainPush reports whether each informed node makes one call a round, which always arrives.
func (e *OnGraph) isPlainPush() bool {
	p := e.params
	return p.Protocol == model.Push && p.Fanout <= 1 && e.lossBelow == 0 && p.Crashed == 0
}

// push makes a round's calls. Every caller draws its pick, but only those of the frontier are delivered.
func (e *OnGraph) push(ctx context.Context) {
	e.findFrontier()
	for i, word := range e.callers {
		if e.interrupted(ctx, i) {
			return
		}
		if len(e.batch) > batchSize-wordBits {
			e.deliver()
		}
		batch := e.batch[:batchSize]
		size := len(e.batch)
		frontier := e.frontier[i]
		for ; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			v := uint32(i*wordBits + bit)
			if list := e.lists.List(int(v)); len(list) > 0 {
				batch[size] = listCall{v, &list[e.pick(v, list)]}
				size += int(frontier >> bit & 1)
			}
		}
		e.batch = batch[:size]
	}
}

// findFrontier narrows the frontier to the callers of uninformed nodes once these are
// few. Until then that would cost more than it saves.
func (e *OnGraph) findFrontier() {
	n := e.params.N
	meanDegree := e.lists.Entries()/n + 1
	if (n-e.counts.Informed)*meanDegree > n {
		copy(e.frontier, e.callers)
		return
	}
	e.frontier.clear()
	callersOf := e.lists.Reversed()
	for i, word := range e.informed {
		for uninformed := ^word; uninformed != 0; uninformed &= uninformed - 1 {
			if u := i*wordBits + bits.TrailingZeros64(uninformed); u < n {
				for _, v := range callersOf.List(u) {
					e.frontier.add(uint32(v))
				}
			}
		}
	}
}
