package reduced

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

// Roles holds, for each role, the nodes that have it in at least one of the
// runs that a state stands for. A step changes a node's role by a rule that
// looks at the state but at no other node's role, so these unions are exact
// for any one node. They say nothing about two nodes together.
type Roles [Other + 1]uint32

// assign gives newly informed nodes their role.
func (r *Roles) assign(nodes uint32, role Role) {
	r[Other] &^= nodes
	r[role] |= nodes
}

// change moves those of the nodes that have one role to another.
func (r *Roles) change(nodes uint32, from, to Role) {
	r[to] |= r[from] & nodes
	r[from] &^= nodes
}

// RoleOf returns the role of node u in a state of the reference.
func RoleOf(s *model.State, u int) Role {
	if !s.Informed(u) {
		return Other
	}
	switch informer := s.Nodes[s.Nodes[u].Informer]; {
	case informer.Trial != s.Nodes[u].InformerTrial:
	case informer.Mode == model.Backward && (informer.Target+1)%s.N == u:
		return Turned
	case informer.Mode != model.Forward || informer.Anchor != u:
	case s.Informed(informer.Target):
		return Blocked
	default:
		return Leading
	}
	return Other
}
