// Package runtype has the types of the runs of informed nodes on the ring, and the
// rules by which calls change them. ../solve/slots/README.md derives both. Package
// slots applies the rules to one call at a time, for exact laws. Package counts applies
// them to all calls of a kind at once, for samples and the limit law.
package runtype

import "github.com/rumorcheck/rumorcheck/model"

// A Class is all that matters of a caller's trial number. A higher class wins a
// tie.
type Class interface{ ~uint8 | ~int32 }

// A Run is the type of an informed run: the callers that can extend it.
type Run[C Class] struct {
	// Walker calls the node on the run's right.
	Walker C
	// Due says that the walker has yet to call in this round.
	Due bool
	// Left says when the node on the run's left is called, and by Back unless
	// the run is linked.
	Left Side
	Back C
}

// A Side is the number of rounds until a backward call, from this one, or else
// one of the two last constants.
type Side uint8

// The sides.
const (
	ThisRound Side = iota
	NextRound
	RoundAfter
	Linked // the walker turns back here once it fails
	Nobody // in protocols without backward calls
)

// HasBack reports whether the run has a back caller.
func (x Run[C]) HasBack() bool { return x.Left <= RoundAfter }

// Begin turns a run at the end of a round into that at the start of the next.
func (x *Run[C]) Begin() {
	x.Due = true
	if x.HasBack() {
		x.Left--
	}
}

// A FailingCaller is one that cannot succeed again in its trial.
type FailingCaller[C Class] struct {
	Class C
	// Rounds is the number of rounds after this one in which it still calls.
	Rounds uint8
}

// Rules make the types of one protocol.
type Rules[C Class] struct {
	// TrialRounds is the length of a trial in which every call fails.
	TrialRounds int
	// Failing collects the callers that the methods find to be failing, until the user empties it.
	Failing []FailingCaller[C]
}

// The lengths of a trial in which every call fails.
const (
	hybridTrialRounds    = 1 // the random call
	reversingTrialRounds = 2 // the random call and a backward one
)

// RulesOf returns the rules of reversing, or those of hybrid for any other protocol.
func RulesOf[C Class](protocol model.Protocol) Rules[C] {
	if protocol == model.Reversing {
		return Rules[C]{TrialRounds: reversingTrialRounds}
	}
	return Rules[C]{TrialRounds: hybridTrialRounds}
}

// New returns the run of one node that a caller has picked.
func (r *Rules[C]) New(c C) Run[C] {
	if r.TrialRounds == hybridTrialRounds {
		return Run[C]{Walker: c, Left: Nobody}
	}
	return Run[C]{Walker: c, Left: Linked}
}

// markFailing notes a caller that fails in a forward or backward call so many rounds
// from now. A hybrid trial has no backward call, and so ends a round sooner.
func (r *Rules[C]) markFailing(c C, backwardCall Side) {
	sooner := reversingTrialRounds - r.TrialRounds
	r.Failing = append(r.Failing, FailingCaller[C]{Class: c, Rounds: uint8(int(backwardCall) - sooner)})
}

// Miss marks as failing a caller whose random call has no effect.
func (r *Rules[C]) Miss(c C) { r.markFailing(c, NextRound) }

// Join returns the run x∘y that x and y form once no node is left between them.
func (r *Rules[C]) Join(x, y Run[C]) Run[C] { return Glue(r.CloseRight(x), r.CloseLeft(y)) }

// CloseRight returns what remains of x in any x∘y. Its walker fails in its next
// call, and is failing unless the run is linked.
func (r *Rules[C]) CloseRight(x Run[C]) Run[C] {
	turn := RoundAfter
	if x.Due {
		turn = NextRound
	}
	if x.Left == Linked {
		return Run[C]{Left: turn, Back: x.Walker}
	}
	r.markFailing(x.Walker, turn)
	return Run[C]{Left: x.Left, Back: x.Back}
}

// CloseLeft returns what remains of y in any x∘y. Its back caller is failing, or
// its link lapses.
func (r *Rules[C]) CloseLeft(y Run[C]) Run[C] {
	if y.HasBack() {
		r.markFailing(y.Back, y.Left)
	}
	return Run[C]{Walker: y.Walker, Due: y.Due, Left: Nobody}
}

// Glue returns the run with the left side of x and the walker of y.
func Glue[C Class](x, y Run[C]) Run[C] {
	y.Left, y.Back = x.Left, x.Back
	return y
}

// Claim returns x after a random call of class c to its first node. The caller
// turns back into the gap, unless another is there next round and wins the tie.
// Claim then returns false, and the call is a miss.
func (r *Rules[C]) Claim(x Run[C], c C) (Run[C], bool) {
	losesTie := x.Left == NextRound && x.Back >= c
	if x.Left == Nobody || losesTie {
		return x, false
	}
	if x.Left != Linked {
		r.markFailing(x.Back, x.Left)
	}
	x.Left, x.Back = NextRound, c
	return x, true
}
