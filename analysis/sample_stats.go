package analysis

import (
	"math"
	"math/big"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rumorcheck/rumorcheck/model"
)

// reached returns the number of runs that have a broadcast time.
func (s *Sample) reached() int { return s.Runs - s.Never }

// Mean returns the mean broadcast time, or NaN if no run has one. Like all
// figures about T, it leaves out the runs that never reach the goal.
func (s *Sample) Mean() float64 { return ratio(s.totalTime(), s.reached()) }

func (s *Sample) totalTime() *big.Int {
	rounds := new(big.Int)
	for _, bin := range s.Histogram {
		rounds.Add(rounds, times(bin.T, bin.Count))
	}
	return rounds
}

// MeanCalls returns the mean number of calls in the rounds from 1 to T, or NaN
// if there are no runs.
func (s *Sample) MeanCalls() float64 { return ratio(s.Totals().Calls, s.Runs) }

// MeanPicks returns the mean number of random calls in the rounds from 1 to T,
// or NaN if there are no runs.
func (s *Sample) MeanPicks() float64 { return ratio(s.Totals().Picks, s.Runs) }

// MeanMessages returns the mean number of calls made until every node had
// stopped. It returns false if the protocol never stops or there are no runs.
func (s *Sample) MeanMessages() (float64, bool) {
	if len(s.Messages) == 0 && (s.Wide == nil || !s.Params.Protocol.Stops()) || s.Runs == 0 {
		return 0, false
	}
	return ratio(s.Totals().Messages, s.Runs), true
}

// ratio returns the float64 nearest to total/runs, or NaN if there are no runs.
func ratio(total *big.Int, runs int) float64 {
	if runs == 0 {
		return math.NaN()
	}
	x, _ := new(big.Rat).SetFrac(total, bigInt(runs)).Float64()
	return x
}

// StdDev returns the sample standard deviation of the broadcast time, with the
// divisor Runs−1, or NaN if there are fewer than two runs.
func (s *Sample) StdDev() float64 {
	if s.reached() < 2 {
		return math.NaN()
	}
	times, counts := make([]float64, len(s.Histogram)), make([]float64, len(s.Histogram))
	for i, bin := range s.Histogram {
		times[i], counts[i] = float64(bin.T), float64(bin.Count)
	}
	return stat.StdDev(times, counts)
}

// ConfidenceInterval returns Student's interval for the expected broadcast time
// at a level such as 0.95. T is not normal, so the level is approximate, and the
// better the more runs there are. It returns false if the level is not between
// 0 and 1, or if the sample is too thin: too few runs differ from the rest.
func (s *Sample) ConfidenceInterval(level float64) (low, high float64, ok bool) {
	if !(level > 0 && level < 1) || s.nearlyConstant() {
		return 0, 0, false
	}
	margin := studentMargin(s.StdDev(), s.reached(), level)
	return s.Mean() - margin, s.Mean() + margin, true
}

// studentMargin returns half the width of Student's interval for a mean.
func studentMargin(stdDev float64, runs int, level float64) float64 {
	return studentQuantile(float64(runs-1), level) * stat.StdErr(stdDev, float64(runs))
}

// studentQuantile returns the standard errors that an interval spans each way.
func studentQuantile(freedom, level float64) float64 {
	// Past a million degrees of freedom the quantile moves by less than a part
	// in 10^5, while computing it loses digits.
	return -distuv.StudentsT{Sigma: 1, Nu: min(freedom, 1e6)}.Quantile((1 - level) / 2)
}

// Quantile returns the least sampled time by which a share of at least q of the
// runs had ended. Like [Distribution.Quantile], it reads q as the decimal that
// prints it. It returns false if q is not from 0 to 1, or if there are no runs.
func (s *Sample) Quantile(q float64) (t int, ok bool) {
	if !(q >= 0 && q <= 1) {
		return 0, false
	}
	// In floats, 7 of 100 runs would fall short of 0.07.
	level, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	ended := 0
	for _, bin := range s.Histogram {
		if ended += bin.Count; big.NewRat(int64(ended), int64(s.reached())).Cmp(level) >= 0 {
			return bin.T, true
		}
	}
	return 0, false
}

