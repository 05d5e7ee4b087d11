package unreduced

// The growth of the states and their bytes are fitted to runs of reversing around n=6.
// The growth decides which search a check gets, so it must stay as it is.

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	// maxTrials bounds R and the delay, as all rounds up to the last call are
	// explored one by one.
	maxTrials = 1000
	// maxUsersNodes bounds n for a user's protocol. A pass recurses once for each
	// call up to maxHorizon, and that has to fit in a goroutine's stack.
	maxUsersNodes = 128
)

func reach(t search.Task) error {
	if max(t.R, t.Delay) > maxTrials {
		return fmt.Errorf("without reductions, R and the delay can be at most %d", maxTrials)
	}
	if t.Protocol.HasForecast() {
		return t.Within(measuredReach(t.Params), "without reductions")
	}
	// Nothing is known of how its states grow, so the budget decides.
	if t.N > maxUsersNodes {
		return fmt.Errorf("n=%d is out of reach: a user's protocol is tried up to n=%d, as far as memory allows", t.N, maxUsersNodes)
	}
	return nil
}

// measuredReach returns the largest n for a protocol with a forecast.
func measuredReach(p model.Params) int { return search.ByR(p, 10, 8, 7) }

func cost(t search.Task) model.Cost {
	const stateBytes, nodeBytes = 200, 20
	states := States(t)
	return search.Loose.Cost(states, states*float64(stateBytes+nodeBytes*t.N))
}

// expectedStates is the forecast, or 0 if that is only a guess.
func expectedStates(t search.Task) float64 {
	if !t.Protocol.HasForecast() {
		return 0
	}
	return States(t)
}

// States returns about how many states there are. It takes a user's protocol
// to be like reversing, as far as that reaches.
func States(t search.Task) float64 {
	const anyTimingStates, anyTimingFactor = 16, 19
	const hybridExponent = 0.7
	growth := reversingGrowth(t)
	if t.Timing == model.AnyTiming {
		growth.States *= anyTimingStates
		growth.Factor = max(growth.Factor, anyTimingFactor)
	}
	states := growth.At(min(t.N, measuredReach(t.Params)))
	if t.Protocol == model.Hybrid {
		states = math.Pow(states, hybridExponent)
	}
	return states * crashFactor(t.Params)
}

// crashFactor is by how much crashes multiply the states: each set of crashed
// nodes has its own, but with fewer callers.
func crashFactor(p model.Params) float64 {
	const shareLeftByCrash = 0.4
	n := min(p.N, measuredReach(p))
	factor := 1.0
	for k := 1; k <= min(p.Crashed, n-1); k++ {
		factor *= shareLeftByCrash * float64(n-k) / float64(k)
	}
	return factor
}

// reversingGrowth is under the paper's timing.
func reversingGrowth(t search.Task) search.Growth {
	switch {
	case t.Has(search.Endings) && t.R > 1:
		return search.Growth{N: 6, States: 80e3 * float64(2*t.R-3), Factor: 15}
	case t.Has(search.Endings), t.Has(search.States):
		return search.Growth{N: 6, States: 4e3, Factor: 11}
	case t.R > 1:
		return search.Growth{N: 6, States: 450, Factor: 8.6}
	}
	return search.Growth{N: 6, States: 360, Factor: 5.7}
}
