package search

import (
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// An Execution is one run, played on the reference as far as its trace goes.
type Execution struct {
	// Trace holds the choices that were used.
	Trace model.Trace
	// States are those at the ends of the rounds, from round 0 to the broadcast
	// time, or else to the end of the trace.
	States []*model.State
	// Last is the latest state, which may be past the broadcast time.
	Last *model.State
	// Repeats, unless 0, is the first of the rounds up to the last that can
	// repeat for ever, as they lead back to the state that they began in.
	Repeats int

	run *model.Run
}

// Follow plays a trace. If toTheEnd is set, it goes on past the broadcast time with
// the choices that are left, where the number of messages may depend on them.
func Follow(t model.Trace, toTheEnd bool) (*Execution, error) {
	run, err := t.Replay()
	if err != nil {
		return nil, err
	}
	c := &Execution{Trace: run.Trace, Last: run.Final, run: run}
	c.States, err = t.States()
	if err != nil {
		return nil, err
	}
	var keys []string // by round
	note := func(s *model.State) { keys = append(keys, string(s.AppendKey(nil))) }
	for _, s := range c.States {
		note(s)
	}
	laterChoicesMatter := t.Protocol.Stops() && !t.AlwaysReachesGoal()
	if toTheEnd && run.Final.Uninformed == 0 && laterChoicesMatter {
		if err := c.goOn(t, note); err != nil {
			return nil, err
		}
	}
	if first := slices.Index(keys, keys[c.Last.Round]); first < c.Last.Round {
		c.Repeats = first + 1
	}
	return c, nil
}

// Calls returns those of a round, from 1 to that of the last of the States.
func (c *Execution) Calls(round int) []model.Call { return c.run.Rounds[round-1] }

// goOn plays the choices of t that are left. A run that goes on and on is cut.
func (c *Execution) goOn(t model.Trace, note func(*model.State)) error {
	rest := t
	rest.Picks = t.Picks[len(c.Trace.Picks):]
	rest.Order = t.Order[len(c.Trace.Order):]
	rest.Coins = t.Coins[len(c.Trace.Coins):]
	if err := c.playRounds(rest, note); !errors.Is(err, model.ErrEndless) {
		return err
	}
	return nil
}

// FollowMachine plays the trace of a machine, past the broadcast time too, until the
// run ends or the trace has no more to say. It shows visit the state after each round
// from round 0 on, and returns the last with the choices that were used.
func FollowMachine(t model.Trace, visit func(*model.State)) (last *model.State, used model.Trace, err error) {
	states, err := t.States()
	if err != nil {
		return nil, used, err
	}
	c := Execution{Last: states[0], Trace: model.Trace{Params: t.Params, Picks: []int{}, Dead: t.Dead}}
	visit(c.Last)
	err = c.playRounds(t, visit)
	return c.Last, c.Trace, err
}

// playRounds adds whole rounds with the choices of t, and shows visit the state after each.
// It ends if all nodes have stopped, t has no more to say, or the reference fails.
func (c *Execution) playRounds(t model.Trace, visit func(*model.State)) (err error) {
	choices, playbackErr := model.Playback(t)
	for !c.Last.Stopped() && (t.Cut == 0 || c.Last.Round < t.Cut) {
		// The round is played on copies, as it counts only if it is whole.
		s := c.Last.Clone()
		used := c.Trace
		s.PlayRound(model.Recording(choices, &used))
		if playbackErr() != nil {
			break
		}
		if err = s.Err(); err != nil {
			break
		}
		c.Last, c.Trace = s, used
		visit(s)
	}
	if !c.Last.Stopped() {
		c.Trace.Cut = c.Last.Round
	}
	return err
}

// Wait returns how long an uninformed node waits after the round. If the trace
// ends before that is known, it returns the least that it can be.
func (c *Execution) Wait(u, round int) int {
	switch {
	case c.Last.Informed(u):
		return c.Last.Nodes[u].InformedAt - round
	case c.Last.Stopped() || c.Repeats > 0:
		return Never
	}
	return c.Last.Round + 1 - round
}

// Ending returns how the run comes out, or false if the trace does not tell.
func (c *Execution) Ending() (Ending, bool) {
	end := Ending{Round: c.run.Time(), Uninformed: c.Last.Uninformed, Messages: Never}
	stops := c.Last.Protocol.Stops()
	known := true
	switch {
	case c.Last.Stopped() && stops:
		end.Messages = c.Last.Calls
	case c.Last.Stopped(), c.Repeats > 0, end.Uninformed == 0 && !stops:
		// Nothing more will change, and there is no number of messages.
	default:
		end.Messages, known = c.run.Messages()
	}
	return end, known
}
