package exhaustive

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Never is the time of what does not happen, and the number of what has no end.
const Never = math.MaxInt

// An Ending is how a whole run comes out.
type Ending struct {
	Params model.Params
	// Time is the broadcast time T, or [Never] if some nodes stay uninformed.
	// Uninformed counts those.
	Time, Uninformed int
	// Messages counts the calls until every node has stopped. It is Never if they
	// do not, or if the protocol's definition does not promise that they do.
	Messages int
}

func newEnding(p model.Params, end search.Ending) Ending {
	if end.Uninformed > 0 {
		end.Round = Never
	}
	return Ending{Params: p, Time: end.Round, Uninformed: end.Uninformed, Messages: end.Messages}
}

// String describes the ending, as in "the run has T = 4 and makes 17 calls".
func (e Ending) String() string {
	text := fmt.Sprintf("the run has T = %d", e.Time)
	if e.Time == Never {
		text = fmt.Sprintf("the run leaves %d of %d nodes uninformed", e.Uninformed, e.Params.N)
	}
	switch {
	case e.Messages == 1:
		return text + " and makes 1 call"
	case e.Messages != Never:
		return fmt.Sprintf("%s and makes %d calls", text, e.Messages)
	case e.Params.Protocol.Stops():
		return text + " and never stops"
	}
	return text
}
