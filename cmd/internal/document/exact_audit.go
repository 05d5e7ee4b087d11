package document

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func (r ExactReport) validate(d *Document) error {
	want := rowsOf(ShareOf(d.Shard, d.Job.Cells()))
	name := func(x *ExactResult) row { return row{Params: x.Params} }
	check := func(x *ExactResult) error { return d.audit(x.Params, x.validate) }
	return validateRows(&d.Job, r, want, name, check)
}

func (x *ExactResult) validate(a *audit, d *Document) {
	if x.Incomplete != "" {
		a.agree("", x, ExactResult{Params: x.Params, Incomplete: x.Incomplete})
		return
	}
	j := &d.Job
	a.exact = x.Arith == analysis.Fraction
	a.require(x.Method != analysis.AutoMethod && allows(j.Method, x.Method),
		"its method is %v, which its parameters do not allow", x.Method)
	a.require(x.Arith != analysis.AutoArith && allows(j.Arith, x.Arith),
		"its arithmetic is %v, which its parameters do not allow", x.Arith)
	a.require(x.NeverInterval == nil && x.ResidueInterval == nil, "it is not sampled, but has a confidence interval")
	never := a.outcome(j, x.Params, x.Outcome)
	a.exactCoverage(j, x.Params, x.Coverage, x.Outcome)
	a.require(x.Untimed == (x.Method == analysis.FinalSize), "it must be marked untimed if and only if its method is %v", analysis.FinalSize)
	mayStandIn := x.Untimed && j.Method == analysis.AutoMethod
	a.require(x.TimeIncomplete == "" || mayStandIn, "it has time_incomplete, but is not an untimed result of the default method")
	if x.Untimed {
		a.untimed(j, x)
		return
	}
	if x.Ties == model.AnyTies {
		a.extremes(x)
		a.formulas(j, x.Params, x.FormulaSet, nil)
		return
	}
	a.require(x.MeanRange == nil && x.CDFRange == nil, "it has ranges, but no scheduler")
	a.law(j, x.Params, &x.Law, never, x.FormulaSet)
	// A run that misses its goal may call for ever.
	if never.sign() == 0 || x.Calls != "" {
		calls := a.read("the mean number of calls", x.Calls, x.CallsFraction)
		picks := a.read("the mean number of picks", x.Picks, x.PicksFraction)
		mean, _ := x.Mean.figure()
		a.effort(x.Params, calls, picks, mean, never)
	}
}

// untimed checks that a result without T says nothing of it.
func (a *audit) untimed(j *Job, x *ExactResult) {
	a.require(x.Protocol.IsMachine(), "its method is %v, which applies only to machines", x.Method)
	a.require(!j.NeedsTime(), "it is untimed, but its parameters ask for a curve or quantiles")
	bare := ExactResult{Params: x.Params, Method: x.Method, Arith: x.Arith, Untimed: true}
	bare.TimeIncomplete = x.TimeIncomplete
	bare.Outcome = x.Outcome
	bare.Coverage = x.Coverage
	bare.FormulaSet = x.FormulaSet
	a.formulas(j, x.Params, x.FormulaSet, nil)
	a.agree("", x, bare)
}

// extremes checks the ranges of a result under any ties.
func (a *audit) extremes(x *ExactResult) {
	a.agree("", ExactResult{Law: x.Law, Calls: x.Calls, Picks: x.Picks}, ExactResult{})
	a.require(x.MeanRange != nil && len(x.CDFRange) > 0, "it lacks mean_range or cdf_range")
	if a.err != nil {
		return
	}
	first := x.CDFRange[0].T
	a.require(first >= 0 && first <= math.MaxInt32, "its cdf_range begins at t=%d", first)

	one := whole(1)
	done := bracket{whole(0), whole(0)} // P(T ≤ t) in the last row read
	// The mean is the sum of P(T > t) over all rounds, which bounds it both ways.
	sum := bracket{whole(first), whole(first)}
	for i := 0; i < len(x.CDFRange) && a.err == nil; i++ {
		row := x.CDFRange[i]
		a.require(row.T == first+i, "its cdf_range has t=%d where t=%d belongs", row.T, first+i)
		name := fmt.Sprintf("P(T ≤ %d)", row.T)
		before := done
		done = a.readExtent(name, row.Extent)
		a.require(done.greatest.sign() > 0, "its cdf_range begins before the broadcast can end")
		a.between("the least "+name, done.least, before.least, done.greatest)
		a.between("the greatest "+name, done.greatest, before.greatest, one)
		sum.least = sum.least.plus(one.minus(done.greatest))
		sum.greatest = sum.greatest.plus(one.minus(done.least))
	}

	mean := a.readExtent("mean", *x.MeanRange)
	a.between("the least mean", mean.least, whole(first), mean.greatest)
	if x.MayFail() { // the sums count runs that the mean leaves out
		return
	}
	a.require(done.least.rounded().near(one), "its cdf_range ends before the broadcast is sure to")
	a.between("the least mean", mean.least, sum.least, mean.greatest)
	a.between("the greatest mean", mean.greatest, mean.least, sum.greatest.rounded())
}

// A bracket is an [Extent] to calculate with.
type bracket struct{ least, greatest figure }

func (a *audit) readExtent(name string, e Extent) bracket {
	return bracket{
		least:    a.read("the least "+name, e.Least, e.LeastFraction),
		greatest: a.read("the greatest "+name, e.Greatest, e.GreatestFraction),
	}
}
