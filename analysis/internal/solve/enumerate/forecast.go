package enumerate

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// This file forecasts the work and memory of enumeration. Most cases without faults
// lie between two tabled sizes. The others go by the number of states, whose growth is
// fitted to small cases, so the largest sizes that are accepted have not been run.

// The memory at the largest cheap size, and the factor from there to the largest of all.
const (
	cheapBytes  = 5e7
	bytesGrowth = 320
)

// mostCheapRounds is the longest list whose fractions are cheap. They grow with each round.
const mostCheapRounds = 200

// mostCheapLossyMachine is the largest n at which a machine's fractions are cheap with
// loss. Each of its calls and coins is a vertex, and those lie on cycles.
const mostCheapLossyMachine = 3

// userSizes are for a user's protocol, of which nothing is known. It may go as far
// as the simplest built-in one, and the limit on its tables ends a search that is
// too large.
var userSizes = solve.Sizes{Cheap: 4, Most: 4096}

// MostOnGraph is the largest n that is tried on a graph. How many states there are
// depends on its edges far more than on n, so the limit on the tables decides.
const MostOnGraph = 128

// hasForecast reports whether cases like p have been measured, which none on a graph has.
func hasForecast(p model.Params) bool { return p.Protocol.HasForecast() && p.Graph == "" }

func reach(r solve.Request, reduced bool) solve.Reach {
	if r.Overlay() == "" {
		return reachWithoutGraph(r, reduced)
	}
	// A graph is cheap only if it is tiny, and the case would be cheap without it.
	r.Graph = ""
	reach := reachWithoutGraph(r, reduced)
	for _, sizes := range []*solve.Sizes{&reach.Fraction, &reach.Float} {
		sizes.Cheap = min(sizes.Cheap, userSizes.Cheap)
		sizes.Most = MostOnGraph
	}
	return reach
}

func reachWithoutGraph(r solve.Request, reduced bool) solve.Reach {
	reach := solve.Reach{FloatsFaster: !r.Loss.IsZero()}
	if sizes, ok := tabled(r.Params, reduced); ok {
		reach.Fraction, reach.Float = sizes, sizes
		if reach.FloatsFaster && rounds(r.Params) > mostCheapRounds {
			reach.Fraction.Cheap = 0
		}
		if reach.FloatsFaster && r.Protocol.IsMachine() {
			reach.Fraction.Cheap = min(reach.Fraction.Cheap, mostCheapLossyMachine)
		}
		return reach
	}
	reach.Fraction = forecastSizes(r, reduced, true)
	reach.Float = forecastSizes(r, reduced, false)
	return reach
}

// likeReduced returns a request that takes reduced enumeration about as much work as r takes
// symmetric enumeration. The two measure alike, but for hybrid: only the first knows
// that it has no use for its anchor.
func likeReduced(r solve.Request) solve.Request {
	if r.Protocol == model.Hybrid {
		r.Protocol = model.Reversing
	}
	return r
}

// forecastSizes raises n until the cost is out of reach.
func forecastSizes(r solve.Request, reduced, exact bool) (s solve.Sizes) {
	r.Exact = exact
	for r.N = r.Crashed + max(r.Until, 1); r.N <= mostReduced; r.N++ {
		c := cost(r, reduced)
		if c.Work > solve.ReachWork || c.Bytes > solve.ReachBytes {
			break
		}
		s.Most = r.N
		if c.Work <= solve.CheapWork {
			s.Cheap = r.N
		}
	}
	return s
}

func cost(r solve.Request, reduced bool) model.Cost {
	if r.Overlay() != "" {
		return model.Cost{Bytes: baseBytes}
	}
	s, ok := tabled(r.Params, reduced)
	if !ok || !r.Protocol.HasForecast() {
		return costByStates(r, reduced)
	}
	// Each node multiplies the cost by the same factor.
	x := float64(r.N-s.Cheap) / float64(s.Most-s.Cheap)
	return model.Cost{
		Work:  solve.CheapWork * math.Pow(solve.ReachWork/solve.CheapWork, x),
		Bytes: int64(cheapBytes * math.Pow(bytesGrowth, x)),
	}
}

// What one state takes.
const (
	buildWork       = 500   // for each of its nodes
	floatWork       = 1000  // for the totals
	floatRoundWork  = 80    // for each round of a list
	listedBitWork   = 1     // for each round and each bit of a listed fraction
	summedBitWork   = 0.005 // for the square of the bits of a summed fraction
	graphBytes      = 130.0
	leastGraphBytes = 100
)

// What a job takes beside its states.
const (
	reduceWork = 0.01 // for the square of the bits of each fraction in the list
	baseBytes  = 2e7
)

func costByStates(r solve.Request, reduced bool) model.Cost {
	if needsWholeRun(r) {
		r.Until = 0
	}
	states := countStates(r.Params, reduced)
	if !r.Protocol.HasForecast() {
		states = min(states, float64(mostBytesOfUser)/leastGraphBytes)
	}
	t := rounds(r.Params)

	work := buildWork * float64(r.N)
	bytes := graphBytes
	listWork := 0.0
	switch {
	case r.Loss.IsZero():
	case r.Exact:
		lossBits := float64(r.Loss.Rat().Denom().BitLen())
		listedBits := t * float64(r.Goal()) * (lossBits + 4)
		summedBits := 40 * lossBits * math.Pow(states, 0.25)
		work = work + listedBitWork*t*listedBits + summedBitWork*summedBits*summedBits
		bytes = bytes + listedBits/8 + summedBits/4
		listWork = reduceWork * t * listedBits * listedBits
	default:
		lists := float64(1 + count(r.Curve))
		work += floatWork + floatRoundWork*t*lists
	}
	return model.Cost{
		Work:  states*work + listWork,
		Bytes: int64(min(states*bytes+baseBytes, solve.MostBytes)),
	}
}

