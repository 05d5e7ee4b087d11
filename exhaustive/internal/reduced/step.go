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

// settleTies walks once for each subset of the tied heads that may lose.
func (w *stepper) settleTies(s *state) {
	ties := w.heads(s) & w.down(s.back) &^ w.preempted
	for lost := ties; lost != 0; lost = (lost - 1) & ties {
		w.walk(s, lost)
	}
	w.walk(s, 0)
}

// walk makes all forward and backward calls. The heads at lost come after the
// backward callers with the same targets.
func (w *stepper) walk(s *state, lost uint32) {
	heads := w.heads(s)
	t := &w.next
	*t = state{informed: s.informed, calls: s.calls, pool: s.pool, roles: s.roles}
	w.inform(t, heads|w.down(s.back))
	headWins := heads &^ lost &^ w.preempted
	backWins := w.down(s.back) &^ headWins &^ w.preempted
	t.solo = s.solo && backWins|w.preempted == 0

	// failed is the role of a node whose informer's forward call fails.
	failed := search.Other
	if w.reversing {
		failed = search.Turned
	}
	t.roles.change(w.all, search.Turned, search.Other)
	t.roles.change(w.all, search.Blocked, failed)
	t.roles.assign(backWins, search.Turned)

	// The delayed callers fail, and turn.
	for rest := s.delayed; rest != 0; rest &= rest - 1 {
		t.calls++
		w.backward(t, lowest(rest), w.leftAt(s, lowest(rest)))
	}
	// The backward callers go on, or end their trials.
	for rest := s.back; rest != 0; rest &= rest - 1 {
		x := lowest(rest)
		target := w.down(x)
		left := w.leftAt(s, x)
		if backWins&target != 0 {
			w.backward(t, target, left)
		} else {
			t.calls++
			w.retire(t, 0, left)
		}
	}
	// The heads go on, or turn.
	for rest := heads; rest != 0; rest &= rest - 1 {
		x := lowest(rest)
		run := w.runBefore(s.informed, x)
		left := w.leftAt(s, x)
		if headWins&x == 0 {
			t.calls++
			t.roles.change(run, search.Leading, failed)
			w.turn(t, s.linked&run, left)
			continue
		}
		if t.informed&w.up(x) != 0 {
			t.roles.change(run, search.Leading, search.Blocked)
		}
		w.forward(t, w.up(x), s.linked&run, left)
	}
	// The random callers that came first set out.
	for rest := w.preempted; rest != 0; rest &= rest - 1 {
		w.begin(t, lowest(rest), w.leftAt(&w.preemptors, lowest(rest)))
	}
	w.finish(move{picks: w.preempted})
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
