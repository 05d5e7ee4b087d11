package document

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"strconv"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// maxTail is a little more than a list of rounds leaves out, if it [fades].
const maxTail = 1.001e-15

// fades reports whether a list of rounds that has no end must have been followed
// until its rest was negligible. Enumeration gives up near round 10,000, and a
// delay or a user's protocol can leave any number of rounds empty.
func fades(p model.Params, last int) bool {
	return last < 9_000 && p.Protocol.BuiltIn() && (p.Delay == 0 || !p.Faulty())
}

// columns are the primary figures of a [Law], with their running sums.
type columns struct {
	first int
	// By the round first+i, the goal is reached with the probability cdf[i], and
	// after it with later[i].
	p, cdf, later []figure
	tail, reached figure
}

// law checks that the probabilities add up to 1, and that all else in x and in
// the formulas about p follows from them.
func (a *audit) law(j *Job, p model.Params, x *Law, never figure, formulas []Formula) {
	c := a.columns(x)
	a.require(c.reached.plus(never).near(whole(1)), "its probabilities add up to %v, not 1", c.reached.plus(never))
	for i := 0; i < len(x.PMF) && a.err == nil; i++ {
		row := x.PMF[i]
		a.equal(fmt.Sprintf("the cdf at t=%d", row.T), row.CDF, row.CDFFraction, c.cdf[i])
		a.equalFloat(fmt.Sprintf("the survival at t=%d", row.T), row.Survival, c.later[i].plus(never))
	}
	if a.err != nil {
		return
	}
	a.moments(x, c, fades(p, c.first+len(c.p)-1))
	quantile := func(q float64) (int, bool) { return c.quantile(q, x.Quantiles) }
	a.agree("quantiles", x.Quantiles, j.quantilesOf(quantile))
	a.enough(j, x, c, never)
	a.formulas(j, p, formulas, func(round int) (figure, bool) {
		switch i := round - c.first; {
		case i < 0:
			return whole(0), true
		case i < len(c.cdf):
			return c.cdf[i], true
		}
		return c.reached, c.tail.sign() == 0
	})
}

func (a *audit) columns(x *Law) (c columns) {
	c.tail, c.reached = a.read("the tail", x.Tail, x.TailFraction), whole(0)
	if len(x.PMF) > 0 {
		c.first = x.PMF[0].T
	}
	a.require(c.first >= 0 && c.first <= math.MaxInt32, "its pmf begins at t=%d", c.first)
	for i := 0; i < len(x.PMF) && a.err == nil; i++ {
		row := x.PMF[i]
		a.require(row.T == c.first+i, "its pmf has t=%d where t=%d belongs", row.T, c.first+i)
		p := a.read(fmt.Sprintf("P(T = %d)", row.T), row.P, row.Fraction)
		a.require(p.sign() > 0 || i > 0 && i < len(x.PMF)-1,
			"its pmf begins or ends with P(T = %d) = 0; most tools turn a probability below 1e-308 into 0, so use the original file", row.T)
		c.reached = c.reached.plus(p)
		c.p, c.cdf = append(c.p, p), append(c.cdf, c.reached)
	}
	c.later = make([]figure, len(c.p))
	for i, later := len(c.p)-1, c.tail; i >= 0; i-- {
		c.later[i], later = later, later.plus(c.p[i])
	}
	c.reached = c.reached.plus(c.tail)
	return c
}

