package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A Distribution is the law of the broadcast time T. It lists the rounds of its
// [Distribution.Range]. If there is no last round, or a large census chain is solved
// in floats, the list ends once the rounds after it have a probability below 1e-15,
// and nothing is known of them singly.
// A run that never reaches its goal has an infinite T. The listed rounds,
// [Distribution.Tail] and [Distribution.Never] add up to 1.
//
// The mean, the variance and the quantiles are given that the goal is reached,
// and cover the unlisted rounds too.
//
// In floats, a tiny figure has as many correct digits as a large one.
type Distribution struct {
	exact bool
	// These are indexed by t, from 0 to the last round listed. later[t] is the
	// probability of reaching the goal after round t.
	pmf, cdf, survival, later []*big.Rat
	never                     *big.Rat
	mean, variance            *big.Rat // nil if the goal is never reached
}

// tolerance is the relative error that floats are allowed.
const tolerance = 1e-12

// newDistribution checks that the law's total is 1, and derives its figures.
// All sums are of positive terms, so none of them cancels.
func newDistribution(ctx context.Context, law *solve.Law, exact bool) (*Distribution, error) {
	pmf := law.PMF
	for len(pmf) > 1 && pmf[len(pmf)-1].Sign() == 0 {
		pmf = pmf[:len(pmf)-1]
	}
	d := &Distribution{exact: exact, pmf: pmf, never: cmp.Or(law.Never, new(big.Rat))}
	// One pass sums from both ends, so later and survival come out in reverse.
	below := new(big.Rat)
	above := cmp.Or(law.Tail, new(big.Rat))
	for t := range pmf {
		if err := ctx.Err(); err != nil { // the fractions can have 100,000 digits
			return nil, err
		}
		below = add(below, pmf[t], exact)
		d.cdf = append(d.cdf, below)
		d.later = append(d.later, above)
		d.survival = append(d.survival, add(above, d.never, exact))
		above = add(above, pmf[len(pmf)-1-t], exact)
	}
	slices.Reverse(d.later)
	slices.Reverse(d.survival)

	one := big.NewRat(1, 1)
	excess := new(big.Rat).Sub(add(above, d.never, exact), one)
	off, _ := excess.Float64()
	if exact && excess.Sign() != 0 || math.Abs(off) > tolerance {
		return nil, fmt.Errorf("internal error: the probabilities add up to 1%+g", off)
	}
	// Rounding must neither lift a probability above 1 nor keep it from 1.
	for t := 0; t < len(pmf) && !exact; t++ {
		if d.cdf[t].Cmp(d.survival[t]) > 0 {
			d.cdf[t] = new(big.Rat).Sub(one, d.survival[t])
		} else {
			d.survival[t] = new(big.Rat).Sub(one, d.cdf[t])
		}
	}
	switch {
	case above.Sign() == 0:
		d.never = one
	case law.Mean != nil:
		d.mean, d.variance = law.Mean, law.Variance
	case d.never.Sign() == 0:
		d.mean, d.variance = moments(pmf, one)
	default:
		d.mean, d.variance = moments(pmf, above)
	}
	return d, nil
}

// sumBits is the precision of sums in floats.
const sumBits = 128

// add returns x+y, which may be x itself. A nil y stands for 0. Unless it must be exact
// it rounds, so that the sums do not all carry the thousands of digits of one tiny term.
func add(x, y *big.Rat, exact bool) *big.Rat {
	if y == nil || y.Sign() == 0 {
		return x
	}
	if exact {
		return new(big.Rat).Add(x, y)
	}
	sum := new(big.Float).SetPrec(sumBits).SetRat(x)
	sum.Add(sum, new(big.Float).SetPrec(sumBits).SetRat(y))
	rounded, _ := sum.Rat(nil)
	return rounded
}

// distributionOfFloats returns the distribution with P(T = t) = pmf[t] and an
// unlisted tail, which must be too small to change the mean.
func distributionOfFloats(pmf []float64, tail float64) (*Distribution, error) {
	var values []*big.Rat
	for _, p := range append(slices.Clone(pmf), tail) {
		if !(p >= 0 && p <= 1+tolerance) {
			return nil, fmt.Errorf("internal error: a probability is %g", p)
		}
		values = append(values, new(big.Rat).SetFloat64(min(p, 1)))
	}
	return newDistribution(context.Background(), &solve.Law{PMF: values[:len(pmf)], Tail: values[len(pmf)]}, false)
}

// moments returns those of the listed rounds, given an event of which they are part.
func moments(pmf []*big.Rat, given *big.Rat) (mean, variance *big.Rat) {
	mean = new(big.Rat)
	for t, p := range pmf {
		x := big.NewRat(int64(t), 1)
		mean.Add(mean, x.Mul(x, p))
	}
	mean.Quo(mean, given)
	variance = new(big.Rat)
	for t, p := range pmf {
		x := big.NewRat(int64(t), 1)
		x.Sub(x, mean)
		variance.Add(variance, x.Mul(x, x).Mul(x, p))
	}
	return mean, variance.Quo(variance, given)
}

