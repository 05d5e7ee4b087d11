package model

// A Call is one node calling another.
type Call struct {
	Round  int `json:"round"`
	Caller int `json:"caller"`
	// Mode and Trial are the caller's, just before the call. The mode is Random
	// exactly if the call took a pick, and is otherwise Forward or Backward.
	Mode   Mode `json:"mode"`
	Trial  int  `json:"trial"`
	Target int  `json:"target"`
	// Success says that the call informed a node: its target or, in a pull,
	// its caller.
	Success bool `json:"success"`
	// Dead says that the target has crashed, and Lost that a call to a live node
	// was lost. Either way there was no answer.
	Lost bool `json:"lost,omitzero"`
	Dead bool `json:"dead,omitzero"`
}

// Step makes the next call, beginning a new round if the last one is over. It
// asks ch for at most one tie, then at most one pick, and then at most one loss.
// If nobody calls in the new round, Step ends it and returns false. See
// [State.Err] for what can go wrong.
//
// After the calls of a round, a machine takes a step for each coin, and returns
// false for it. Its calls inform only then, so Step marks none as a success.
func (s *State) Step(ch Chooser) (Call, bool) {
	defer s.halt()
	if s.machine != nil {
		return s.stepMachine(ch)
	}
	if s.RoundOver() {
		s.beginRound()
		if s.RoundOver() {
			s.bePatient(s.N)
			return Call{}, false
		}
	}
	s.digest.readAhead(s.Nodes, s.pending)
	v := s.nextCaller(ch)
	call := Call{Round: s.Round, Caller: v, Mode: s.Nodes[v].Mode, Trial: s.Nodes[v].Trial}
	s.giveTurn(v, callPart, ch, &call)
	s.Calls++
	if call.Success {
		s.stalled = 0
	} else {
		s.bePatient(1)
	}
	return call, true
}

// dropCalls takes the rest of its calls in this round from node v, which has just
// called. They come next, as fanout does not go with open ties.
func (s *State) dropCalls(v int) {
	for len(s.pending) > 0 && s.pending[0] == v {
		s.pending = s.pending[1:]
		s.tied--
		s.droppedCalls = true
	}
}

// PlayRound steps to the next end of a round, and returns the calls made.
func (s *State) PlayRound(ch Chooser) []Call {
	var calls []Call
	for {
		if call, ok := s.Step(ch); ok {
			calls = append(calls, call)
		}
		if s.RoundOver() {
			break
		}
	}
	if s.machine != nil {
		s.creditInformers(calls)
	}
	return calls
}

// beginRound counts down the waits, and lines up the round's callers.
func (s *State) beginRound() {
	s.Round++
	queues := make([]queue, s.N)
	var lengths queueLengths
	for v := range s.Nodes {
		if s.digest.rests(v) {
			continue
		}
		node := &s.Nodes[v]
		s.digest.note(v, node, s.Round)
		switch {
		case node.Wait > 0:
			node.Wait--
		case node.calls():
			q := s.queueOf(node)
			queues[v] = q
			lengths[q]++
		}
	}
	s.lineUp(queues, &lengths)
}

// nextCaller removes the node that calls next from the pending ones.
func (s *State) nextCaller(ch Chooser) int {
	if s.tied == 0 {
		s.tied = len(s.pending)
	}
	if s.tied > 1 && s.Ties.Open() {
		i := ch.Tie(s.pending[:s.tied])
		s.pending[0], s.pending[i] = s.pending[i], s.pending[0]
	}
	v := s.pending[0]
	s.pending = s.pending[1:]
	s.tied--
	return v
}
