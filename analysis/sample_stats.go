package analysis

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/stat"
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
// stopped, or of the messages that a [model.Machine] counts in their place.
// It returns false if the protocol never stops or there are no runs.
func (s *Sample) MeanMessages() (float64, bool) {
	counted := len(s.Messages) > 0 || s.Wide != nil && s.Params.Protocol.Stops()
	if !counted || s.Runs == 0 {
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
	return stat.StdDev(s.weightedTimes())
}

// weightedTimes returns the histogram as package stat takes it.
func (s *Sample) weightedTimes() (times, counts []float64) {
	for _, bin := range s.Histogram {
		times = append(times, float64(bin.T))
		counts = append(counts, float64(bin.Count))
	}
	return times, counts
}

// Quantile returns the least sampled time by which a share of at least q of the
// runs had ended. Like [Distribution.Quantile], it reads q as the decimal that
// prints it. It returns false if q is not from 0 to 1, or if there are no runs.
func (s *Sample) Quantile(q float64) (t int, ok bool) {
	if !(q >= 0 && q <= 1) {
		return 0, false
	}
	// In floats, 7 of 100 runs would fall short of 0.07.
	level := decimal(q)
	ended := 0
	for _, bin := range s.Histogram {
		ended += bin.Count
		if big.NewRat(int64(ended), int64(s.reached())).Cmp(level) >= 0 {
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
		ended += bin.Count
		if leastShare(ended, s.reached(), 1-confidence) >= q {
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

// MeanCurve returns the mean number of live nodes informed after each round from
// 0 on. It is nil if the sample has no curve or no runs.
func (s *Sample) MeanCurve() (curve []float64) {
	for t := 0; t < len(s.Curve) && s.Runs > 0; t++ {
		curve = append(curve, ratio(s.Curve[t], s.Runs))
	}
	return curve
}