// QuantileBound returns a round by which, with a confidence such as 0.95, at
// least the share q of all runs that reach the goal have done so. Unlike
// [Sample.Quantile], it is safe to answer "how many rounds are enough?" with.
// It returns false if the sample has fewer such runs than [RunsForQuantile].
func (s *Sample) QuantileBound(q, confidence float64) (t int, ok bool) {
	if !(q > 0 && q < 1 && confidence > 0.5 && confidence < 1) {
		return 0, false
	}
	ended := 0
	for _, bin := range s.Histogram {
		if ended += bin.Count; leastShare(ended, s.reached(), 1-confidence) >= q {
			return bin.T, true
		}
	}
	return 0, false
}

// RunsForQuantile returns the fewest runs with which [Sample.QuantileBound] has
// an answer, for q and a confidence between 0 and 1.
func RunsForQuantile(q, confidence float64) int {
	return int(math.Ceil(math.Log(1-confidence) / math.Log(q)))
}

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
	if !s.canStall() {
		return Interval{}, true
	}
	risk := (1 - level) / 2
	return Interval{Value: float64(s.Never) / float64(s.Runs), Low: leastShare(s.Never, s.Runs, risk), High: 1 - leastShare(s.reached(), s.Runs, risk)}, true
}

// leastShare returns the probability at which so many hits or more have the
// given risk. Wilson's formula takes over where hits and misses are both so many
// that the two agree, and the beta quantile would converge slowly.
func leastShare(hits, tries int, risk float64) float64 {
	k, n := float64(hits), float64(tries)
	switch {
	case hits == 0:
		return 0
	case hits == tries:
		return math.Pow(risk, 1/n)
	case min(k, n-k) > 1e4:
		z := -distuv.UnitNormal.Quantile(risk)
		return (k + z*z/2 - z*math.Sqrt(k*(n-k)/n+z*z/4)) / (n + z*z)
	}
	return distuv.Beta{Alpha: k, Beta: n - k + 1}.Quantile(risk)
}

// Residue returns the mean share of live nodes that are never informed. Student's
// interval is too short if runs that leave anyone are rare, so it is widened to
// hold that of [Sample.NeverShare] times what such a run leaves on average. While
// those runs are very few, or all leave as many, their spread says nothing, and the
// interval allows for whatever they could leave. It returns false where NeverShare
// does, or if the goal is not all live nodes.
func (s *Sample) Residue(level float64) (Interval, bool) {
	never, ok := s.NeverShare(level)
	if !ok || s.Params.Goal() < s.Params.Live() {
		return Interval{}, false
	}
	live, left := float64(s.Params.Live()), plus(s.Left, nil)
	// A run that falls short leaves from 1 to all but 1 of the live nodes.
	residue := Interval{Value: ratio(left, s.Runs) / live, Low: never.Low / live, High: never.High * (live - 1) / live}
	if s.missesLostHalves() {
		return Interval{Value: residue.Value, High: 1, Thin: true}, true
	}
	spread := new(big.Int).Mul(plus(s.LeftSquares, nil), bigInt(s.Runs))
	if spread.Sub(spread, left.Mul(left, left)); s.Never >= minExpected && spread.Sign() > 0 {
		margin := studentMargin(math.Sqrt(ratio(spread, s.Runs)/float64(s.Runs-1))/live, s.Runs, level)
		each := residue.Value / never.Value
		residue.Low, residue.High = max(min(residue.Value-margin, never.Low*each), 0), min(max(residue.Value+margin, never.High*each), 1)
	}
	return residue, true
}

// MeanCurve returns the mean number of live nodes informed after each round from
// 0 on. It is nil if the sample has no curve or no runs.
func (s *Sample) MeanCurve() (curve []float64) {
	for t := 0; t < len(s.Curve) && s.Runs > 0; t++ {
		curve = append(curve, ratio(s.Curve[t], s.Runs))
	}
	return curve
}

// nearlyConstant reports whether too few runs differ from the most common time.
func (s *Sample) nearlyConstant() bool {
	most := 0
	for _, bin := range s.Histogram {
		most = max(most, bin.Count)
	}
	others := s.reached() - most
	return others == 0 || others < minExpected && others*minExpected < s.reached()
}

// missesLostHalves reports whether doubling's first call fails in too few runs.
func (s *Sample) missesLostHalves() bool {
	p := s.Params
	if p.Protocol != model.Doubling || !s.canStall() {
		return false
	}
	fails := p.Loss.Float64() + float64(p.Crashed)/float64(p.N-1)
	return fails*float64(s.Runs) < 10
}
