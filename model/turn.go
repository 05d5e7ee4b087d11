package model

// A Turn is one node's part in a step: what the node knows and may do. The
// functions of a [Definition] are given one.
//
// A call is at most one [Turn.Pick], and then one [Turn.Push] or
// [Turn.Exchange]. Start and Learn do neither.
//
// A Turn shows nothing of the past, as states that differ only there count as
// one. What a node is to remember, it keeps in Own.
type Turn struct {
	// Params, and ID, which is the node's number, are for reading.
	Params
	ID int
	// These are the fields of the node's [Node], and may be changed.
	Mode                        Mode
	Trial, Anchor, Target, Wait int
	// Own is the node's own state, which only the protocol gives a meaning. It
	// may be changed or replaced, and begins as [Definition.Own].
	Own []int

	state *State
	env   environment
	// call is the call being made. Outside Call, its round is 0.
	call    Call
	chooser Chooser
	picked  bool
	called  bool
	// retries says that the call is to be made again, so the rest of the turn is void.
	retries bool
	// found is the mode that the turn began with, or that Learn has left it.
	found Mode
	// stopped says that Stop was called, and delayed that EndTrial began the delay.
	stopped, delayed bool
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
func (t *Turn) Informed() bool { return t.env.Informed(t.ID) }

// Informer returns the node that has just passed on the rumor. Only Learn may ask.
func (t *Turn) Informer() int {
	if t.call.Round > 0 || t.state.Round == 0 {
		return t.state.fail(t.ID, "asks for its informer outside Learn, which could have kept it in Own")
	}
	return t.env.informer(t.ID)
}

// Degree returns the length of the node's list. Without a [Graph] that is [Params.Partners].
func (t *Turn) Degree() int { return t.state.partners(t.ID, nil).len() }

// Neighbour returns the node at a place on the list, from 0 to below [Turn.Degree].
func (t *Turn) Neighbour(place int) int {
	list := t.state.partners(t.ID, nil)
	if place < 0 || place >= list.len() {
		return t.state.fail(t.ID, "asks for place %d on its list of %d nodes", place, list.len())
	}
	return list.at(place)
}

// Pick returns a uniformly random node of the list, other than those given. Without a
// [Graph] all nodes are on it: without self-calls not the caller, unless it is the only one.
func (t *Turn) Pick(except ...int) int {
	switch {
	case t.call.Round == 0:
		return t.state.fail(t.ID, "picks outside Call")
	case t.picked || t.called:
		return t.state.fail(t.ID, "picks twice in one turn, or after its call")
	}
	t.picked = true
	partners := t.state.partners(t.ID, except)
	if partners.len() == 0 {
		return t.state.fail(t.ID, "has no node left to pick")
	}
	return partners.at(t.env.pick(t, partners))
}

// Push calls node j and passes it the rumor, which the caller must have.
func (t *Turn) Push(j int) Answer {
	if !t.Informed() {
		t.state.fail(t.ID, "pushes a rumor that it does not have")
	}
	return t.place(j, false)
}

// Exchange calls node j. If one of the two was informed before this round, it
// passes the rumor to the other.
func (t *Turn) Exchange(j int) Answer { return t.place(j, true) }

// Walk has the node call the target next, in the mode [Forward] or [Backward].
// The anchor and the target are taken modulo n.
func (t *Turn) Walk(mode Mode, anchor, target int) {
	t.Mode = mode
	t.Anchor = t.state.mod(anchor)
	t.Target = t.state.mod(target)
}

// Stop has the node make no more calls. In Call it holds at once, so that under
// fanout the node's other calls of the round are not made. In Learn it holds from
// the next round: what a node learns does not undo the calls it began the round with.
//
// A node that stops while it is uninformed starts again when the rumor reaches
// it, in the mode [Random] and trial 1. To keep it silent, stop it in Learn too.
func (t *Turn) Stop() {
	t.Walk(Stopped, 0, 0)
	t.stopped = true
}

// leavesRound reports whether the turn has ended the node's calls of this round:
// by stopping it, making it idle or beginning its delay.
func (t *Turn) leavesRound() bool {
	if t.Mode == Stopped || t.Mode == Idle {
		return t.stopped || t.Mode != t.found
	}
	return t.delayed && t.Wait > 0
}

// EndTrial restarts the node in the mode [Random], or stops it after trial R. A
// protocol without the setting r has one trial. A delay holds at once, as Stop does.
func (t *Turn) EndTrial() {
	if t.Trial >= t.state.R { // and not t.R, which the purity test varies
		t.Stop()
		return
	}
	if t.Trial == 1 {
		t.Wait = t.Delay
		t.delayed = t.Delay > 0
	}
	t.Trial++
	t.Walk(Random, 0, 0)
}

// place makes the turn's call, if it may call node j.
func (t *Turn) place(j int, exchanges bool) Answer {
	s := t.state
	switch {
	case t.call.Round == 0:
		s.fail(t.ID, "calls outside Call")
	case t.called:
		s.fail(t.ID, "calls twice in one turn")
	case !s.has(j):
		s.fail(t.ID, "calls node %d, but the nodes are numbered from 0 to %d", j, t.N-1)
	case !s.rules.has(builtIn) && !s.lists(t.ID, j):
		s.fail(t.ID, "calls node %d, which is not on its list", j)
	}
	if s.err != nil {
		return NoAnswer
	}
	t.called = true
	return t.env.connect(t, j, exchanges)
}

// load fills the turn in from a stance.
func (t *Turn) load(s Stance) {
	t.Mode = s.Mode
	t.Trial = s.Trial
	t.Anchor = s.Anchor
	t.Target = s.Target
	t.Wait = s.Wait
	t.Own = s.Own
	t.found = s.Mode
}

// store writes the turn's stance to node v.
func (t *Turn) store(v int) {
	node := &t.state.Nodes[v]
	node.Mode = t.Mode
	node.Trial = t.Trial
	node.Anchor = t.Anchor
	node.Target = t.Target
	node.Wait = t.Wait
	t.state.setOwn(v, t.Own)
}
