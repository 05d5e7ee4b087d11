package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutTrace(p *page.Page, r document.TraceReport) {
	x := r[0]
	layOutRing(p, x.Trace, ringMarks{})
	summary := fmt.Sprintf("T = %d, with %d calls up to round T", x.Time, len(x.Calls))
	if x.Messages != nil {
		summary += fmt.Sprintf(" and %d messages in all", *x.Messages)
	}
	if x.Seed != nil {
		summary += fmt.Sprintf("; seed %d", *x.Seed)
	}
	p.Paragraph(ringLegend(ringMarks{}), summary+".")
}

func traceRecords(r document.TraceReport) *page.Table {
	t := &page.Table{Headings: []string{"round", "caller", "mode", "trial", "target", "success"}}
	for _, c := range r[0].Calls {
		t.Add(c.Round, c.Caller, c.Mode, c.Trial, c.Target, c.Success)
	}
	return t
}
