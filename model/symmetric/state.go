package symmetric

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A State is a run at the end of a round, or at a point within one where it can go
// several ways. Its nodes have the numbers that they have on the reference.
type State struct {
	// Round and Uninformed are those of [model.State], and are for reading.
	Round, Uninformed int

	informed, dead nodes
	// fresh has the nodes informed in this round, if a caller can still tell.
	fresh   nodes
	callers []caller
	// pending counts the callers that have yet to call in this round.
	pending int
	// solo and shares are kept with [Options.Informers].
	solo   bool
	shares nodes
	// log is nil unless the calls are recorded.
	log *entry
}

// A caller is an informed node that has calls to make.
type caller struct {
	// The local state is that in which it is after the rounds ahead.
	localState
	ahead ahead
	// told has those of the nodes that it has informed for which that may yet show.
	told    nodes
	pending bool
	// id is no part of a key.
	id uint8
}

// The widths of the fields of a caller's code. The nodes that it told have the rest.
const (
	orbitBits   = 12
	placeBits   = 5
	aheadBits   = 14
	pendingBits = 1
)

// code packs all of the caller but its id.
func (c *caller) code() uint64 {
	x := uint64(c.told)
	x = x<<orbitBits | uint64(c.orbit)
	x = x<<placeBits | uint64(c.place)
	x = x<<aheadBits | uint64(c.ahead)
	x <<= pendingBits
	if c.pending {
		x++
	}
	return x
}

// RoundOver reports whether all calls of the round have been made.
func (s *State) RoundOver() bool { return s.pending == 0 }

// Stopped reports whether no caller is left.
func (s *State) Stopped() bool { return len(s.callers) == 0 }

// Informed reports whether node v has the rumor.
func (s *State) Informed(v int) bool { return s.informed.has(v) }

// Crashed reports whether node v has crashed.
func (s *State) Crashed(v int) bool { return s.dead.has(v) }

// Clone returns a copy that outlasts the move which led to s.
func (s *State) Clone() *State {
	c := new(State)
	c.set(s)
	return c
}

// set makes s a copy of another state, in its own memory.
func (s *State) set(other *State) {
	callers := append(s.callers[:0], other.callers...)
	*s = *other
	s.callers = callers
}

// answer returns what a call to node v gets in this round.
func (s *State) answer(v int) model.Answer {
	if s.fresh.has(v) {
		return model.JustLearned
	}
	return s.laterAnswer(v)
}

// laterAnswer returns what it gets in a later round. Only DidNotKnow is not for good.
func (s *State) laterAnswer(v int) model.Answer {
	switch {
	case s.informed.has(v):
		return model.KnewBefore
	case s.dead.has(v):
		return model.NoAnswer
	}
	return model.DidNotKnow
}

// AppendKey appends the least description of s among its rotations, without the
// callers' ids and the round. Node origin comes first in it. Two states with one key
// have the same futures, as seen from their origins.
func (sp *Space) AppendKey(key []byte, s *State) (_ []byte, origin int) {
	var least masks
	turn := 0
	for _, k := range sp.leastTurns(s.informed, make([]int, 0, MaxNodes)) {
		m := sp.describe(s, k)
		order := slices.Compare(m[:], least[:])
		if order == 0 {
			order = slices.Compare(sp.codes, sp.leastCodes)
		}
		if order < 0 || least == (masks{}) {
			least, turn = m, k
			sp.codes, sp.leastCodes = sp.leastCodes, sp.codes
		}
	}
	for _, set := range least {
		key = binary.AppendUvarint(key, uint64(set))
	}
	for _, code := range sp.leastCodes {
		key = binary.AppendUvarint(key, code)
	}
	return key, sp.minus(0, turn)
}

// leastTurns appends the rotations that make the set least.
func (r ring) leastTurns(set nodes, turns []int) []int {
	least := set
	for k := range r.n {
		turned := r.turned(set, k)
		if turned < least {
			least, turns = turned, turns[:0]
		}
		if turned == least {
			turns = append(turns, k)
		}
	}
	return turns
}

// masks are all of a state but its callers. Some node is informed, so they are not all 0.
type masks [5]nodes

// describe returns the masks of s on a ring that is turned by k, and sets sp.codes.
func (sp *Space) describe(s *State, k int) masks {
	sp.codes = sp.codes[:0]
	for _, c := range s.callers {
		c.localState = sp.turnedState(c.localState, k)
		c.told = sp.turned(c.told, k)
		sp.codes = append(sp.codes, c.code())
	}
	slices.Sort(sp.codes)
	var solo nodes
	if s.solo {
		solo = 1
	}
	return masks{sp.turned(s.informed, k), sp.turned(s.dead, k), sp.turned(s.fresh, k), sp.turned(s.shares, k), solo}
}
