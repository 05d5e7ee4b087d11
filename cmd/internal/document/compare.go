package document

import (
	"cmp"
	"fmt"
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
	// TooThin names the figures whose intervals are withheld. A sampled row has it
	// even if it is empty, which tells it from a row that was never tested.
	TooThin  []string  `json:"too_thin,omitzero"`
	Formulas []Formula `json:"formulas"`
	// Gains is what [New] copies here from [CompareReport.Gains].
	Gains []Gain `json:"gains,omitzero"`
}

// CompareExact returns the row of p from its law, which is nil if incomplete says why.
func (j *Job) CompareExact(p model.Params, exact *analysis.Result, incomplete string) (x CompareResult, err error) {
	x = CompareResult{Params: p, Source: "exact", Incomplete: incomplete}
	if exact != nil {
		x.Outcome = exactOutcome(exact)
		x.Mean, x.Calls, x.Picks = numberOf(exact.Distribution.Mean()), numberOf(exact.Calls), numberOf(exact.Picks)
	}
	x.Formulas, err = j.formulasFor(p)
	return x, err
}

// CompareSampled returns the row of p from a sample, which may be nil if incomplete says why.
func (j *Job) CompareSampled(p model.Params, s *analysis.Sample, incomplete string) (x CompareResult, err error) {
	x = CompareResult{Params: p, Source: "sampled", Incomplete: incomplete}
	if s != nil {
		x.Sampler, x.Runs, x.Interval, x.Outcome = s.Sampler, s.Runs, intervalOf(s), sampledOutcome(s)
		x.TooThin = append([]string{}, tooThin(s)...)
		x.Mean, x.Calls, x.Picks = FloatNumber(s.Mean()), FloatNumber(s.MeanCalls()), FloatNumber(s.MeanPicks())
	}
	x.Formulas, err = j.formulasFor(p)
	return x, err
}

// A CompareReport has a row for each of [Job.Contenders].
type CompareReport []CompareResult

func (r CompareReport) validate(d *Document) error {
	name := func(x *CompareResult) row { return row{Params: x.Params} }
	err := validateRows(&d.Job, r, rowsOf(d.Job.Contenders()), name, func(x *CompareResult) error { return d.audit(x.Params, x.validate) })
	if err != nil || !slices.ContainsFunc(r, func(x CompareResult) bool { return x.Gains != nil }) { // the first release saved no gains
		return err
	}
	for i, gains := range r.gainsByRow() {
		if err := agree("gains", r[i].Gains, gains); err != nil {
			return fmt.Errorf("in the result for %v: %w", name(&r[i]), err)
		}
		r[i].Gains = gains
	}
	return nil
}

func (x *CompareResult) validate(a *audit, d *Document) {
	j := &d.Job
	a.formulas(j, x.Params, x.Formulas, nil)
	if x.Sampled() {
		a.require(x.Source == "sampled", "its source is %.40q, and neither exact nor sampled", x.Source)
		a.require(x.Runs >= 0 && x.Runs <= cmp.Or(j.Runs, analysis.MaxRuns) && (x.Runs >= max(j.Runs, 1) || x.Incomplete != ""),
			"it has %d runs, which its parameters do not call for", x.Runs)
		a.require(x.Sampler == analysis.AutoSampler || x.Sampler == cmp.Or(j.Sampler, x.Sampler), "its parameters do not call for the sampler %s", x.Sampler)
	} else {
		a.require(x.Runs == 0 && x.Sampler == analysis.AutoSampler && x.Interval == nil && x.NeverInterval == nil && x.ResidueInterval == nil && x.TooThin == nil,
			"it is marked exact, but has the figures of a sample")
	}
	if x.Incomplete != "" && x.Runs == 0 {
		a.agree("", x, CompareResult{Params: x.Params, Incomplete: x.Incomplete, Source: x.Source, Sampler: x.Sampler, Formulas: x.Formulas})
		return
	}
	a.exact = x.NeverFraction != ""
	never, mean := a.outcome(j, x.Params, x.Outcome), whole(0)
	a.exact = false // the means have no fractions
	if x.Sampled() && !x.Outcome.predates(j, x.Params) && a.err == nil {
		a.sampledOutcome(x)
	}
	if x.Mean != "" || !never.near(whole(1)) {
		mean = a.read("the mean", x.Mean, "")
	}
	if a.interval("the mean", x.Mean, x.Interval); x.Interval != nil {
		a.require(x.Runs > 1, "one run has no confidence interval")
		a.require(math.Abs(x.Interval.Low.Float()+x.Interval.Margin().Float()-x.Mean.Float()) <= tolerance*x.Interval.High.Float(),
			"the mean is not in the middle of its interval")
	}
	if never.sign() == 0 || x.Calls != "" {
		a.effort(x.Params, a.read("the mean number of calls", x.Calls, ""), a.read("the mean number of picks", x.Picks, ""), mean, never)
	}
	if x.Sampled() && a.err == nil {
		a.thinRow(x)
	}
}

// sampledOutcome checks the intervals of the outcome in a sampled row.
func (a *audit) sampledOutcome(x *CompareResult) {
	// The number of runs that miss the goal is all that its interval depends on.
	var derived Outcome
	s := analysis.Sample{Params: x.Params, Runs: x.Runs, Never: x.missed()}
	derived.Never, derived.NeverInterval = estimateOf(s.NeverShare(confidence))
	a.agree("", Outcome{Never: x.Never, NeverInterval: x.NeverInterval}, derived)

	i := x.ResidueInterval
	due := derived.MayFail() && x.Residue != "" && x.Live() > 1 && !x.thin(ThinResidue)
	a.require((i != nil) == due && (i == nil || i.Low.Float() >= 0 && i.High.Float() <= 1),
		"the interval of the residue is missing, or reaches past 0 or 1")
}

// thinRow checks that a row calls thin only figures that it has without an
// interval, and warns of the intervals of a row that was never tested.
func (a *audit) thinRow(x *CompareResult) {
	if x.TooThin == nil {
		a.doubtIntervals(x)
	}
	bare := map[string]bool{
		ThinMean:    x.Mean != "" && x.Interval == nil,
		ThinResidue: x.Residue != "" && x.ResidueInterval == nil && x.MayFail(),
		ThinNever:   x.Never != "" && x.NeverInterval == nil && x.MayFail(),
	}
	for _, name := range x.TooThin {
		a.require(bare[name], "too_thin names %.40q, which is not a figure whose interval is withheld", name)
		delete(bare, name)
	}
}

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
