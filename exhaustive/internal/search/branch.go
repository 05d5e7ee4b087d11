package search

import "github.com/rumorcheck/rumorcheck/model"

// Trace returns the run that takes the branches, one for each step, and then the
// first branch of each step up to the end of the round. It is cut there, unless
// all nodes have stopped, or that round has informed the last.
func Trace(p model.Params, taken []model.Branch) (model.Trace, error) {
	s, err := model.New(p)
	if err != nil {
		return model.Trace{}, err
	}
	trace := model.Trace{Params: p, Picks: []int{}}
	pastBroadcast := false
	for i := 0; i < len(taken) || !s.RoundOver(); i++ {
		var branch model.Branch
		if i < len(taken) {
			branch = taken[i]
		}
		if s.Uninformed == 0 && s.RoundOver() {
			pastBroadcast = true
		}
		s.Step(model.Recording(branch, &trace))
	}
	endsAtBroadcast := s.Uninformed == 0 && !pastBroadcast
	if !endsAtBroadcast && !s.Stopped() {
		trace.Cut = s.Round
	}
	return trace, s.Err()
}
