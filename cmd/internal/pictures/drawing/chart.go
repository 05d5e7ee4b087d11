// Package drawing draws charts as SVG, PNG or PDF. A chart is plain data, and
// this package knows nothing of what it means.
package drawing

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// A Chart is a grid of panels under a title, with one legend and notes below.
// All its text is typeset: a lone n, R, T, t, h or ε is a variable, and the
// characters of [Power] and ₂ are raised or lowered. Titles, notes and the labels of
// series may hold any text, and a character that a format lacks is written as its code point.
type Chart struct {
	Title, Subtitle string
	Panels          []Panel
	Columns         int
	// Network, unless nil, is drawn in place of panels.
	Network *Network
	// Shared gives axes of one label the same range in all panels.
	Shared bool
	Notes  []string
}

// Note appends those of the notes that are not empty.
func (c *Chart) Note(notes ...string) {
	for _, note := range notes {
		if note != "" {
			c.Notes = append(c.Notes, note)
		}
	}
}

// A Panel is a pair of axes. Its series are drawn in order.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// A Series is points that are drawn alike. Series of one label are one entry of
// the legend, and those without a label have none.
type Series struct {
	Label  string
	Kind   Kind
	Colour Colour
	Shape  Shape
	// Dash selects a pattern for lines, and 0 is solid.
	Dash   int
	Points []Point
	// lift is the height of a Foot above the axis, as each has a row of its own.
	lift vg.Length
}

// A Kind is a way to draw points.
type Kind int

// The kinds. A Y that is NaN breaks a line.
const (
	Curve Kind = iota // a line, with as many markers as have room
	Line              // a line alone, or a short stroke through a single point
	Marks             // a marker at each point
	Ring              // a large ring around each point
	Bars              // a bar up to each point
	Area              // the polygon of the points, in a pale colour
	Rule              // a line across the panel, at whichever of X and Y is not NaN
	Foot              // a marker just above the x axis, for a value that is missing

	// These are for a [Network].

	Link    // a thin line between each two points
	Arrow   // an arrow from the first of each two points to the disc at the second
	Chevron // an open arrowhead halfway between each two points
	Disc    // a node at each point
)

// A Point has an error bar from Low to High if they differ. Open hollows its marker.
type Point struct {
	X, Y, Low, High float64
	Open            bool
}

// Gap breaks a line.
var Gap = Point{X: math.NaN(), Y: math.NaN()}

// drawn reports whether the point leaves a mark in a series of this kind.
func (k Kind) drawn(p Point) bool {
	if k == Rule || k == Foot {
		return finite(p.X) || finite(p.Y)
	}
	return finite(p.X) && finite(p.Y)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Legend returns a series for each label that is drawn, with its visible points in
// all panels. Bare lines come last.
func (c *Chart) Legend() (entries []Series) {
	var all []Series
	for _, panel := range c.Panels {
		all = append(all, panel.Series...)
	}
	if c.Network != nil {
		all = append(all, c.Network.Series...)
	}
	for _, s := range all {
		s.Points = slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !s.Kind.drawn(p) })
		if i := slices.IndexFunc(entries, func(e Series) bool { return e.Label == s.Label }); i >= 0 {
			entries[i].Points = append(entries[i].Points, s.Points...)
		} else if s.Label != "" && len(s.Points) > 0 {
			entries = append(entries, s)
		}
	}
	bare := map[Kind]int{Line: 1, Rule: 1}
	slices.SortStableFunc(entries, func(a, b Series) int { return bare[a.Kind] - bare[b.Kind] })
	return entries
}
