package model

import (
	"cmp"
	"slices"
)

// A rank is a caller's place in a round. Ranks compare field by field, and the lower
// calls first. A field that the rules do not go by is 0.
type rank struct {
	group, direction, trial, id int
}

func (a rank) compare(b rank) int {
	return cmp.Or(a.group-b.group, a.direction-b.direction, a.trial-b.trial, a.id-b.id)
}

// rank states the order of calls: "Timing" and "Ties" in docs/model.md. By default it is
// forward, backward, random, each by trial and then id. The direction of a random call
// matters only under [AnyTiming], where it comes first.
func (s *State) rank(v int) rank {
	node := &s.Nodes[v]
	r := rank{id: v}
	if s.Timing == RandomLast && node.Mode == Random {
		r.group = 1
	}
	switch s.Ties {
	case ForwardFirst:
		r.direction = slices.Index([]Mode{Random, Forward, Backward}, node.Mode)
		r.trial = node.Trial
	case BackwardFirst:
		r.direction = slices.Index([]Mode{Random, Backward, Forward}, node.Mode)
		r.trial = node.Trial
	}
	return r
}

// orderCalls makes the calls of the round's callers pending, in the order of their ranks.
func (s *State) orderCalls(callers []int) {
	ranks := make([]rank, len(callers))
	for i, v := range callers {
		ranks[i] = s.rank(v)
	}
	slices.SortFunc(ranks, rank.compare)

	s.pending = make([]int, 0, len(callers)*s.CallsPerRound())
	s.leftInGroup = 0
	for _, r := range ranks {
		for range s.callsOf(r.id) {
			s.pending = append(s.pending, r.id)
		}
		if r.group == 0 {
			s.leftInGroup = len(s.pending)
		}
	}
}

// callsOf returns how many calls a caller makes in a round.
func (s *State) callsOf(v int) int {
	if s.rules.has(floods) {
		return len(s.adjacency.List(v))
	}
	return s.CallsPerRound()
}

// nextCaller removes the node that calls next from the pending ones. Under open ties
// the Chooser takes it from the first group that is left.
func (s *State) nextCaller(ch Chooser) int {
	if s.leftInGroup == 0 { // the rest are the second group
		s.leftInGroup = len(s.pending)
	}
	if s.leftInGroup > 1 && s.Ties.Open() {
		i := ch.Tie(s.pending[:s.leftInGroup])
		s.pending[0], s.pending[i] = s.pending[i], s.pending[0]
	}
	v := s.pending[0]
	s.pending = s.pending[1:]
	s.leftInGroup--
	return v
}

// dropCalls takes the rest of its calls in this round from node v, which has just
// called. They come next, as fanout does not go with open ties.
func (s *State) dropCalls(v int) {
	for len(s.pending) > 0 && s.pending[0] == v {
		s.pending = s.pending[1:]
		s.leftInGroup--
	}
}
