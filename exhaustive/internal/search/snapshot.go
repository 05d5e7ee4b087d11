package search

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Snapshot is a state at the end of a round, and its worst futures.
type Snapshot struct {
	N, Round int
	Informed []bool
	// Dead marks the crashed nodes. They are never informed, and have no wait.
	Dead []bool
	// Solo says that the start node has informed every informed node.
	Solo bool
	// Gaps are in order of their first nodes. The last may end at N or beyond.
	Gaps []Gap
	// Wait is, for each uninformed node, the most rounds it can have to wait.
	Wait []int
	// Origins has an entry for each way in which a node can see the ring.
	Origins []Origin
	// RoleVariants are further origins, which differ from one of those in the role alone.
	RoleVariants []Origin
	// RoundAsked is set by a rule that looks at the round.
	RoundAsked bool
	// InformersAsked is set by a rule that looks at Solo, or at what an origin
	// tells of its informer.
	InformersAsked bool
	// State is nil in a reduced search.
	State *model.State
	// Kept is what the claim's [Memory] holds, if it has one.
	Kept []int
}

// A Gap is a maximal run of nodes that lack the rumor, dead ones included.
type Gap struct{ First, Last int }

// An Origin is a node from which a snapshot is seen.
type Origin struct {
	Node int
	Role Role
	// GapsBefore counts the gaps that begin at or before the node.
	GapsBefore int
	// Aims says that the node's informer walks, and calls the node before it next
	// round, and Turned that it does so going backward. Shares says that the node
	// follows a gap whose two neighbours have one informer.
	Aims, Turned, Shares bool
}

// NewSnapshot returns a blank snapshot of n nodes.
func NewSnapshot(n int) *Snapshot {
	return &Snapshot{N: n, Informed: make([]bool, n), Dead: make([]bool, n), Wait: make([]int, n)}
}

// Clone returns a copy that stays as it is while the search goes on.
func (s *Snapshot) Clone() *Snapshot {
	c := *s
	c.Informed = slices.Clone(s.Informed)
	c.Dead = slices.Clone(s.Dead)
	c.Gaps = slices.Clone(s.Gaps)
	c.Wait = slices.Clone(s.Wait)
	c.Origins = slices.Clone(s.Origins)
	c.RoleVariants = slices.Clone(s.RoleVariants)
	c.Kept = slices.Clone(s.Kept)
	if s.State != nil {
		c.State = s.State.Clone()
	}
	return &c
}

// Show sets all but the waits from a state of the reference.
func (s *Snapshot) Show(state *model.State) {
	s.State = state
	s.Round = state.Round
	s.Solo = true
	for u, node := range state.Nodes {
		s.Informed[u] = state.Informed(u)
		s.Dead[u] = node.Mode == model.Crashed
		s.Solo = s.Solo && node.Informer <= 0
	}
	s.FindGaps()
	byRole := HasRoles(state.Params)
	s.Origins = s.Origins[:0]
	for u := range s.N {
		o := s.Origin(u)
		if byRole {
			s.SetRole(&o, RoleOf(state, u))
		} else if s.Informed[u] {
			s.lookAtInformer(&o)
		}
		s.Origins = append(s.Origins, o)
	}
}

// Awaits reports whether node u is live and has yet to be informed.
func (s *Snapshot) Awaits(u int) bool { return !s.Informed[u] && !s.Dead[u] }

// FindGaps sets s.Gaps from s.Informed.
func (s *Snapshot) FindGaps() {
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

// Origin returns node u as an origin, with no facts about its informer.
func (s *Snapshot) Origin(u int) Origin {
	o := Origin{Node: u, Role: Other}
	for o.GapsBefore < len(s.Gaps) && s.Gaps[o.GapsBefore].First <= u {
		o.GapsBefore++
	}
	return o
}

// SetRole gives the origin a role, and the facts that follow from it in reversing
// and hybrid. They speak of the trial that informed the origin.
func (s *Snapshot) SetRole(o *Origin, role Role) {
	o.Role = role
	o.Turned = role == Turned
	o.Shares = role == Leading && len(s.Gaps) == 1 && !s.Informed[Wrap(o.Node-1, s.N)]
	// A shared informer comes from the left, and calls the gap's first node.
	o.Aims = o.Turned || o.Shares && s.Gaps[0].First == s.Gaps[0].Last
}

// lookAtInformer reads the facts about an informed origin off the state. In a
// user's protocol or with crashes nothing follows from a role, and every trial counts.
func (s *Snapshot) lookAtInformer(o *Origin) {
	nodes := s.State.Nodes
	before := Wrap(o.Node-1, s.N)
	v := nodes[o.Node].Informer
	informer := nodes[v]
	walks := informer.Mode == model.Forward || informer.Mode == model.Backward
	o.Aims = walks && informer.Wait == 0 && informer.Target == before
	o.Turned = o.Aims && informer.Mode == model.Backward
	if !s.Informed[before] {
		gap := s.Gaps[Wrap(o.GapsBefore-1, len(s.Gaps))]
		o.Shares = nodes[Wrap(gap.First-1, s.N)].Informer == v
	}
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
