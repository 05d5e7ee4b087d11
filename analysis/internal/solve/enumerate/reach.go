package enumerate

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// userSizes are for a user's protocol, of which nothing is known. It may go as far
// as the simplest built-in one, and the limit on its tables ends a search that is
// too large.
var userSizes = solve.Sizes{Cheap: 4, Most: 4096}

func reach(r solve.Request, reduced bool) solve.Reach {
	reach := solve.Reach{FloatsFaster: !r.Loss.IsZero()}
	if sizes, ok := tabled(r.Params, reduced); ok {
		reach.Fraction, reach.Float = sizes, sizes
		if reach.FloatsFaster && rounds(r.Params) > 200 { // the fractions grow with each round
			reach.Fraction.Cheap = 0
		}
		return reach
	}
	sizes := func(exact bool) (s solve.Sizes) {
		r.Exact = exact
		for r.N = r.Crashed + max(r.Until, 1); r.N <= mostReduced; r.N++ {
			c := cost(r, reduced)
			if c.Seconds > 3600 || c.Bytes > 16<<30 {
				break
			}
			if s.Most = r.N; c.Seconds <= 1 {
				s.Cheap = r.N
			}
		}
		return s
	}
	reach.Fraction, reach.Float = sizes(true), sizes(false)
	return reach
}

// cost comes from measured runs: see docs/enumeration.md.
func cost(r solve.Request, reduced bool) model.Cost {
	if s, ok := tabled(r.Params, reduced); ok && r.Protocol.BuiltIn() {
		x := float64(r.N-s.Cheap) / float64(s.Most-s.Cheap)
		return model.Cost{Seconds: math.Pow(3600, x), Bytes: int64(5e7 * math.Pow(320, x))}
	}
	if r.Curve {
		r.Until = 0
	}
	states, t := countStates(r.Params, reduced), rounds(r.Params)
	if !r.Protocol.BuiltIn() {
		states = min(states, float64(mostBytesOfUser)/100)
	}
	seconds, bytes := 5e-7*float64(r.N), 130.0 // for each state
	if !r.Loss.IsZero() && !r.Exact {
		seconds += 1e-6 + 8e-8*t*float64(1+count(r.Curve))
	}
	list := 0.0
	if !r.Loss.IsZero() && r.Exact {
		size := float64(r.Loss.Rat().Denom().BitLen())
		listed, summed := t*float64(r.Goal())*(size+4), 40*size*math.Pow(states, 0.25) // the bits of a number
		seconds, bytes = seconds+1e-9*t*listed+5e-12*summed*summed, bytes+listed/8+summed/4
		list = 1e-11 * t * listed * listed
	}
	return model.Cost{Seconds: states*seconds + list, Bytes: int64(min(states*bytes+2e7, 1<<62))}
}

// rounds is about how many are listed.
func rounds(p model.Params) float64 {
	if p.Loss.IsZero() {
		return float64(p.N)
	}
	return min(5+float64(p.Delay+p.R)-48/math.Log(min(p.Loss.Float64(), 0.999)), mostRounds)
}

// A growth says that a goal of all n nodes takes first·factor^(n−1) states at R=1.
type growth struct{ first, factor float64 }

// growths are for no loss, for loss with retries, and for loss without.
var (
	reducedGrowths = map[model.Protocol][3]growth{
		model.Reversing:   {{0.25, 2.7}, {0.1, 8}, {0.045, 47}},
		model.Hybrid:      {{1, 1.55}, {5, 2.6}, {1, 6}},
		model.Quasirandom: {{0.09, 4.7}, {0.8, 5}, {0.7, 6}},
	}
	ringGrowths     = [3]growth{{0.02, 6.5}, {0.02, 25}, {0.003, 220}}
	shuffledGrowths = [3]growth{1: {1e-4, 2000}, 2: {1e-4, 2000}}
	doublingGrowths = [3]growth{{10, 1.05}, 2: {10, 1.7}}
)

