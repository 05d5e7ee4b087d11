package symmetric

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A symmetryTest plays a turn under every id and every rotation, and fails unless all
// agree. So the reductions rest on no turn that has not been seen to keep the promise.
type symmetryTest struct {
	ring
	protocol  model.Protocol
	rehearsal *model.Rehearsal
}

// action finds out whom a caller may pick and call. Each option still has to be tested
// by call, with the answers that it gets.
func (r symmetryTest) action(s *orbit) (*action, error) {
	act, err := r.anyAct(s, 0)
	if err != nil {
		return nil, err
	}
	if !act.Picks {
		return &action{options: []option{{callee: act.Callee}}}, nil
	}
	h := &action{picks: true}
	for _, v := range act.Barred {
		h.barred |= node(v)
	}
	for pick := range r.n {
		if h.barred.has(pick) {
			continue
		}
		act, err := r.anyAct(s, len(h.options))
		if err != nil {
			return nil, err
		}
		h.options = append(h.options, option{pick: pick, callee: act.Callee})
	}
	return h, nil
}

// anyAct plays the turn with some answer, which cannot change the pick or the callee.
// A definition may fail on an answer that no run gives it, so all are tried.
func (r symmetryTest) anyAct(s *orbit, place int) (act model.Act, err error) {
	for _, answer := range []model.Answer{model.NoAnswer, model.JustLearned, model.DidNotKnow, model.KnewBefore} {
		act, err = r.rehearsal.Call(0, s.Stance, place, answer)
		if err == nil {
			break
		}
	}
	return act, err
}

// placeOf returns the number by which a Chooser names a pick.
func placeOf(pick int, barred nodes) int { return pick - (barred & (node(pick) - 1)).count() }

// A turn is one playing of a call.
type turn struct {
	id, rotation int
	before       model.Stance
	pick         int
	answer       model.Answer
	model.Act
}

// call returns the stance that an option and an answer leave at place 0, and which of
// its places turn.
func (r symmetryTest) call(s *orbit, o *option, answer model.Answer) (model.Stance, turning, error) {
	var first turn
	var turns turning
	for rotation := range r.n {
		for id := range r.n {
			t, err := r.play(s, o, answer, id, rotation)
			if err != nil {
				return model.Stance{}, turns, err
			}
			if id == 0 && rotation == 0 {
				first = t
			}
			if id == 0 && rotation == 1 {
				turns.anchor = t.After.Anchor != first.After.Anchor
				turns.target = t.After.Target != first.After.Target
			}
			if !r.agree(&first, &t, turns) {
				return model.Stance{}, turns, r.brokenPromise(first.String(), t.String()+r.calleeDue(&first, &t))
			}
		}
	}
	return first.After, turns, nil
}

func (r symmetryTest) play(s *orbit, o *option, answer model.Answer, id, rotation int) (t turn, err error) {
	t = turn{id: id, rotation: rotation, answer: answer}
	t.before = s.turns.apply(r.ring, s.Stance, rotation)
	t.pick = r.plus(o.pick, rotation)
	place := placeOf(t.pick, r.turned(s.action.barred, rotation))
	t.Act, err = r.rehearsal.Call(id, t.before, place, answer)
	return t, err
}

// agree reports whether t is the first turn on a turned ring.
func (r symmetryTest) agree(first, t *turn, turns turning) bool {
	var barred []int
	for _, v := range first.Barred {
		barred = append(barred, r.plus(v, t.rotation))
	}
	slices.Sort(barred)
	samePick := t.Picks == first.Picks && slices.Equal(t.Barred, barred)
	sameCallee := t.Callee == r.plus(first.Callee, t.rotation)
	return samePick && sameCallee && alike(t.After, turns.apply(r.ring, first.After, t.rotation))
}

// calleeDue says whom t should have called, if that is what it got wrong.
func (r symmetryTest) calleeDue(first, t *turn) string {
	due := r.plus(first.Callee, t.rotation)
	if t.Callee == due {
		return ""
	}
	return fmt.Sprintf(", though it should call node %d", due)
}

// alike reports whether two stances are equal, or both make no more calls.
func alike(a, b model.Stance) bool {
	if !a.Calls() && !b.Calls() {
		return true
	}
	sameWalk := a.Mode == b.Mode && a.Anchor == b.Anchor && a.Target == b.Target
	sameCounts := a.Trial == b.Trial && a.Wait == b.Wait
	return sameWalk && sameCounts && slices.Equal(a.Own, b.Own)
}

// learn returns the stance in which every node is left by every informer.
func (r symmetryTest) learn(own []int) (model.Stance, error) {
	const story = "node %d, informed by node %d, is left in %v"
	const firstID, firstInformer = 1, 0
	first, err := r.rehearsal.Learn(firstID, firstInformer, own)
	if err != nil {
		return first, err
	}
	for id := range r.n {
		for k := 1; k < r.n; k++ {
			informer := r.plus(id, k)
			other, err := r.rehearsal.Learn(id, informer, own)
			if err != nil {
				return first, err
			}
			if !alike(first, other) {
				one := fmt.Sprintf(story, firstID, firstInformer, first)
				return first, r.brokenPromise(one, fmt.Sprintf(story, id, informer, other))
			}
		}
	}
	return first, nil
}

func (r symmetryTest) brokenPromise(one, other string) error {
	return fmt.Errorf("the protocol %s has a bug: it says that it is Symmetric, but at n=%d\n  %s, and\n  %s.\n"+
		"After round 0 a turn must go by no id, and keep a node's number only in Anchor and Target", r.protocol, r.n, one, other)
}

var answerWords = [...]string{
	model.NoAnswer:    "NoAnswer",
	model.DidNotKnow:  "DidNotKnow",
	model.JustLearned: "JustLearned",
	model.KnewBefore:  "KnewBefore",
}

func (t *turn) String() string {
	text := fmt.Sprintf("node %d in %v", t.id, t.before)
	if t.rotation != 0 {
		text = fmt.Sprintf("on the ring turned by %d, %s", t.rotation, text)
	}
	if len(t.Barred) > 0 {
		text += fmt.Sprintf(" picks any node but %v,", t.Barred)
	} else if t.Picks {
		text += " picks,"
	}
	return text + fmt.Sprintf(" calls node %d, gets %s and is left in %v", t.Callee, answerWords[t.answer], t.After)
}
