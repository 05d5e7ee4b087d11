package document

import (
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A CompareResult holds the means of one protocol.
type CompareResult struct {
	model.Params
	Incomplete string `json:"incomplete,omitzero"`
	// Source is "exact" or "sampled".
	Source   string           `json:"source"`
	Sampler  analysis.Sampler `json:"sampler,omitzero"`
	Runs     int              `json:"runs,omitzero"`
	Mean     Number           `json:"mean"`
	Interval *Interval        `json:"interval,omitempty"`
	Calls    Number           `json:"mean_calls"`
	Picks    Number           `json:"mean_picks"`
	Outcome
	Coverage *Coverage `json:"coverage,omitempty"`
	// TooThin names the figures whose intervals are withheld. A sampled row has it
	// even if it is empty, which tells it from a row that was never tested.
	TooThin []string `json:"too_thin,omitzero"`
	FormulaSet
	// Gains is what [New] copies here from [CompareReport.Gains].
	Gains []Gain `json:"gains,omitzero"`
}

// CompareExact returns the row of p from its law, which is nil if incomplete says why.
func (j *Job) CompareExact(p model.Params, exact *analysis.Result, incomplete string) (x CompareResult, err error) {
	x = CompareResult{Params: p, Source: "exact", Incomplete: incomplete}
	if exact != nil {
		x.Outcome = exactOutcome(exact)
		x.Coverage = exactCoverage(exact.Coverage)
		x.Mean = numberOf(exact.Distribution.Mean())
		x.Calls = numberOf(exact.Calls)
		x.Picks = numberOf(exact.Picks)
	}
	x.FormulaSet, err = j.formulasFor(p)
	return x, err
}

// CompareSampled returns the row of p from a sample, which may be nil if incomplete says why.
func (j *Job) CompareSampled(p model.Params, s *analysis.Sample, incomplete string) (x CompareResult, err error) {
	x = CompareResult{Params: p, Source: "sampled", Incomplete: incomplete}
	if s != nil {
		x.Sampler = s.Sampler
		x.Runs = s.Runs
		x.Interval = intervalOf(s)
		x.Outcome = sampledOutcome(s)
		x.TooThin = append([]string{}, tooThin(s)...)
		x.Mean = FloatNumber(s.Mean())
		x.Calls = FloatNumber(s.MeanCalls())
		x.Picks = FloatNumber(s.MeanPicks())
	}
	if x.Runs > 0 {
		x.Coverage = sampledCoverage(s)
	}
	x.FormulaSet, err = j.formulasFor(p)
	return x, err
}

// A CompareReport has a row for each of [Job.Contenders].
type CompareReport []CompareResult

func (x CompareResult) thin(name string) bool { return slices.Contains(x.TooThin, name) }

// Status is Incomplete if any result is.
func (r CompareReport) Status() Status {
	if slices.ContainsFunc(r, func(x CompareResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}

// missed returns the number of sampled runs that never reach the goal.
func (x CompareResult) missed() int { return int(math.Round(float64(x.Runs) * x.Never.Float())) }

// Sampled reports whether the figures come from a sample.
func (x CompareResult) Sampled() bool { return x.Source != "exact" }

// UpperBound returns the paper's upper bound on the quantity, or a zero formula.
func (x CompareResult) UpperBound(q analysis.Quantity) Formula {
	for _, f := range x.Formulas {
		if f.Quantity == q && f.Kind == analysis.UpperBound {
			return f
		}
	}
	return Formula{}
}
