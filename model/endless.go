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
	// leastStallLimit is the number of vain calls that any run may make in a row.
	leastStallLimit = 1 << 16
	// A uniform call that arrives finds a given node with probability 1/n, so
	// stallLimitPerNode·n of them miss it with probability e^−stallLimitPerNode.
	stallLimitPerNode = 128
)

// countStalled counts so many calls that informed nobody, and gives the run up once
// there are far more in a row than any built-in protocol needs.
func (s *State) countStalled(calls int) {
	if s.isSureToEnd() {
		return
	}
	s.stalled += calls
	if s.err == nil && s.stalledTooLong() {
		s.err = cmp.Or(s.Census().FaultAhead(), GivenUp(s.Params, s.Round, s.Reached()))
	}
}

// isSureToEnd holds for a built-in protocol under [Params.AlwaysReachesGoal], and on a
// graph, where its run ends as soon as it can inform nobody.
func (s *State) isSureToEnd() bool {
	return s.rules.has(builtIn) && s.adjacency != nil || s.rules.has(completes) && !s.Faulty()
}

// GivenUp returns the [ErrEndless] of a run that is given up in a round, before or
// after it has reached its goal. For authors of methods.
func GivenUp(p Params, round int, reached bool) error {
	err := fmt.Errorf("%w: %v has informed nobody for a long time, and was given up in round %d", ErrEndless, p, round)
	switch {
	case p.Protocol.BuiltIn() || !p.Protocol.Stops():
		return err
	case reached:
		return fmt.Errorf("%w. It has reached its goal, but the protocol's Stops promises that every run ends: "+
			"make its nodes stop, or leave Stops out", err)
	}
	return fmt.Errorf("%w, though the protocol's Stops promises that every run ends", err)
}

// FaultAhead returns a bug that a node of a machine is bound to come to, whatever it
// hears. One that counts the rounds without end is given up as endless before its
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

// stalledTooLong goes by the vain calls that can be expected to have arrived. Each
// trial and the delay get their time on top.
func (s *State) stalledTooLong() bool {
	// The ones make this 1 for no loss, which is kept as 0/0.
	arriving := float64(s.Loss.den-s.Loss.num+1) / float64(s.Loss.den+1)
	rounds := stallLimitPerNode + 2*s.R + s.Delay
	callsPerNode := float64(rounds * s.CallsPerRound())
	if s.adjacency != nil {
		// All nodes may be calling in vain, while one looks through the longest list.
		callsPerNode *= float64(s.adjacency.maxDegree)
	}
	toCrashed := float64(s.Live()) * float64(s.R) * float64(s.Crashed) // each trial may call them all
	return float64(s.stalled)*arriving > leastStallLimit+float64(s.N)*callsPerNode+toCrashed
}
