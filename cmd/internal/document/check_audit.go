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

func (r CheckReport) validate(d *Document) error {
	j := &d.Job
	if err := validateClaims(j, d.Format); err != nil {
		return err
	}
	name := func(x *exhaustive.Result) row { return row{x.Params, x.Claim} }
	check := func(x *exhaustive.Result) error { return cmp.Or(validateVerdict(j, x), confirm(x)) }
	return validateRows(j, r, checkRows(j, d.Shard), name, check)
}

// precedesMachine reports whether the claim can only have been checked while the name
// of a program's machine stood for a Definition. Such results stay readable.
func precedesMachine(claim exhaustive.Claim, p model.Protocol) bool {
	aboutCensus := claim.Covers() == exhaustive.EveryRound
	return p.IsMachine() && !p.BuiltIn() && !aboutCensus
}

// validateClaims checks that the job names claims about its protocol, each by its own name.
func validateClaims(j *Job, format int) error {
	if len(j.Claims) == 0 || j.Protocol == "" {
		return errors.New("its parameters name no claim or no protocol")
	}
	for _, name := range j.Claims {
		if err := checkClaimsNamesake(name, format); err != nil {
			return err
		}
		claim, err := ClaimNamed(name)
		if err != nil {
			return err
		}
		applies := claim.AppliesTo(j.Protocol) || precedesMachine(claim, j.Protocol)
		if claim.Name() != name || !applies {
			return fmt.Errorf("there is no claim %.60q about %s", name, j.Protocol)
		}
	}
	return nil
}

// checkRows names the results that a shard of the job must have.
func checkRows(j *Job, shard Shard) (rows []row) {
	for _, cell := range ShareOf(shard, j.Cells()) {
		for _, claim := range j.Claims {
			next := row{cell, claim}
			if !UsesTies(claim) && j.Protocol.Uses(model.SettingTies) {
				next.Ties = model.AnyTies
			}
			rows = append(rows, next)
		}
	}
	return rows
}

// validateVerdict checks that the verdict is the one that the evidence beside it earns.
func validateVerdict(j *Job, x *exhaustive.Result) error {
	claim, err := ClaimNamed(x.Claim)
	if err != nil {
		return err
	}
	var a audit
	a.checkedAsAsked(j, claim, x)
	a.evidence(claim, x)
	a.verdict(x)
	return a.err
}

// waysToCheck returns the methods by which the job may have checked the claim of
// x, and by how much it tightens that claim.
func waysToCheck(j *Job, claim exhaustive.Claim, x *exhaustive.Result) (methods []exhaustive.Method, tightened int) {
	switch x.Claim {
	case exhaustive.Corollary8.Name():
		return []exhaustive.Method{exhaustive.Distributions}, 0
	case exhaustive.Corollary8PerRun.Name(), exhaustive.Observation1.Name():
		return []exhaustive.Method{exhaustive.Coupled, exhaustive.Sampled}, 0
	}
	if claim.Covers() == exhaustive.EveryRound {
		return []exhaustive.Method{exhaustive.Counts}, j.Tighten
	}
	methods = []exhaustive.Method{exhaustive.Unreduced}
	if j.Unreduced {
		return methods, j.Tighten
	}
	if !x.Protocol.IsMachine() {
		methods = append(methods, exhaustive.Symmetric)
	}
	if x.Protocol.BuiltIn() && x.Crashed == 0 {
		methods = append(methods, exhaustive.Reduced)
	}
	return methods, j.Tighten
}

// checkedAsAsked checks what x says of how it came about.
func (a *audit) checkedAsAsked(j *Job, claim exhaustive.Claim, x *exhaustive.Result) {
	methods, tightened := waysToCheck(j, claim, x)
	a.require(x.Covers == "" || x.Covers == claim.Covers(),
		"it covers the rounds %.40q, but the claim covers %q", x.Covers, claim.Covers())
	a.require(slices.Contains(Verdicts, x.Verdict), "%.40q is not a verdict", x.Verdict)
	a.require(slices.Contains(methods, x.Method), "the claim is not checked by the method %.40q", x.Method)
	refusal := exhaustive.Feasible(x.Params, []exhaustive.Claim{claim}, exhaustive.Options{Unreduced: j.Unreduced})
	a.require(refusal == nil || precedesMachine(claim, x.Protocol), "no check gives it: %v", refusal)
	a.require(x.Crashed == 0 || claim.TakesCrashes(), "the claim is not checked with crashed nodes")
	a.require(x.TightenedBy == tightened, "it is tightened by %d, but its parameters call for %d", x.TightenedBy, tightened)
}

