// Package pictures draws documents.
package pictures

import (
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
)

// ErrNothingToDraw says that a document's kind has a picture, but that it holds no result for one.
var ErrNothingToDraw = errors.New("there is no finished result to plot")

// Format returns the format that the path's extension asks for.
func Format(path string) (string, error) { return picture.Format(path) }

// Draw returns the document's picture in a format that [Format] gives.
func Draw(d *document.Document, format string) ([]byte, error) {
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