// countStates forecasts the number of vertices, from the growth of small cases.
func countStates(p model.Params, reduced bool) float64 {
	growths := ringGrowths
	switch {
	case p.Lists == model.Shuffled:
		growths = shuffledGrowths
	case p.Protocol == model.Doubling:
		growths = doublingGrowths
	case reduced:
		growths = reducedGrowths[p.Protocol]
	}
	// A caller's states grow with its trials and waits, and with the nodes beyond the goal.
	n, callers, trials := float64(p.N), float64(p.Goal()-1), float64(max(p.R, 1))
	g, each, spread := growths[0], math.Sqrt(min(trials, 3)), 1.1
	switch {
	case p.Loss.IsZero():
	case p.Retry:
		g, each, spread = growths[1], trials+float64(p.Delay)/3, 1.3
	case p.Protocol == model.Reversing || !reduced:
		g, each, spread = growths[2], trials+float64(p.Delay)/(n*n), 2.2
	default:
		g, each, spread = growths[2], trials, 1.3
	}
	switch {
	case p.Protocol == model.Doubling:
		spread = 0
	case !reduced && chosenTies(p), reduced && (p.NoSelfCalls || p.Protocol == model.Hybrid && p.Ties == model.ByID):
		each *= max(callers/3, 1.4) // the order of the callers counts
	}
	starts := combin.GeneralizedBinomial(n-1, float64(p.Crashed))
	return starts * max(1, g.first*math.Pow(g.factor*each*math.Pow(n/(callers+1), spread), callers))
}

// tabled returns the sizes of a case that has them from a table.
func tabled(p model.Params, reduced bool) (solve.Sizes, bool) {
	switch {
	case !p.Protocol.BuiltIn():
		return userSizes, true
	case p.Faulty() && !epidemic(p) && (p.Lists == model.Identical || !p.Loss.IsZero()):
		return solve.Sizes{}, false
	case !reduced:
		return plainSizes(p), true
	case p.Protocol == model.Quasirandom && p.Lists == model.Identical:
		return solve.Sizes{}, false
	}
	return reducedSizes(p), true
}

func reducedSizes(p model.Params) solve.Sizes {
	var byR [3]solve.Sizes
	switch {
	case p.Lists == model.Shuffled:
		return solve.Sizes{Cheap: 10, Most: 14}
	case p.Ties == model.ByID:
		byR = [3]solve.Sizes{{Cheap: 11, Most: 14}, {Cheap: 10, Most: 13}, {Cheap: 10, Most: 13}}
	case p.Timing == model.RandomLast:
		byR = [3]solve.Sizes{{Cheap: 14, Most: 21}, {Cheap: 11, Most: 16}, {Cheap: 10, Most: 14}}
	case chosenTies(p):
		byR = [3]solve.Sizes{{Cheap: 11, Most: 16}, {Cheap: 8, Most: 12}, {Cheap: 8, Most: 11}}
	default:
		byR = [3]solve.Sizes{{Cheap: 12, Most: 18}, {Cheap: 10, Most: 14}, {Cheap: 10, Most: 13}}
	}
	s := byR[min(p.R, len(byR))-1]
	if p.R > 1 && p.Delay > 0 || p.R > 2 && p.Protocol == model.Hybrid {
		s = solve.Sizes{Cheap: s.Cheap - 1, Most: s.Most - 1}
	}
	return s
}

func plainSizes(p model.Params) solve.Sizes {
	switch {
	case p.Protocol == model.Doubling:
		return solve.Sizes{Cheap: 1024, Most: 4096}
	case p.Lists == model.Shuffled:
		return solve.Sizes{Cheap: 4, Most: 5}
	case p.Protocol == model.Quasirandom:
		return solve.Sizes{Cheap: 8, Most: 9}
	case epidemic(p): // each node takes three times the steps, and calls lengthen the fractions too
		less := count(!p.Loss.IsZero()) + count(p.Crashed > 0) + bits.Len(uint(p.CallsPerRound()-1))
		return solve.Sizes{Cheap: max(9-less, 1), Most: max(13-less, 2)}
	case chosenTies(p):
		return solve.Sizes{Cheap: 6, Most: 8}
	}
	return solve.Sizes{Cheap: 8, Most: 10}
}
