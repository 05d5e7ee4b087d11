package document

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// UsesTies reports whether the claim is checked under one tie rule, and not under all.
func UsesTies(claim string) bool {
	return claim == exhaustive.Corollary8.Name() || claim == exhaustive.Corollary8PerRun.Name()
}

// A CheckReport has a result for each R, n and claim, in that order.
type CheckReport []exhaustive.Result

// Verdicts are in the order in which they decide the overall one.
var Verdicts = []exhaustive.Verdict{exhaustive.Violated, exhaustive.Incomplete, exhaustive.Holds, exhaustive.Vacuous}

func (r CheckReport) validate(d *Document) error {
	j := &d.Job
	if len(j.Claims) == 0 || j.Protocol == "" {
		return errors.New("its parameters name no claim or no protocol")
	}
	for _, name := range j.Claims {
		if c, err := ClaimNamed(name); err != nil {
			return err
		} else if c.Name() != name || !c.AppliesTo(j.Protocol) {
			return fmt.Errorf("there is no claim %.60q about %s", name, j.Protocol)
		}
	}
	var want []row
	for _, cell := range ShareOf(d.Shard, j.Cells()) {
		for _, claim := range j.Claims {
			if want = append(want, row{cell, claim}); !UsesTies(claim) && j.Protocol.Uses(model.SettingTies) {
				want[len(want)-1].Ties = model.AnyTies
			}
		}
	}
	name := func(x *exhaustive.Result) row { return row{x.Params, x.Claim} }
	return validateRows(j, r, want, name, func(x *exhaustive.Result) error { return cmp.Or(validateVerdict(j, x), confirm(x)) })
}

// validateVerdict checks that the verdict is the one that the evidence beside it earns.
func validateVerdict(j *Job, x *exhaustive.Result) error {
	methods, tightened := []exhaustive.Method{exhaustive.Unreduced}, 0
	switch {
	case x.Claim == exhaustive.Corollary8.Name():
		methods = []exhaustive.Method{exhaustive.Distributions}
	case UsesTies(x.Claim) || x.Claim == exhaustive.Observation1.Name():
		methods = []exhaustive.Method{exhaustive.Coupled, exhaustive.Sampled}
	default:
		if tightened = j.Tighten; !j.Unreduced && x.Protocol.BuiltIn() {
			methods = append(methods, exhaustive.Reduced)
		}
	}
	claim, err := ClaimNamed(x.Claim)
	a := audit{err: err}
	a.require(x.Covers == "" || x.Covers == claim.Covers(), "it covers the rounds %.40q, but the claim covers %q", x.Covers, claim.Covers())
	a.require(slices.Contains(Verdicts, x.Verdict), "%.40q is not a verdict", x.Verdict)
	a.require(slices.Contains(methods, x.Method), "the claim is not checked by the method %.40q", x.Method)
	a.require(!x.Faulty() && !x.Retry && x.Fanout == 0 && x.Until == 0, "no claim is checked under faults, fanout or a partial goal")
	a.require(x.TightenedBy == tightened, "it is tightened by %d, but its parameters call for %d", x.TightenedBy, tightened)
	a.require(x.Tight >= 0 && x.Tight <= x.Cases && x.States >= 0, "it cannot have %d cases, %d of them tight, in %d states", x.Cases, x.Tight, x.States)
	namesNodes := claim.Covers() != exhaustive.WholeRuns && x.Method != exhaustive.Coupled && x.Method != exhaustive.Sampled
	a.require(x.EmptyRanges == 0 || x.EmptyRanges > 0 && namesNodes, "it cannot have %d empty ranges", x.EmptyRanges)
	a.require(x.Slack == nil || x.Cases > 0 && (*x.Slack < 0 || (*x.Slack == 0) == (x.Tight > 0)), "its slack does not fit its %d tight cases", x.Tight)
	a.require(x.Probability == nil || x.Claim == exhaustive.Lemma6.Name() && x.Probability.Sign() >= 0 && x.Probability.Cmp(big.NewRat(1, 1)) <= 0,
		"it cannot have the probability that it names")

	against := func(contradicted bool, evidence string) {
		a.require(!contradicted, "the verdict is %q, but %s", x.Verdict, evidence)
	}
	violated, byLaws := x.Verdict == exhaustive.Violated, x.Method == exhaustive.Distributions
	against(!violated && x.Counterexample != nil, "there is a counterexample")
	against(!violated && x.Slack != nil && *x.Slack < 0, "the slack is negative")
	switch x.Verdict {
	case exhaustive.Holds:
		against(x.Cases == 0, "no case was checked")
		against(x.Method == exhaustive.Sampled, "samples prove nothing")
		against(byLaws && x.Note != "", "its note tells of a violation or a limit")
		against(!byLaws && x.States == 0, "no state was explored")
	case exhaustive.Vacuous:
		against(x.Cases > 0 || x.Method == exhaustive.Sampled, "there are cases")
		against(x.Note != "" && !(UsesTies(x.Claim) && x.R == 1), "its note tells of a limit")
	case exhaustive.Violated:
		against(!byLaws && x.Counterexample == nil, "there is no counterexample")
		against(byLaws && x.Note == "", "no note says in which round")
		against(x.Cases == x.Tight && x.Method != exhaustive.Sampled, "no case fails")
	case exhaustive.Incomplete:
		against(x.Note == "", "no note says why")
	}
	return a.err
}

// confirm plays the result's counterexample, if it has one, on the reference.
func confirm(x *exhaustive.Result) error {
	saved := x.Counterexample
	if saved == nil {
		return nil
	}
	p := x.Params
	if UsesTies(x.Claim) { // the delay is the rival's
		p.Delay = 0
	}
	if saved.Trace.Params != p || UsesTies(x.Claim) && saved.Rival != nil && saved.Rival.Delay != cmp.Or(x.Delay, x.N) {
		return fmt.Errorf("its counterexample is a run of %v", saved.Trace.Params)
	}
	replayed := Counterexample{x.Claim, x.TightenedBy, true, *saved}
	if err := replayed.replay(); err != nil {
		return err
	}
	switch {
	case !replayed.Violated:
		return errors.New("the reference does not confirm its counterexample")
	case x.Slack != nil && replayed.Node >= 0 && replayed.Informed >= 0 && *x.Slack > replayed.Deadline-replayed.Informed:
		return fmt.Errorf("its slack is %d, but its counterexample is %d late", *x.Slack, replayed.Informed-replayed.Deadline)
	}
	saved.Finding = replayed.Finding // the words may differ between releases
	return agree("counterexample", saved, replayed.Counterexample)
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

// Status follows from [CheckReport.Overall].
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
