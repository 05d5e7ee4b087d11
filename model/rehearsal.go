package model

import (
	"fmt"
	"math"
)

// Calls reports whether a node in this stance will call again.
func (s Stance) Calls() bool { return Node{Mode: s.Mode}.calls() }

// String describes the stance, as in "{forward, trial 1, anchor 0, target 3}".
func (s Stance) String() string {
	text := fmt.Sprintf("%v, trial %d, anchor %d, target %d", s.Mode, s.Trial, s.Anchor, s.Target)
	if s.Wait != 0 {
		text += fmt.Sprint(", wait ", s.Wait)
	}
	if len(s.Own) > 0 {
		text += fmt.Sprint(", own ", s.Own)
	}
	return "{" + text + "}"
}

// A Rehearsal plays single turns of a [Definition] for an informed node, outside
// any run. It finds the same bugs as [State.Err], and is not safe for concurrent use.
// For authors of methods.
type Rehearsal struct {
	box *sandbox
	// tester has no nodes, and takes the bugs that the purity test finds.
	tester State
}

// anyRound is the round of a turn that is part of no run.
const anyRound = math.MaxInt

// NewRehearsal fails if p is invalid, or its protocol is a machine. For authors of methods.
func NewRehearsal(p Params) (*Rehearsal, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if p.Protocol.IsMachine() {
		return nil, fmt.Errorf("%s is a machine, which has no turns", p.Protocol)
	}
	rules := p.Protocol.rules()
	r := &Rehearsal{box: newSandbox(p, rules), tester: State{Params: p, rules: rules}}
	if !rules.has(builtIn) {
		r.tester.purity.tally = rules.tally(p)
	}
	return r, nil
}

// An Act is what a node does in a turn of Call. For authors of methods.
type Act struct {
	// Picks says that it picks, among all nodes but the Barred ones, which ascend.
	Picks  bool
	Barred []int
	Callee int
	After  Stance
}

// Call plays the call of node id. A pick gets the number place, as from [Chooser.Pick].
func (r *Rehearsal) Call(id int, before Stance, place int, answer Answer) (Act, error) {
	out, err := r.play(&input{part: callPart, id: id, before: before, place: place, answer: answer})
	return Act{Picks: out.picks, Barred: out.barred, Callee: out.callee, After: out.after}, err
}

// Learn returns the stance of node id once the informer has passed it the rumor.
func (r *Rehearsal) Learn(id, informer int, own []int) (Stance, error) {
	fresh := Stance{Mode: Random, Trial: 1, Own: own}
	if r.tester.rules.Learn == nil {
		return fresh, nil
	}
	out, err := r.play(&input{part: learnPart, id: id, informer: informer, before: fresh})
	return out.after, err
}

func (r *Rehearsal) play(in *input) (output, error) {
	in.round = anyRound
	in.informed = true
	out := *r.box.play(in, r.tester.R)
	if err := r.box.state.err; err != nil || r.tester.purity.tally == nil {
		return out, err
	}
	r.tester.testTurn(&r.box.transcript)
	return out, r.tester.err
}
