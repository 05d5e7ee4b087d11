package analysis

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rumorcheck/rumorcheck/model"
)

// An Interval is an estimate with a confidence interval around it.
type Interval struct {
	Value, Low, High float64
	// Thin says that the sample is too thin for an interval that keeps its level.
	// Low is then 0 and High is 1.
	Thin bool
}

// NeverShare returns the share of runs that never reach the goal, with the
// interval of Clopper and Pearson at a level such as 0.95. The interval is just
// 0 where the rules rule such runs out. It returns false if there are no runs
// or the level is not between 0 and 1.
func (s *Sample) NeverShare(level float64) (Interval, bool) {
	if s.Runs == 0 || !(level > 0 && level < 1) {
		return Interval{}, false
	}
	if s.Never == 0 && !canStall(s.Params) {
		return Interval{}, true
	}
	return shareInterval(s.Never, s.Runs, level), true
}

// canStall reports whether the rules leave room for a run that stops short of its goal.
func canStall(p model.Params) bool {
	switch {
	case !staysConnected(p):
		return true
	case p.Protocol == model.Flood && p.Protocol.BuiltIn():
		return !p.Loss.IsZero()
	}
	return !completesWithoutFaults(p.Protocol) || p.Faulty() && p.Protocol.Stops()
}

// staysConnected reports whether the live nodes are sure to be connected. It goes by the
// graph's name alone, as a saved sample opens without the lists.
func staysConnected(p model.Params) bool {
	graph := p.Overlay()
	if graph == "" || graph == model.Complete {
		return true
	}
	return graph.IsFamily() && !graph.IsRandom() && p.Crashed == 0
}

// completesWithoutFaults reports whether only a fault can keep the protocol from
// informing every node of a connected graph.
func completesWithoutFaults(protocol model.Protocol) bool {
	return model.Params{Protocol: protocol}.AlwaysReachesGoal()
}

// shareInterval is the interval of Clopper and Pearson.
func shareInterval(hits, tries int, level float64) Interval {
	risk := (1 - level) / 2
	return Interval{
		Value: float64(hits) / float64(tries),
		Low:   leastShare(hits, tries, risk),
		High:  1 - leastShare(tries-hits, tries, risk),
	}
}

// leastShare returns the probability at which so many hits or more have the
// given risk. Wilson's formula takes over where hits and misses are both so many
// that the two agree, and the beta quantile would converge slowly.
func leastShare(hits, tries int, risk float64) float64 {
	const many = 1e4
	k := float64(hits)
	n := float64(tries)
	switch {
	case hits == 0:
		return 0
	case hits == tries:
		return math.Pow(risk, 1/n)
	case min(k, n-k) > many:
		z := -distuv.UnitNormal.Quantile(risk)
		return (k + z*z/2 - z*math.Sqrt(k*(n-k)/n+z*z/4)) / (n + z*z)
	}
	return distuv.Beta{Alpha: k, Beta: n - k + 1}.Quantile(risk)
}

// Residue returns the mean share of live nodes that are never informed. Student's
// interval is too short if runs that leave anyone are rare, so it is widened to
// hold that of [Sample.NeverShare] times what such a run leaves on average, and for
// skewness. While those runs are very few, or all runs leave as many, their spread
// says nothing, and the interval allows for whatever they could leave.
//
// A sample that has missed a rare run that leaves most nodes looks like any
// other, so the rules must tell where there are such runs. A sample of doubling
// is thin until it can be expected to have ten. The interval of a user's protocol
// is widened for them, if its first calls can fail. So is that of any user's machine,
// which may toss a coin, and that of push-limited, as far as it can die out early.
// In the other protocols, a failed call leaves out one node at most. On a graph any run
// may lose most nodes at a bridge, so the interval is widened for every protocol.
//
// It returns false where NeverShare does, or if the goal is not all live nodes.
func (s *Sample) Residue(level float64) (Interval, bool) {
	never, ok := s.NeverShare(level)
	if !ok || s.Params.Goal() < s.Params.Live() {
		return Interval{}, false
	}
	live := float64(s.Params.Live())
	value := ratio(plus(s.Left, nil), s.Runs) / live
	if s.lacksLostHalves() {
		return Interval{Value: value, High: 1, Thin: true}, true
	}
	spread := s.leftSpread(s.Runs)
	// On a graph, runs that all leave as many are usual, and the widening allows for others.
	lacksSpread := spread.Sign() <= 0 && s.Params.Overlay() == ""
	if s.Never < minExpected || lacksSpread {
		// A run that falls short leaves from 1 to all but 1 of the live nodes.
		return Interval{Value: value, Low: never.Low / live, High: never.High * (live - 1) / live}, true
	}
	stdDev := math.Sqrt(ratio(spread, s.Runs)/float64(s.Runs-1)) / live
	margin := studentMargin(stdDev, s.Runs, level)
	each := value / never.Value
	low := min(value-margin, never.Low*each)
	high := max(value+margin+skewMargin(s.leftSkew(), stdDev, s.Runs, level), never.High*each)
	if unseen := s.unseenExtinction(level); unseen > negligibleShift*margin {
		high += unseen
	}
	return Interval{Value: value, Low: max(low, 0), High: min(high, 1)}, true
}

