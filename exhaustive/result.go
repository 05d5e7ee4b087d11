package exhaustive

import (
	"fmt"
	"math/big"
	"strings"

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
	// Incomplete: a limit ended the check, it could only sample, or some runs
	// have no end.
	Incomplete Verdict = "incomplete"
)

// A Method is the way in which a verdict was reached.
type Method string

// The methods.
const (
	Reduced       Method = "reduced"       // all runs, on packed states
	Symmetric     Method = "symmetric"     // all runs, up to the symmetries that the definition declares
	Unreduced     Method = "unreduced"     // all runs, on the reference
	Coupled       Method = "coupled"       // all pairs of runs on the same picks
	Sampled       Method = "sampled"       // some pairs of runs on the same picks
	Distributions Method = "distributions" // two exact distributions, in fractions
	Counts        Method = "counts"        // all runs of a machine, on the numbers of nodes in each state
	OneRun        Method = "one-run"       // the run given to [Claim.Audit]
)

// Rounds says which part of each run a claim speaks of.
type Rounds string

// The parts. T is the round that informs the last node.
const (
	BeforeLastRound  Rounds = "0..T-1"     // hypotheses after these rounds; their conclusions reach further
	ThroughLastRound Rounds = "0..T"       // the states after these rounds
	WholeRuns        Rounds = "whole runs" // T, and the calls until all nodes stop
	EveryRound       Rounds = "0..end"     // a machine's censuses, past T too, until no state can change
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
	// Covers is that of the claim. The note of an [Incomplete] result says how
	// much of it was checked.
	Covers Rounds `json:"covers,omitempty"`
	// Cases counts how often the hypothesis held, and Tight how often the
	// bound was then met exactly. States counts what was explored. All three
	// depend on the method, which decides which states count as one.
	Cases  int64 `json:"cases"`
	Tight  int64 `json:"tight"`
	States int64 `json:"states"`
	// EmptyRanges counts how often the rule gave [Expect.Informed] a range without
	// nodes, and so expected nothing. That may be meant, or be a mistake that lets
	// a false claim hold. The count depends on the method as Cases does, but for
	// a finished check, whether it is 0 does not.
	EmptyRanges int64 `json:"empty_ranges,omitzero"`
	// Slack is the worst case: the least margin by which a bound was kept. It
	// is negative for a violation. It is nil if no case had a bound, if a bound
	// is missed for ever, if only cases without a bound fail, or if not all runs
	// were followed to their ends.
	Slack *int `json:"slack,omitempty"`
	// Probability is set for [Lemma6] without crashes. It is the probability that
	// its hypothesis holds after round 2, which is what the paper estimates.
	Probability *big.Rat `json:"probability,omitempty"`
	// Note says what cut the check short, or what else qualifies the verdict.
	Note           string          `json:"note,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
}

// String gives the verdict and its evidence in a line, as in "lemma7 holds for
// reversing, n=7, R=1, ties any (reduced, rounds 0..T-1): 5 cases, 1 tight, slack 0".
func (r Result) String() string {
	var b strings.Builder
	add := func(when bool, format string, args ...any) {
		if when {
			fmt.Fprintf(&b, format, args...)
		}
	}
	b.WriteString(r.Claim)
	add(r.TightenedBy != 0, " tightened by %d", r.TightenedBy)
	add(r.Verdict != Holds, " is")
	add(true, " %s for %v (%s", r.Verdict, r.Params, r.Method)
	add(r.Covers == WholeRuns, ", %s", r.Covers)
	add(r.Covers != WholeRuns && r.Covers != "", ", rounds %s", r.Covers)
	add(true, "): %d case", r.Cases)
	add(r.Cases != 1, "s")
	if r.Slack != nil {
		add(true, ", %d tight, slack %d", r.Tight, *r.Slack)
	}
	add(r.EmptyRanges == 1, ", 1 empty range that expects nothing")
	add(r.EmptyRanges > 1, ", %d empty ranges that expect nothing", r.EmptyRanges)
	add(r.Probability != nil, ", probability %v", r.Probability)
	if r.Counterexample != nil {
		add(true, "; %s", r.Counterexample.Finding)
	}
	add(r.Note != "", "; %s", r.Note)
	return b.String()
}

// A Counterexample is a run in which a claim fails. Unless the result's note
// says otherwise, no run with the same parameters fails in an earlier round.
type Counterexample struct {
	// Trace goes on past the broadcast time if the claim counts the messages of a
	// user's protocol, or if a census fails only then.
	Trace model.Trace `json:"trace"`
	// Rival is the other run on the same picks, if the claim compares two.
	Rival *model.Trace `json:"rival,omitempty"`
	// The hypothesis holds after round Round, as seen from node Origin.
	Round  int `json:"round"`
	Origin int `json:"origin"`
	// Node should be informed by round Deadline, but is so only in round
	// Informed, which is −1 if the trace never informs it. If the conclusion is
	// about no node, Node is −1 and the other two are the round in which it fails.
	Node     int `json:"node"`
	Deadline int `json:"deadline"`
	Informed int `json:"informed"`
	// Finding says what goes wrong, in words.
	Finding string `json:"finding"`
}

// result returns the verdict that a finding gives, once the reference has
// confirmed its witness.
func (c Claim) result(p model.Params, method Method, f search.Finding) (Result, error) {
	if f.Bug != nil {
		return Result{}, c.bugError(f.Bug)
	}
	r := Result{
		Claim: c.name, TightenedBy: c.margin, Params: p, Verdict: Holds, Method: method, Covers: c.Covers(),
		Cases: f.Cases, Tight: f.Tight, States: f.States, EmptyRanges: f.EmptyRanges, Note: f.Note,
	}
	failsWithoutBound := f.Violated && f.Slack >= 0
	if f.Bounded && !f.Endless && !failsWithoutBound {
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

// bugError completes the error of a rule.
func (c Claim) bugError(bug error) error {
	return fmt.Errorf("the claim %s has a bug: %w", c.name, bug)
}