// Range returns the first round in which the broadcast can end, and the last
// round listed. If it can end in none, first exceeds last.
func (d *Distribution) Range() (first, last int) {
	first = slices.IndexFunc(d.pmf, func(p *big.Rat) bool { return p.Sign() > 0 })
	if first < 0 {
		first = len(d.pmf)
	}
	return first, len(d.pmf) - 1
}

// Tail returns the probability of the rounds after the last one listed.
func (d *Distribution) Tail() Number { return number(d.later[len(d.later)-1], d.exact) }

// Never returns the probability that the goal is never reached.
func (d *Distribution) Never() Number { return number(d.never, d.exact) }

// PMF returns P(T = t). It is not known for a round of the unlisted tail.
func (d *Distribution) PMF(t int) Number { return d.lookUp(d.pmf, t, 0, new(big.Rat)) }

// CDF returns P(T ≤ t). It is not known for a round of the unlisted tail.
func (d *Distribution) CDF(t int) Number { return d.lookUp(d.cdf, t, 0, d.cdf[len(d.cdf)-1]) }

// Survival returns P(T > t), which includes [Distribution.Never]. It is not
// known for a round of the unlisted tail.
func (d *Distribution) Survival(t int) Number { return d.lookUp(d.survival, t, 1, d.never) }

func (d *Distribution) lookUp(column []*big.Rat, t int, before int64, after *big.Rat) Number {
	switch {
	case t < 0:
		return number(big.NewRat(before, 1), d.exact)
	case t < len(column):
		return number(column[t], d.exact)
	case d.later[len(column)-1].Sign() == 0:
		return number(after, d.exact)
	}
	return Number{}
}

// Mean returns the expected value of T. It is not known if the goal is never reached.
func (d *Distribution) Mean() Number { return number(d.mean, d.exact) }

// Variance returns the variance of T. It is not known if the goal is never reached.
func (d *Distribution) Variance() Number { return number(d.variance, d.exact) }

// StdDev returns the standard deviation of T, or NaN if the goal is never reached.
func (d *Distribution) StdDev() float64 { return math.Sqrt(d.Variance().Float64()) }

// Quantile returns the first round t of the range with P(T ≤ t) ≥ q, given that
// the goal is reached. It reads q as the decimal that prints it, so that 0.9 is
// 9/10. It returns false if q is not from 0 to 1, if that round is in the
// unlisted tail, or if the goal is never reached. In floats, a P(T ≤ t) within
// rounding of q counts as equal to it, as round figures such as a loss of 0.1 make
// true ties far more likely than such near misses. [Distribution.Enough] counts
// the runs that never reach the goal too.
func (d *Distribution) Quantile(q float64) (t int, ok bool) {
	if !(q >= 0 && q <= 1) {
		return 0, false
	}
	level := decimal(q)
	rest := new(big.Rat).Sub(big.NewRat(1, 1), level)
	if !d.exact {
		rest.Mul(rest, new(big.Rat).SetFloat64(1+tolerance))
	}
	first, last := d.Range()
	// Weighing the two sides against each other keeps the digits of both tails.
	t = sort.Search(last+1, func(t int) bool {
		return t >= first && new(big.Rat).Mul(d.cdf[t], rest).Cmp(new(big.Rat).Mul(d.later[t], level)) >= 0
	})
	if t > last {
		return 0, false
	}
	return t, true
}

// Extremes are the least and the greatest values that a scheduler can bring
// about under [model.AnyTies]. Each figure is optimised on its own, so no one
// scheduler need attain them all.
type Extremes struct {
	exact bool
	// mean and each cdf[t] hold the least value and the greatest.
	mean [2]*big.Rat
	cdf  [][2]*big.Rat
}

// asExtremes returns the extremes when every scheduler brings about d.
func (d *Distribution) asExtremes() *Extremes {
	e := &Extremes{exact: d.exact, mean: [2]*big.Rat{d.mean, d.mean}}
	for _, p := range d.cdf {
		e.cdf = append(e.cdf, [2]*big.Rat{p, p})
	}
	return e
}

// Range returns the first and the last round in which some scheduler can have
// the broadcast end.
func (e *Extremes) Range() (first, last int) {
	first = slices.IndexFunc(e.cdf, func(p [2]*big.Rat) bool { return p[1].Sign() > 0 })
	return first, len(e.cdf) - 1
}

// Mean returns the extremes of the expected value of T.
func (e *Extremes) Mean() (least, greatest Number) {
	return number(e.mean[0], e.exact), number(e.mean[1], e.exact)
}

// CDF returns the extremes of P(T ≤ t).
func (e *Extremes) CDF(t int) (least, greatest Number) {
	p := [2]*big.Rat{new(big.Rat), new(big.Rat)}
	if t >= 0 {
		p = e.cdf[min(t, len(e.cdf)-1)]
	}
	return number(p[0], e.exact), number(p[1], e.exact)
}
