package engine

import "github.com/rumorcheck/rumorcheck/model"

// A call is one of a batch. No draw depends on who is informed, so a batch makes all
// its draws, then all its calls, and then moves its callers on. Short loops let many
// cache misses overlap.
type call struct {
	walk
	// answered says that the call reaches a live node, and known that this had the rumor.
	answered, known bool
}

// play gives their turns to a batch of nodes, which are all in the mode given.
func (e *Ordered) play(mode model.Mode, callers []uint32) {
	switch mode {
	case model.Idle:
		e.wait(callers)
		return
	case model.Random:
		e.counts.Random += len(callers)
	case model.Forward:
		e.counts.Forward += len(callers)
	case model.Backward:
		e.counts.Backward += len(callers)
	}
	calls := e.batch[:len(callers)]
	for i, v := range callers {
		calls[i].walk = e.walks[v]
	}
	e.draw(mode, callers, calls)
	e.counts.Informed += deliver(calls, e.informed)
	e.moveOn(mode, callers, calls)
}

// draw makes the random choices: for each caller its pick, if it needs one, and then
// the loss of its call, unless the target has crashed.
func (e *Ordered) draw(mode model.Mode, callers []uint32, calls []call) {
	for i, v := range callers {
		c := &calls[i]
		if mode == model.Random {
			c.anchor = e.pick(v)
			c.target = c.anchor
		}
		targetCrashed := e.params.Crashed > 0 && e.crashed.has(c.target)
		c.answered = !targetCrashed && !e.lost(v)
	}
}

// pick draws an anchor for node v.
func (e *Ordered) pick(v uint32) uint32 {
	if !e.params.NoSelfCalls {
		return uint32(e.chooser.Pick(int(v), e.params.N))
	}
	place := uint32(e.chooser.Pick(int(v), e.params.N-1))
	if place >= v {
		return place + 1
	}
	return place
}

// lost draws whether the call of node v is lost.
func (e *Ordered) lost(v uint32) bool {
	return e.lossBelow > 0 && e.chooser.Pick(int(v), e.lossOptions) < e.lossBelow
}

// deliver makes the calls, and returns the number of nodes that they inform. It has
// no branch, as the outcomes cannot be predicted.
func deliver(calls []call, informed bitset) (news int) {
	for i := range calls {
		c := &calls[i]
		answered := asBit(c.answered)
		knew := informed.bit(c.target)
		informed[c.target/wordBits] |= answered << (c.target % wordBits)
		c.known = answered&knew != 0
		news += int(answered &^ knew)
	}
	return news
}

func asBit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// moveOn prepares each caller's next call.
func (e *Ordered) moveOn(mode model.Mode, callers []uint32, calls []call) {
	endless := e.params.Protocol == model.Quasirandom
	turns := e.params.Protocol == model.Reversing && mode != model.Backward
	for i, v := range callers {
		c := &calls[i]
		if mode == model.Random {
			e.stages[v] = e.stages[v].with(model.Forward)
		}
		switch {
		case e.params.Retry && !c.answered: // the target stays
		case endless || !c.known:
			c.target = e.next(v, mode, c.target)
		case turns:
			e.stages[v] = e.stages[v].with(model.Backward)
			c.target = e.before(c.anchor)
		default:
			e.endTrial(v)
			c.target = uint32(e.params.Delay)
		}
		e.walks[v] = c.walk
	}
}

// next returns the node that v walks on to.
func (e *Ordered) next(v uint32, mode model.Mode, target uint32) uint32 {
	if mode == model.Backward {
		return e.before(target)
	}
	if e.params.NoSelfCalls && e.after(target) == v {
		return e.after(v)
	}
	return e.after(target)
}

// endTrial restarts node v, or stops it after its last trial.
func (e *Ordered) endTrial(v uint32) {
	trials := e.stages[v].trials() + 1
	e.stages[v] = newStage(trials, model.Random)
	switch {
	case trials == e.params.R:
		e.stopped.add(v)
		e.stoppedCount++
	case trials == 1 && e.params.Delay > 0:
		e.stages[v] = newStage(trials, model.Idle)
	}
}

// wait has idle nodes sit out a round.
func (e *Ordered) wait(nodes []uint32) {
	for _, v := range nodes {
		e.walks[v].target--
		if e.walks[v].target == 0 {
			e.stages[v] = e.stages[v].with(model.Random)
		}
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
