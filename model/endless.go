package model

import (
	"cmp"
	"errors"
	"fmt"
)

// ErrEndless says that a run was given up, as it went on and on without
// informing anyone. That does not prove that it would never have finished.
var ErrEndless = errors.New("the run does not seem to end")

const (
	// leastPatience is the number of vain calls that any run may make in a row.
	leastPatience = 1 << 16
	// A uniform call that arrives finds a given node with probability 1/n, so
	// patiencePerNode·n of them miss it with probability e^−patiencePerNode.
	patiencePerNode = 128
)

// bePatient books so many calls that informed nobody, and gives the run up once
// there are far more in a row than any built-in protocol needs.
func (s *State) bePatient(calls int) {
	if s.rules.has(completes) && !s.Faulty() { // AlwaysReachesGoal, without a look-up
		return
	}
	s.stalled += calls
	if s.err == nil && s.outOfPatience() {
		s.err = fmt.Errorf("%w: %v has informed nobody for a long time, and was given up in round %d", ErrEndless, s.Params, s.Round)
		s.err = cmp.Or(s.Census().FaultAhead(), s.err)
	}
}

// FaultAhead returns a fault that a node of a machine is bound to come to, whatever it
// hears. One that counts the rounds without end uses up a run's patience before its
// chart is full, and that is the better reason to give.
func (c Census) FaultAhead() error {
	seen := map[*MachineState]bool{}
	for _, g := range c {
		for state := g.State; !seen[state]; {
			seen[state] = true
			next := state.Next()
			if next.Kind != AskNothing {
				break
			}
			if next.Err != nil {
				return next.Err
			}
			state = next.To
		}
	}
	return nil
}

// outOfPatience goes by the vain calls that can be expected to have arrived. Each
// trial and the delay get their time on top.
func (s *State) outOfPatience() bool {
	if s.stalled < leastPatience {
		return false
	}
	// The ones make this 1 for no loss, which is kept as 0/0.
	arriving := float64(s.Loss.den-s.Loss.num+1) / float64(s.Loss.den+1)
	rounds := patiencePerNode + 2*s.R + s.Delay
	callsPerNode := float64(rounds * s.CallsPerRound())
	return float64(s.stalled)*arriving > leastPatience+float64(s.N)*callsPerNode
}
