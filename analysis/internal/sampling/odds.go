package sampling

import "github.com/rumorcheck/rumorcheck/model"

// Odds returns the odds that a call arrives to those that it is lost, in lowest terms.
func Odds(loss model.Probability) (arrives, lost int) {
	share := loss.Rat()
	lost = int(share.Num().Int64())
	return int(share.Denom().Int64()) - lost, lost
}