func (a *audit) moments(x *Law, c columns, fading bool) {
	a.require(!fading || c.tail.float64() <= maxTail, "the tail of %v is too large to go unlisted", c.tail)
	if len(c.p) == 0 {
		a.require(x.Mean+x.Variance+x.StdDev == "" && x.MeanFraction+x.VarianceFraction == "" || c.tail.sign() > 0,
			"it has a mean or a variance, but never reaches its goal")
		return
	}
	mean, variance := a.read("the mean", x.Mean, x.MeanFraction), a.read("the variance", x.Variance, x.VarianceFraction)
	// moment returns the expectation of (T − centre)^power over the listed rounds.
	moment := func(centre figure, power int) figure {
		sum := whole(0)
		for i, term := range c.p {
			if c.tail.sign() > 0 {
				term = term.rounded()
			}
			for range power {
				term = term.times(whole(c.first + i).minus(centre))
			}
			sum = sum.plus(term)
		}
		return sum.over(c.reached)
	}
	// Unlisted rounds that fade count as a round less than ten times as late as the
	// last. Others only add to a moment. Floats have their rounding too.
	share, late := c.tail.over(c.reached).float64(), 10*float64(c.first+len(c.p))
	check := func(name string, got, listed figure, slack float64) {
		excess := got.minus(listed).float64()
		a.require(got.near(listed) || listed.fraction == nil && excess >= -tolerance && (excess <= slack+tolerance || !fading && c.tail.sign() > 0),
			"%s is %v, but its pmf makes it %v", name, got, listed)
	}
	check("the mean", mean, moment(whole(0), 1), share*late)
	check("the variance", variance, moment(mean, 2), share*late*late)
	a.require(x.StdDev != "" && math.Abs(x.StdDev.Float()-math.Sqrt(variance.float64())) <= tolerance*max(x.StdDev.Float(), 1e-100),
		"the standard deviation is %s, but the variance is %v", cmp.Or(string(x.StdDev), "missing"), variance)
}

// quantile is [analysis.Distribution.Quantile]. Where floats leave it open on
// which side of q a round falls, it follows the saved list.
func (c columns) quantile(q float64, saved []Quantile) (int, bool) {
	level, rest := levelOf(q)
	// Weighing the two sides against each other keeps the digits of both tails.
	sides := func(i int) (done, left figure) { return c.cdf[i].times(rest), c.later[i].times(level) }
	for i := sort.Search(len(c.p), func(i int) bool { done, left := sides(i); return left.atMost(done) }); i < len(c.p); i++ {
		if done, left := sides(i); done.fraction != nil || !done.near(left) || slices.Contains(saved, Quantile{q, c.first + i}) {
			return c.first + i, true
		}
	}
	return 0, false
}

// levelOf returns q and 1 − q, where q is the decimal that prints it.
func levelOf(q float64) (level, rest figure) {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	level = figure{new(big.Float).SetPrec(64).SetRat(exact), exact}
	rest = whole(1).minus(level)
	rest.float.SetRat(rest.fraction)
	return level, rest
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
	if a.released && !anyUnreachable(x.Enough) {
		a.agree("enough", x.Enough, quantiles)
		a.correctEnough(&x.Enough, derived)
	}
	a.agree("enough", x.Enough, derived)
}

// enough is [analysis.Distribution.Enough] and Unreachable. Where floats leave it
// open on which side of q a probability falls, it follows the saved answer.
func (c columns) enough(q float64, never figure, saved Enough) Enough {
	level, rest := levelOf(q)
	// compare weighs the probability of being done against q.
	compare := func(done, left figure) (order int, open bool) {
		done, left = done.times(rest), left.times(level)
		switch {
		case done.near(left):
			return 0, done.fraction == nil
		case left.atMost(done):
			return 1, false
		}
		return -1, false
	}
	// holdsAt reports whether round t is enough, where a tie in floats may be.
	holdsAt := func(t int) bool {
		order, open := compare(c.cdf[t-c.first], c.later[t-c.first].plus(never))
		return order > 0 || order == 0 && (!open || saved.T != nil && *saved.T <= t)
	}
	t, last := c.first, c.first+len(c.p)-1
	for t <= last && !holdsAt(t) {
		t++
	}
	inTheEnd, open := compare(c.reached, never)
	isSaved := saved.T != nil && *saved.T == t
	takesEveryRun := inTheEnd == 0 && !(open && isSaved)
	switch {
	case inTheEnd < 0 || open && saved.Unreachable:
		return Enough{Q: q, Unreachable: true}
	case takesEveryRun && c.tail.sign() == 0:
		return Enough{Q: q, T: &last}
	case takesEveryRun || t > last:
		return Enough{Q: q}
	}
	return Enough{Q: q, T: &t}
}

