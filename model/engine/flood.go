package engine

import (
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// A flood plays the protocols without trials, whose callers follow from the
// informed set: quasirandom, push, pull and push-pull. Node v is at position v.
type flood struct {
	n        int
	protocol model.Protocol
	// skipSelf says that a pick is a place on a list that lacks the caller.
	skipSelf bool

	// informed grows during a round, while knew stays as it was at the start.
	informed, knew bitset
	// pickers are the nodes that make a random call in the coming round, and
	// picking is their number.
	pickers bitset
	picking int
	// ids are the callers that a batch of picks belongs to.
	ids [batchSize]uint32
}

func newFlood(p model.Params) *flood {
	return &flood{
		n:        p.N,
		protocol: p.Protocol,
		skipSelf: p.NoSelfCalls && p.N > 1,
		informed: newBitset(p.N),
		knew:     newBitset(p.N),
		pickers:  newBitset(p.N),
	}
}

func floodMemory(p model.Params) int64 {
	const sets = 3 // informed, knew and pickers
	return int64(sets * bitsetBytes(p.N))
}

func (fl *flood) knows(v int) bool { return fl.informed.has(uint32(v)) }

func (fl *flood) reset() {
	fl.informed.clear()
	fl.informed.add(0)
	// Node 0 is no newcomer: under quasirandom it starts without a pick.
	fl.knew.clear()
	fl.knew.add(0)
	fl.endRound()
}

func (fl *flood) step(f *feed, c *Counts) {
	c.Random += fl.picking
	if fl.protocol == model.Quasirandom {
		c.Forward += c.Informed - fl.picking
		fl.creep()
	}
	pushes := fl.protocol == model.Quasirandom || fl.protocol == model.Push
	options := fl.n
	if fl.skipSelf {
		options--
	}
	callers := cursor{set: fl.pickers, word: fl.pickers[0]}
	for left := fl.picking; f.more(left); {
		picks := f.take(left, options)
		left -= len(picks)
		ids := fl.ids[:len(picks)]
		if fl.skipSelf || !pushes {
			callers.next(ids)
		}
		if fl.skipSelf {
			skipCallers(picks, ids)
		}
		switch {
		case pushes:
			push(picks, fl.informed)
		case fl.protocol == model.Pull:
			pull(picks, ids, fl.knew, fl.informed)
		default:
			pull(picks, ids, fl.knew, fl.informed)
			push(ofInformed(picks, ids, fl.knew), fl.informed)
		}
	}
	c.Informed = fl.endRound()
}

// creep makes the forward calls of quasirandom. They inform exactly the
// successors of informed nodes, as whoever informs a node calls the next one in
// the next round. The successor of the last node is informed from the start.
func (fl *flood) creep() {
	informed := fl.informed[:len(fl.knew)]
	var carry uint64
	for i, known := range fl.knew {
		informed[i] = known | known<<1 | carry
		carry = known >> topBit
	}
	if fl.n%wordBits != 0 {
		informed.remove(uint32(fl.n))
	}
}

// endRound finds the pickers of the next round, and returns the number of
// informed nodes.
func (fl *flood) endRound() (informed int) {
	// Each mask is all ones if its kind of node picks.
	var veterans, newcomers, uninformed uint64
	const all = ^uint64(0)
	switch fl.protocol {
	case model.Quasirandom:
		newcomers = all
	case model.Push:
		veterans, newcomers = all, all
	case model.Pull:
		uninformed = all
	default:
		veterans, newcomers = all, all
		uninformed = all
	}
	knew := fl.knew[:len(fl.informed)]
	pickers := fl.pickers[:len(fl.informed)]
	picking := 0
	for i, known := range fl.informed {
		pickers[i] = knew[i]&veterans | known&^knew[i]&newcomers | ^known&uninformed
		knew[i] = known
		informed += bits.OnesCount64(known)
		picking += bits.OnesCount64(pickers[i])
	}
	// The positions past the last node look uninformed, but no cursor gets there.
	if uninformed == all {
		picking -= wordBits*len(pickers) - fl.n
	}
	fl.picking = picking
	return informed
}

// skipCallers turns places on the lists of ids into nodes.
func skipCallers(picks, ids []uint32) {
	for i, v := range ids[:len(picks)] {
		if picks[i] >= v {
			picks[i]++
		}
	}
}

func push(targets []uint32, informed bitset) {
	for _, j := range targets {
		informed.add(j)
	}
}

func pull(targets, ids []uint32, knew, informed bitset) {
	for i, v := range ids[:len(targets)] {
		informed[v/wordBits] |= knew.bit(targets[i]) << (v % wordBits)
	}
}

// ofInformed keeps, in place, the targets of the callers that knew the rumor.
func ofInformed(targets, ids []uint32, knew bitset) []uint32 {
	var kept uint64
	for i, v := range ids[:len(targets)] {
		targets[kept] = targets[i]
		kept += knew.bit(v)
	}
	return targets[:kept]
}

// A cursor reads a set in ascending order.
type cursor struct {
	set   bitset
	index int
	// word holds the members of set[index] that have not been read.
	word uint64
}

// next fills ids with the next members. There must be enough of them.
func (c *cursor) next(ids []uint32) {
	index, word := c.index, c.word
	for i := range ids {
		for word == 0 {
			index++
			word = c.set[index]
		}
		ids[i] = uint32(index*wordBits + bits.TrailingZeros64(word))
		word &= word - 1
	}
	c.index, c.word = index, word
}
