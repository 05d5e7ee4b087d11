package symmetric

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// A transitionTable has the stances that have been met, and what a node does in each.
// It plays each turn when that is first needed, and tests the promise on it.
type transitionTable struct {
	symmetryTest symmetryTest
	// orbits are by number, and numbers is the inverse.
	orbits  []*orbit
	numbers map[string]uint16
	// firstUninformed is an uninformed node of round 0, or −1. All have its own state.
	firstUninformed int
	uninformedOwn   []int
	// learner is the local state of a node that has just been informed.
	learner outcome
}

// An orbit is a stance up to rotation. Its places that turn are given for a caller
// at place 0.
type orbit struct {
	model.Stance
	turns turning
	// action is nil until a call is due. waited is the orbit a round later, if it waits.
	action *action
	waited outcome
}

// A turning says which places turn with the ring. The others are constants.
type turning struct{ anchor, target bool }

func (t turning) any() bool { return t.anchor || t.target }

// A localState is a stance, as an orbit and the place that it is turned to. The place is
// that of the target, or else of the anchor, or 0 if neither turns.
type localState struct {
	orbit uint16
	place uint8
}

// stopped is the local state of every node that makes no more calls.
var stopped localState

// An action is what a caller at place 0 does.
type action struct {
	picks  bool
	barred nodes
	// options has an entry for each node that may be picked, or just one.
	options []option
	// tells says that it picks, and may go by whether a node has only just learned.
	tells bool
}

type option struct {
	pick, callee int
	byAnswer     [model.KnewBefore + 1]outcome
}

// An outcome is the local state that a turn leaves. It is worked out once.
type outcome struct {
	localState
	known bool
	err   error
}

func (o *outcome) set(p localState, err error) { *o = outcome{p, true, err} }

func newTransitionTable(p model.Params, r ring, rehearsal *model.Rehearsal) transitionTable {
	return transitionTable{
		symmetryTest:    symmetryTest{r, p.Protocol, rehearsal},
		orbits:          []*orbit{{Stance: model.Stance{Mode: model.Stopped}}},
		numbers:         map[string]uint16{},
		firstUninformed: -1,
	}
}

// localStateOf returns the local state of a stance whose places turn in the given way.
func (sp *Space) localStateOf(s model.Stance, turns turning) (localState, error) {
	if !s.Calls() {
		return stopped, nil
	}
	place := 0
	if turns.target {
		place = s.Target
	} else if turns.anchor {
		place = s.Anchor
	}
	s = turns.apply(sp.ring, s, sp.n-place)
	key := fmt.Sprint(s, turns)
	number, met := sp.numbers[key]
	if !met {
		if len(sp.orbits) == 1<<orbitBits {
			return stopped, decline("its nodes have more than %d states, and may have no end of them", len(sp.orbits))
		}
		number = uint16(len(sp.orbits))
		sp.orbits = append(sp.orbits, &orbit{Stance: s, turns: turns})
		sp.numbers[key] = number
	}
	return localState{number, uint8(place)}, nil
}

// apply returns the stance on a ring that is turned by k.
func (t turning) apply(r ring, s model.Stance, k int) model.Stance {
	if t.anchor {
		s.Anchor = r.plus(s.Anchor, k)
	}
	if t.target {
		s.Target = r.plus(s.Target, k)
	}
	return s
}

// stance is the reverse of localStateOf.
func (sp *Space) stance(p localState) model.Stance {
	orbit := sp.orbits[p.orbit]
	return orbit.turns.apply(sp.ring, orbit.Stance, int(p.place))
}

// turnedState returns the local state on a ring that is turned by k.
func (sp *Space) turnedState(p localState, k int) localState {
	if sp.orbits[p.orbit].turns.any() {
		p.place = uint8(sp.plus(int(p.place), k))
	}
	return p
}

// actionOf returns the action of a local state that neither waits nor has stopped.
func (sp *Space) actionOf(p localState) (*action, error) {
	orbit := sp.orbits[p.orbit]
	if orbit.action != nil {
		return orbit.action, nil
	}
	h, err := sp.symmetryTest.action(orbit)
	if err != nil {
		return nil, err
	}
	orbit.action = h
	for i := 0; h.picks && !h.tells && i < len(h.options); i++ {
		just, errJust := sp.after(p, i, model.JustLearned)
		before, errBefore := sp.after(p, i, model.KnewBefore)
		h.tells = just != before || errJust != nil || errBefore != nil
	}
	return h, nil
}

// callee returns whom a caller calls with option i of its action.
func (sp *Space) callee(p localState, i int) int {
	return sp.plus(sp.orbits[p.orbit].action.options[i].callee, int(p.place))
}

// after returns the local state that follows the call with option i.
func (sp *Space) after(p localState, i int, answer model.Answer) (localState, error) {
	orbit := sp.orbits[p.orbit]
	option := &orbit.action.options[i]
	o := &option.byAnswer[answer]
	if !o.known {
		stance, turns, err := sp.symmetryTest.call(orbit, option, answer)
		o.set(stopped, err)
		if err == nil {
			o.set(sp.localStateOf(stance, turns))
		}
	}
	return sp.turnedState(o.localState, int(p.place)), o.err
}

// afterWaiting returns the local state that follows a round of its wait.
func (sp *Space) afterWaiting(p localState) (localState, error) {
	orbit := sp.orbits[p.orbit]
	if !orbit.waited.known {
		stance := orbit.Stance
		stance.Wait--
		orbit.waited.set(sp.localStateOf(stance, orbit.turns))
	}
	return sp.turnedState(orbit.waited.localState, int(p.place)), orbit.waited.err
}

// afterLearning returns the local state of a node that has just been informed.
func (sp *Space) afterLearning() (localState, error) {
	if !sp.learner.known {
		stance, err := sp.symmetryTest.learn(sp.uninformedOwn)
		sp.learner.set(stopped, err)
		if err == nil {
			sp.learner.set(sp.localStateOf(stance, turning{}))
		}
	}
	return sp.learner.localState, sp.learner.err
}
