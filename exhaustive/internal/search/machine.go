package search

import "github.com/rumorcheck/rumorcheck/model"

// FollowMachine plays the trace of a machine, past the broadcast time too, until the
// run ends or the trace has no more to say. It shows visit the state after each round
// from round 0 on, and returns the last with the choices that were used.
func FollowMachine(t model.Trace, visit func(*model.State)) (last *model.State, used model.Trace, err error) {
	states, err := t.States()
	if err != nil {
		return nil, used, err
	}
	last = states[0]
	visit(last)
	used = model.Trace{Params: t.Params, Picks: []int{}, Dead: t.Dead}
	choices, playbackErr := model.Playback(t)
	for !last.Stopped() && (t.Cut == 0 || last.Round < t.Cut) {
		// The round is played on copies, as it counts only if it is whole.
		s := last.Clone()
		extended := used
		s.PlayRound(model.Recording(choices, &extended))
		if playbackErr() != nil {
			break
		}
		if s.Err() != nil {
			return nil, used, s.Err()
		}
		last, used = s, extended
		visit(last)
	}
	if !last.Stopped() {
		used.Cut = last.Round
	}
	return last, used, nil
}
