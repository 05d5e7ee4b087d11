package reduced

import "github.com/rumorcheck/rumorcheck/exhaustive/internal/search"

// Roles holds, for each role, the nodes that have it in at least one of the
// runs that a state stands for. A step changes a node's role by a rule that
// looks at the state but at no other node's role, so these unions are exact
// for any one node. They say nothing about two nodes together.
type Roles [search.Other + 1]uint32

// assign gives newly informed nodes their role.
func (r *Roles) assign(nodes uint32, role search.Role) {
	r[search.Other] &^= nodes
	r[role] |= nodes
}

// change moves those of the nodes that have one role to another.
func (r *Roles) change(nodes uint32, from, to search.Role) {
	r[to] |= r[from] & nodes
	r[from] &^= nodes
}

// first returns the first of node u's roles. Every node has one.
func (r *Roles) first(u int) search.Role {
	var role search.Role
	for r[role]>>u&1 == 0 {
		role++
	}
	return role
}
