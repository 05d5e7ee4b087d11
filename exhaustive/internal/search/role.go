package search

import "github.com/rumorcheck/rumorcheck/model"

// A Role is what a node's informer is doing, in the trial that informed it.
type Role int

// The roles. A node passes through them in this order, or skips some.
const (
	Leading Role = iota // forward, anchored at the node, with an uninformed target
	Blocked             // forward, anchored at the node, with an informed target
	Turned              // backward, with the node's predecessor as its target
	Other               // none of these, or the node is uninformed
)

// RoleOf returns the role of node u in a state of the reference.
func RoleOf(s *model.State, u int) Role {
	if !s.Informed(u) {
		return Other
	}
	informer := s.Nodes[s.Nodes[u].Informer]
	switch {
	case informer.Trial != s.Nodes[u].InformerTrial:
		return Other
	case informer.Mode == model.Backward && (informer.Target+1)%s.N == u:
		return Turned
	case informer.Mode != model.Forward || informer.Anchor != u:
		return Other
	case s.Informed(informer.Target):
		return Blocked
	}
	return Leading
}

// HasRoles reports whether the facts about an informer follow from its [Role].
// They do in the two protocols that the reductions were made for, unless nodes
// have crashed: a walk can then end where no informed node is.
func HasRoles(p model.Params) bool {
	return p.Crashed == 0 && (p.Protocol == model.Reversing || p.Protocol == model.Hybrid)
}
