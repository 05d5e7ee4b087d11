// Package pictures draws documents.
package pictures

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/viewer"
)

// ErrNothingToDraw says that a document's kind has a picture, but that it holds no result for one.
var ErrNothingToDraw = errors.New("there is no finished result to plot")

// HTML is the format of the page on which a reader steps through a run. Only
// traces and counterexamples have one.
const HTML = "html"

// Format returns the format that the path's extension asks for.
func Format(path string) (string, error) {
	if strings.EqualFold(filepath.Ext(path), "."+HTML) {
		return HTML, nil
	}
	return drawing.Format(path)
}

// Options choose among the pictures of a document.
type Options struct {
	// LogTail asks for the tails of the law of T on a logarithmic scale.
	LogTail bool
	// Warn, if not nil, is told of characters that the format cannot show.
	Warn func(warning string)
}

// Draw returns the document's picture in a format that [Format] gives.
func Draw(d *document.Document, format string, opts Options) ([]byte, error) {
	if format == HTML {
		return viewer.Page(d)
	}
	chart, err := chartOf(d, opts)
	if err != nil {
		return nil, err
	}
	data, warning, err := chart.Encode(format)
	if warning != "" && opts.Warn != nil {
		opts.Warn(warning)
	}
	return data, err
}

func chartOf(d *document.Document, opts Options) (*drawing.Chart, error) {
	f := figure{job: &d.Job, cells: cellsOf(d.Results)}
	_, f.compared = d.Results.(*document.CompareReport)
	if opts.LogTail && (f.compared || f.cells == nil) {
		return nil, fmt.Errorf("the results of %s hold no law of T, so they have no tail to plot: use exact, simulate or limit", d.Command)
	}
	switch r := d.Results.(type) {
	case *document.TraceReport:
		return traceChart(&d.Job, (*r)[0].Trace)
	case *document.CounterexampleReport:
		return counterexampleChart(*r)
	case *document.CheckReport, *document.BoundsReport:
		return nil, fmt.Errorf("the results of %s have no picture", d.Command)
	}
	switch {
	case !f.any(func(c cell) bool { return !c.missing }):
		return nil, ErrNothingToDraw
	case opts.LogTail && !f.any(func(c cell) bool { return !c.missing && !c.untimed }):
		return nil, errors.New("there is no tail to plot, as T was not computed: use simulate")
	case opts.LogTail:
		return f.tails(), nil
	case f.any(func(c cell) bool { return c.Curve != nil }):
		return f.growth(), nil
	case f.showsCoverage():
		return f.coverage(), nil
	case len(f.cells) == 1 && !f.compared && !f.cells[0].untimed:
		return f.distribution(), nil
	}
	return f.means(), nil
}
