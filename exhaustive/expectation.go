package exhaustive

import "cmp"

// An expectation is one call of a method of [Expect], for the purity test to compare. AtMost
// gives the value and the bound. So does True, with 1 for false and a bound of 0.
// Informed gives a range, and the rounds as the bound.
type expectation struct {
	value, bound int
	first, last  int
	origin       int
}

// mostRecorded bounds the memory for a rule that loops up to a stand-in for [Never].
const mostRecorded = 1 << 20

// record notes a call of the rule, if it is being tested for purity.
func (e *Expect) record(x expectation) {
	if e.records && len(e.expected) < mostRecorded {
		x.origin = e.view.origin.Node
		e.expected = append(e.expected, x)
	}
}

// fails is for True and AtMost.
func (x expectation) fails() bool { return x.value > x.bound }

// boundsNever reports whether x sets [Never] itself against a number.
func (x expectation) boundsNever() bool { return x.value == Never && x.bound != Never }

func (x expectation) compare(y expectation) int {
	return cmp.Or(
		cmp.Compare(x.value, y.value),
		cmp.Compare(x.bound, y.bound),
		cmp.Compare(x.first, y.first),
		cmp.Compare(x.last, y.last),
		cmp.Compare(x.origin, y.origin),
	)
}
