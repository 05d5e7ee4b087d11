// Package tables prints documents as text for a terminal, as LaTeX and as CSV.
package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// Text returns the document for a terminal.
func Text(d *document.Document) []byte { return layOut(d).Text() }

// LaTeX returns the document for a paper.
func LaTeX(d *document.Document) []byte { return layOut(d).LaTeX() }

// layOut returns the document as a page for people.
func layOut(d *document.Document) *page.Page {
	p, j := &page.Page{}, &d.Job
	if d.Shard.Count > 0 {
		p.Paragraph(fmt.Sprintf("This is shard %v of the job, not the whole of it.", d.Shard))
	}
	switch r := d.Results.(type) {
	case *document.CheckReport:
		layOutCheck(p, *r, j)
	case *document.ExactReport:
		layOutExact(p, *r, j)
	case *document.BoundsReport:
		layOutBounds(p, *r, j)
	case *document.SimulateReport:
		layOutSimulate(p, *r, j)
	case *document.CompareReport:
		layOutCompare(p, *r, j)
	case *document.TraceReport:
		layOutTrace(p, *r)
	case *document.CounterexampleReport:
		layOutCounterexamples(p, *r)
	}
	return p
}

// CSV returns the results as one flat table.
func CSV(d *document.Document) ([]byte, error) {
	switch r := d.Results.(type) {
	case *document.CheckReport:
		return checkRecords(*r).CSV()
	case *document.ExactReport:
		return exactRecords(*r).CSV()
	case *document.BoundsReport:
		return boundsRecords(*r).CSV()
	case *document.SimulateReport:
		return simulateRecords(*r).CSV()
	case *document.CompareReport:
		return compareRecords(*r).CSV()
	case *document.TraceReport:
		return traceRecords(*r).CSV()
	case *document.CounterexampleReport:
		return counterexampleRecords(*r).CSV()
	}
	return nil, fmt.Errorf("the results of %s have no CSV", d.Command)
}
