package analysis

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"strconv"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A Distribution is the law of the broadcast time T. It lists the rounds of its
// [Distribution.Range]. Push, pull and push-pull have no last round: their list
// ends once less than 1e-15 is left, and nothing is known of single rounds
// after that. The mean and the variance always cover all rounds.
//
// In floats, a tiny figure has as many correct digits as a large one.
type Distribution struct {
	exact bool
	// The three are indexed by t, from 0 to the last round listed.
	pmf, cdf, survival []*big.Rat
	mean, variance     *big.Rat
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
	d := &Distribution{exact: exact, pmf: pmf, mean: law.Mean, variance: law.Variance}
	below, above := new(big.Rat), new(big.Rat)
	if law.Tail != nil {
		above = law.Tail
	}
	for t := range pmf {
		if err := ctx.Err(); err != nil { // the fractions can have 100,000 digits
			return nil, err
		}
		below = new(big.Rat).Add(below, pmf[t])
		d.cdf, d.survival = append(d.cdf, below), append(d.survival, above)
		above = new(big.Rat).Add(above, pmf[len(pmf)-1-t])
	}
	slices.Reverse(d.survival)

	one := big.NewRat(1, 1)
	excess := new(big.Rat).Sub(above, one)
	if off, _ := excess.Float64(); exact && excess.Sign() != 0 || math.Abs(off) > tolerance {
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
	if d.mean == nil {
		d.mean, d.variance = moments(pmf)
	}
	return d, nil
}

func moments(pmf []*big.Rat) (mean, variance *big.Rat) {
	mean, variance = new(big.Rat), new(big.Rat)
	for t, p := range pmf {
		x := big.NewRat(int64(t), 1)
		mean.Add(mean, x.Mul(x, p))
	}
	for t, p := range pmf {
		x := big.NewRat(int64(t), 1)
		x.Sub(x, mean)
		variance.Add(variance, x.Mul(x, x).Mul(x, p))
	}
	return mean, variance
}

// Range returns the first round in which the broadcast can end, and the last
// round listed.
func (d *Distribution) Range() (first, last int) {
	return slices.IndexFunc(d.pmf, func(p *big.Rat) bool { return p.Sign() > 0 }), len(d.pmf) - 1
}

// Tail returns the probability of the rounds after the last one listed.
func (d *Distribution) Tail() Number { return d.Survival(len(d.pmf) - 1) }

// PMF returns P(T = t). It is not known for a round of the unlisted tail.
func (d *Distribution) PMF(t int) Number { return d.lookUp(d.pmf, t, 0, 0) }

// CDF returns P(T ≤ t). It is not known for a round of the unlisted tail.
func (d *Distribution) CDF(t int) Number { return d.lookUp(d.cdf, t, 0, 1) }

// Survival returns P(T > t). It is not known for a round of the unlisted tail.
func (d *Distribution) Survival(t int) Number { return d.lookUp(d.survival, t, 1, 0) }

func (d *Distribution) lookUp(column []*big.Rat, t int, before, after int64) Number {
	switch {
	case t < 0:
		return number(big.NewRat(before, 1), d.exact)
	case t < len(column):
		return number(column[t], d.exact)
	case d.survival[len(column)-1].Sign() == 0:
		return number(big.NewRat(after, 1), d.exact)
	}
	return Number{}
}

// Mean returns the expected value of T.
func (d *Distribution) Mean() Number { return number(d.mean, d.exact) }

// Variance returns the variance of T.
func (d *Distribution) Variance() Number { return number(d.variance, d.exact) }

// StdDev returns the standard deviation of T.
func (d *Distribution) StdDev() float64 { return math.Sqrt(d.Variance().Float64()) }

// Quantile returns the first round t of the range with P(T ≤ t) ≥ q. It reads
// q as the decimal that prints it, so that 0.9 is 9/10. It returns false if q
// is not from 0 to 1, or if that round is in the unlisted tail. In floats, a
// P(T ≤ t) within rounding of q may fall on either side of it.
func (d *Distribution) Quantile(q float64) (t int, ok bool) {
	if !(q >= 0 && q <= 1) {
		return 0, false
	}
	level, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	first, last := d.Range()
	t = sort.Search(last+1, func(t int) bool { return t >= first && d.cdf[t].Cmp(level) >= 0 })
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
