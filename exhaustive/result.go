package exhaustive

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Verdict is the outcome of checking a claim.
type Verdict string

// The verdicts.
const (
	// Holds: there are cases, all were checked, and none fails.
	Holds Verdict = "holds"
	// Vacuous: everything was checked, and there is no case.
	Vacuous Verdict = "vacuous"
	// Violated: a case fails.
	Violated Verdict = "violated"
	// Incomplete: a limit ended the check, or it could only sample.
	Incomplete Verdict = "incomplete"
)

// A Method is the way in which a verdict was reached.
type Method string

// The methods.
const (
	Reduced       Method = "reduced"       // all runs, on packed states
	Unreduced     Method = "unreduced"     // all runs, on the reference
	Coupled       Method = "coupled"       // all pairs of runs on the same picks
	Sampled       Method = "sampled"       // some pairs of runs on the same picks
	Distributions Method = "distributions" // two exact distributions, in fractions
	OneRun        Method = "one-run"       // the run given to [Claim.Audit]
)

// A Result is the verdict on one claim for one n and R, with its evidence.
type Result struct {
	Claim string `json:"claim"`
	// TightenedBy is the argument of [Claim.Tightened].
	TightenedBy int `json:"tightened_by,omitzero"`
	// Params are as checked: Ties is AnyTies if all call orders were.
	model.Params
	Verdict Verdict `json:"verdict"`
	Method  Method  `json:"method"`
	// Cases counts how often the hypothesis held, and Tight how often the
	// bound was then met exactly. States counts what was explored. All three
	// depend on the method, which decides which states count as one.
	Cases  int64 `json:"cases"`
	Tight  int64 `json:"tight"`
	States int64 `json:"states"`
	// Slack is the worst case: the least margin by which a bound was kept. It
	// is negative for a violation, and nil if no case had a bound.
	Slack *int `json:"slack,omitempty"`
	// Probability is set for [Lemma6]. It is the probability that its
	// hypothesis holds after round 2, which is what the paper estimates.
	Probability *big.Rat `json:"probability,omitempty"`
	// Note says what cut the check short, or what else qualifies the verdict.
	Note           string          `json:"note,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
}

// A Counterexample is a run in which a claim fails. Unless the result's note
// says otherwise, no run with the same parameters fails in an earlier round.
type Counterexample struct {
	Trace model.Trace `json:"trace"`
	// Rival is the other run on the same picks, if the claim compares two.
	Rival *model.Trace `json:"rival,omitempty"`
	// The hypothesis holds after round Round, as seen from node Origin.
	Round  int `json:"round"`
	Origin int `json:"origin"`
	// Node should be informed by round Deadline, but is so only in round
	// Informed. If the conclusion is about no node, Node is −1 and the other
	// two are the round in which it fails.
	Node     int `json:"node"`
	Deadline int `json:"deadline"`
	Informed int `json:"informed"`
	// Finding says what goes wrong, in words.
	Finding string `json:"finding"`
}

// result returns the verdict that a finding gives, once the reference has
// confirmed its witness.
func (c Claim) result(p model.Params, method Method, f search.Finding) (Result, error) {
	r := Result{
		Claim: c.name, TightenedBy: c.margin, Params: p, Verdict: Holds, Method: method,
		Cases: f.Cases, Tight: f.Tight, States: f.States, Note: f.Note,
	}
	if f.Bounded {
		r.Slack = &f.Slack
	}
	switch {
	case f.Violated:
		r.Verdict = Violated
	case f.Unfinished:
		r.Verdict = Incomplete
	case f.Cases == 0:
		r.Verdict = Vacuous
	}
	var err error
	if f.Witness != nil {
		r.Counterexample, err = c.confirm(*f.Witness)
	}
	return r, err
}
