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
	legend := layOutRing(p, new(document.Job), x.Trace, marksOf(x))
	if x.Rival != nil {
		p.Paragraph("The rival run, in which each node has the same picks:")
		layOutRing(p, new(document.Job), *x.Rival, ringMarks{})
	}
	p.Paragraph(legend...)
}

// marksOf points out the deadline that a node misses, or else the round in which the
// claim fails. For a claim about whole runs they ask for the whole run.
func marksOf(x document.Counterexample) ringMarks {
	if x.FailsInRound() {
		return ringMarks{node: -1, deadline: x.Deadline, notes: map[int][]string{x.Deadline: {"the claim fails"}}}
	}
	if !x.Violated || x.Node < 0 {
		return ringMarks{node: -1, wholeRun: x.AboutWholeRun()}
	}
	notes := map[int][]string{}
	note := func(round int, format string, args ...any) {
		notes[round] = append(notes[round], fmt.Sprintf(format, args...))
	}
	note(x.Deadline, "deadline for node %d", x.Node)
	if x.Informed >= 0 {
		note(x.Informed, "node %d is informed, %d late", x.Node, x.Informed-x.Deadline)
	}
	if x.Rival == nil {
		note(x.Round, "hypothesis at node %d", x.Origin)
	}
	return ringMarks{node: x.Node, deadline: x.Deadline, notes: notes}
}
