package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
)

func (r CompareReport) validate(d *Document) error {
	name := func(x *CompareResult) row { return row{Params: x.Params} }
	check := func(x *CompareResult) error { return d.audit(x.Params, x.validate) }
	if err := validateRows(&d.Job, r, rowsOf(d.Job.Contenders()), name, check); err != nil {
		return err
	}
	hasGains := slices.ContainsFunc(r, func(x CompareResult) bool { return x.Gains != nil })
	if !hasGains { // the first release saved none
		return nil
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
	a.formulas(j, x.Params, x.FormulaSet, nil)
	a.source(j, x)
	if x.Incomplete != "" && x.Runs == 0 {
		bare := CompareResult{Params: x.Params, Incomplete: x.Incomplete, Source: x.Source, Sampler: x.Sampler}
		bare.FormulaSet = x.FormulaSet
		a.agree("", x, bare)
		return
	}

	a.exact = x.NeverFraction != ""
	never := a.outcome(j, x.Params, x.Outcome)
	if x.Sampled() {
		a.comparedCoverage(j, x)
	} else {
		a.exactCoverage(j, x.Params, x.Coverage, x.Outcome)
	}
	a.exact = false // the means have no fractions
	if x.Sampled() && !x.Outcome.predates(j, x.Params) && a.err == nil {
		a.sampledOutcome(x)
	}

	mean := whole(0)
	if x.Mean != "" || !never.near(whole(1)) { // there is none if no run reaches the goal
		mean = a.read("the mean", x.Mean, "")
	}
	a.meanInterval(x)
	if never.sign() == 0 || x.Calls != "" { // a run that misses its goal may call for ever
		calls := a.read("the mean number of calls", x.Calls, "")
		picks := a.read("the mean number of picks", x.Picks, "")
		a.effort(x.Params, calls, picks, mean, never)
	}
	if x.Sampled() && a.err == nil {
		a.thinRow(x)
	}
}

// source checks that a row is exact with no trace of a sample, or sampled as the job asks.
func (a *audit) source(j *Job, x *CompareResult) {
	hasSampler := x.Sampler != analysis.AutoSampler
	if !x.Sampled() {
		hasIntervals := x.Interval != nil || x.NeverInterval != nil || x.ResidueInterval != nil
		a.require(x.Runs == 0 && !hasSampler && !hasIntervals && x.TooThin == nil,
			"it is marked exact, but has the figures of a sample")
		return
	}
	a.require(x.Source == "sampled", "its source is %.40q, and neither exact nor sampled", x.Source)
	fewest := max(j.Runs, 1)
	if x.Incomplete != "" {
		fewest = 0
	}
	most := cmp.Or(j.Runs, analysis.MaxRuns)
	a.require(x.Runs >= fewest && x.Runs <= most, "it has %d runs, which its parameters do not call for", x.Runs)
	a.require(!hasSampler || allows(j.Sampler, x.Sampler), "its parameters do not call for the sampler %s", x.Sampler)
}

// meanInterval checks the interval of a row's mean, if it has one.
func (a *audit) meanInterval(x *CompareResult) {
	i := x.Interval
	if i == nil {
		return
	}
	a.interval("the mean", x.Mean, i)
	a.require(x.Runs > 1, "one run has no confidence interval")
	middle := i.Low.Float() + i.Margin().Float()
	a.require(math.Abs(middle-x.Mean.Float()) <= tolerance*i.High.Float(), "the mean is not in the middle of its interval")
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
	inRange := i == nil || i.Low.Float() >= 0 && i.High.Float() <= 1
	a.require((i != nil) == due && inRange, "the interval of the residue is missing, or reaches past 0 or 1")
}

// thinRow checks that a row calls thin only figures that it has without an
// interval, and warns of the intervals of a row that was never tested.
func (a *audit) thinRow(x *CompareResult) {
	if x.TooThin == nil || a.format < widenedFormat && x.restsOnFewRuns() {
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
