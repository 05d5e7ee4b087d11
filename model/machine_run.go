package model

import (
	"cmp"
	"slices"
)

// This file plays a machine on the reference, node by node. A round makes all calls,
// and then has each node decide. A step is a call or a coin.

// A machineRun is what a [State] keeps for a machine.
type machineRun struct {
	chart *Chart
	// states is nil for a crashed node.
	states []*MachineState
	// inboxes has what each node has received in the round under way. Clones share the
	// entries, so these are replaced and never changed.
	inboxes []inbox
	// called are the nodes that the present caller has called, if calls are distinct.
	called []int

	// The nodes from decider on have yet to take their next states, once the calls
	// are made. That node has tossed the coins so far, and waits for nextCoin.
	deciding bool
	decider  int
	coins    []bool
	nextCoin Question
	// tosses are the coins of the round under way, or else of the last one.
	tosses []Toss

	messages int
	// ended says that no state can change any more.
	ended bool
}

// A Toss is a coin that a node of a machine has tossed.
type Toss struct {
	Round int `json:"round"`
	Node  int `json:"node"`
	// Heads/OutOf is the probability that it comes up true, and Result whether it has.
	Heads  int  `json:"heads"`
	OutOf  int  `json:"out_of"`
	Result bool `json:"result"`
}

// MachineState returns the state of node v, or nil if it has crashed or the
// protocol is no machine. For authors of methods.
func (s *State) MachineState(v int) *MachineState {
	if s.machine == nil {
		return nil
	}
	return s.machine.states[v]
}

// Census returns the groups of a machine's live nodes, in the order of their first
// nodes. On a graph, nodes in one state that differ in their calls are in different
// groups. It is nil if the protocol is no machine. For authors of methods.
func (s *State) Census() Census {
	if s.machine == nil {
		return nil
	}
	var census Census
	places := map[*MachineState]int{}
	for _, state := range s.machine.states {
		if state == nil {
			continue
		}
		if _, ok := places[state]; !ok {
			places[state] = len(census)
			census = append(census, Group{State: state})
		}
		census[places[state]].Nodes++
	}
	return census
}

// Tosses returns the coins of the round under way, or else of the last one finished.
func (s *State) Tosses() []Toss {
	if s.machine == nil {
		return nil
	}
	return slices.Clone(s.machine.tosses)
}

// Messages returns the number of messages so far. Those are the calls, unless a
// machine counts its own, which it does at the end of each round.
func (s *State) Messages() int {
	if s.machine == nil || s.rules.machine.messages == nil {
		return s.Calls
	}
	return s.machine.messages
}

func (m *machineRun) clone() *machineRun {
	if m == nil {
		return nil
	}
	c := *m
	c.states = slices.Clone(m.states)
	c.inboxes = slices.Clone(m.inboxes)
	c.coins = slices.Clip(m.coins)
	c.called = slices.Clip(m.called)
	c.tosses = slices.Clip(m.tosses)
	return &c
}

// startMachine gives the nodes their states of round 0.
func (s *State) startMachine() {
	chart, err := ChartOf(s.Params)
	if err != nil {
		s.err = err
		return
	}
	s.machine = &machineRun{chart: chart, states: make([]*MachineState, s.N), inboxes: make([]inbox, s.N)}
	s.enter(0, chart.Source)
	for v := 1; v < s.N; v++ {
		if s.Nodes[v].Mode != Crashed {
			s.enter(v, chart.Others)
		}
	}
	s.machine.ended = !s.canChange()
}

// canChange reports whether the run goes on after the round that has just ended.
func (s *State) canChange() bool {
	chart := s.machine.chart
	if s.adjacency != nil {
		return chart.canChangeOn(s.adjacency, s.machine.states)
	}
	if s.Calls < s.unsampledCalls {
		return chart.CanEverChange(s.Census())
	}
	return chart.CanChange(s.Census())
}

// enter puts node v in a state. Its mode tells whether it calls.
func (s *State) enter(v int, state *MachineState) {
	if s.adjacency != nil {
		state = s.machine.chart.withPartners(state, len(s.adjacency.List(v)))
	}
	s.machine.states[v] = state
	switch {
	case state.Calls > 0:
		s.Nodes[v].Mode = Random
	case state.Informed:
		s.Nodes[v].Mode = Stopped
	default:
		s.Nodes[v].Mode = Idle
	}
}

// stepMachine is [State.Step] for a machine.
func (s *State) stepMachine(ch Chooser) (call Call, called bool) {
	if s.RoundOver() {
		s.beginMachineRound()
		s.decideUpToCoin()
		if s.RoundOver() {
			s.countStalled(s.N)
			return Call{}, false
		}
	}
	called = len(s.pending) > 0
	if called {
		call = s.callPartner(ch)
	} else {
		s.tossCoin(ch)
	}
	s.countStalled(1)
	s.decideUpToCoin()
	return call, called
}

