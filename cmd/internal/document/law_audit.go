package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

const underflowHint = "most tools turn a probability below 1e-308 into 0, so use the original file"

// columns are the primary figures of a [Law], with their running sums.
type columns struct {
	first int
	// The goal is reached in the round first+i with the probability p[i], by then
	// with cdf[i], and after it with later[i].
	p, cdf, later []figure
	// It is reached after the listed rounds with the probability tail, and at all with reached.
	tail, reached figure
}

func (c columns) last() int { return c.first + len(c.p) - 1 }

// doneBy returns P(T ≤ round), which is not known for a round in the tail.
func (c columns) doneBy(round int) (_ figure, known bool) {
	switch {
	case round < c.first:
		return whole(0), true
	case round <= c.last():
		return c.cdf[round-c.first], true
	}
	return c.reached, c.tail.sign() == 0
}

// law checks that the probabilities add up to 1, and that all else in x and in
// the formulas about p follows from them.
func (a *audit) law(j *Job, p model.Params, x *Law, never figure, formulas FormulaSet) {
	c := a.columns(x)
	total := c.reached.plus(never)
	a.require(total.near(whole(1)), "its probabilities add up to %v, not 1", total)
	for i := 0; i < len(x.PMF) && a.err == nil; i++ {
		row := x.PMF[i]
		a.equal(fmt.Sprintf("the cdf at t=%d", row.T), row.CDF, row.CDFFraction, c.cdf[i])
		a.equalFloat(fmt.Sprintf("the survival at t=%d", row.T), row.Survival, c.later[i].plus(never))
	}
	if a.err != nil {
		return
	}
	a.moments(x, c)
	quantile := func(q float64) (int, bool) { return c.quantile(q, x.Quantiles) }
	a.agree("quantiles", x.Quantiles, j.quantilesOf(quantile))
	a.enough(j, x, c, never)
	a.formulas(j, p, formulas, c.doneBy)
}

// columns reads the pmf and the tail, and sums them from both ends, so that a
// small probability is never the difference of large ones.
func (a *audit) columns(x *Law) columns {
	c := columns{tail: a.read("the tail", x.Tail, x.TailFraction)}
	if len(x.PMF) > 0 {
		c.first = x.PMF[0].T
	}
	a.require(c.first >= 0 && c.first <= math.MaxInt32, "its pmf begins at t=%d", c.first)
	listed := whole(0)
	for i := 0; i < len(x.PMF) && a.err == nil; i++ {
		row := x.PMF[i]
		a.require(row.T == c.first+i, "its pmf has t=%d where t=%d belongs", row.T, c.first+i)
		p := a.read(fmt.Sprintf("P(T = %d)", row.T), row.P, row.Fraction)
		inner := i > 0 && i < len(x.PMF)-1
		a.require(p.sign() > 0 || inner, "its pmf begins or ends with P(T = %d) = 0; %s", row.T, underflowHint)
		listed = listed.plus(p)
		c.p = append(c.p, p)
		c.cdf = append(c.cdf, listed)
	}
	c.reached = listed.plus(c.tail)

	c.later = make([]figure, len(c.p))
	later := c.tail
	for i, p := range slices.Backward(c.p) {
		c.later[i] = later
		later = later.plus(p)
	}
	return c
}

// leastStdDev keeps the tolerance above 0 where a variance is too small for a float64.
const leastStdDev = 1e-100

// moments checks the mean, the variance and the standard deviation against the pmf.
func (a *audit) moments(x *Law, c columns) {
	if len(c.p) == 0 {
		hasMoments := x.Mean+x.Variance+x.StdDev != "" || x.MeanFraction+x.VarianceFraction != ""
		a.require(!hasMoments || c.tail.sign() > 0, "it has a mean or a variance, but never reaches its goal")
		return
	}
	mean := a.read("the mean", x.Mean, x.MeanFraction)
	variance := a.read("the variance", x.Variance, x.VarianceFraction)
	listedMean := c.moment(whole(0), 1)
	listedVariance := c.moment(mean, 2)

	// The tail may lie anywhere, and so add any amount to the variance. By Cauchy and
	// Schwarz, that amount times its probability bounds the square of its pull on the mean.
	added := variance.minus(listedVariance).float64()
	rounding := tolerance * max(variance.float64(), 1)
	mostPull := math.Sqrt(c.tail.over(c.reached).float64() * (max(added, 0) + rounding))
	meanFits := math.Abs(c.moment(mean, 1).float64()) <= mostPull+tolerance*max(mean.float64(), 1)
	varianceFits := added >= -rounding && (added <= rounding || c.tail.sign() > 0)
	if listedMean.fraction != nil {
		meanFits = mean.near(listedMean)
		varianceFits = variance.near(listedVariance)
	}
	a.require(meanFits, "the mean is %v, but its pmf makes it %v", mean, listedMean)
	a.require(varianceFits, "the variance is %v, but its pmf makes it %v", variance, listedVariance)

	stdDev := x.StdDev.Float()
	isRoot := math.Abs(stdDev-math.Sqrt(variance.float64())) <= tolerance*max(stdDev, leastStdDev)
	a.require(x.StdDev != "" && isRoot,
		"the standard deviation is %s, but the variance is %v", cmp.Or(string(x.StdDev), "missing"), variance)
}

// moment returns what the listed rounds add to the expectation of (T − centre)^power,
// given that the goal is reached. It is a fraction only if there is no tail.
func (c columns) moment(centre figure, power int) figure {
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

// formulas checks that the saved formulas are those about p. If cdf is not nil,
// it gives the probability of being done by a round, where that is known.
func (a *audit) formulas(j *Job, p model.Params, saved FormulaSet, cdf func(round int) (figure, bool)) {
	derived, err := j.formulasFor(p)
	a.require(err == nil, "%w", err)
	derived = derived.asSaved(saved)
	a.formulaList("formulas", saved.Formulas, derived.Formulas, cdf)
	a.formulaList("tight_formulas", saved.TightFormulas, derived.TightFormulas, cdf)
}

func (a *audit) formulaList(field string, saved, derived []Formula, cdf func(round int) (figure, bool)) {
	for i := range min(len(saved), len(derived)) {
		f := &derived[i]
		if cdf == nil || f.Quantity != analysis.Rounds || f.Name != saved[i].Name {
			continue
		}
		if within, known := cdf(f.lastRound()); known {
			f.Within, f.WithinFraction = saved[i].Within, saved[i].WithinFraction
			a.equal("the probability of T within "+f.Name, f.Within, f.WithinFraction, within)
		}
	}
	a.agree(field, saved, derived)
}
