// Package sampling holds what the samplers share: the value by which each one
// describes itself, and the outcome of a run.
package sampling

import (
	"context"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Sampler is a way to play runs.
type Sampler struct {
	Name string
	// Supports returns nil, or a phrase such as "does not take the setting
	// loss". It is given valid parameters, and does not look at n.
	Supports func(model.Params) error
	// MaxN is the largest n that it takes.
	MaxN int
	// Cost gives the work and the bytes of one run. Its bytes never fall as n grows.
	Cost func(model.Params) model.Cost
	// New returns a player for one worker.
	New func(p model.Params, seed uint64, extras Extras) (Player, error)
}

// Extras are the parts of an [Outcome] that a player need only fill in on request.
// Asking for one changes nothing else in the outcome.
type Extras struct {
	// Curve asks for [Outcome.Informed].
	Curve bool
	// Coverage asks for [Outcome.Final] and [Outcome.LastNews].
	Coverage bool
}

// PastGoal reports whether a run must be played for as long as it can inform a node.
func (e Extras) PastGoal() bool { return e.Curve || e.Coverage }

// A Player plays the run with a given number, which depends only on that
// number, the parameters and the seed. It fails if ctx ends.
type Player func(ctx context.Context, run int) (Outcome, error)

// An Outcome is what a sample keeps of one run.
type Outcome struct {
	// Time is the broadcast time T, unless the run Never reaches its goal.
	Time  int
	Never bool
	// Left is the number of live nodes that a run which never reaches its goal
	// leaves uninformed.
	Left int
	// Calls counts the calls in the rounds from 1 to T, or all calls if there is
	// no T, and Picks the random calls among them.
	Calls, Picks Count
	// Messages counts the calls made until every node has stopped, or what a
	// machine counts in their place. It means nothing if the protocol never stops.
	Messages Count
	// Informed[t] is the number of live nodes informed after round t, from round
	// 0 to the last that informs a node, whatever the goal is. The player may
	// reuse it in its next run.
	Informed []int
	// Final is the number of live nodes informed at the very end, whatever the goal
	// is, and LastNews the last round that informs one, or else 0.
	Final, LastNews int
}
