package analysis

import (
	"math/big"
	"sort"
)

// Enough returns the first round t with P(T ≤ t) ≥ q. Unlike
// [Distribution.Quantile] it counts the runs that never reach the goal, so it
// answers "how many rounds are enough?". It reads q and treats floats as Quantile
// does. It returns false if q is not between 0 and 1, if q is
// [Distribution.Unreachable], or if no listed round is enough.
func (d *Distribution) Enough(q float64) (t int, ok bool) {
	if !(q > 0 && q < 1) || d.Unreachable(q) {
		return 0, false
	}
	_, last := d.Range()
	if d.compareShare(d.reached(), d.never, q) == 0 {
		// It takes every run that reaches the goal, however rare the last ones are.
		if d.later[last].Sign() > 0 {
			return 0, false
		}
		return last, true
	}
	t = sort.Search(last+1, func(t int) bool { return d.compareShare(d.cdf[t], d.survival[t], q) >= 0 })
	if t > last {
		return 0, false
	}
	return t, true
}

// Unreachable reports whether the goal is reached with a probability below q, so
// that no number of rounds is enough. It is false if q is not between 0 and 1.
func (d *Distribution) Unreachable(q float64) bool {
	return q > 0 && q < 1 && d.compareShare(d.reached(), d.never, q) < 0
}

// reached returns the probability that the goal is reached.
func (d *Distribution) reached() *big.Rat { return add(d.pmf[0], d.later[0], d.exact) }

// compareShare compares part/(part+rest) with q, and in floats takes a share
// within rounding of q for equal. Weighing the two sides against each other keeps
// the digits of both tails.
func (d *Distribution) compareShare(part, rest *big.Rat, q float64) int {
	level := decimal(q)
	have := new(big.Rat).Sub(big.NewRat(1, 1), level)
	have.Mul(have, part)
	need := level.Mul(level, rest)
	if !d.exact {
		slack := new(big.Rat).SetFloat64(tolerance)
		slack.Mul(slack, have)
		gap := new(big.Rat).Sub(have, need)
		if gap.Abs(gap).Cmp(slack) <= 0 {
			return 0
		}
	}
	return have.Cmp(need)
}

// Enough returns a round by which, with a confidence such as 0.95, at least the
// share q of all runs have reached the goal. Unlike [Sample.QuantileBound] it
// counts the runs that never do. It returns false if the sample shows no such
// round, which takes at least [RunsForQuantile] runs.
func (s *Sample) Enough(q, confidence float64) (t int, ok bool) {
	// A run that never ends is one that is later than every round of the histogram.
	all := Sample{Runs: s.Runs, Histogram: s.Histogram}
	return all.QuantileBound(q, confidence)
}
