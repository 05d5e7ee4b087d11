// Package pictures draws documents.
package pictures

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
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
	return picture.Format(path)
}

// Options choose among the pictures of a document.
type Options struct {
	// LogTail asks for P(T > t) on a logarithmic scale.
	LogTail bool
}

// Draw returns the document's picture in a format that [Format] gives.
func Draw(d *document.Document, format string, opts Options) ([]byte, error) {
	if format == HTML {
		return viewer.Page(d)
	}
	drawn, err := draw(d)
	if err != nil {
		return nil, err
	}
	return drawn.Encode(format)
}

func draw(d *document.Document) (*picture.Picture, error) {
	switch r := d.Results.(type) {
	case *document.ExactReport:
		return drawExact(*r, &d.Job)
	case *document.CompareReport:
		return drawCompare(*r, &d.Job)
	case *document.TraceReport:
		return drawTrace(*r)
	case *document.CounterexampleReport:
		return drawCounterexample(*r)
	}
	return nil, fmt.Errorf("the results of %s have no picture", d.Command)
}
