package exhaustive

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Never is the time of what does not happen, and the number of what has no end.
// It is above every real figure, and yet a sum or product with it does not wrap.
//
// A rule had best test for it before it computes. One that does not is also shown
// other numbers in its place, up to 2^48. If it passes only because Never is a
// finite number, as a bound on log T would, the check ends with an error.
const Never = math.MaxInt32

// An Ending is how a whole run comes out.
type Ending struct {
	Params model.Params
	// Time is the broadcast time T, or [Never] if some live nodes stay uninformed.
	// Uninformed counts those.
	Time, Uninformed int
	messages         int
}

func newEnding(p model.Params, end search.Ending) Ending {
	if end.Uninformed > 0 {
		end.Round = Never
	}
	return Ending{Params: p, Time: end.Round, Uninformed: end.Uninformed, messages: min(end.Messages, Never)}
}

// Messages returns the number of calls until every node has stopped, or [Never]
// if they do not. Runs are followed that far only if the protocol's definition
// has Stops. Otherwise Messages panics, which ends the check with an error.
func (e Ending) Messages() int {
	if !e.Params.Protocol.Stops() {
		panic(fmt.Sprintf("messages are not counted, as the definition of %s does not say that it stops: set its Stops, or narrow the claim with Only", e.Params.Protocol))
	}
	return e.messages
}

// String describes the ending, as in "the run has T = 4 and makes 17 calls".
func (e Ending) String() string {
	text := fmt.Sprintf("the run has T = %d", e.Time)
	if e.Time == Never {
		text = fmt.Sprintf("the run leaves %d of %d nodes uninformed", e.Uninformed, e.Params.N)
	}
	if e.Time == Never && e.Params.Crashed > 0 {
		text = fmt.Sprintf("the run leaves %d of %d live nodes uninformed", e.Uninformed, e.Params.Live())
	}
	switch {
	case e.messages == 1:
		return text + " and makes 1 call"
	case e.messages != Never:
		return fmt.Sprintf("%s and makes %d calls", text, e.messages)
	case e.Params.Protocol.Stops():
		return text + " and never stops"
	}
	return text
}