const (
	// The residue of doubling needs so many runs that lose half of the nodes.
	minLostHalves = 10
	// A bias of up to this share of the margin costs less than 3 points of 95%.
	negligibleShift = 0.25
	// A gamma law whose standard deviation is this share of its mean has the skewness 0.6.
	narrowSpread = 0.3
)

// leftSpread returns runs² times the variance of the nodes left, over so many
// runs, which must include all that fell short.
func (s *Sample) leftSpread(runs int) *big.Int {
	left := plus(s.Left, nil)
	squares := new(big.Int).Mul(plus(s.LeftSquares, nil), bigInt(runs))
	return squares.Sub(squares, left.Mul(left, left))
}

// leftSkew estimates the skewness of the nodes that a run leaves. A sample holds
// no sum of cubes, so the runs that fall short are taken to follow a gamma law.
func (s *Sample) leftSkew() float64 {
	first := ratio(s.Left, s.Runs)
	second := ratio(s.LeftSquares, s.Runs)
	each := ratio(s.Left, s.Never)
	third := second * (2*second/first - each)
	central := third - 3*first*second + 2*first*first*first
	variance := ratio(s.leftSpread(s.Runs), s.Runs) / float64(s.Runs)
	if variance < narrowSpread*narrowSpread*first*first {
		return 0 // it is mild, and the difference above has lost its digits
	}
	return central / math.Pow(variance, 1.5)
}

// lacksLostHalves reports whether s is of doubling, and has too few runs for its
// first call to fail often. The calls of each round add as much to the residue as
// that one, which loses half of the nodes. The rule goes by the expected number of
// such runs, since the samples that happen to have many overstate the residue.
func (s *Sample) lacksLostHalves() bool {
	p := s.Params
	if p.Protocol != model.Doubling || p.Retry || p.N == 1 {
		return false
	}
	calls := float64(p.N - 1)
	halves := float64(s.Runs) * (p.Loss.Float64() + float64(p.Crashed)/calls)
	// If no call at all is expected to fail, the bound for very few runs serves.
	return halves < minLostHalves && halves*calls >= 1
}

// unseenExtinction returns the share of runs that may die out early, and leave nearly
// all nodes, without the sample showing any.
func (s *Sample) unseenExtinction(level float64) float64 {
	p := s.Params
	onGraph := p.Overlay() != ""
	if !canStall(p) || completesWithoutFaults(p.Protocol) && !onGraph {
		return 0
	}
	// An event that is likelier than this shows in a sample, at this level.
	unseen := 1 - leastShare(s.Runs, s.Runs, (1-level)/2)
	// The runs that fall short vary more than an exponential law's would.
	heavyTail := s.Never > 0 && s.leftSpread(s.Never).Cmp(new(big.Int).Mul(s.Left, s.Left)) > 0
	switch {
	case onGraph:
		return unseen
	case p.Protocol == model.PushLimited && p.Protocol.BuiltIn():
		return limitedExtinction(p, unseen)
	case p.Protocol.IsMachine() || p.Faulty() || heavyTail:
		return unseen
	case p.NoSelfCalls:
		return 0
	}
	return min(unseen, 1/float64(p.N)) // node 0 begins by calling itself
}

// limitedExtinction returns about the chance that push-limited dies out early, or
// most if that is less. It is that of a branching process in which each of R copies is
// wasted as often as when a few nodes are informed.
func limitedExtinction(p model.Params, most float64) float64 {
	const (
		fewInformed = 3
		generations = 100
	)
	uninformed := max(p.Live()-fewInformed, 0)
	useless := float64(p.Partners()-uninformed) / float64(max(p.Partners(), 1))
	wasted := p.Loss.Float64() + (1-p.Loss.Float64())*useless
	extinct := 0.0
	for range generations {
		extinct = math.Pow(wasted+(1-wasted)*extinct, float64(p.R))
	}
	return min(extinct, most)
}
