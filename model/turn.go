package model

import (
	"slices"
	"sync"
)

// A Turn is one node's part in a step: what the node knows and may do. The
// functions of a [Definition] are given one.
//
// A call is at most one [Turn.Pick], and then one [Turn.Push] or
// [Turn.Exchange]. Start and Learn do neither.
type Turn struct {
	// Params are for reading.
	Params
	// Node is the node's record. Its Mode, Trial, Anchor, Target and Wait may be
	// changed. The fields about its informer are for reading, and must not steer
	// it, as states that differ only in them count as one.
	*Node
	// ID is the node's number.
	ID int
	// Own is the node's own state, which only the protocol gives a meaning. It
	// may be changed or replaced, and begins as [Definition.Own].
	Own []int

	state *State
	// call is the call being made. Outside Call, its round is 0.
	call    Call
	chooser Chooser
	picked  bool
	called  bool
	// retry, if not nil, is the node as it was when its call went unanswered.
	retry *Turn
}

// An Answer is what a caller hears back.
type Answer uint8

const (
	NoAnswer    Answer = iota // the call was lost, or the target has crashed
	DidNotKnow                // the target was uninformed
	JustLearned               // it was informed earlier in this round
	KnewBefore                // it was informed in an earlier round
)

// Known reports whether the answer was "I know it already". A caller that goes
// by this alone carries on after no answer as after a success.
func (a Answer) Known() bool { return a >= JustLearned }

// Informed reports whether the node has the rumor.
func (t *Turn) Informed() bool { return t.Informer >= 0 }

// Pick returns a uniformly random node, other than those given. Without
// self-calls it is not the caller either, unless that is the only node.
func (t *Turn) Pick(except ...int) int {
	switch {
	case t.call.Round == 0:
		return t.state.fail(t.ID, "picks outside Call")
	case t.picked || t.called:
		return t.state.fail(t.ID, "picks twice in one turn, or after its call")
	}
	t.picked = true
	barred := slices.Clone(except)
	if t.NoSelfCalls && t.N > 1 {
		barred = append(barred, t.ID)
	}
	slices.Sort(barred)
	barred = slices.DeleteFunc(slices.Compact(barred), func(v int) bool { return !t.state.has(v) })
	if len(barred) == t.N {
		return t.state.fail(t.ID, "has no node left to pick")
	}
	j := t.chooser.Pick(t.ID, t.N-len(barred))
	for _, b := range barred {
		if b <= j {
			j++
		}
	}
	return j
}

// Push calls node j and passes it the rumor, which the caller must have.
func (t *Turn) Push(j int) Answer {
	if !t.Informed() {
		t.state.fail(t.ID, "pushes a rumor that it does not have")
	}
	answer := t.dial(j)
	if answer == DidNotKnow {
		t.inform(t.ID, j)
	}
	return answer
}

// Exchange calls node j. If one of the two was informed before this round, it
// passes the rumor to the other.
func (t *Turn) Exchange(j int) Answer {
	answer := t.dial(j)
	switch own := t.state.answer(t.ID); {
	case own == KnewBefore && answer == DidNotKnow:
		t.inform(t.ID, j)
	case own == DidNotKnow && answer == KnewBefore:
		t.inform(j, t.ID)
	}
	return answer
}

// Walk has the node call the target next, in the mode [Forward] or [Backward].
// The anchor and the target are taken modulo n.
func (t *Turn) Walk(mode Mode, anchor, target int) {
	t.Mode, t.Anchor, t.Target = mode, t.state.mod(anchor), t.state.mod(target)
}

// Stop has the node make no more calls.
func (t *Turn) Stop() { t.Walk(Stopped, 0, 0) }

// EndTrial restarts the node in the mode [Random], or stops it after trial R.
func (t *Turn) EndTrial() {
	if t.Trial >= t.R {
		t.Stop()
		return
	}
	if t.Trial == 1 {
		t.Wait = t.Delay
	}
	t.Trial++
	t.Walk(Random, 0, 0)
}

// dial places the turn's call, and returns the answer.
func (t *Turn) dial(j int) Answer {
	s := t.state
	switch {
	case t.call.Round == 0:
		s.fail(t.ID, "calls outside Call")
	case t.called:
		s.fail(t.ID, "calls twice in one turn")
	case !s.has(j):
		s.fail(t.ID, "calls node %d, but the nodes are numbered from 0 to %d", j, t.N-1)
	}
	if s.err != nil {
		return NoAnswer
	}
	t.called, t.call.Target = true, j
	if t.picked {
		t.call.Mode = Random
	} else if t.call.Mode == Random {
		t.call.Mode = Forward
	}
	if t.unanswered(j) {
		return NoAnswer
	}
	return s.answer(j)
}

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
func (t *Turn) inform(v, u int) {
	s := t.state
	s.Nodes[u] = Node{Informer: v, InformedAt: s.Round, InformerTrial: s.Nodes[v].Trial, Mode: Random, Trial: 1}
	s.Uninformed--
	t.call.Success = true
	switch learn := s.rules.Learn; {
	case learn == nil:
	case u == t.ID: // the two turns must share the node's own state
		inner := &Turn{Params: t.Params, Node: t.Node, ID: u, Own: t.Own, state: s}
		learn(inner)
		t.Own = inner.Own
	default:
		s.giveTurn(u, learn, nil, nil)
	}
}

// turns spares each call an allocation.
var turns = sync.Pool{New: func() any { return new(Turn) }}

// giveTurn runs one of the definition's functions for node v.
func (s *State) giveTurn(v int, rule func(*Turn), ch Chooser, call *Call) {
	t := turns.Get().(*Turn)
	*t = Turn{Params: s.Params, Node: &s.Nodes[v], ID: v, Own: s.Own(v), state: s, chooser: ch}
	if call != nil {
		t.call = *call
	}
	if s.rules.builtIn {
		rule(t)
	} else {
		s.supervise(t, rule)
	}
	if t.retry != nil {
		s.Nodes[v], t.Own = *t.retry.Node, t.retry.Own
	}
	if s.setOwn(v, t.Own); call != nil {
		*call = t.call
	}
	*t = Turn{}
	turns.Put(t)
}
