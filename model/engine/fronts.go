package engine

import "math/bits"

// fronts hold the places of a layer's callers as sets, which move 64 positions
// in one operation. The names are those of [lists]. Hybrid has only heads.
//
// Forward callers have informed disjoint stretches, so a head belongs to the
// first anchor at or above it.
type fronts struct{ heads, anchors, tails bitset }

func newFronts(n int, reverses bool) fronts {
	if !reverses {
		return fronts{heads: newBitset(n)}
	}
	return fronts{newBitset(n), newBitset(n), newBitset(n)}
}

func (f *fronts) clear() {
	f.heads.clear()
	f.anchors.clear()
	f.tails.clear()
}

// advance makes the forward calls, and returns how many succeeded. The anchor
// of a caller that fails is left without a head.
func (f *fronts) advance(informed bitset) (advanced int) {
	heads := f.heads[:len(informed)]
	var above uint64
	for i := len(informed) - 1; i >= 0; i-- {
		moved := (heads[i]>>1 | above<<topBit) &^ informed[i]
		above = heads[i]
		heads[i] = moved
		informed[i] |= moved
		advanced += bits.OnesCount64(moved)
	}
	return advanced
}

// retreat makes the backward calls, and returns how many succeeded.
func (f *fronts) retreat(informed bitset, last uint32) (retreated int) {
	tails := f.tails[:len(informed)]
	carry := tails.bit(last) // a caller on node 0 wraps round to position 0
	tails.remove(last)
	for i, known := range informed {
		moved := (tails[i]<<1 | carry) &^ known
		carry = tails[i] >> topBit
		tails[i] = moved
		informed[i] = known | moved
		retreated += bits.OnesCount64(moved)
	}
	return retreated
}

// note adds the positions of picks to picked.
func note(picks []uint32, picked bitset, last uint32) {
	for _, v := range picks {
		picked.add(last - v)
	}
}

// noteRepeats is note, but also turns the callers whose pick was there already,
// as they fail whether the first one did or not.
func (f *fronts) noteRepeats(picks []uint32, picked bitset, last uint32) {
	// Repeats are too frequent for a branch. No address in this loop depends on
	// what it loads, which lets its cache misses overlap.
	var repeats [batchSize / wordBits]uint64
	for i := range words(len(picks)) {
		var mask uint64
		end := min((i+1)*wordBits, len(picks))
		for _, v := range picks[i*wordBits : end] {
			x := last - v
			mask = mask<<1 | picked.bit(x)
			picked.add(x)
		}
		repeats[i] = mask
	}
	for i, mask := range repeats[:words(len(picks))] {
		// The lowest bit of a mask is for the last of its picks.
		end := min((i+1)*wordBits, len(picks))
		for ; mask != 0; mask &= mask - 1 {
			v := picks[end-1-bits.TrailingZeros64(mask)]
			f.tails.add(last - v)
		}
	}
}

// anchor makes the random calls of hybrid, empties picked, and returns how many
// calls succeeded.
func (f *fronts) anchor(picked, informed bitset) (anchored int) {
	heads := f.heads[:len(informed)]
	picked = picked[:len(informed)]
	for i, known := range informed {
		fresh := picked[i] &^ known
		picked[i] = 0
		informed[i] = known | fresh
		heads[i] |= fresh
		anchored += bits.OnesCount64(fresh)
	}
	return anchored
}

// anchorAndTurn is anchor for reversing. It also leaves a tail on each pick
// that was informed already, and on each anchor that has lost its head.
func (f *fronts) anchorAndTurn(picked, informed bitset) (anchored int) {
	n := len(informed)
	heads := f.heads[:n]
	anchors := f.anchors[:n]
	tails := f.tails[:n]
	picked = picked[:n]
	var borrow uint64
	for i, known := range informed {
		// Each head borrows from its own anchor, and clears no other.
		var headless uint64
		headless, borrow = bits.Sub64(anchors[i], heads[i], borrow)
		headless &= anchors[i]

		fresh := picked[i] &^ known
		tails[i] |= headless | picked[i]&known
		anchors[i] = anchors[i]&^headless | fresh
		heads[i] |= fresh
		picked[i] = 0
		informed[i] = known | fresh
		anchored += bits.OnesCount64(fresh)
	}
	return anchored
}

// moveTo empties f into l, between two rounds.
func (f *fronts) moveTo(l *lists) {
	for x := range f.heads.drain() {
		l.walkers = append(l.walkers, walker{head: x})
	}
	i := 0
	for x := range f.anchors.drain() {
		l.walkers[i].anchor = x
		i++
	}
	for x := range f.tails.drain() {
		l.tails = append(l.tails, x)
	}
}
