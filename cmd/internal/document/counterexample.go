package document

import (
	"errors"
	"fmt"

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

// A CounterexampleReport holds runs to be judged, whatever check they came from.
type CounterexampleReport []Counterexample

// maxCounterexampleN is the most that check can find a counterexample for.
const maxCounterexampleN = 1024

// validate replays each counterexample, and replaces what the file says of it
// by what the reference shows.
func (r *CounterexampleReport) validate(*Document) error {
	if len(*r) == 0 {
		return errors.New("it holds no run")
	}
	for i := range *r {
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
	if name := claim.Name(); (name == exhaustive.Messages.Name() || name == exhaustive.Termination.Name()) && stepsToStop(x.Trace.Params) > 1<<26 {
		return errors.New("n times R is too large to replay until every node has stopped")
	}
	found, err := claim.Tightened(x.TightenedBy).Replay(x.Counterexample)
	if x.Claim, x.Violated = claim.Name(), found != nil; x.Violated {
		x.Counterexample = *found
	} else {
		x.Counterexample = exhaustive.Counterexample{Trace: x.Trace, Rival: x.Rival, Node: -1}
	}
	return err
}

// Status is Violated if any run shows its violation.
func (r CounterexampleReport) Status() Status {
	for _, x := range r {
		if x.Violated {
			return Violated
		}
	}
	return Done
}
