package reduced

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A move tells the random calls of a step, so that the reference can follow it.
type move struct {
	picks uint32
	// miss stands for one pick of an informed node where turning is useless.
	miss bool
}

// A stepper finds the successors of states. It is not safe for concurrent use.
type stepper struct {
	*machine
	// emit is given each successor. It may change it, but must not keep it.
	emit func(*state, move)
	next state
	// preempted are the nodes at which a random call comes before the forward and
	// backward calls, and preemptors holds those callers' random calls left.
	preempted  uint32
	preemptors state
}

// step emits the states after the next random call or, if the round is over,
// after all forward and backward calls of the next round.
func (w *stepper) step(s *state) {
	if w.due(s) > 0 {
		w.randomCall(s)
		return
	}
	start := *s
	for i := range w.classes {
		start.pool[i] >>= laneBits
	}
	var open uint32
	if w.params.Timing == model.AnyTiming {
		open = w.heads(s) | w.down(s.back)
	}
	w.preempt(&start, open)
}

// preempt lets random callers take any of the open targets first, and then goes
// through all ways to settle the ties between forward and backward callers.
func (w *stepper) preempt(s *state, open uint32) {
	if open == 0 {
		w.settleTies(s)
		return
	}
	x := lowest(open)
	w.preempt(s, open&^x)
	w.preempted |= x
	for left := range w.classes {
		if dueIn(s.pool[left]) > 0 {
			s.pool[left]--
			w.setLeft(&w.preemptors, x, left)
			w.preempt(s, open&^x)
			s.pool[left]++
		}
	}
	w.preempted &^= x
}

// settleTies emits a state for each way in which the ties can go. A tie is a node
// that a head and a backward caller both call, unless it is preempted.
func (w *stepper) settleTies(s *state) {
	ties := w.heads(s) & w.down(s.back) &^ w.preempted
	for subset := ties; subset != 0; subset = (subset - 1) & ties {
		w.walk(s, subset)
	}
	w.walk(s, 0)
}

// walk emits the state after all forward and backward calls of a round, and the random
// calls that preempt them. At the ties in backwardFirst, the backward caller comes
// before the head, and at the other ties after it.
func (w *stepper) walk(s *state, backwardFirst uint32) {
	// These targets are all uninformed. The first call to each informs it, and any other fails.
	forwardTargets := w.heads(s)
	backwardTargets := w.down(s.back)
	informedByRandom := w.preempted
	informedByForward := forwardTargets &^ (informedByRandom | backwardFirst)
	informedByBackward := backwardTargets &^ (informedByRandom | informedByForward)

	// The next state begins with the pool, which step has advanced. Its nodes are informed before the other
	// callers are put in, as a caller's place depends on whether its next call must fail.
	next := &w.next
	*next = state{informed: s.informed, calls: s.calls, pool: s.pool, roles: s.roles}
	w.inform(next, forwardTargets|backwardTargets)
	next.solo = s.solo && informedByBackward == 0 && informedByRandom == 0

	// A role goes from Leading to Blocked to Turned to Other. The later changes come first,
	// so that none changes twice. And a head drops an anchor that a backward caller holds.
	w.moveBackwardCallers(s, next, informedByBackward)
	w.turnBlockedCallers(s, next)
	w.moveHeads(s, next, informedByForward)
	for rest := informedByRandom; rest != 0; rest &= rest - 1 {
		target := lowest(rest)
		w.begin(next, target, w.leftAt(&w.preemptors, target))
	}
	w.finish(move{picks: informedByRandom})
}

// moveBackwardCallers puts the backward callers of s into next. One that informs its
// target, which is then among the successes, goes on. Any other ends its trial.
func (m *machine) moveBackwardCallers(s, next *state, successes uint32) {
	// A node is Turned only while its informer's target is the node just before it.
	next.roles.change(m.all, search.Turned, search.Other)
	next.roles.assign(successes, search.Turned)
	for rest := s.back; rest != 0; rest &= rest - 1 {
		place := lowest(rest)
		target := m.down(place)
		left := m.leftAt(s, place)
		if successes&target != 0 {
			m.backward(next, target, left)
		} else {
			next.calls++ // this call fails, and no other of its trial follows
			m.retire(next, 0, left)
		}
	}
}

