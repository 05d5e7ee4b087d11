package model

// Doubling is the deterministic optimum: in round t, node v calls v+2^(t−1) if
// there is such a node. It takes ⌈log₂ n⌉ rounds and n−1 messages.
const Doubling Protocol = "doubling"

func init() {
	registry[Doubling] = &rules{
		stops: true,
		start: func(s *State) { aimDoubling(s, 0) },
		call: func(s *State, v int, _ Chooser) (int, bool) {
			j := s.Nodes[v].Target
			success := s.push(v, j)
			aimDoubling(s, v)
			aimDoubling(s, j)
			return j, success
		},
	}
}

func aimDoubling(s *State, v int) {
	if next := v + 1<<s.Round; next < s.N {
		s.Nodes[v].walk(Forward, 0, next)
	} else {
		s.Nodes[v].walk(Stopped, 0, 0)
	}
}
