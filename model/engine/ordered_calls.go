package engine

import "github.com/rumorcheck/rumorcheck/model"

// draw makes the random choices of a batch of callers: for each its pick, if it
// needs one, and then the loss of its call, unless the target has crashed. None of
// that depends on who is informed, so the calls can follow in a loop of their own,
// in which cache misses overlap.
func (e *Ordered) draw(callers []uint32) {
	for i, v := range callers {
		node := &e.nodes[v]
		switch node.mode {
		case model.Forward:
			e.counts.Forward++
		case model.Backward:
			e.counts.Backward++
		default:
			e.counts.Random++
			node.mode = model.Forward
			node.anchor = e.pick(v)
			node.target = node.anchor
		}
		targetCrashed := e.params.Crashed > 0 && e.crashed.has(node.target)
		e.answered[i] = !targetCrashed && !e.lost(v)
	}
}

// pick draws an anchor for node v.
func (e *Ordered) pick(v uint32) uint32 {
	if !e.params.NoSelfCalls {
		return uint32(e.chooser.Pick(int(v), len(e.nodes)))
	}
	place := uint32(e.chooser.Pick(int(v), len(e.nodes)-1))
	if place >= v {
		return place + 1
	}
	return place
}

// lost draws whether the call of node v is lost.
func (e *Ordered) lost(v uint32) bool {
	return e.lossBelow > 0 && e.chooser.Pick(int(v), e.lossOptions) < e.lossBelow
}

// call makes the calls that draw has prepared, and moves the callers on.
func (e *Ordered) call(callers []uint32) {
	endless := e.params.Protocol == model.Quasirandom
	reverses := e.params.Protocol == model.Reversing
	for i, v := range callers {
		node := &e.nodes[v]
		known := false
		switch {
		case e.answered[i] && e.informed.claim(node.target):
			e.counts.Informed++
		case e.answered[i]:
			known = true
		case e.params.Retry:
			continue
		}
		switch {
		case endless || !known:
			e.walkOn(v, node)
		case reverses && node.mode == model.Forward:
			node.mode = model.Backward
			node.target = e.before(node.anchor)
		default:
			e.endTrial(v, node)
		}
	}
}

// walkOn aims node v at the next node in its direction.
func (e *Ordered) walkOn(v uint32, node *node) {
	if node.mode == model.Backward {
		node.target = e.before(node.target)
		return
	}
	node.target = e.after(node.target)
	if e.params.NoSelfCalls && node.target == v {
		node.target = e.after(v)
	}
}

// endTrial restarts node v, or stops it after its last trial.
func (e *Ordered) endTrial(v uint32, node *node) {
	node.trial++
	node.mode = model.Random
	node.target = 0
	if node.trial == 1 {
		node.target = uint32(e.params.Delay)
	}
	if int(node.trial) == e.params.R {
		e.stopped.add(v)
		e.stoppedCount++
	}
}

func (e *Ordered) after(v uint32) uint32 {
	if int(v) == len(e.nodes)-1 {
		return 0
	}
	return v + 1
}

func (e *Ordered) before(v uint32) uint32 {
	if v == 0 {
		return uint32(len(e.nodes) - 1)
	}
	return v - 1
}
