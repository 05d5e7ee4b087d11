package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutCounterexamples(p *page.Page, r document.CounterexampleReport) {
	for _, x := range r {
		layOutCounterexample(p, x)
	}
	if r.Status() == document.Violated {
		p.Paragraph("Verdict: violated (the violation recurs)")
	} else {
		p.Paragraph("Verdict: no violation in this run")
	}
}

func layOutCounterexample(p *page.Page, x document.Counterexample) {
	heading := []string{"Run saved against " + document.ClaimTitle(x.Claim, x.TightenedBy)}
	if x.Violated {
		heading[0] = "Counterexample to " + document.ClaimTitle(x.Claim, x.TightenedBy)
	}
	if claim, err := document.ClaimNamed(x.Claim); err == nil {
		heading = append(heading, "Claim: "+claim.Statement()+".")
	}
	if x.Violated {
		heading = append(heading, "Here "+x.Finding+".")
	}
	p.Paragraph(heading...)
	var marks ringMarks
	if x.Violated && x.Node >= 0 {
		marks = ringMarks{x.Node, x.Deadline, map[int][]string{x.Deadline: {fmt.Sprintf("deadline for node %d", x.Node)}}}
		if x.Informed >= 0 {
			marks.notes[x.Informed] = append(marks.notes[x.Informed], fmt.Sprintf("node %d is informed, %d late", x.Node, x.Informed-x.Deadline))
		}
		if x.Rival == nil {
			marks.notes[x.Round] = append(marks.notes[x.Round], fmt.Sprintf("hypothesis at node %d", x.Origin))
		}
	}
	layOutRing(p, x.Trace, marks)
	if x.Rival != nil {
		p.Paragraph("The rival run, in which each node has the same picks:")
		layOutRing(p, *x.Rival, ringMarks{})
	}
	p.Paragraph(ringLegend(x.Trace.Params, marks)...)
}
