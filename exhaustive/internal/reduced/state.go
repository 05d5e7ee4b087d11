package reduced

import (
	"math/bits"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	maxPlanes  = 4
	maxClasses = 1 << maxPlanes

	// A word of the pool is cut into lanes, one for each round from the current one on.
	lanes    = 4
	laneBits = 8
	laneMask = 1<<laneBits - 1
)

// A state says which calls are coming, but not who makes them. A caller is
// known by its place and by how many random calls it has left.
//
// Each gap has a head: the forward caller that calls its first node next
// round. The head's place is that node. A caller that is coming for the gap
// from the right has its place at the node after the gap, which is then in one
// of back, delayed and linked. All other callers are in the pool.
type state struct {
	informed uint32
	// back: a backward caller calls the node before this one next round.
	back uint32
	// delayed: a forward caller anchored here fails next round.
	delayed uint32
	// linked: the head of the next gap is anchored here.
	linked uint32
	// calls counts the calls made, and those that are bound to fail and that
	// the state has therefore forgotten.
	calls uint32
	// solo says that node 0 has informed every informed node.
	solo bool
	// left holds, in bit planes, the random calls left to the caller at each place.
	left [maxPlanes]uint32
	// Lane k of pool[i] counts the callers with i+1 random calls left that
	// make the next of them k rounds after the current one.
	pool [maxClasses]uint32

	// roles is no part of the state's identity: equal states unite theirs.
	roles Roles
}

// dueIn returns how many callers of a word of the pool call in the current round.
func dueIn(counts uint32) int { return int(counts & laneMask) }

// A machine holds the rules for one protocol, timing, n and R.
type machine struct {
	ring
	params    model.Params
	reversing bool
	// failures is the number of failed calls in a trial, and so also the least
	// number of rounds between two random calls of a node.
	failures int
	// classes bounds the random calls that a node has time for, and planes is
	// the number of bits that one fewer takes.
	classes, planes int
}

func newMachine(p model.Params) *machine {
	m := &machine{ring: newRing(p.N), params: p, reversing: p.Protocol == model.Reversing, failures: 1}
	if m.reversing {
		m.failures = 2
	}
	m.classes = min(p.R, max(p.N-2, 0)/m.failures+1)
	m.planes = bits.Len(uint(m.classes - 1))
	return m
}

// initial returns the state at the end of round 0.
func (m *machine) initial() state {
	s := state{informed: 1, solo: true}
	s.roles[search.Other] = m.all
	m.begin(&s, 1, m.cut(&s, m.params.R-1, m.classes-1))
	m.trim(&s)
	return s
}

// due returns the number of random calls still to come in the current round.
func (m *machine) due(s *state) int {
	due := 0
	for _, counts := range s.pool[:m.classes] {
		due += dueIn(counts)
	}
	return due
}

// heads returns the first nodes of the gaps.
func (m *machine) heads(s *state) uint32 { return m.up(s.informed) &^ s.informed }

// afterGaps returns the informed nodes that follow a gap.
func (m *machine) afterGaps(s *state) uint32 { return s.informed &^ m.up(s.informed) }

// leftAt returns the random calls left to the caller at place x.
func (m *machine) leftAt(s *state, x uint32) int {
	left := 0
	for i, plane := range s.left[:m.planes] {
		if plane&x != 0 {
			left |= 1 << i
		}
	}
	return left
}

func (m *machine) setLeft(s *state, x uint32, left int) {
	for i := range m.planes {
		bit := uint32(left >> i & 1)
		s.left[i] = s.left[i]&^x | x&-bit
	}
}

// take removes the caller at place x, and returns its random calls left.
func (m *machine) take(s *state, x uint32) int {
	left := m.leftAt(s, x)
	m.setLeft(s, x, 0)
	s.back &^= x
	s.delayed &^= x
	return left
}

// begin places a caller whose random call has just informed x.
func (m *machine) begin(s *state, x uint32, left int) {
	role := search.Leading
	if s.informed&m.up(x) != 0 {
		role = search.Blocked
	}
	s.roles.assign(x, role)
	m.forward(s, m.up(x), x, left)
}

// forward places a forward caller. Its anchor is 0 if turning there is known
// to be useless.
func (m *machine) forward(s *state, target, anchor uint32, left int) {
	// Turning is useless before an informed node, and behind another backward caller.
	if !m.reversing || m.down(anchor)&s.informed != 0 || anchor&s.back != 0 {
		anchor = 0
	}
	switch {
	case s.informed&target == 0:
		m.setLeft(s, target, left)
		s.linked |= anchor
	case anchor != 0:
		m.setLeft(s, anchor, left)
		s.delayed |= anchor
	default:
		m.retire(s, m.failures, left)
	}
}

// backward places a backward caller whose target is the node before x. If x is
// 0, the target is some informed node.
func (m *machine) backward(s *state, x uint32, left int) {
	if m.down(x)&^s.informed == 0 {
		m.retire(s, 1, left)
		return
	}
	m.setLeft(s, x, left)
	s.back |= x
}

// turn places a forward caller whose call has just failed.
func (m *machine) turn(s *state, anchor uint32, left int) {
	if m.reversing {
		m.backward(s, anchor, left)
	} else {
		m.retire(s, 0, left)
	}
}

// vacate retires whoever is coming for the node before x, as that node is
// informed, or will be before the caller gets there.
func (m *machine) vacate(s *state, x uint32) {
	switch {
	case s.back&x != 0:
		m.retire(s, 1, m.take(s, x))
	case s.delayed&x != 0:
		m.retire(s, 2, m.take(s, x))
	}
	s.linked &^= x
}

// retire moves to the pool a caller whose trial ends after so many further
// calls, all of which fail.
func (m *machine) retire(s *state, failures, left int) {
	s.calls += uint32(failures)
	if left > 0 {
		s.pool[left-1] += 1 << (laneBits * (failures + 1))
	}
}

// inform books the successful calls to the nodes, which make their own first
// calls next round.
func (m *machine) inform(s *state, nodes uint32) {
	k := bits.OnesCount32(nodes)
	s.informed |= nodes
	lostTrials := m.params.R - m.classes // for which a node has no time
	s.calls += uint32(k * (1 + lostTrials*m.failures))
	s.pool[m.classes-1] += uint32(k) << laneBits
}

// cut limits a caller's random calls to most, and books the trials it loses.
func (m *machine) cut(s *state, left, most int) int {
	if left <= most {
		return left
	}
	s.calls += uint32((left - most) * m.failures)
	return most
}
