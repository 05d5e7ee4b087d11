package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// A checkReport has a result for each R, n and claim, in that order.
type checkReport []exhaustive.Result

// verdicts are in the order in which they decide the overall one.
var verdicts = []exhaustive.Verdict{exhaustive.Violated, exhaustive.Incomplete, exhaustive.Holds, exhaustive.Vacuous}

func (r *checkReport) validate() error {
	for _, result := range *r {
		if !slices.Contains(verdicts, result.Verdict) {
			return fmt.Errorf("%q is not a verdict", result.Verdict)
		}
		if err := result.Validate(); err != nil {
			return err
		}
	}
	for _, saved := range r.counterexamples() {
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

func (r *checkReport) overall() exhaustive.Verdict {
	for _, verdict := range verdicts {
		if slices.ContainsFunc(*r, func(result exhaustive.Result) bool { return result.Verdict == verdict }) {
			return verdict
		}
	}
	return exhaustive.Vacuous
}

func (r *checkReport) code() exitCode {
	return map[exhaustive.Verdict]exitCode{exhaustive.Violated: exitViolated, exhaustive.Incomplete: exitIncomplete}[r.overall()]
}

// counterexamples returns the one with the smallest n for each claim and R, the
// smallest and shortest first.
func (r *checkReport) counterexamples() (shown counterexampleReport) {
	for _, result := range *r {
		known := func(x counterexample) bool { return x.Claim == result.Claim && x.Trace.R == result.R }
		if result.Counterexample != nil && !slices.ContainsFunc(shown, known) {
			shown = append(shown, counterexample{result.Claim, result.TightenedBy, true, *result.Counterexample})
		}
	}
	slices.SortStableFunc(shown, func(a, b counterexample) int { return cmp.Or(a.Trace.N-b.Trace.N, a.Deadline-b.Deadline) })
	return shown
}

func (r *checkReport) layOut(p *page.Page, j *job) {
	title := fmt.Sprintf("%s, timing %s, every call order", j.Protocol, j.Timing)
	if slices.ContainsFunc(j.Claims, usesTies) {
		delay := "an endless delay"
		if j.Delay != 0 {
			delay = fmt.Sprintf("delay %d", j.Delay)
		}
		title += fmt.Sprintf("; for corollary8, ties %s and %s", j.Ties, delay)
	} else if j.Delay != 0 {
		title += fmt.Sprintf(", delay %d", j.Delay)
	}
	table := p.Table(title, "<claim", "R", "n", "<verdict", "cases", "tight", "slack", "states", "<method", "<note")
	byClaim, counts := slices.Clone(*r), map[exhaustive.Verdict]int{}
	slices.SortStableFunc(byClaim, func(a, b exhaustive.Result) int {
		return slices.Index(j.Claims, a.Claim) - slices.Index(j.Claims, b.Claim)
	})
	for _, result := range byClaim {
		counts[result.Verdict]++
		table.Add(claimTitle(result.Claim, result.TightenedBy), result.R, result.N, result.Verdict,
			result.Cases, result.Tight, unlessNil(result.Slack), result.States, result.Method, noteOn(result))
	}
	p.Paragraph("cases met the hypothesis, tight ones met the bound exactly, and slack is the least margin.")
	for _, x := range r.counterexamples() {
		x.layOut(p)
	}
	var parts []string
	for _, verdict := range verdicts {
		if counts[verdict] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[verdict], verdict))
		}
	}
	p.Paragraph(fmt.Sprintf("Verdict: %s (rows: %s)", r.overall(), strings.Join(parts, ", ")))
}

func claimTitle(name string, tightenedBy int) string {
	if tightenedBy == 0 {
		return name
	}
	return fmt.Sprintf("%s tightened by %d", name, tightenedBy)
}

func noteOn(r exhaustive.Result) string {
	if r.Probability != nil {
		return "P(hypothesis after round 2) = " + r.Probability.RatString()
	}
	return r.Note
}

func (r *checkReport) records() *page.Table {
	t := &page.Table{Headings: paramHeadings("claim", "tightened_by", "verdict", "cases", "tight", "slack", "states", "method", "note")}
	for _, x := range *r {
		t.Add(paramCells(x.Params, x.Claim, x.TightenedBy, x.Verdict, x.Cases, x.Tight, unlessNil(x.Slack), x.States, x.Method, noteOn(x))...)
	}
	return t
}
