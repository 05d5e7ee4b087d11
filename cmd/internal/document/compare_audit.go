package document

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
)

func (r CompareReport) validate(d *Document) error {
	name := func(x *CompareResult) row { return row{Params: x.Params} }
	if err := auditRows(d, r, rowsOf(d.Job.Contenders()), name, (*CompareResult).audit); err != nil {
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

func (x *CompareResult) audit(a *audit, d *Document) {
	j := &d.Job
	a.formulas(j, x.Params, x.FormulaSet, nil)
	a.require(x.Source == "exact" || x.Source == "sampled", "its source is %.40q, and neither exact nor sampled", x.Source)
	if x.Incomplete != "" && x.Runs == 0 {
		a.agree("", x, CompareResult{Params: x.Params, Incomplete: x.Incomplete, Source: x.Source, Sampler: x.Sampler, FormulaSet: x.FormulaSet})
		return
	}
	a.exact = x.NeverFraction != ""
	never := a.outcome(j, x.Params, x.Outcome)
	derived := *x
	if x.Sampled() {
		a.sampledRow(j, x, &derived)
	} else {
		derived.Runs, derived.Sampler = 0, analysis.AutoSampler
		derived.Interval, derived.TooThin = nil, nil
		derived.Outcome = x.Outcome.withoutIntervals()
	}
	a.agree("", x, derived)
	a.coverage(j, x.Params, x.Coverage, x.Outcome, x.Runs)

	a.exact = false // the means have no fractions
	if x.Mean != "" || !never.near(whole(1)) {
		a.read("the mean", x.Mean, "")
	}
	if never.sign() == 0 || x.Calls != "" { // a run that misses its goal may call for ever
		calls := a.read("the mean number of calls", x.Calls, "")
		a.within("the mean number of picks", x.Picks, "", whole(0), calls)
	}
}

// sampledRow derives what little follows from the other figures of a row, which does not hold its sample.
func (a *audit) sampledRow(j *Job, x, derived *CompareResult) {
	hasAll := x.Runs >= j.Runs || x.Incomplete != ""
	a.require(x.Runs > 0 && x.Runs <= cmp.Or(j.Runs, analysis.MaxRuns) && hasAll, "it has %d runs, which its parameters do not call for", x.Runs)
	a.require(x.Sampler == analysis.AutoSampler || allows(j.Sampler.Recorded(x.Params), x.Sampler), "its parameters do not call for the sampler %s", x.Sampler)
	a.interval("the mean", x.Mean, x.Interval)
	a.interval("the residue", x.Residue, x.ResidueInterval)
	if i := x.ResidueInterval; i != nil {
		a.require(i.Low.Float() >= 0 && i.High.Float() <= 1, "the interval of the residue reaches past 0 or 1")
	}
	if a.err != nil {
		return
	}
	if i := x.Interval; i != nil {
		a.require(x.Runs-x.missed() > 1, "one run has no confidence interval")
		derived.Mean = FloatNumber(i.Low.Float() + i.Margin().Float())
	}
	if !x.Outcome.predates(j, x.Params) {
		s := analysis.Sample{Params: x.Params, Runs: x.Runs, Never: x.missed()}
		derived.Never, derived.NeverInterval = estimateOf(s.NeverShare(confidence))
	}
	withheld := map[string]bool{
		ThinMean:    x.Mean != "" && x.Interval == nil,
		ThinResidue: x.Residue != "" && x.ResidueInterval == nil,
		ThinNever:   x.NeverInterval == nil,
	}
	for _, name := range x.TooThin {
		a.require(withheld[name], "too_thin names %.40q, which is not a figure whose interval is withheld", name)
	}
	if x.TooThin == nil || a.format < widenedFormat && x.restsOnFewRuns() {
		a.doubtIntervals(x)
	}
}

// interval checks a confidence interval, if there is one, around a sampled figure.
func (a *audit) interval(name string, x Number, i *Interval) {
	if i == nil {
		return
	}
	a.require(i.Level == confidence, "the interval of %s has the level %g, not %g", name, i.Level, confidence)
	known := x != "" && i.Low != "" && i.High != ""
	inOrder := func(low, high Number) bool { return low.Float() <= high.Float()*(1+tolerance) }
	a.require(known && inOrder(i.Low, x) && inOrder(x, i.High), "%s is not within its interval", name)
}
