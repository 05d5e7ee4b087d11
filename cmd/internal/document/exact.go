package document

import (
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
	// Untimed says that the method does not compute T. There is then no law, and no calls or picks.
	Untimed bool `json:"untimed,omitzero"`
	// TimeIncomplete says why a method for T was cut short, if this untimed result
	// stands in for its result. It changes the meaning of no other field.
	TimeIncomplete string `json:"time_incomplete,omitzero"`
	Law
	Calls         Number `json:"mean_calls,omitzero"`
	CallsFraction string `json:"mean_calls_fraction,omitzero"`
	Picks         Number `json:"mean_picks,omitzero"`
	PicksFraction string `json:"mean_picks_fraction,omitzero"`
	// Under --ties any, these two stand in place of all from Law on.
	MeanRange *Extent     `json:"mean_range,omitempty"`
	CDFRange  []ExtentRow `json:"cdf_range,omitzero"`

	Outcome
	Coverage *Coverage `json:"coverage,omitempty"`
	FormulaSet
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
	x.Coverage = exactCoverage(exact.Coverage)
	if x.FormulaSet, err = j.formulasFor(p); err != nil {
		return x, err
	}
	if e := exact.Extremes; e != nil {
		x.MeanRange = new(extentOf(e.Mean()))
		for t, last := e.Range(); t <= last; t++ {
			x.CDFRange = append(x.CDFRange, ExtentRow{t, extentOf(e.CDF(t))})
		}
		return x, nil
	}
	if exact.Distribution == nil {
		x.Untimed = true
		return x, nil
	}
	x.Law = j.lawOf(exact.Distribution, x.FormulaSet)
	x.Calls, x.CallsFraction = both(exact.Calls)
	x.Picks, x.PicksFraction = both(exact.Picks)
	return x, nil
}

// ShownOutcome returns the outcome for printing: see [Outcome.Shown]. Without T, only
// a fraction shows that no run reaches the goal.
func (x ExactResult) ShownOutcome() Outcome {
	o := x.Outcome.Shown(x.Mean)
	if x.Untimed && x.NeverFraction != "1" {
		o.Never = o.Never.BelowOne()
	}
	return o
}

// An ExactReport has a result for each of [Job.Cells] in its shard.
type ExactReport []ExactResult

// Status is Incomplete if any result is, or its T.
func (r ExactReport) Status() Status {
	if r.LacksResults() || slices.ContainsFunc(r, func(x ExactResult) bool { return x.TimeIncomplete != "" }) {
		return Incomplete
	}
	return Done
}

// LacksResults reports whether some row has no figures at all.
func (r ExactReport) LacksResults() bool {
	return slices.ContainsFunc(r, func(x ExactResult) bool { return x.Incomplete != "" })
}