// turnBlockedCallers makes the forward calls to nodes that s has informed, which fail.
// Only the callers in s.delayed are put into next: the others are in the pool already.
func (m *machine) turnBlockedCallers(s, next *state) {
	next.roles.change(m.all, search.Blocked, m.roleAfterFailure())
	for rest := s.delayed; rest != 0; rest &= rest - 1 {
		anchor := lowest(rest)
		next.calls++
		m.backward(next, anchor, m.leftAt(s, anchor))
	}
}

// moveHeads puts the heads of s into next. One that informs its target, which is then
// among the successes, goes on. Any other turns, or in hybrid ends its trial.
func (m *machine) moveHeads(s, next *state, successes uint32) {
	for rest := m.heads(s); rest != 0; rest &= rest - 1 {
		target := lowest(rest)
		left := m.leftAt(s, target)
		// The head comes from this run of informed nodes, so one that is Leading there is
		// its anchor. The state has that in linked only if turning there may be of use.
		run := m.runBefore(s.informed, target)
		anchor := s.linked & run
		if successes&target == 0 {
			next.calls++
			next.roles.change(run, search.Leading, m.roleAfterFailure())
			m.turn(next, anchor, left)
			continue
		}
		nextTarget := m.up(target)
		if next.informed&nextTarget != 0 {
			next.roles.change(run, search.Leading, search.Blocked)
		}
		m.forward(next, nextTarget, anchor, left)
	}
}

// roleAfterFailure returns the role of a forward caller's anchor once its call has failed.
func (m *machine) roleAfterFailure() search.Role {
	if m.reversing {
		return search.Turned
	}
	return search.Other
}

// randomCall lets a caller of each class that is due call each node.
func (w *stepper) randomCall(s *state) {
	for left := range w.classes {
		if dueIn(s.pool[left]) == 0 {
			continue
		}
		w.callUninformed(s, left)
		w.callInVain(s, left)
		if w.reversing {
			w.callAfterGaps(s, left)
		}
	}
}

// withoutCaller begins a successor of s, in which a due caller has left the pool.
// After this call, it has so many random calls left.
func (w *stepper) withoutCaller(s *state, left int) *state {
	w.next = *s
	w.next.pool[left]--
	return &w.next
}

// callUninformed emits the state after a random call to each uninformed node.
func (w *stepper) callUninformed(s *state, left int) {
	for rest := w.all &^ s.informed; rest != 0; rest &= rest - 1 {
		x := lowest(rest)
		w.hit(w.withoutCaller(s, left), x, left)
		w.finish(move{picks: x})
	}
}

// callInVain emits the state after a random call that fails and turns to no avail.
func (w *stepper) callInVain(s *state, left int) {
	t := w.withoutCaller(s, left)
	t.calls++
	w.turn(t, 0, left)
	w.finish(move{miss: true})
}

// callAfterGaps emits the state after a random call to each node after a gap,
// which fails, but turns into the gap. Of two backward callers with one target
// only the first can succeed. Here the newcomer is the first; callInVain covers
// the other order.
func (w *stepper) callAfterGaps(s *state, left int) {
	for rest := w.afterGaps(s); rest != 0; rest &= rest - 1 {
		x := lowest(rest)
		if s.back&x != 0 && w.leftAt(s, x) == left {
			continue // the two are alike, so their order makes no difference
		}
		t := w.withoutCaller(s, left)
		t.calls++
		w.vacate(t, x)
		w.backward(t, x, left)
		w.finish(move{picks: x})
	}
}

// hit makes a random call to the uninformed node x.
func (m *machine) hit(s *state, x uint32, left int) {
	var run uint32
	if m.heads(s)&x != 0 {
		run = m.runBefore(s.informed, x)
	}
	m.inform(s, x)
	s.solo = false
	m.vacate(s, m.up(x))
	if run != 0 {
		anchor := s.linked & run
		s.linked &^= run
		s.roles.change(run, search.Leading, search.Blocked)
		m.forward(s, x, anchor, m.take(s, x))
	}
	m.begin(s, x, left)
}

func (w *stepper) finish(mv move) {
	w.trim(&w.next)
	w.emit(&w.next, mv)
}
