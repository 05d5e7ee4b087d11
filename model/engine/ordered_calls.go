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
		e.drawAnchors(nodes, calls)
		s = s.with(model.Forward)
	case model.Forward:
		e.counts.Forward += len(nodes)
		e.drawLosses(nodes, calls)
	case model.Backward:
		e.counts.Backward += len(nodes)
		e.drawLosses(nodes, calls)
	}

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

// drawAnchors prepares random calls. Each takes a pick, and then its loss.
func (e *Ordered) drawAnchors(callers []uint32, calls []call) {
	options := e.params.Partners()
	for i, v := range callers {
		anchor := uint32(e.chooser.Pick(int(v), options))
		if e.params.NoSelfCalls && anchor >= v {
			anchor = e.after(anchor)
		}
		calls[i] = call{caller: v, anchor: anchor, target: anchor}
		e.drawLoss(&calls[i])
	}
}

// drawLosses prepares forward or backward calls.
func (e *Ordered) drawLosses(callers []uint32, calls []call) {
	for i, v := range callers {
		calls[i] = call{caller: v, anchor: e.walks[v].anchor, target: e.walks[v].target}
	}
	for i := range calls {
		e.drawLoss(&calls[i])
	}
}

// drawLoss decides whether c is answered. A call to a crashed node takes no draw.
func (e *Ordered) drawLoss(c *call) {
	if e.params.Crashed > 0 && e.crashed.has(c.target) {
		return
	}
	var answered uint16
	if e.lossBelow == 0 || e.chooser.Pick(int(c.caller), e.lossOptions) >= e.lossBelow {
		answered = 1
	}
	c.answered = answered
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
