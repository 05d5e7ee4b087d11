package exhaustive

import (
	"errors"
	"math/big"
	"slices"
)

// [Never] is an int, so a rule can compute with it, and find that its logarithm is
// small. What a rule expects of a run without end is only true if it stays so as the
// number that stands for Never grows. So unless the rule tests for Never, it is shown
// other numbers in its place. As with purity, that is a test and no proof.
const (
	// leastStandIn is far above the figures of any run that can be checked.
	leastStandIn = 1<<20 + 1
	// The largest stand-in leaves room for a factor such as nR.
	mostStandInBits = 48
	// commonMultiple is one of all numbers up to 16.
	commonMultiple = 720720
)

var errComputesWithNever = errors.New("its rule computes with exhaustive.Never, which stands for no number, on a run that never ends: " +
	"if Time or Messages is Never, have it return at once, after True(false) if such a run breaks the claim")

// testNever fails if the rule passes an ending only because Never is a finite number.
// It returns those of the rule's expectations whose figures come from that number.
func (v *purityTest) testNever(end Ending) (unbounded []expectation, err error) {
	if end.Time != Never && end.messages != Never {
		return nil, nil
	}
	with := func(standIn int) probe {
		v.spare.tally.Bug = nil
		v.spare.judgeEnding(end.with(standIn), 0)
		return probe{slices.Clone(v.spare.expected), v.spare.tally.Bug != nil}
	}
	atNever := with(Never)
	testsForNever := !atNever.resembles(with(Never-1)) && !atNever.resembles(with(Never-commonMultiple))
	if testsForNever {
		return nil, nil
	}
	// The bare Never is above every bound, so AtMost needs no help to see it fail.
	passes := atNever.passes() && !slices.ContainsFunc(atNever.expected, expectation.boundsNever)
	if passes && !passesInTheLimit(with) {
		return nil, errComputesWithNever
	}
	steady := with(leastStandIn).expected
	return slices.DeleteFunc(atNever.expected, func(x expectation) bool { return slices.Contains(steady, x) }), nil
}

// with returns the ending with another number for each Never.
func (e Ending) with(standIn int) Ending {
	if e.Time == Never {
		e.Time = standIn
	}
	if e.messages == Never {
		e.messages = standIn
	}
	return e
}

// passesInTheLimit reports whether a rule passes with every stand-in, and does not
// come nearer to failing as they grow.
func passesInTheLimit(with func(standIn int) probe) bool {
	last := with(leastStandIn)
	for standIn := leastStandIn; standIn < Never; standIn += standIn / 2 {
		next := with(standIn)
		if !next.passes() || next.hasLessSlackThan(last) {
			return false
		}
		last = next
	}
	// The squares of these overflow, but to about that of Never.
	for k := 32; k <= mostStandInBits; k++ {
		if !with(Never + 1<<k).passes() {
			return false
		}
	}
	// A power such as 2^T is small at 1, large at 32, and has overflowed for good at 72.
	large := with(32)
	overflowed := with(72)
	sameCases := len(large.expected) == len(overflowed.expected)
	overflows := with(1).passes() && !large.passes() && overflowed.passes() && sameCases
	return !overflows
}

// A probe is what a rule expects of an ending with one stand-in.
type probe struct {
	expected []expectation
	hasBug   bool
}

func (t probe) passes() bool {
	return !t.hasBug && !slices.ContainsFunc(t.expected, expectation.fails)
}

// resembles reports whether two probes have about the same figures, as arithmetic
// on two near numbers gives.
func (t probe) resembles(other probe) bool {
	alike := func(x, y expectation) bool {
		return x.fails() == y.fails() && near(x.value, y.value) && near(x.bound, y.bound)
	}
	a := slices.SortedFunc(slices.Values(t.expected), expectation.compare)
	b := slices.SortedFunc(slices.Values(other.expected), expectation.compare)
	return t.hasBug == other.hasBug && slices.EqualFunc(a, b, alike)
}

// near reports whether a and b differ by at most a 64th.
func near(a, b int) bool {
	margin := max(a/64, -a/64)
	return uint(max(a, b)-min(a, b)) <= uint(margin)
}

// hasLessSlackThan compares the slacks of two probes by rank, if there are as many.
func (t probe) hasLessSlackThan(other probe) bool {
	if len(t.expected) != len(other.expected) {
		return false
	}
	others := other.slacks()
	for i, slack := range t.slacks() {
		if slack.Cmp(others[i]) < 0 {
			return true
		}
	}
	return false
}

// slacks returns those of the expectations in ascending order.
func (t probe) slacks() (slacks []*big.Int) {
	for _, x := range t.expected {
		slack := big.NewInt(int64(x.bound))
		slacks = append(slacks, slack.Sub(slack, big.NewInt(int64(x.value))))
	}
	slices.SortFunc(slacks, (*big.Int).Cmp)
	return slacks
}
