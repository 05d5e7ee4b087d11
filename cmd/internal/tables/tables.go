// Package tables prints documents as text for a terminal, as LaTeX and as CSV.
package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// Options say how to print. Width and Summary are for a terminal.
type Options struct {
	// Width is the number of columns to fit, or 0 for no limit.
	Width int
	// Summary sums up a range of n in a line for each claim and R.
	Summary bool
	// Warn, if not nil, is told of characters that LaTeX cannot set.
	Warn func(warning string)
}

// Text returns the document for a terminal.
func Text(d *document.Document, opts Options) []byte { return layOut(d, opts.Summary).Text(opts.Width) }

// LaTeX returns the document for a paper.
func LaTeX(d *document.Document, opts Options) []byte {
	data, warning := layOut(d, false).LaTeX()
	if warning != "" && opts.Warn != nil {
		opts.Warn(warning)
	}
	return data
}

// layOut returns the document as a page for people.
func layOut(d *document.Document, summary bool) *page.Page {
	p, j := &page.Page{}, &d.Job
	if d.Shard.Count > 0 {
		p.Paragraph(fmt.Sprintf("This is shard %v of the job, not the whole of it.", d.Shard))
	}
	switch r := d.Results.(type) {
	case *document.CheckReport:
		layOutCheck(p, *r, j, summary)
	case *document.ExactReport:
		layOutExact(p, *r, j)
	case *document.LimitReport:
		layOutLimit(p, *r, j)
	case *document.BoundsReport:
		layOutBounds(p, *r, j)
	case *document.SimulateReport:
		layOutSimulate(p, *r, j)
	case *document.CompareReport:
		layOutCompare(p, *r, j)
	case *document.TraceReport:
		layOutTrace(p, *r, j)
	case *document.CounterexampleReport:
		layOutCounterexamples(p, *r)
	}
	layOutCoverage(p, d)
	return p
}
