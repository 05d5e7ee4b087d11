package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// An ExactResult is the law of T for one n and R. The fields that end in
// Fraction are set only if the arithmetic was exact.
type ExactResult struct {
	model.Params
	// Incomplete says why there is no result, if there is none.
	Incomplete string `json:"incomplete,omitzero"`

	Method analysis.Method `json:"method,omitzero"`
	Arith  analysis.Arith  `json:"arith,omitzero"`
	Law
	Calls         Number `json:"mean_calls,omitzero"`
	CallsFraction string `json:"mean_calls_fraction,omitzero"`
	Picks         Number `json:"mean_picks,omitzero"`
	PicksFraction string `json:"mean_picks_fraction,omitzero"`
	// Under --ties any, these two stand in place of all from Law on.
	MeanRange *Extent     `json:"mean_range,omitempty"`
	CDFRange  []ExtentRow `json:"cdf_range,omitzero"`

	Outcome
	Formulas []Formula `json:"formulas,omitzero"`
}

// An Extent is the least and the greatest value over all schedulers.
type Extent struct {
	Least            Number `json:"least"`
	LeastFraction    string `json:"least_fraction,omitzero"`
	Greatest         Number `json:"greatest"`
	GreatestFraction string `json:"greatest_fraction,omitzero"`
}

// An ExtentRow is the extent of the probability of being done by round T.
type ExtentRow struct {
	T int `json:"t"`
	Extent
}

func extentOf(least, greatest analysis.Number) Extent {
	return Extent{numberOf(least), fractionOf(least), numberOf(greatest), fractionOf(greatest)}
}

// NewExact sets a law beside the formulas that are about it.
func (j *Job) NewExact(exact *analysis.Result) (x ExactResult, err error) {
	p := exact.Params
	x = ExactResult{Params: p, Method: exact.Method, Arith: exact.Arith, Outcome: exactOutcome(exact)}
	if x.Formulas, err = j.formulasFor(p); err != nil {
		return x, err
	}
	if e := exact.Extremes; e != nil {
		x.MeanRange = new(extentOf(e.Mean()))
		for t, last := e.Range(); t <= last; t++ {
			x.CDFRange = append(x.CDFRange, ExtentRow{t, extentOf(e.CDF(t))})
		}
		return x, nil
	}
	x.Law = j.lawOf(exact.Distribution, x.Formulas)
	x.Calls, x.CallsFraction = both(exact.Calls)
	x.Picks, x.PicksFraction = both(exact.Picks)
	return x, nil
}

// An ExactReport has a result for each of [Job.Cells] in its shard.
type ExactReport []ExactResult

func (r ExactReport) validate(d *Document) error {
	name := func(x *ExactResult) row { return row{Params: x.Params} }
	return validateRows(&d.Job, r, rowsOf(ShareOf(d.Shard, d.Job.Cells())), name, func(x *ExactResult) error { return d.audit(x.Params, x.validate) })
}

func (x *ExactResult) validate(a *audit, d *Document) {
	if x.Incomplete != "" {
		a.agree("", x, ExactResult{Params: x.Params, Incomplete: x.Incomplete})
		return
	}
	j := &d.Job
	a.exact = x.Arith == analysis.Fraction
	a.require(x.Method != analysis.AutoMethod && x.Method == cmp.Or(j.Method, x.Method), "its method is %v, which its parameters do not allow", x.Method)
	a.require(x.Arith != analysis.AutoArith && x.Arith == cmp.Or(j.Arith, x.Arith), "its arithmetic is %v, which its parameters do not allow", x.Arith)
	a.require(x.NeverInterval == nil && x.ResidueInterval == nil, "it is not sampled, but has a confidence interval")
	never := a.outcome(j, x.Params, x.Outcome)
	if x.Ties == model.AnyTies {
		a.extremes(x)
		a.formulas(j, x.Params, x.Formulas, nil)
		return
	}
	a.require(x.MeanRange == nil && x.CDFRange == nil, "it has ranges, but no scheduler")
	a.law(j, x.Params, &x.Law, never, x.Formulas)
	// A run that misses its goal may call for ever.
	if never.sign() == 0 || x.Calls != "" {
		calls, picks := a.read("the mean number of calls", x.Calls, x.CallsFraction), a.read("the mean number of picks", x.Picks, x.PicksFraction)
		mean, _ := x.Mean.figure()
		a.effort(x.Params, calls, picks, mean, never)
	}
}

// extremes checks the ranges of a result under any ties.
func (a *audit) extremes(x *ExactResult) {
	a.agree("", ExactResult{Law: x.Law, Calls: x.Calls, Picks: x.Picks}, ExactResult{})
	if a.require(x.MeanRange != nil && len(x.CDFRange) > 0, "it lacks mean_range or cdf_range"); a.err != nil {
		return
	}
	first, one := x.CDFRange[0].T, whole(1)
	a.require(first >= 0 && first <= math.MaxInt32, "its cdf_range begins at t=%d", first)
	// The mean is the sum of P(T > t) over all rounds, which bounds it both ways.
	least, greatest, soonest, latest := whole(0), whole(0), whole(first), whole(first)
	for i := 0; i < len(x.CDFRange) && a.err == nil; i++ {
		row, name := x.CDFRange[i], fmt.Sprintf("P(T ≤ %d)", x.CDFRange[i].T)
		a.require(row.T == first+i, "its cdf_range has t=%d where t=%d belongs", row.T, first+i)
		low, high := a.read("the least "+name, row.Least, row.LeastFraction), a.read("the greatest "+name, row.Greatest, row.GreatestFraction)
		a.require(high.sign() > 0, "its cdf_range begins before the broadcast can end")
		a.between("the least "+name, low, least, high)
		a.between("the greatest "+name, high, greatest, one)
		least, greatest, soonest, latest = low, high, soonest.plus(one.minus(high)), latest.plus(one.minus(low))
	}
	e := x.MeanRange
	low, high := a.read("the least mean", e.Least, e.LeastFraction), a.read("the greatest mean", e.Greatest, e.GreatestFraction)
	if a.between("the least mean", low, whole(first), high); !x.MayFail() {
		a.require(least.rounded().near(one), "its cdf_range ends before the broadcast is sure to")
		a.between("the least mean", low, soonest, high)
		a.between("the greatest mean", high, low, latest.rounded())
	}
}

// Status is Incomplete if any result is.
func (r ExactReport) Status() Status {
	if slices.ContainsFunc(r, func(x ExactResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}
