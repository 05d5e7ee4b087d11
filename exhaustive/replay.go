package exhaustive

import (
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
)

// Replay plays a counterexample's runs on the reference and judges them afresh,
// trusting nothing in x but its traces. It returns the violation that it finds,
// or nil if there is none.
func (c Claim) Replay(x Counterexample) (*Counterexample, error) {
	if c.subject != search.Pairs {
		r, err := c.Audit(x.Trace)
		return r.Counterexample, err
	}
	if err := c.validate(x.Trace.Protocol); err != nil {
		return nil, err
	}
	if err := pairs.All.Support.Check(x.Trace.Params); err != nil {
		return nil, refused(err)
	}
	if x.Rival == nil {
		return nil, fmt.Errorf("%s compares two runs, but the rival run is missing", c.name)
	}
	lag, err := pairs.Replay(c.rivalry, x.Trace, *x.Rival)
	if lag == nil {
		return nil, err
	}
	x = Counterexample{Trace: lag.Trace, Rival: lag.Rival, Node: lag.Node, Deadline: lag.Deadline, Informed: lag.Informed}
	if c.rivalry.EveryNode {
		x.Finding = fmt.Sprintf("node %d is informed in round %d, but in round %d in the rival run", x.Node, x.Informed, x.Deadline)
	} else {
		x.Finding = fmt.Sprintf("the delayed run is done in round %d, but without the delay node %d is informed only in round %d", x.Deadline, x.Node, x.Informed)
	}
	return &x, nil
}

// confirm returns the violation that the reference shows in a witness.
func (c Claim) confirm(w search.Witness) (*Counterexample, error) {
	found, err := c.Replay(Counterexample{Trace: w.Trace, Rival: w.Rival})
	if err == nil && (found == nil || found.Deadline != w.Deadline && !w.Loose) {
		err = fmt.Errorf("the reference does not confirm a violation of %s: %w", c.name, errUnconfirmed)
	}
	return found, err
}

var errUnconfirmed = errors.New("either its rule or the protocol depends on more than its arguments, or this is a bug in rumorcheck")
