package model

import "slices"

// This file says what a call of a definition does to the run.

// An environment is all that a [Turn] can find out and act on. In a run it is the
// [State]. Only what plays a turn outside a run needs another.
type environment interface {
	Informed(v int) bool
	informer(v int) int
	// pick returns a place on the list.
	pick(t *Turn, among partnerList) int
	// connect makes the turn's call to node j, as an exchange or else as a push.
	connect(t *Turn, j int, exchanges bool) Answer
}

func (s *State) informer(v int) int { return s.Nodes[v].Informer }

func (s *State) pick(t *Turn, among partnerList) int { return t.chooser.Pick(t.ID, among.len()) }

func (s *State) connect(t *Turn, j int, exchanges bool) Answer {
	t.call.Target = j
	if t.picked {
		t.call.Mode = Random
	} else if t.call.Mode != Backward {
		t.call.Mode = Forward
	}

	if !s.arrives(&t.call, t.chooser) {
		t.retries = t.call.Lost && s.Retry
		if t.retries && t.picked {
			t.storeAimedAt(j)
		}
		return NoAnswer
	}

	callerKnew := s.answer(t.ID)
	calleeKnew := s.answer(j)
	switch {
	case calleeKnew == DidNotKnow && (callerKnew == KnewBefore || !exchanges): // a push
		t.call.Success = true
		s.inform(t.ID, j)
	case calleeKnew == KnewBefore && callerKnew == DidNotKnow: // a pull
		t.call.Success = true
		s.setOwn(t.ID, t.Own)
		s.inform(j, t.ID)
		t.load(s.Stance(t.ID)) // the turn goes on from what Learn leaves
	}
	return calleeKnew
}

// arrives reports whether the call gets through, and otherwise notes why not.
func (s *State) arrives(call *Call, ch Chooser) bool {
	call.Dead = s.Nodes[call.Target].Mode == Crashed
	call.Lost = !call.Dead && !s.Loss.IsZero() && lose(ch, s, call.Caller)
	return !call.Dead && !call.Lost
}

// answer returns what node v says to a call that arrives.
func (s *State) answer(v int) Answer {
	switch {
	case !s.Informed(v):
		return DidNotKnow
	case s.Nodes[v].InformedAt == s.Round:
		return JustLearned
	}
	return KnewBefore
}

// inform passes the rumor from v to u.
func (s *State) inform(v, u int) {
	s.Nodes[u] = Node{Informer: v, InformedAt: s.Round, InformerTrial: s.Nodes[v].Trial, Mode: Random, Trial: 1}
	s.Uninformed--
	if s.rules.Learn != nil {
		s.giveTurn(u, s.rules.Learn, nil, Call{})
	}
}

// storeAimedAt stores the node as it is at the call, but set to call j without
// another pick. A caller that made no pick needs none of this to retry: it stays as
// it was before its turn, and so does the same again.
func (t *Turn) storeAimedAt(j int) {
	again := *t
	again.Own = slices.Clone(t.Own)
	again.Target = j
	if t.Mode == Random {
		again.Walk(Forward, j, j)
	}
	again.store(t.ID)
}
