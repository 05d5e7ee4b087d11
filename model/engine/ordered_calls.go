package engine

import "github.com/rumorcheck/rumorcheck/model"

// A call is a caller's walk, and what becomes of it in this round.
type call struct {
	caller, anchor, target uint32
	// answered is 1 if the call reaches a live node, and known if that has the rumor.
	answered, known uint16
}

// callBytes is the size of a call.
const callBytes = 16

// play gives their turns to a batch of nodes in stage s.
//
// No draw depends on who is informed. So a batch makes all its draws, then all its
// calls, and then moves its callers on, in short loops whose cache misses overlap.
func (e *Ordered) play(s stage, nodes []uint32) {
	calls := e.batch[:len(nodes)]
	switch s.mode() {
	case model.Idle:
		e.wait(s, nodes)
		return
	case model.Random:
		e.counts.Random += len(nodes)
	case model.Forward:
		e.counts.Forward += len(nodes)
		e.load(nodes, calls)
	case model.Backward:
		e.counts.Backward += len(nodes)
		e.load(nodes, calls)
	}

	picks := s.mode() == model.Random
	if picks {
		s = s.with(model.Forward)
	}
	e.draw(nodes, calls, picks)

	news := deliver(calls, e.informed)
	e.counts.Informed += news
	e.order.expect(newcomer, news)

	onward, blocked := e.split(calls)
	e.walkOn(s, onward)
	switch {
	case e.params.Protocol == model.Quasirandom:
		e.walkOn(s, blocked)
	case e.params.Protocol == model.Reversing && s.mode() == model.Forward:
		e.turn(s, blocked)
	default:
		e.endTrial(s, blocked)
	}
}

// load reads the walks of forward or backward callers.
func (e *Ordered) load(callers []uint32, calls []call) {
	for i, v := range callers {
		calls[i].anchor = e.walks[v].anchor
		calls[i].target = e.walks[v].target
	}
}

// draw makes each caller's choices: its anchor if it picks, and then the loss of its
// call, unless the target has crashed.
func (e *Ordered) draw(callers []uint32, calls []call, picks bool) {
	partners := e.params.Partners()
	for i, v := range callers {
		c := &calls[i]
		c.caller = v
		if picks {
			c.anchor = uint32(e.chooser.Pick(int(v), partners))
			if e.params.NoSelfCalls && c.anchor >= v {
				c.anchor = e.after(c.anchor)
			}
			c.target = c.anchor
		}
		switch {
		case e.params.Crashed > 0 && e.crashed.has(c.target):
			c.answered = 0
		case e.lossBelow == 0:
			c.answered = 1
		default:
			c.answered = asBit(e.chooser.Pick(int(v), e.lossOptions) >= e.lossBelow)
		}
	}
}

func asBit(b bool) uint16 {
	if b {
		return 1
	}
	return 0
}

// deliver makes the calls, and returns the number of nodes that they inform. Like
// split it has no branch, as the outcomes cannot be predicted.
func deliver(calls []call, informed bitset) (news int) {
	for i := range calls {
		c := &calls[i]
		c.known = c.answered & uint16(informed.bit(c.target))
		informed[c.target/wordBits] |= uint64(c.answered) << (c.target % wordBits)
		news += int(c.answered - c.known)
	}
	return news
}

// split parts the calls that found the rumor known from the others.
func (e *Ordered) split(calls []call) (onward, blocked []call) {
	blocked = e.blocked[:]
	count := 0
	for i := range calls {
		known := int(calls[i].known)
		blocked[count] = calls[i]
		calls[i-count] = calls[i]
		count += known
	}
	return calls[:len(calls)-count], blocked[:count]
}

// walkOn aims callers at the next node in the direction of stage s.
func (e *Ordered) walkOn(s stage, calls []call) {
	for _, c := range calls {
		target := c.target
		switch {
		case e.params.Retry && c.answered == 0: // it calls the same node again
		case s.mode() == model.Backward:
			target = e.before(target)
		case e.params.NoSelfCalls && e.after(target) == c.caller:
			target = e.after(c.caller)
		default:
			target = e.after(target)
		}
		e.stages[c.caller] = s
		e.walks[c.caller] = walk{c.anchor, target}
	}
	e.order.expect(s, len(calls))
}

// turn sends forward callers backward from their anchors.
func (e *Ordered) turn(s stage, calls []call) {
	s = s.with(model.Backward)
	for _, c := range calls {
		e.stages[c.caller] = s
		e.walks[c.caller].target = e.before(c.anchor)
	}
	e.order.expect(s, len(calls))
}

// endTrial restarts callers, or stops them after their last trial.
func (e *Ordered) endTrial(s stage, calls []call) {
	s = newStage(s.trials()+1, model.Random)
	if s.trials() == e.params.R {
		for _, c := range calls {
			e.stopped.add(c.caller)
		}
		return
	}
	if s.trials() == 1 && e.params.Delay > 0 {
		s = s.with(model.Idle)
	}
	for _, c := range calls {
		e.stages[c.caller] = s
		e.walks[c.caller].target = uint32(e.params.Delay)
	}
	e.order.expect(s, len(calls))
}

// wait has idle nodes sit out a round.
func (e *Ordered) wait(s stage, nodes []uint32) {
	for _, v := range nodes {
		e.walks[v].target--
		if e.walks[v].target == 0 {
			e.stages[v] = s.with(model.Random)
		}
		e.order.expect(e.stages[v], 1)
	}
}

func (e *Ordered) after(v uint32) uint32 {
	if int(v) == e.params.N-1 {
		return 0
	}
	return v + 1
}

func (e *Ordered) before(v uint32) uint32 {
	if v == 0 {
		return uint32(e.params.N - 1)
	}
	return v - 1
}
