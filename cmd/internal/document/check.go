package document

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// UsesTies reports whether the claim is checked under one tie rule, and not under all.
func UsesTies(claim string) bool {
	return claim == exhaustive.Corollary8.Name() || claim == exhaustive.Corollary8PerRun.Name()
}

// A CheckReport has a result for each variant of the settings, R, n and claim, in that order.
type CheckReport []exhaustive.Result

// Verdicts are in the order in which they decide the overall one.
var Verdicts = []exhaustive.Verdict{exhaustive.Violated, exhaustive.Incomplete, exhaustive.Holds, exhaustive.Vacuous}

// Overall returns the verdict on all results together.
func (r CheckReport) Overall() exhaustive.Verdict {
	for _, verdict := range Verdicts {
		if slices.ContainsFunc(r, func(result exhaustive.Result) bool { return result.Verdict == verdict }) {
			return verdict
		}
	}
	return exhaustive.Vacuous
}

// Status follows from [CheckReport.Overall].
func (r CheckReport) Status() Status {
	switch r.Overall() {
	case exhaustive.Violated:
		return Violated
	case exhaustive.Incomplete:
		return Incomplete
	}
	return Done
}

// Counterexamples returns the one with the smallest n for each [Series], the
// smallest and shortest first.
func (r CheckReport) Counterexamples() (shown CounterexampleReport) {
	known := map[Series]bool{}
	for _, result := range r {
		if result.Counterexample != nil && !known[SeriesOf(result)] {
			known[SeriesOf(result)] = true
			shown = append(shown, counterexampleOf(&result))
		}
	}
	slices.SortStableFunc(shown, func(a, b Counterexample) int {
		return cmp.Or(a.Trace.N-b.Trace.N, a.Deadline-b.Deadline)
	})
	return shown
}

// A Series stands for the results of a check that differ only in n, and in what follows from it.
type Series struct {
	claim  string
	params model.Params
}

// SeriesOf returns the series that a result belongs to.
func SeriesOf(x exhaustive.Result) Series {
	p := x.Params
	p.N = 0
	p.Crashed = 0 // it may be a share of n
	return Series{x.Claim, p}
}
