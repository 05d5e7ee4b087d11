package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/exhaustive"
)

func layOutCheck(p *page.Page, r document.CheckReport, j *document.Job) {
	title := fmt.Sprintf("%s, timing %s, every call order", j.Protocol, j.Timing)
	if slices.ContainsFunc(j.Claims, document.UsesTies) {
		delay := "an endless delay"
		if j.Delay != 0 {
			delay = fmt.Sprintf("delay %d", j.Delay)
		}
		title += fmt.Sprintf("; for corollary8, ties %s and %s", j.Ties, delay)
	} else if j.Delay != 0 {
		title += fmt.Sprintf(", delay %d", j.Delay)
	}
	table := p.Table(title, "<claim", "R", "n", "<verdict", "cases", "tight", "slack", "states", "<method", "<note")
	byClaim, counts := slices.Clone(r), map[exhaustive.Verdict]int{}
	slices.SortStableFunc(byClaim, func(a, b exhaustive.Result) int {
		return slices.Index(j.Claims, a.Claim) - slices.Index(j.Claims, b.Claim)
	})
	for _, result := range byClaim {
		counts[result.Verdict]++
		table.Add(document.ClaimTitle(result.Claim, result.TightenedBy), result.R, result.N, result.Verdict,
			result.Cases, result.Tight, unlessNil(result.Slack), result.States, result.Method, noteOn(result))
	}
	p.Paragraph("cases met the hypothesis, tight ones met the bound exactly, and slack is the least margin.")
	for _, x := range r.Counterexamples() {
		layOutCounterexample(p, x)
	}
	var parts []string
	for _, verdict := range document.Verdicts {
		if counts[verdict] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[verdict], verdict))
		}
	}
	p.Paragraph(fmt.Sprintf("Verdict: %s (rows: %s)", r.Overall(), strings.Join(parts, ", ")))
}

func noteOn(r exhaustive.Result) string {
	if r.Probability != nil {
		return "P(hypothesis after round 2) = " + r.Probability.RatString()
	}
	return r.Note
}

func checkRecords(r document.CheckReport) *page.Table {
	t := &page.Table{Headings: paramHeadings("claim", "tightened_by", "verdict", "cases", "tight", "slack", "states", "method", "note")}
	for _, x := range r {
		t.Add(paramCells(x.Params, x.Claim, x.TightenedBy, x.Verdict, x.Cases, x.Tight, unlessNil(x.Slack), x.States, x.Method, noteOn(x))...)
	}
	return t
}
