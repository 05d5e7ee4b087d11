package document

import (
	"math/big"
	"slices"
	"sort"
	"strconv"
)

// A level is a probability q with its rest, 1 − q.
type level struct{ q, rest figure }

// levelOf takes q as the decimal that prints it.
func levelOf(q float64) level {
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	l := level{q: exactly(decimal)}
	l.rest = whole(1).minus(l.q)
	l.rest.float.SetRat(l.rest.fraction) // the difference of the floats has lost digits
	return l
}

// A standing says how a probability compares with a level.
type standing int

const (
	belowLevel standing = iota
	// nearLevel is too close for floats to tell on which side it is.
	nearLevel
	// atLevel is equal as a fraction.
	atLevel
	aboveLevel
)

// weigh compares done / (done + left) with the level. It sets done × (1 − q)
// against left × q, which keeps the digits of both tails.
func (l level) weigh(done, left figure) standing {
	done = done.times(l.rest)
	left = left.times(l.q)
	switch near := done.near(left); {
	case near && done.fraction == nil:
		return nearLevel
	case near:
		return atLevel
	case left.atMost(done):
		return aboveLevel
	}
	return belowLevel
}

// quantile is [analysis.Distribution.Quantile]. Where floats leave it open on
// which side of q a round falls, it follows the saved list.
func (c columns) quantile(q float64, saved []Quantile) (int, bool) {
	level := levelOf(q)
	standingAt := func(i int) standing { return level.weigh(c.cdf[i], c.later[i]) }
	earliest := sort.Search(len(c.p), func(i int) bool { return standingAt(i) != belowLevel })
	for i := earliest; i < len(c.p); i++ {
		t := c.first + i
		if standingAt(i) != nearLevel || slices.Contains(saved, Quantile{q, t}) {
			return t, true
		}
	}
	return 0, false
}

// enough checks the rounds that x says are enough, or corrects those of a release.
func (a *audit) enough(j *Job, x *Law, c columns, never figure) {
	quantiles := j.releasedEnough(x.Quantiles)
	if never.sign() == 0 || len(j.Quantiles) == 0 { // the quantiles leave out no run
		a.agree("enough", x.Enough, quantiles)
		return
	}
	derived := make([]Enough, len(j.Quantiles))
	saved := make([]Enough, len(j.Quantiles))
	copy(saved, x.Enough)
	for i, q := range j.Quantiles {
		derived[i] = c.enough(q, never, saved[i])
	}
	if a.format < correctedFormat && !anyUnreachable(x.Enough) {
		a.agree("enough", x.Enough, quantiles)
		a.correctEnough(&x.Enough, derived)
	}
	a.agree("enough", x.Enough, derived)
}

// enough is [analysis.Distribution.Enough] and Unreachable. Where floats leave it
// open on which side of q a probability falls, it follows the saved answer.
func (c columns) enough(q float64, never figure, saved Enough) Enough {
	level := levelOf(q)
	inTheEnd := level.weigh(c.reached, never)
	if inTheEnd == belowLevel || inTheEnd == nearLevel && saved.Unreachable {
		return Enough{Q: q, Unreachable: true}
	}
	t := c.firstEnough(level, never, saved)
	last := c.last()
	isSaved := saved.T != nil && *saved.T == t
	// If q is just the probability of reaching the goal, no run may be left out.
	takesEveryRun := inTheEnd == atLevel || inTheEnd == nearLevel && !isSaved
	switch {
	case takesEveryRun && c.tail.sign() == 0:
		return Enough{Q: q, T: &last}
	case takesEveryRun || t > last: // the round is in the unlisted tail
		return Enough{Q: q}
	}
	return Enough{Q: q, T: &t}
}

// firstEnough returns the first listed round that is enough for the level, or the
// round after the list. One that is near the level counts from the saved round on.
func (c columns) firstEnough(l level, never figure, saved Enough) int {
	for i := range c.p {
		t := c.first + i
		switch l.weigh(c.cdf[i], c.later[i].plus(never)) {
		case atLevel, aboveLevel:
			return t
		case nearLevel:
			if saved.T != nil && *saved.T <= t {
				return t
			}
		}
	}
	return c.last() + 1
}
