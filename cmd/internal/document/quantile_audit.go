package document

import (
	"math/big"
	"slices"
	"sort"
	"strconv"
)

// An answer to "by which round?" is a listed round, or one of these, which come later.
func (c columns) unlisted() int    { return c.last() + 1 }
func (c columns) unreachable() int { return c.last() + 2 }

// answers returns the earliest and the latest answer to when the share q of the runs is
// done, if those with the probability never count too. Only in floats can the two differ.
func (c columns) answers(q float64, never figure) (earliest, latest int) {
	level, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	rest := new(big.Rat).Sub(big.NewRat(1, 1), level)
	// Setting done × (1 − q) against left × q keeps the digits of both tails.
	sides := func(i int) (have, need figure) {
		done, left := c.reached, never
		if i < len(c.p) {
			done = c.cdf[i]
			left = c.later[i].plus(never)
		}
		return done.times(exactly(rest)), left.times(exactly(level))
	}
	mayBeDone := func(i int) bool {
		have, need := sides(i)
		return need.atMost(have)
	}
	isDone := func(i int) bool {
		have, need := sides(i)
		return need.atMost(have) && (have.fraction != nil || !have.near(need))
	}
	return c.first + sort.Search(len(c.p)+1, mayBeDone), c.first + sort.Search(len(c.p)+1, isDone)
}

// quantile is [analysis.Distribution.Quantile], or the saved answer if floats allow it.
func (c columns) quantile(q float64, saved []Quantile) (int, bool) {
	earliest, latest := c.answers(q, whole(0))
	t := c.unlisted()
	if i := slices.IndexFunc(saved, func(x Quantile) bool { return x.Q == q }); i >= 0 {
		t = saved[i].T
	}
	t = min(max(t, earliest), latest)
	return t, t < c.unlisted()
}

// enough is [analysis.Distribution.Enough] and Unreachable, or the saved answer if floats allow it.
func (c columns) enough(q float64, never figure, saved Enough) Enough {
	earliest, latest := c.answers(q, never)
	t := c.unlisted()
	if saved.Unreachable {
		t = c.unreachable()
	} else if saved.T != nil {
		t = *saved.T
	}
	// If q is just the probability of reaching the goal, no run may be left out.
	if t < earliest && latest == c.unreachable() {
		t = c.last() + c.tail.sign()
	}
	t = min(max(t, earliest), latest)
	if t < c.unlisted() {
		return Enough{Q: q, T: &t}
	}
	return Enough{Q: q, Unreachable: t == c.unreachable()}
}

// enough checks the rounds that x says are enough, or corrects those of a release.
func (a *audit) enough(j *Job, x *Law, c columns, never figure) {
	quantiles := j.releasedEnough(x.Quantiles)
	if never.sign() == 0 || len(j.Quantiles) == 0 { // the quantiles leave out no run
		a.agree("enough", x.Enough, quantiles)
		return
	}
	derived := make([]Enough, len(j.Quantiles))
	copy(derived, x.Enough)
	for i, q := range j.Quantiles {
		derived[i] = c.enough(q, never, derived[i])
	}
	if a.format < correctedFormat && !anyUnreachable(x.Enough) {
		a.agree("enough", x.Enough, quantiles)
		a.correctEnough(&x.Enough, derived)
	}
	a.agree("enough", x.Enough, derived)
}
