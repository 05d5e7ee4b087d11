package document

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func (r CheckReport) validate(d *Document) error {
	if len(d.Job.Claims) == 0 || d.Job.Protocol == "" {
		return errors.New("its parameters name no claim or no protocol")
	}
	for _, name := range d.Job.Claims {
		_, err := ClaimNamed(name)
		if err := cmp.Or(checkClaimsNamesake(name, d.Format), err); err != nil {
			return err
		}
	}
	name := func(x *exhaustive.Result) row { return row{x.Params, x.Claim} }
	return auditRows(d, r, checkRows(&d.Job, d.Shard), name, auditCheck)
}

// precedesMachine reports whether the claim can only have been checked while the name
// of a program's machine stood for a Definition. Such results stay readable.
func precedesMachine(claim exhaustive.Claim, p model.Protocol) bool {
	aboutCensus := claim.Covers() == exhaustive.EveryRound
	return p.IsMachine() && !p.BuiltIn() && !aboutCensus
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

// auditCheck checks that x is what the job asks for, and has the verdict that its evidence earns.
func auditCheck(x *exhaustive.Result, a *audit, d *Document) {
	claim, _ := ClaimNamed(x.Claim) // it is one of the job's
	a.require(x.Claim == claim.Name(), "its claim is called %s", claim.Name())
	a.require(allows(x.Covers, claim.Covers()), "it covers the rounds %.40q, but the claim covers %q", x.Covers, claim.Covers())
	refusal := exhaustive.Feasible(x.Params, []exhaustive.Claim{claim}, exhaustive.Options{Unreduced: d.Job.Unreduced})
	a.require(refusal == nil || precedesMachine(claim, x.Protocol), "no check gives it: %v", refusal)
	a.require(formatOf(x.Method, searchFormats) <= d.Format, "format %d has no method %.40q", d.Format, x.Method)
	tightened := d.Job.Tighten
	if UsesTies(x.Claim) || x.Claim == exhaustive.Observation1.Name() { // these have no deadline
		tightened = 0
	}
	a.require(x.TightenedBy == tightened, "it is tightened by %d, but its parameters call for %d", x.TightenedBy, tightened)
	a.evidence(x)
	a.verdict(x)
	if a.err == nil {
		a.err = confirm(x)
	}
}

// evidence checks that the counts, the slack and the probability are such.
func (a *audit) evidence(x *exhaustive.Result) {
	a.require(x.Tight >= 0 && x.Tight <= x.Cases && x.States >= 0 && x.EmptyRanges >= 0,
		"it cannot have %d cases, %d of them tight, and %d empty ranges in %d states", x.Cases, x.Tight, x.EmptyRanges, x.States)
	if x.Slack != nil {
		// The slack is the least of any case, and a tight case has none.
		fitsTight := *x.Slack < 0 || (*x.Slack == 0) == (x.Tight > 0)
		a.require(x.Cases > 0 && fitsTight, "its slack does not fit its %d tight cases", x.Tight)
	}
	if p := x.Probability; p != nil {
		a.require(p.Sign() >= 0 && p.Cmp(big.NewRat(1, 1)) <= 0, "its probability is not from 0 to 1")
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
	default:
		against(true, "there is no such verdict")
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
