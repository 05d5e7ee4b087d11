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
	// heard is what each node has heard in the round under way. Clones share the
	// entries' lists, so these are replaced and never changed.
	heard []hearing
	// called are the nodes that the present caller has called, if calls are distinct.
	called []int

	// The nodes from decider on have yet to take their next states, once the calls
	// are made. That node is at the decision, or else at the root of its tree.
	deciding bool
	decider  int
	decision *Decision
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

// A hearing is what one node has heard in a round.
type hearing struct {
	// words has an entry for each side of a call that arrived, in ascending order.
	words []word
	// informer is the first informed node on the other side, if hasInformer is set.
	informer    int
	hasInformer bool
}

// A word is a message that a node has heard in answer to its own call, or else from a caller.
type word struct {
	kind    QuestionKind // AskAnswers or AskCalled
	message int
}

func (w word) compare(other word) int {
	return cmp.Or(cmp.Compare(w.kind, other.kind), cmp.Compare(w.message, other.message))
}

// answer answers a question that is not for a coin.
func (h *hearing) answer(q Question) int {
	sought := word{q.Kind, q.Message}
	if q.Kind == AskTimesCalled {
		sought.kind = AskCalled
	}
	times := 0
	for _, w := range h.words {
		if w == sought {
			times++
		}
	}
	if q.Kind == AskCalled {
		return min(times, 1)
	}
	return times
}

// follow goes down a tree as far as a leaf or a coin.
func (h *hearing) follow(d *Decision) *Decision {
	for d.Kind != AskNothing && d.Kind != AskCoin {
		d = d.After(h.answer(d.Question))
	}
	return d
}

// MachineState returns the state of node v, or nil if it has crashed or the
// protocol is no machine.
func (s *State) MachineState(v int) *MachineState {
	if s.machine == nil {
		return nil
	}
	return s.machine.states[v]
}

// Census returns the groups of a machine's live nodes, in the order of their first
// nodes. It is nil if the protocol is no machine.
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
	c.heard = slices.Clone(m.heard)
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
	s.machine = &machineRun{chart: chart, states: make([]*MachineState, s.N), heard: make([]hearing, s.N)}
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
	if s.Calls < s.unsampledCalls {
		return chart.CanEverChange(s.Census())
	}
	return chart.CanChange(s.Census())
}

// enter puts node v in a state. Its mode tells whether it calls.
func (s *State) enter(v int, state *MachineState) {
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
	m := s.machine
	if s.RoundOver() {
		s.lineUpCalls()
		s.decideUpToCoin()
		if s.RoundOver() {
			s.bePatient(s.N)
			return Call{}, false
		}
	}
	called = len(s.pending) > 0
	if called {
		call = s.callPartner(ch)
	} else {
		m.decision = m.decision.After(s.toss(ch))
	}
	s.bePatient(1)
	s.decideUpToCoin()
	return call, called
}

// lineUpCalls begins a round. The order of its calls makes no difference.
func (s *State) lineUpCalls() {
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
	barred := s.barred(v, m.called)
	u := nodeAt(ch.Pick(v, s.N-len(barred)), barred)
	if s.Distinct {
		m.called = append(m.called, u)
	}
	if len(s.pending) == 0 || s.pending[0] != v {
		m.called = nil
	}

	call := Call{Round: s.Round, Caller: v, Mode: Random, Trial: 1, Target: u}
	call.Dead = m.states[u] == nil
	call.Lost = !call.Dead && !s.Loss.IsZero() && lose(ch, s, v)
	if !call.Dead && !call.Lost {
		m.hear(v, AskAnswers, u)
		m.hear(u, AskCalled, v)
	}
	s.Calls++
	return call
}

// hear has node v hear what node u says.
func (m *machineRun) hear(v int, kind QuestionKind, u int) {
	h := &m.heard[v]
	w := word{kind, m.states[u].Says}
	place, _ := slices.BinarySearchFunc(h.words, w, word.compare)
	h.words = slices.Insert(slices.Clip(h.words), place, w)
	if m.states[u].Informed && !h.hasInformer {
		h.informer, h.hasInformer = u, true
	}
}

// toss tosses the coin that the deciding node asks for, and returns the answer.
func (s *State) toss(ch Chooser) int {
	m := s.machine
	coin := Toss{Round: s.Round, Node: m.decider, Heads: m.decision.Heads, OutOf: m.decision.OutOf}
	coin.Result = toss(ch, coin)
	m.tosses = append(m.tosses, coin)
	if coin.Result {
		return 1
	}
	return 0
}

// A tosser is a Chooser that tells coins from picks.
type tosser interface {
	toss(coin Toss) bool
}

// toss asks ch whether the coin comes up true.
func toss(ch Chooser, coin Toss) bool {
	if t, ok := ch.(tosser); ok {
		return t.toss(coin)
	}
	return ch.Pick(coin.Node, coin.OutOf) < coin.Heads
}

// decideUpToCoin has the nodes take their next states, once all calls are made. It
// goes on until one needs a coin, or else ends the round.
func (s *State) decideUpToCoin() {
	m := s.machine
	if len(s.pending) > 0 {
		return
	}
	for ; m.decider < s.N && s.err == nil; m.decider++ {
		state := m.states[m.decider]
		if state == nil {
			continue
		}
		m.decision = m.heard[m.decider].follow(cmp.Or(m.decision, state.Next()))
		if m.decision.Kind == AskCoin {
			return
		}
		s.takeNext(m.decider, m.decision)
		m.decision = nil
	}
	m.deciding = false
	m.ended = s.err == nil && !s.canChange()
}

// takeNext counts the messages of node v, and puts it in the state of the leaf.
func (s *State) takeNext(v int, leaf *Decision) {
	m := s.machine
	heard := m.heard[v]
	m.heard[v] = hearing{}
	s.err = leaf.Err
	if tree := m.states[v].Messages(); tree != nil {
		counted := heard.follow(tree)
		m.messages += counted.Count
		s.err = cmp.Or(s.err, counted.Err)
	}
	if s.err != nil {
		return
	}
	if leaf.To.Informed && !s.Informed(v) {
		if !heard.hasInformer {
			s.fail(v, "comes to the informed state %v, though it has heard no informed node", leaf.To)
			return
		}
		s.Nodes[v] = Node{Informer: heard.informer, InformedAt: s.Round, InformerTrial: 1, Trial: 1}
		s.Uninformed--
		s.stalled = 0
	}
	s.enter(v, leaf.To)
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

// appendKey is [State.AppendKey] for a machine.
func (m *machineRun) appendKey(key []byte, pendingCalls int) []byte {
	for v, state := range m.states {
		if state == nil {
			key = append(key, 0)
			continue
		}
		key = appendInts(key, 1+state.Number, len(m.heard[v].words))
		for _, w := range m.heard[v].words {
			key = appendInts(key, int(w.kind), w.message)
		}
	}
	if !m.deciding {
		return key
	}
	key = appendInts(key, pendingCalls, m.decider, len(m.called))
	key = appendInts(key, slices.Sorted(slices.Values(m.called))...)
	if m.decision != nil {
		for _, x := range m.decision.path {
			key = appendInts(key, x.answer)
		}
	}
	return key
}
