package definitions

import (
	"fmt"
	"math/rand/v2"

	"github.com/rumorcheck/rumorcheck/model"
)

// Random returns a Symmetric definition that the seed determines. It uses R, the delay
// and the timing, and the ties unless the seed is a multiple of 4. It stops, and may
// leave nodes out, unless the seed ends in 9: then it may call in vain for ever.
func Random(seed uint64) model.Protocol {
	stops := seed%10 != 9
	tb := newTable(rand.New(rand.NewPCG(seed, 0)), stops)
	d := model.Definition{
		Name:      model.Protocol(fmt.Sprint("random-definition-", seed)),
		Uses:      []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming},
		Stops:     stops,
		Symmetric: true,
		Own:       []int{unplaced},
		Start:     tb.start,
		Call:      tb.call,
	}
	if seed%4 != 0 {
		d.Uses = append(d.Uses, model.SettingTies)
	}
	if seed%3 == 0 {
		d.Learn = tb.learn
	}
	return Once(d)
}

// Describe returns the table of [Random], for the report of a failure.
func Describe(seed uint64) string {
	return fmt.Sprintf("%+v", *newTable(rand.New(rand.NewPCG(seed, 0)), seed%10 != 9))
}

// unplaced is the phase in which a node begins a trial. It has no place on the ring yet,
// so it picks among all nodes. In every other phase its anchor and its target turn.
const unplaced = 0

// A table gives the rules of a node by its phase, which is its own state.
type table struct {
	phases []phase
	// opening is the first step of node 0, from itself.
	opening step
	// A Learn function has a node wait, or skip its first trial.
	learnersWait, learnersTrial int
}

type phase struct {
	// A phase that picks calls the node so many places after its pick, and may bar nodes.
	picks                  bool
	offset                 int
	barsTarget, barsAnchor bool
	keepsAnchor            bool
	byAnswer               [model.KnewBefore + 1]step
}

// A step is what a node does after a call.
type step struct {
	stops, endsTrial bool
	phase            int
	mode             model.Mode
	// The next target is a stride from the node called, or from the anchor.
	fromAnchor bool
	stride     int
	wait       int
}

type dice struct{ *rand.Rand }

func (d dice) oneIn(k int) bool { return d.IntN(k) == 0 }

func oneOf[T any](d dice, values ...T) T { return values[d.IntN(len(values))] }

func newTable(r *rand.Rand, stops bool) *table {
	d := dice{r}
	tb := &table{phases: make([]phase, oneOf(d, 2, 3, 3, 4))}
	for i := range tb.phases {
		p := &tb.phases[i]
		p.picks = i == unplaced || d.oneIn(5)
		if p.picks {
			p.offset = oneOf(d, 0, 0, 0, 1)
		}
		if p.picks && i != unplaced {
			p.barsTarget = d.oneIn(2)
			p.barsAnchor = d.oneIn(2)
			p.keepsAnchor = d.oneIn(2)
		}
	}
	for i := range tb.phases {
		tb.phases[i].byAnswer = tb.newSteps(d, i, stops)
	}
	tb.opening = tb.stepTo(d, oneOf(d, 1, 1, 1, unplaced, len(tb.phases)-1))
	tb.learnersWait = oneOf(d, 0, 1, 1, 2)
	tb.learnersTrial = oneOf(d, 1, 1, 2)
	return tb
}

// newSteps returns the steps of phase i. If the definition is to stop, a call that
// informs nobody leads to a later phase.
func (tb *table) newSteps(d dice, i int, stops bool) (steps [model.KnewBefore + 1]step) {
	last := len(tb.phases) - 1
	inVain := func() step {
		switch {
		case !stops && !d.oneIn(4):
			return tb.stepTo(d, d.IntN(last+1))
		case d.oneIn(12):
			return step{stops: true}
		case i == last || d.oneIn(6):
			return step{endsTrial: true}
		}
		return tb.stepTo(d, oneOf(d, i+1, i+1, last))
	}
	known := inVain()
	for answer := range steps {
		steps[answer] = known
	}
	if d.oneIn(3) {
		steps[model.JustLearned] = inVain()
	}
	if d.oneIn(2) {
		steps[model.NoAnswer] = inVain()
	}
	steps[model.DidNotKnow] = tb.stepTo(d, oneOf(d, max(i, 1), max(i, 1), d.IntN(last+1)))
	if d.oneIn(10) {
		steps[model.DidNotKnow] = inVain()
	}
	return steps
}

func (tb *table) stepTo(d dice, phase int) step {
	s := step{
		phase:      phase,
		mode:       model.Forward,
		fromAnchor: d.oneIn(4),
		stride:     oneOf(d, 1, 1, 1, -1, -1, 2, -2),
		wait:       oneOf(d, 0, 0, 0, 0, 0, 0, 1, 2),
	}
	if s.stride < 0 {
		s.mode = model.Backward
	}
	if tb.phases[phase].picks && !d.oneIn(3) {
		s.mode = model.Random
	}
	if d.oneIn(12) {
		s.mode = oneOf(d, model.Random, model.Forward, model.Backward)
	}
	return s
}

func (tb *table) start(t *model.Turn) {
	if t.ID == 0 {
		tb.opening.take(t, 0)
	}
}

func (tb *table) learn(t *model.Turn) {
	t.Wait = tb.learnersWait
	t.Trial = min(tb.learnersTrial, t.R)
}

func (tb *table) call(t *model.Turn) {
	p := &tb.phases[t.Own[0]]
	callee := t.Target
	if p.picks {
		callee = (t.Pick(p.barred(t)...) + p.offset) % t.N
		if !p.keepsAnchor {
			t.Anchor = callee
		}
	}
	p.byAnswer[t.Push(callee)].take(t, callee)
}

// barred leaves a node to pick, however small the ring.
func (p *phase) barred(t *model.Turn) (barred []int) {
	if p.barsTarget {
		barred = append(barred, t.Target)
	}
	if p.barsAnchor {
		barred = append(barred, t.Anchor)
	}
	return barred[:min(len(barred), t.N-1)]
}

func (s step) take(t *model.Turn, callee int) {
	t.Own = []int{s.phase}
	from := callee
	if s.fromAnchor {
		from = t.Anchor
	}
	switch {
	case s.stops:
		t.Stop()
	case s.endsTrial:
		t.EndTrial()
	case s.phase == unplaced:
		t.Walk(model.Random, 0, 0)
		t.Wait = s.wait
	default:
		t.Walk(s.mode, t.Anchor, from+s.stride)
		t.Wait = s.wait
	}
}
