package document

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// A Counterexample is a run with the claim that it is meant to refute.
type Counterexample struct {
	Claim       string `json:"claim"`
	TightenedBy int    `json:"tightened_by,omitzero"`
	// Violated says that the reference showed the violation.
	Violated bool `json:"violated"`
	exhaustive.Counterexample
}

// counterexampleOf returns that of a result which has one.
func counterexampleOf(x *exhaustive.Result) Counterexample {
	return Counterexample{Claim: x.Claim, TightenedBy: x.TightenedBy, Violated: true, Counterexample: *x.Counterexample}
}

// A CounterexampleReport holds runs to be judged, whatever check they came from.
type CounterexampleReport []Counterexample

// maxCounterexampleN is the most that check can find a counterexample for.
const maxCounterexampleN = 1024

// maxReplaySteps bounds the [stepsToStop] of a run that is judged only at its very end.
const maxReplaySteps = 1 << 26

// validate replays each counterexample, and replaces what the file says of it
// by what the reference shows.
func (r *CounterexampleReport) validate(d *Document) error {
	if len(*r) == 0 {
		return errors.New("it holds no run")
	}
	for i, x := range *r {
		if err := checkClaimsNamesake(x.Claim, d.Format); err != nil {
			return err
		}
		if err := (*r)[i].replay(); err != nil {
			return err
		}
	}
	return nil
}

func (x *Counterexample) replay() error {
	claim, err := ClaimNamed(x.Claim)
	if err != nil {
		return err
	}
	if err := x.Trace.Validate(); err != nil {
		return err
	}
	if x.Trace.N > maxCounterexampleN {
		return fmt.Errorf("n is %d, but a counterexample has at most %d nodes", x.Trace.N, maxCounterexampleN)
	}
	if x.Rival != nil && x.Rival.N != x.Trace.N {
		return errors.New("the rival run has another number of nodes")
	}
	if followsEveryTrial(claim.Name()) && stepsToStop(x.Trace.Params) > maxReplaySteps {
		return errors.New("n times R is too large to replay until every node has stopped")
	}
	found, err := claim.Tightened(x.TightenedBy).Replay(x.Counterexample)
	x.Claim = claim.Name()
	x.Violated = found != nil
	if x.Violated {
		x.Counterexample = *found
	} else {
		x.Counterexample = exhaustive.Counterexample{Trace: x.Trace, Rival: x.Rival, Node: -1}
	}
	return err
}

// followsEveryTrial reports whether a built-in claim judges a run until every node has stopped.
func followsEveryTrial(name string) bool {
	claims := []exhaustive.Claim{exhaustive.Messages, exhaustive.MessagesCrashed, exhaustive.Termination, exhaustive.Picks}
	return slices.ContainsFunc(claims, named(name)) && !slices.ContainsFunc(usersClaims, named(name))
}

// FailsInRound reports whether the violation is that of a state or a census in the
// round Deadline, and so neither a node's missed deadline nor that of a whole run.
func (x Counterexample) FailsInRound() bool {
	if !x.Violated || x.Node >= 0 {
		return false
	}
	claim, err := ClaimNamed(x.Claim)
	aboutStates := err == nil && claim.Covers() == exhaustive.ThroughLastRound
	return aboutStates || x.Trace.Protocol.IsMachine()
}

// AboutWholeRun reports whether the claim sees how a run ends, and so no round of it.
func (x Counterexample) AboutWholeRun() bool {
	claim, err := ClaimNamed(x.Claim)
	return err == nil && claim.Covers() == exhaustive.WholeRuns
}

// Status is Violated if any run shows its violation.
func (r CounterexampleReport) Status() Status {
	if slices.ContainsFunc(r, func(x Counterexample) bool { return x.Violated }) {
		return Violated
	}
	return Done
}
