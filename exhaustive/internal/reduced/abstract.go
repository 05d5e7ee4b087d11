package reduced

import (
	"math/bits"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// abstract returns the states that stand for a state of the reference at the
// end of a round. There are several if backward callers share a target, one
// for each of them that may go first.
func (m *machine) abstract(ref *model.State) []state {
	s := state{calls: uint32(ref.Calls), solo: true}
	for u, node := range ref.Nodes {
		s.roles[search.RoleOf(ref, u)] |= 1 << u
		if ref.Informed(u) {
			s.informed |= 1 << u
			s.solo = s.solo && node.Informer == 0
		}
	}
	states := []state{s}
	// Backward callers come first, since they make anchors useless.
	for _, mode := range []model.Mode{model.Backward, model.Forward, model.Random} {
		for _, node := range ref.Nodes {
			if node.Mode != mode {
				continue
			}
			var next []state
			for _, s := range states {
				next = append(next, m.place(s, node)...)
			}
			states = next
		}
	}
	for i := range states {
		m.trim(&states[i])
	}
	return states
}

// place adds a node's caller to s, in each way that it can be added.
func (m *machine) place(s state, node model.Node) []state {
	left := m.params.R - node.Trial
	target := uint32(1) << node.Target
	if node.Mode == model.Random {
		m.retire(&s, 0, m.cut(&s, left+1, m.classes))
		return []state{s}
	}
	left = m.cut(&s, left, m.classes-1)
	if node.Mode == model.Forward {
		m.forward(&s, target, 1<<node.Anchor, left)
		return []state{s}
	}
	// In s this caller goes first, and in second the one that was there.
	second := s
	x := m.up(target)
	contested := s.back&x != 0
	m.vacate(&s, x)
	m.backward(&s, x, left)
	if !contested {
		return []state{s}
	}
	m.retire(&second, 1, left)
	return []state{s, second}
}

// rotated returns s with node k renamed 0.
func (m *machine) rotated(s state, k int) state {
	for _, mask := range []*uint32{&s.informed, &s.back, &s.delayed, &s.linked} {
		*mask = m.rotate(*mask, k)
	}
	for i := range s.left {
		s.left[i] = m.rotate(s.left[i], k)
	}
	for i := range s.roles {
		s.roles[i] = m.rotate(s.roles[i], k)
	}
	return s
}

// equal reports whether two states are the same but for their roles.
func equal(a, b state) bool {
	a.roles = b.roles
	return a == b
}

// nodes lists the nodes of a mask.
func nodes(mask uint32) []int {
	var list []int
	for ; mask != 0; mask &= mask - 1 {
		list = append(list, bits.TrailingZeros32(mask))
	}
	return list
}
