package counts

import "github.com/rumorcheck/rumorcheck/model"

// A party is some nodes in one state for which a round goes the same way.
type party struct {
	model.Group
	way way
	// isolated keeps them from hearing any informed node.
	isolated bool
}

// A switchboard tells whether calls can be placed so that each party hears what its
// way says. A party's nodes are alike, so it takes them together.
type switchboard struct {
	model.Params
	voices []voice

	net network
	// lines are the edges from callers to live nodes, for the voice last connected.
	lines []line
}

// A line carries the calls of one party that arrive at another.
type line struct{ from, to, edge int }

// connects reports whether some round goes as the parties say. They are all live nodes.
func (b *switchboard) connects(parties []party) bool {
	for voice := range b.voices {
		if !b.connectsVoice(parties, voice) {
			return false
		}
	}
	return true
}

// connectsVoice places the calls of the nodes with one voice. No way ties those to the
// calls of other nodes.
//
// A call flows from the hub to its party, on to a vertex for the voice that answers
// it, to the party that is called, and back. One without an answer goes straight back.
func (b *switchboard) connectsVoice(parties []party, voice int) bool {
	net := &b.net
	net.clear()
	b.lines = b.lines[:0]
	for range parties { // a called party has its own number for a vertex
		net.addVertex()
	}
	hub := net.addVertex()
	for i, p := range parties {
		net.addEdge(i, hub, p.way.heard[calledBy(voice)].times(p.Nodes))
	}
	for i, p := range parties {
		if p.State.Says != b.voices[voice].message || p.State.Calls == 0 {
			continue
		}
		caller := net.addVertex()
		net.addEdge(hub, caller, span{p.State.Calls, p.State.Calls}.times(p.Nodes))
		net.addEdge(caller, hub, span{0, b.mostUnanswered(p.State)}.times(p.Nodes))
		for answering := range b.voices {
			answered := net.addVertex()
			net.addEdge(caller, answered, p.way.heard[answeredBy(answering)].times(p.Nodes))
			b.addLines(parties, i, answered, b.voices[answering].message)
		}
	}
	return net.circulate()
}

// addLines leads from a vertex of the calling party to all parties that say the message.
func (b *switchboard) addLines(parties []party, from, vertex, message int) {
	caller := parties[from]
	for to, called := range parties {
		if called.State.Says != message || keptApart(caller, called) {
			continue
		}
		partners := called.Nodes
		if to == from && b.Partners() < b.N {
			partners--
		}
		most := caller.Nodes * partners * callsToOne(b.Params, caller.State)
		b.lines = append(b.lines, line{from, to, b.net.addEdge(vertex, to, span{0, most})})
	}
}

func keptApart(a, b party) bool {
	return a.isolated && b.State.Informed || b.isolated && a.State.Informed
}

// mostUnanswered returns how many of a node's calls can be lost, or go to crashed nodes.
func (b *switchboard) mostUnanswered(s *model.MachineState) int {
	if !b.Loss.IsZero() {
		return s.Calls
	}
	return b.Crashed * callsToOne(b.Params, s)
}