// beginMachineRound begins a round. The order of its calls makes no difference.
func (s *State) beginMachineRound() {
	m := s.machine
	s.Round++
	s.pending = nil
	for v, state := range m.states {
		if state == nil {
			continue
		}
		for range state.Calls {
			s.pending = append(s.pending, v)
		}
	}
	m.deciding = true
	m.decider = 0
	m.tosses = nil
}

// callPartner makes the next call of the round.
func (s *State) callPartner(ch Chooser) Call {
	m := s.machine
	v := s.pending[0]
	s.pending = s.pending[1:]
	partners := s.partners(v, m.called)
	u := partners.at(ch.Pick(v, partners.len()))
	if s.Distinct {
		m.called = append(m.called, u)
	}
	if len(s.pending) == 0 || s.pending[0] != v {
		m.called = nil
	}

	call := Call{Round: s.Round, Caller: v, Mode: Random, Trial: 1, Target: u}
	if s.arrives(&call, ch) {
		m.inboxes[v] = m.inboxes[v].with(message{sender: u, state: m.states[u], isAnswer: true})
		m.inboxes[u] = m.inboxes[u].with(message{sender: v, state: m.states[v]})
	}
	s.Calls++
	return call
}

// tossCoin tosses the coin that the deciding node waits for.
func (s *State) tossCoin(ch Chooser) {
	m := s.machine
	coin := Toss{Round: s.Round, Node: m.decider, Heads: m.nextCoin.Heads, OutOf: m.nextCoin.OutOf}
	coin.Result = toss(ch, coin)
	m.tosses = append(m.tosses, coin)
	m.coins = append(m.coins, coin.Result)
}

// decideUpToCoin has the nodes take their next states, once all calls are made. It
// goes on until one needs a coin, or else ends the round. After each of a node's coins,
// Next is called afresh.
func (s *State) decideUpToCoin() {
	m := s.machine
	if len(s.pending) > 0 {
		return
	}
	for ; m.decider < s.N && s.err == nil; m.decider++ {
		v := m.decider
		if m.states[v] == nil {
			continue
		}
		next := s.evaluate(nextTree, v)
		if s.err != nil {
			break
		}
		if next.open.Kind == AskCoin {
			m.nextCoin = next.open
			return
		}
		m.coins = nil
		s.countMessages(v)
		s.takeNext(v, next.result)
		m.inboxes[v] = nil
	}
	m.deciding = false
	m.ended = s.err == nil && !s.canChange()
}

// evaluate calls the machine's Next or Messages for node v.
func (s *State) evaluate(function tree, v int) outcome {
	m := s.machine
	r := &received{inbox: m.inboxes[v], coins: m.coins}
	o := r.call(function, m.states[v])
	s.err = cmp.Or(s.err, m.chart.bugInCall(m.states[v], function, r, o))
	return o
}

// countMessages adds those of node v, if the machine counts its own.
func (s *State) countMessages(v int) {
	if s.rules.machine.messages == nil {
		return
	}
	if count := s.evaluate(messagesTree, v); s.err == nil {
		s.machine.messages += count.result.(int)
	}
}

// takeNext puts node v in the state that has the value.
func (s *State) takeNext(v int, value any) {
	m := s.machine
	if s.err != nil || value == m.states[v].Value {
		return
	}
	next, err := m.chart.stateOf(value)
	if err != nil {
		s.err = err
		return
	}
	if next.Informed && !s.Informed(v) {
		informer, ok := m.inboxes[v].firstInformed()
		if !ok {
			s.fail(v, "comes to the informed state %v, though it has heard no informed node", next)
			return
		}
		s.Nodes[v] = Node{Informer: informer, InformedAt: s.Round, InformerTrial: 1, Trial: 1}
		s.Uninformed--
		s.stalled = 0
	}
	s.enter(v, next)
}

// creditInformers marks, among the calls of the round just ended, the first between
// each node that it has informed and its informer.
func (s *State) creditInformers(calls []Call) {
	credited := map[int]bool{}
	informs := func(v, u int) bool {
		return s.Nodes[u].InformedAt == s.Round && s.Nodes[u].Informer == v && !credited[u]
	}
	for i, call := range calls {
		switch {
		case call.Lost:
		case informs(call.Caller, call.Target):
			credited[call.Target] = true
			calls[i].Success = true
		case informs(call.Target, call.Caller):
			credited[call.Caller] = true
			calls[i].Success = true
		}
	}
}
