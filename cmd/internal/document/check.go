package document

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// UsesTies reports whether the claim is checked under one tie rule, and not under all.
func UsesTies(claim string) bool {
	return claim == exhaustive.Corollary8.Name() || claim == exhaustive.Corollary8PerRun.Name()
}

// A CheckReport has a result for each R, n and claim, in that order.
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

// Counterexamples returns the one with the smallest n for each claim and R, the
// smallest and shortest first.
func (r CheckReport) Counterexamples() (shown CounterexampleReport) {
	for _, result := range r {
		known := func(x Counterexample) bool { return x.Claim == result.Claim && x.Trace.R == result.R }
		if result.Counterexample != nil && !slices.ContainsFunc(shown, known) {
			shown = append(shown, counterexampleOf(&result))
		}
	}
	slices.SortStableFunc(shown, func(a, b Counterexample) int {
		return cmp.Or(a.Trace.N-b.Trace.N, a.Deadline-b.Deadline)
	})
	return shown
}
