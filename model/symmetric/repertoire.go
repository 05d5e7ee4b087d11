package symmetric

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// A repertoire has the stances that have been met, and what a node does in each.
// It plays each turn when that is first needed, and tests the promise on it.
type repertoire struct {
	rehearser rehearser
	// shapes are by number, and numbers is the inverse.
	shapes  []*shape
	numbers map[string]uint16
	// sleeper is an uninformed node of round 0, or −1. All have its own state.
	sleeper     int
	sleepersOwn []int
	// learner is the pose of a node that has just been informed.
	learner outcome
}

// A shape is a stance up to rotation. Its places that turn are given for a caller
// at place 0.
type shape struct {
	model.Stance
	turns turning
	// habit is nil until a call is due. waited is the shape a round later, if it waits.
	habit  *habit
	waited outcome
}

// A turning says which places turn with the ring. The others are constants.
type turning struct{ anchor, target bool }

func (t turning) any() bool { return t.anchor || t.target }

// A pose is a stance, as a shape and the place that it is turned to. The place is
// that of the target, or else of the anchor, or 0 if neither turns.
type pose struct {
	shape uint16
	place uint8
}

// stopped is the pose of every node that makes no more calls.
var stopped pose

// A habit is what a caller at place 0 does.
type habit struct {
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

// An outcome is the pose that a turn leaves. It is worked out once.
type outcome struct {
	pose
	known bool
	err   error
}

func (o *outcome) set(p pose, err error) { *o = outcome{p, true, err} }

func newRepertoire(p model.Params, r ring, rehearsal *model.Rehearsal) repertoire {
	return repertoire{
		rehearser: rehearser{r, p.Protocol, rehearsal},
		shapes:    []*shape{{Stance: model.Stance{Mode: model.Stopped}}},
		numbers:   map[string]uint16{},
		sleeper:   -1,
	}
}

// poseOf returns the pose of a stance whose places turn in the given way.
func (sp *Space) poseOf(s model.Stance, turns turning) (pose, error) {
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
		if len(sp.shapes) == 1<<shapeBits {
			return stopped, decline("its nodes have more than %d states, and may have no end of them", len(sp.shapes))
		}
		number = uint16(len(sp.shapes))
		sp.shapes = append(sp.shapes, &shape{Stance: s, turns: turns})
		sp.numbers[key] = number
	}
	return pose{number, uint8(place)}, nil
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

// stance is the reverse of poseOf.
func (sp *Space) stance(p pose) model.Stance {
	shape := sp.shapes[p.shape]
	return shape.turns.apply(sp.ring, shape.Stance, int(p.place))
}

// turnedPose returns the pose on a ring that is turned by k.
func (sp *Space) turnedPose(p pose, k int) pose {
	if sp.shapes[p.shape].turns.any() {
		p.place = uint8(sp.plus(int(p.place), k))
	}
	return p
}

// habitOf returns the habit of a pose that neither waits nor has stopped.
func (sp *Space) habitOf(p pose) (*habit, error) {
	shape := sp.shapes[p.shape]
	if shape.habit != nil {
		return shape.habit, nil
	}
	h, err := sp.rehearser.habit(shape)
	if err != nil {
		return nil, err
	}
	shape.habit = h
	for i := 0; h.picks && !h.tells && i < len(h.options); i++ {
		just, errJust := sp.after(p, i, model.JustLearned)
		before, errBefore := sp.after(p, i, model.KnewBefore)
		h.tells = just != before || errJust != nil || errBefore != nil
	}
	return h, nil
}

// callee returns whom a caller calls with option i of its habit.
func (sp *Space) callee(p pose, i int) int {
	return sp.plus(sp.shapes[p.shape].habit.options[i].callee, int(p.place))
}

// after returns the pose that follows the call with option i.
func (sp *Space) after(p pose, i int, answer model.Answer) (pose, error) {
	shape := sp.shapes[p.shape]
	option := &shape.habit.options[i]
	o := &option.byAnswer[answer]
	if !o.known {
		stance, turns, err := sp.rehearser.call(shape, option, answer)
		o.set(stopped, err)
		if err == nil {
			o.set(sp.poseOf(stance, turns))
		}
	}
	return sp.turnedPose(o.pose, int(p.place)), o.err
}

// afterWaiting returns the pose that follows a round of its wait.
func (sp *Space) afterWaiting(p pose) (pose, error) {
	shape := sp.shapes[p.shape]
	if !shape.waited.known {
		stance := shape.Stance
		stance.Wait--
		shape.waited.set(sp.poseOf(stance, shape.turns))
	}
	return sp.turnedPose(shape.waited.pose, int(p.place)), shape.waited.err
}

// afterLearning returns the pose of a node that has just been informed.
func (sp *Space) afterLearning() (pose, error) {
	if !sp.learner.known {
		stance, err := sp.rehearser.learn(sp.sleepersOwn)
		sp.learner.set(stopped, err)
		if err == nil {
			sp.learner.set(sp.poseOf(stance, turning{}))
		}
	}
	return sp.learner.pose, sp.learner.err
}
