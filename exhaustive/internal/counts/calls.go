package counts

import "github.com/rumorcheck/rumorcheck/model"

// A subgroup is some nodes in one state for which a round goes the same way.
type subgroup struct {
	model.Group
	way way
	// isolated keeps them from hearing any informed node.
	isolated bool
}

// A router tells whether calls can be placed so that each subgroup hears what its
// way says. A subgroup's nodes are alike, so it takes them together.
type router struct {
	model.Params
	messages []sentMessage

	net network
	// callEdges are the edges from callers to live nodes, for the message last connected.
	callEdges []callEdge
}

// A callEdge carries the calls of one subgroup that arrive at another.
type callEdge struct{ from, to, edge int }

// connects reports whether some round goes as the subgroups say. They are all live nodes.
func (b *router) connects(subgroups []subgroup) bool {
	for m := range b.messages {
		if !b.connectsMessage(subgroups, m) {
			return false
		}
	}
	return true
}

// connectsMessage places the calls of the nodes that say message number m. No way ties those to the
// calls of other nodes.
//
// A call flows from the hub to its subgroup, on to a vertex for the message that answers
// it, to the subgroup that is called, and back. One without an answer goes straight back.
func (b *router) connectsMessage(subgroups []subgroup, m int) bool {
	net := &b.net
	net.clear()
	b.callEdges = b.callEdges[:0]
	for range subgroups { // a called subgroup has its own number for a vertex
		net.addVertex()
	}
	hub := net.addVertex()
	for i, p := range subgroups {
		net.addEdge(i, hub, p.way.heard[calledBy(m)].times(p.Nodes))
	}
	for i, p := range subgroups {
		if p.State.Says != b.messages[m].message || p.State.Calls == 0 {
			continue
		}
		caller := net.addVertex()
		net.addEdge(hub, caller, span{p.State.Calls, p.State.Calls}.times(p.Nodes))
		net.addEdge(caller, hub, span{0, b.mostUnanswered(p.State)}.times(p.Nodes))
		for answering := range b.messages {
			answered := net.addVertex()
			net.addEdge(caller, answered, p.way.heard[answeredBy(answering)].times(p.Nodes))
			b.addCallEdges(subgroups, i, answered, b.messages[answering].message)
		}
	}
	return net.circulate()
}

// addCallEdges leads from a vertex of the calling subgroup to all subgroups that say the message.
func (b *router) addCallEdges(subgroups []subgroup, from, vertex, message int) {
	caller := subgroups[from]
	for to, called := range subgroups {
		if called.State.Says != message || keptApart(caller, called) {
			continue
		}
		partners := called.Nodes
		if to == from && b.Partners() < b.N {
			partners--
		}
		most := caller.Nodes * partners * callsToOne(b.Params, caller.State)
		b.callEdges = append(b.callEdges, callEdge{from, to, b.net.addEdge(vertex, to, span{0, most})})
	}
}

func keptApart(a, b subgroup) bool {
	return a.isolated && b.State.Informed || b.isolated && a.State.Informed
}

// mostUnanswered returns how many of a node's calls can be lost, or go to crashed nodes.
func (b *router) mostUnanswered(s *model.MachineState) int {
	if !b.Loss.IsZero() {
		return s.Calls
	}
	return b.Crashed * callsToOne(b.Params, s)
}