// formulas checks that the saved formulas are those about p. If cdf is not nil,
// it gives the probability of being done by a round, where that is known.
func (a *audit) formulas(j *Job, p model.Params, saved []Formula, cdf func(round int) (figure, bool)) {
	derived, err := j.formulasFor(p)
	a.require(err == nil, "%w", err)
	derived = asSaved(derived, saved)
	for i := range min(len(saved), len(derived)) {
		if f := &derived[i]; cdf != nil && f.Quantity == analysis.Rounds && f.Name == saved[i].Name {
			if within, ok := cdf(f.lastRound()); ok {
				f.Within, f.WithinFraction = saved[i].Within, saved[i].WithinFraction
				a.equal("the probability of T within "+f.Name, f.Within, f.WithinFraction, within)
			}
		}
	}
	a.agree("formulas", saved, derived)
}

// outcome checks what a law or a row of compare says beside T, and returns the
// probability of missing the goal.
func (a *audit) outcome(j *Job, p model.Params, o Outcome) figure {
	never, live := whole(0), whole(p.Live())
	if o.predates(j, p) {
		a.agree("", o, Outcome{})
		return never
	}
	never = a.read("never", o.Never, o.NeverFraction)
	a.between("never", never, whole(0), whole(1))
	a.require(never.sign() == 0 || p.Faulty() || !p.Protocol.BuiltIn(), "never is %v, but without faults the goal is always reached", never)
	a.interval("the residue", o.Residue, o.ResidueInterval)
	a.require(j.Curve == (len(o.Curve) > 0), "it must have a curve if and only if its parameters ask for one")
	informed := whole(1)
	for t := 0; t < len(o.Curve) && a.err == nil; t++ {
		name, before, most := fmt.Sprintf("the curve at t=%d", t), informed, live
		if informed = a.read(name, o.Curve[t].Informed, o.Curve[t].Fraction); t == 0 && p.Protocol.BuiltIn() {
			most = before
		}
		a.require(o.Curve[t].T == t, "its curve has t=%d where t=%d belongs", o.Curve[t].T, t)
		a.between(name, informed, before, most)
	}
	if p.Goal() < p.Live() {
		a.require(o.Residue == "" && o.ResidueFraction == "", "it has a residue, but its goal is not all live nodes")
		return never
	}
	// A run that falls short leaves from 1 to all but 1 of the live nodes.
	residue := a.read("the residue", o.Residue, o.ResidueFraction)
	a.between("the residue", residue, never.over(live), never.times(whole(p.Live()-1)).over(live))
	all := informed.rounded().over(live).plus(residue)
	a.require(!j.Curve || all.near(whole(1)) || all.atMost(whole(1)) && !fades(p, len(o.Curve)-1),
		"its curve ends at %v informed nodes, which does not fit the residue of %v", informed, residue)
	return never
}

// interval checks a confidence interval, if there is one, around a sampled figure.
func (a *audit) interval(name string, x Number, i *Interval) {
	if i != nil {
		a.require(i.Level == confidence, "the interval of %s has the level %g, not %g", name, i.Level, confidence)
		a.require(x != "" && i.Low != "" && i.High != "" && i.Low.Float() <= x.Float()*(1+tolerance) && x.Float() <= i.High.Float()*(1+tolerance),
			"%s is not within its interval", name)
	}
}

// effort checks the mean calls and picks against the mean of T. A call informs at
// most one node, and a node makes at most its fanout of calls in a round.
func (a *audit) effort(p model.Params, calls, picks, mean, never figure) {
	most := calls
	if never.sign() == 0 {
		most = mean.rounded().times(whole(p.Live())).times(whole(p.CallsPerRound()))
	}
	least := whole(1).minus(never.rounded()).times(whole(p.Goal() - 1))
	a.between("the mean number of calls", calls, least, most)
	a.between("the mean number of picks", picks, whole(0), calls)
}
