package document

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func (r ExactReport) validate(d *Document) error {
	name := func(x *ExactResult) row { return row{Params: x.Params} }
	return auditRows(d, r, rowsOf(ShareOf(d.Shard, d.Job.Cells())), name, (*ExactResult).audit)
}

// audit checks each group of fields that x should have, and that it has no other.
func (x *ExactResult) audit(a *audit, d *Document) {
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
	never := a.outcome(j, x.Params, x.Outcome)
	a.coverage(j, x.Params, x.Coverage, x.Outcome, 0)

	checked := ExactResult{Params: x.Params, Method: x.Method, Arith: x.Arith, FormulaSet: x.FormulaSet}
	checked.Coverage = x.Coverage
	checked.Outcome = x.Outcome.withoutIntervals()
	switch {
	case x.Method == analysis.FinalSize:
		a.require(!j.NeedsTime(), "it is untimed, but its parameters ask for a curve or quantiles")
		a.formulas(j, x.Params, x.FormulaSet, nil)
		checked.Untimed, checked.TimeIncomplete = true, x.TimeIncomplete
	case x.Ties == model.AnyTies:
		a.extremes(x)
		a.formulas(j, x.Params, x.FormulaSet, nil)
		checked.MeanRange, checked.CDFRange = x.MeanRange, x.CDFRange
	default:
		a.law(j, x.Params, &x.Law, never, x.FormulaSet)
		checked.Law = x.Law
		if never.sign() == 0 || x.Calls != "" { // a run that misses its goal may call for ever
			calls := a.read("the mean number of calls", x.Calls, x.CallsFraction)
			a.within("the mean number of picks", x.Picks, x.PicksFraction, whole(0), calls)
			checked.Calls, checked.CallsFraction = x.Calls, x.CallsFraction
			checked.Picks, checked.PicksFraction = x.Picks, x.PicksFraction
		}
	}
	a.agree("", x, checked)
}

// extremes checks that the ranges of a result under any ties are in order.
func (a *audit) extremes(x *ExactResult) {
	a.require(x.MeanRange != nil && len(x.CDFRange) > 0, "it lacks mean_range or cdf_range")
	if a.err != nil {
		return
	}
	first := x.CDFRange[0].T
	a.require(first >= 0 && first <= math.MaxInt32, "its cdf_range begins at t=%d", first)
	least := whole(0)
	greatest := whole(0)
	for i, row := range x.CDFRange {
		a.require(row.T == first+i, "its cdf_range has t=%d where t=%d belongs", row.T, first+i)
		name := fmt.Sprintf("P(T ≤ %d)", row.T)
		greatest = a.within("the greatest "+name, row.Greatest, row.GreatestFraction, greatest, whole(1))
		least = a.within("the least "+name, row.Least, row.LeastFraction, least, greatest)
	}
	greatestMean := a.read("the greatest mean", x.MeanRange.Greatest, x.MeanRange.GreatestFraction)
	a.within("the least mean", x.MeanRange.Least, x.MeanRange.LeastFraction, whole(first), greatestMean)
}