// evidence checks that the counts, the slack and the probability fit each other and the claim.
func (a *audit) evidence(claim exhaustive.Claim, x *exhaustive.Result) {
	a.require(x.Tight >= 0 && x.Tight <= x.Cases && x.States >= 0,
		"it cannot have %d cases, %d of them tight, in %d states", x.Cases, x.Tight, x.States)
	if x.EmptyRanges != 0 {
		comparesRuns := x.Method == exhaustive.Coupled || x.Method == exhaustive.Sampled
		namesNodes := claim.Covers() != exhaustive.WholeRuns && !comparesRuns && x.Method != exhaustive.Counts
		a.require(x.EmptyRanges > 0 && namesNodes, "it cannot have %d empty ranges", x.EmptyRanges)
	}
	if x.Slack != nil {
		// The slack is the least of any case, and a tight case has none.
		fitsTight := *x.Slack < 0 || (*x.Slack == 0) == (x.Tight > 0)
		a.require(x.Cases > 0 && fitsTight, "its slack does not fit its %d tight cases", x.Tight)
	}
	if p := x.Probability; p != nil {
		inRange := p.Sign() >= 0 && p.Cmp(big.NewRat(1, 1)) <= 0
		a.require(x.Claim == exhaustive.Lemma6.Name() && x.Crashed == 0 && inRange, "it cannot have the probability that it names")
	}
}

// verdict checks that nothing in x speaks against its verdict.
func (a *audit) verdict(x *exhaustive.Result) {
	against := func(contradicted bool, evidence string) {
		a.require(!contradicted, "the verdict is %q, but %s", x.Verdict, evidence)
	}
	violated := x.Verdict == exhaustive.Violated
	sampled := x.Method == exhaustive.Sampled
	// A comparison of laws has no states and no runs, so its note is its evidence.
	byLaws := x.Method == exhaustive.Distributions

	against(!violated && x.Counterexample != nil, "there is a counterexample")
	against(!violated && x.Slack != nil && *x.Slack < 0, "the slack is negative")
	switch x.Verdict {
	case exhaustive.Holds:
		against(x.Cases == 0, "no case was checked")
		against(sampled, "samples prove nothing")
		against(byLaws && x.Note != "", "its note tells of a violation or a limit")
		against(!byLaws && x.States == 0, "no state was explored")
	case exhaustive.Vacuous:
		against(x.Cases > 0 || sampled, "there are cases")
		noteSaysWhy := UsesTies(x.Claim) && x.R == 1 // Corollary 8 has no case with one trial
		against(x.Note != "" && !noteSaysWhy, "its note tells of a limit")
	case exhaustive.Violated:
		against(!byLaws && x.Counterexample == nil, "there is no counterexample")
		against(byLaws && x.Note == "", "no note says in which round")
		against(x.Cases == x.Tight && !sampled, "no case fails")
	case exhaustive.Incomplete:
		against(x.Note == "", "no note says why")
	}
}

// confirm plays the result's counterexample, if it has one, on the reference.
func confirm(x *exhaustive.Result) error {
	saved := x.Counterexample
	if saved == nil {
		return nil
	}
	if !isRunOf(saved, x) {
		return fmt.Errorf("its counterexample is a run of %v", saved.Trace.Params)
	}
	replayed := counterexampleOf(x)
	if err := replayed.replay(); err != nil {
		return err
	}
	if !replayed.Violated {
		return errors.New("the reference does not confirm its counterexample")
	}
	// The slack is the least of any case, so also at most that of this one.
	showsLateNode := replayed.Node >= 0 && replayed.Informed >= 0
	late := replayed.Informed - replayed.Deadline
	if x.Slack != nil && showsLateNode && *x.Slack > -late {
		return fmt.Errorf("its slack is %d, but its counterexample is %d late", *x.Slack, late)
	}
	saved.Finding = replayed.Finding // the words may differ between releases
	return agree("counterexample", saved, replayed.Counterexample)
}

// isRunOf reports whether the counterexample has the parameters of the result.
func isRunOf(saved *exhaustive.Counterexample, x *exhaustive.Result) bool {
	p := x.Params
	if UsesTies(x.Claim) { // the delay is the rival's
		p.Delay = 0
		if saved.Rival != nil && saved.Rival.Delay != cmp.Or(x.Delay, x.N) {
			return false
		}
	}
	return saved.Trace.Params == p
}
