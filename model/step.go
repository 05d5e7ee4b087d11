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
			s.countStalled(s.N)
			return Call{}, false
		}
	}
	v := s.nextCaller(ch)
	call := Call{Round: s.Round, Caller: v, Mode: s.Nodes[v].Mode, Trial: s.Nodes[v].Trial}
	turn := s.giveTurn(v, s.rules.Call, ch, call)
	if turn.leavesRound() {
		s.dropCalls(v)
	}
	s.Calls++
	if turn.call.Success {
		s.stalled = 0
	} else {
		s.countStalled(1)
	}
	return turn.call, true
}

// beginRound counts down the waits, and puts the round's callers in order.
func (s *State) beginRound() {
	s.Round++
	callers := make([]int, 0, s.N)
	for v := range s.Nodes {
		switch node := &s.Nodes[v]; {
		case node.Wait > 0:
			node.Wait--
		case node.calls() && s.hasPartner(v):
			callers = append(callers, v)
		}
	}
	s.orderCalls(callers)
}

// giveTurn runs one of the definition's functions for node v. Start and Learn get
// neither a Chooser nor a call.
func (s *State) giveTurn(v int, function func(*Turn), ch Chooser, call Call) *Turn {
	t := &Turn{Params: s.Params, ID: v, state: s, env: s, chooser: ch, call: call}
	t.load(s.Stance(v))
	function(t)
	if !t.retries {
		t.store(v)
	}
	return t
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
