package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutTrace(p *page.Page, r document.TraceReport, j *document.Job) {
	x := r[0]
	legend := layOutRing(p, j, x.Trace, ringMarks{})
	var summary string
	left := fmt.Sprintf("after round %d, with %d uninformed and %d calls", x.Time, x.Uninformed, len(x.Calls))
	switch {
	case x.T != nil:
		summary = fmt.Sprintf("T = %d, with %d calls up to round T", x.Time, len(x.Calls))
		if x.Messages != nil {
			summary += fmt.Sprintf(" and %d messages in all", *x.Messages)
		}
	case x.Cut != 0:
		summary = "The run is cut off " + left + " so far"
	case x.Protocol.IsMachine():
		summary = "The goal is never reached: no state can change " + left
		if x.Messages != nil && *x.Messages != len(x.Calls) {
			summary += fmt.Sprintf(", which count as %d messages", *x.Messages)
		}
	case x.Overlay() != "":
		summary = "The goal is never reached: no call can inform anyone " + left
	default:
		summary = "The goal is never reached: all nodes have stopped " + left
	}
	if x.Seed != nil {
		summary += fmt.Sprintf("; seed %d", *x.Seed)
	}
	p.Paragraph(append(legend, summary+".")...)
}
