package model

import "slices"

// unanswered decides whether the turn's call to node j gets no answer. With
// retries, a caller that made no pick then stays as it was before its turn, and
// so does the same again. One that did stays as it is at the call, aimed at j.
func (t *Turn) unanswered(j int) bool {
	t.call.Dead = t.state.answer(j) == NoAnswer
	if t.call.Dead {
		return true
	}
	t.call.Lost = !t.Loss.IsZero() && lose(t.chooser, t.state, t.ID)
	t.retries = t.call.Lost && t.Retry
	if t.retries && t.picked {
		t.storeAimedAt(j)
	}
	return t.call.Lost
}

// storeAimedAt stores the node as it is at the call, but set to call j without
// another pick.
func (t *Turn) storeAimedAt(j int) {
	again := *t
	again.Own = slices.Clone(t.Own)
	again.Target = j
	if t.Mode == Random {
		again.Walk(Forward, j, j)
	}
	again.store(t.ID)
}

// A loser is a Chooser that tells losses from picks.
type loser interface {
	lose(s *State, node int) bool
}

// lose asks ch whether the call that the node is making is lost.
func lose(ch Chooser, s *State, node int) bool {
	if l, ok := ch.(loser); ok {
		return l.lose(s, node)
	}
	return ch.Pick(node, s.Loss.den) < s.Loss.num
}
