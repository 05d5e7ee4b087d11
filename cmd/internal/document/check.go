package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// UsesTies reports whether the claim is checked under one tie rule, and not under all.
func UsesTies(claim string) bool { return strings.HasPrefix(claim, exhaustive.Corollary8.Name()) }

// A CheckReport has a result for each R, n and claim, in that order.
type CheckReport []exhaustive.Result

// Verdicts are in the order in which they decide the overall one.
var Verdicts = []exhaustive.Verdict{exhaustive.Violated, exhaustive.Incomplete, exhaustive.Holds, exhaustive.Vacuous}

func (r CheckReport) validate() error {
	for _, result := range r {
		if !slices.Contains(Verdicts, result.Verdict) {
			return fmt.Errorf("%q is not a verdict", result.Verdict)
		}
		if err := result.Validate(); err != nil {
			return err
		}
	}
	for _, saved := range r.Counterexamples() {
		replayed := saved
		if err := replayed.replay(); err != nil {
			return err
		}
		if !replayed.Violated || replayed.Node != saved.Node || replayed.Deadline != saved.Deadline {
			return fmt.Errorf("the reference does not confirm its counterexample to %s", saved.Claim)
		}
	}
	return nil
}

// Overall returns the verdict on all results together.
func (r CheckReport) Overall() exhaustive.Verdict {
	for _, verdict := range Verdicts {
		if slices.ContainsFunc(r, func(result exhaustive.Result) bool { return result.Verdict == verdict }) {
			return verdict
		}
	}
	return exhaustive.Vacuous
}

func (r CheckReport) Status() Status {
	return map[exhaustive.Verdict]Status{exhaustive.Violated: Violated, exhaustive.Incomplete: Incomplete}[r.Overall()]
}

// Counterexamples returns the one with the smallest n for each claim and R, the
// smallest and shortest first.
func (r CheckReport) Counterexamples() (shown CounterexampleReport) {
	for _, result := range r {
		known := func(x Counterexample) bool { return x.Claim == result.Claim && x.Trace.R == result.R }
		if result.Counterexample != nil && !slices.ContainsFunc(shown, known) {
			shown = append(shown, Counterexample{result.Claim, result.TightenedBy, true, *result.Counterexample})
		}
	}
	slices.SortStableFunc(shown, func(a, b Counterexample) int { return cmp.Or(a.Trace.N-b.Trace.N, a.Deadline-b.Deadline) })
	return shown
}
