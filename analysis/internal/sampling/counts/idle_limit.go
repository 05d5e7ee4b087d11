package counts

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/census"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	// These two are the reference's, and [model.ErrEndless] has their reasons.
	leastIdleSteps   = 1 << 16
	idleStepsPerNode = 128
	// Where few of very many nodes are busy, the reference's rule would wait for ages.
	// So a run may also go only so many rounds without news, beyond two for each of R.
	mostIdleRounds = 1 << 22
)

// An idleLimit tells when to give up a run that informs nobody. Like the reference it
// counts steps, which are calls and coins, and waits longer where calls are lost.
type idleLimit struct {
	nodes                 float64
	mostSteps, mostRounds float64
	// These have passed since the last news.
	steps, rounds float64
}

func newIdleLimit(p model.Params) idleLimit {
	arrives, lost := sampling.Odds(p.Loss)
	arriving := float64(arrives+1) / float64(arrives+lost+1)
	callsPerNode := (idleStepsPerNode + 2*p.R) * p.CallsPerRound()
	return idleLimit{
		nodes:      float64(p.N),
		mostSteps:  (leastIdleSteps + float64(p.N)*float64(callsPerNode)) / arriving,
		mostRounds: float64(mostIdleRounds+2*p.R) / arriving,
	}
}

func (l *idleLimit) reset() { l.steps, l.rounds = 0, 0 }

// allows books a round without news, and reports whether the run may go on.
func (l *idleLimit) allows(played census.Outcome) bool {
	steps := played.Calls.Plus(played.Tosses).Float64()
	if steps == 0 {
		steps = l.nodes
	}
	l.steps += steps
	l.rounds++
	return l.steps <= l.mostSteps && l.rounds <= l.mostRounds
}