// rounds is about how many are listed.
func rounds(p model.Params) float64 {
	if p.Loss.IsZero() {
		return float64(p.N)
	}
	return min(5+float64(p.Delay+p.R)-48/math.Log(min(p.Loss.Float64(), 0.999)), MostRounds)
}

// A growth says that a goal of all n nodes takes first·factor^(n−1) states at R=1.
type growth struct{ first, factor float64 }

// These index the growths of a protocol.
const (
	lossless = iota
	retried
	unretried
)

var (
	reducedGrowths = map[model.Protocol][3]growth{
		model.Reversing:   {{0.25, 2.7}, {0.1, 8}, {0.045, 47}},
		model.Hybrid:      {{1, 1.55}, {5, 2.6}, {1, 6}},
		model.Quasirandom: {{0.09, 4.7}, {0.8, 5}, {0.7, 6}},
	}
	ringGrowths     = [3]growth{{0.02, 6.5}, {0.02, 25}, {0.003, 220}}
	shuffledGrowths = [3]growth{retried: {1e-4, 2000}, unretried: {1e-4, 2000}}
	doublingGrowths = [3]growth{lossless: {10, 1.05}, unretried: {10, 1.7}}
)

func growthsOf(p model.Params, reduced bool) [3]growth {
	switch {
	case p.Lists == model.Shuffled:
		return shuffledGrowths
	case p.Protocol == model.Doubling:
		return doublingGrowths
	case reduced && !p.Protocol.HasForecast(): // a guess
		return reducedGrowths[model.Reversing]
	case reduced:
		return reducedGrowths[p.Protocol]
	}
	return ringGrowths
}

// countStates forecasts the number of vertices, from the growth of small cases.
func countStates(p model.Params, reduced bool) float64 {
	n := float64(p.N)
	callers := float64(p.Goal() - 1)
	trials := float64(max(p.R, 1))

	// A caller's states grow by the factor each with its trials and waits, and by
	// the power spread with the nodes beyond the goal.
	var kind int
	var each, spread float64
	switch {
	case p.Loss.IsZero():
		kind, spread = lossless, 1.1
		each = math.Sqrt(min(trials, 3))
	case p.Retry:
		kind, spread = retried, 1.3
		each = trials + float64(p.Delay)/3
	case p.Protocol == model.Reversing || !reduced:
		kind, spread = unretried, 2.2
		each = trials + float64(p.Delay)/(n*n)
	default:
		kind, spread = unretried, 1.3
		each = trials
	}
	if p.Protocol == model.Doubling {
		spread = 0
	} else if orderCounts(p, reduced) {
		each *= max(callers/3, 1.4)
	}

	g := growthsOf(p, reduced)[kind]
	perCaller := g.factor * each * math.Pow(n/(callers+1), spread)
	starts := combin.GeneralizedBinomial(n-1, float64(p.Crashed))
	return starts * max(1, g.first*math.Pow(perCaller, callers))
}

// orderCounts reports whether states differ by the order of their callers, in a
// way that the growths leave out.
func orderCounts(p model.Params, reduced bool) bool {
	if !reduced {
		return p.Ties.Open()
	}
	return p.NoSelfCalls || p.Protocol == model.Hybrid && p.Ties == model.ByID
}

// tabled returns the sizes of a case that has them from a table.
func tabled(p model.Params, reduced bool) (solve.Sizes, bool) {
	switch {
	case !p.Protocol.HasForecast():
		return userSizes, true
	case faultsAddStates(p):
		return solve.Sizes{}, false
	case !reduced:
		return plainSizes(p), true
	case p.Protocol == model.Quasirandom && p.Lists == model.Identical:
		return solve.Sizes{}, false
	}
	return reducedSizes(p), true
}

// faultsAddStates reports whether faults take a case far from its tabled sizes. They
// do not in an epidemic, nor do crashes alone with shuffled lists.
func faultsAddStates(p model.Params) bool {
	if !p.Faulty() || p.Protocol.Epidemic() {
		return false
	}
	return p.Lists == model.Identical || !p.Loss.IsZero()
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
	case p.Ties.Open():
		byR = [3]solve.Sizes{{Cheap: 11, Most: 16}, {Cheap: 8, Most: 12}, {Cheap: 8, Most: 11}}
	default:
		byR = [3]solve.Sizes{{Cheap: 12, Most: 18}, {Cheap: 10, Most: 14}, {Cheap: 10, Most: 13}}
	}
	s := byR[min(p.R, len(byR))-1]
	waits := p.R > 1 && p.Delay > 0
	longHybrid := p.R > 2 && p.Protocol == model.Hybrid
	if waits || longHybrid {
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
	case p.Protocol.Epidemic(): // each node takes three times the steps, and calls lengthen the fractions too
		less := count(!p.Loss.IsZero()) + count(p.Crashed > 0) + bits.Len(uint(p.CallsPerRound()-1))
		return solve.Sizes{Cheap: max(9-less, 1), Most: max(13-less, 2)}
	case p.Ties.Open():
		return solve.Sizes{Cheap: 6, Most: 8}
	}
	return solve.Sizes{Cheap: 8, Most: 10}
}
