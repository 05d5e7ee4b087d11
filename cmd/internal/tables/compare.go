package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func perNode(x document.CompareResult, total document.Number) string {
	if total == "" {
		return ""
	}
	return document.FloatNumber(total.Float() / float64(x.N)).Fixed(2)
}

func layOutCompare(p *page.Page, r document.CompareReport, j *document.Job) {
	t := p.Table("Means. Calls, picks and messages are for each node.",
		"n", "<protocol", "R", "rounds T", "±", "bound on T", "calls to T", "picks to T", "messages ≤", "<source")
	for _, x := range r {
		source := x.Source
		if x.Sampled() {
			source += fmt.Sprintf(", %d runs", x.Runs)
		}
		if x.Incomplete != "" {
			source += ", incomplete: " + x.Incomplete
		}
		t.Add(x.N, x.Protocol, unlessZero(x.R), x.Mean.Fixed(3), x.Interval.Margin().Fixed(3), valueText(x.UpperBound(analysis.Rounds)),
			perNode(x, x.Calls), perNode(x, x.Picks), perNode(x, x.UpperBound(analysis.Messages).Value), source)
	}
	t = p.Table("What reversing gains over hybrid", "n", "R", "<at equal", "hybrid's R", "rounds saved", "±", "of hybrid's T", "<source")
	for _, g := range r.Gains() {
		share := ""
		if g.Share != "" {
			share = fmt.Sprintf("%.1f%%", 100*g.Share.Float())
		}
		t.Add(g.N, g.R, g.Equal, g.HybridR, g.Saved.Fixed(3), g.Margin.Fixed(3), share, g.Source)
	}
	p.Paragraph(fmt.Sprintf("± is half the 95%% confidence interval; a sample whose runs all agree has none. The seed is %d.", j.Seed),
		"Self-calls are allowed, and ties are forward-first.", asymptoticNote(j))
	if r.Status() == document.Incomplete {
		p.Paragraph("Incomplete: a limit or an interruption cut some rows short.")
	}
}

func compareRecords(r document.CompareReport) *page.Table {
	t := &page.Table{Headings: []string{
		"protocol", "n", "r", "source", "runs", "mean", "margin_95", "mean_calls", "mean_picks", "rounds_bound", "messages_bound", "incomplete",
	}}
	for _, x := range r {
		t.Add(x.Protocol, x.N, unlessZero(x.R), x.Source, unlessZero(x.Runs), x.Mean, x.Interval.Margin(), x.Calls, x.Picks,
			x.UpperBound(analysis.Rounds).Value, x.UpperBound(analysis.Messages).Value, x.Incomplete)
	}
	return t
}
