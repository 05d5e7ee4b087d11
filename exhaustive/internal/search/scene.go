package search

import "github.com/rumorcheck/rumorcheck/model"

// A Scene is a state at the end of a round, and its worst futures.
type Scene struct {
	N, Round int
	Informed []bool
	// Solo says that the start node has informed every informed node.
	Solo bool
	// Gaps are in order of their first nodes. The last may end at N or beyond.
	Gaps []Gap
	// Wait is, for each uninformed node, the most rounds it can have to wait.
	Wait []int
	// Origins has an entry for each way in which a node can see the ring.
	Origins []Origin
	// State is nil in a reduced search.
	State *model.State
}

// A Gap is a maximal run of uninformed nodes.
type Gap struct{ First, Last int }

// An Origin is a node from which a scene is seen.
type Origin struct {
	Node int
	Role Role
	// GapsBefore counts the gaps that begin at or before the node.
	GapsBefore int
}

// NewScene returns a blank scene of n nodes.
func NewScene(n int) *Scene {
	return &Scene{N: n, Informed: make([]bool, n), Wait: make([]int, n)}
}

// Show sets all but the waits from a state of the reference.
func (s *Scene) Show(state *model.State) {
	s.State, s.Round, s.Solo, s.Origins = state, state.Round, true, s.Origins[:0]
	for u, node := range state.Nodes {
		s.Informed[u] = state.Informed(u)
		s.Solo = s.Solo && node.Informer <= 0
	}
	s.FindGaps()
	for u := range s.N {
		s.Origins = append(s.Origins, s.Origin(u, RoleOf(state, u)))
	}
}

// FindGaps sets s.Gaps from s.Informed.
func (s *Scene) FindGaps() {
	s.Gaps = s.Gaps[:0]
	for u, informed := range s.Informed {
		if informed || !s.Informed[Wrap(u-1, s.N)] {
			continue
		}
		last := u
		for !s.Informed[Wrap(last+1, s.N)] {
			last++
		}
		s.Gaps = append(s.Gaps, Gap{u, last})
	}
}

// Origin returns node u as an origin.
func (s *Scene) Origin(u int, role Role) Origin {
	o := Origin{Node: u, Role: role}
	for o.GapsBefore < len(s.Gaps) && s.Gaps[o.GapsBefore].First <= u {
		o.GapsBefore++
	}
	return o
}

// Shares reports whether the origin follows a gap, and one trial informed both
// that gap's neighbours.
func (s *Scene) Shares(o Origin) bool {
	return o.Role == Leading && len(s.Gaps) == 1 && !s.Informed[Wrap(o.Node-1, s.N)]
}

// Wrap returns u modulo n. It spares the division for the usual, small offsets.
func Wrap(u, n int) int {
	if u < 0 {
		u += n
	} else if u >= n {
		u -= n
	}
	if uint(u) < uint(n) {
		return u
	}
	return (u%n + n) % n
}
