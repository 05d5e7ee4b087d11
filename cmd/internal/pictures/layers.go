package pictures

import (
	"cmp"
	"math"

	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

// A view is a pair of axes, with what a cell adds to them. It is given the name of
// the cell among those of its panel, which is "" if it is alone.
type view struct {
	x, y drawing.Axis
	draw func(c cell, name string) []layer
}

// A layer is a series that is yet to get its look. Each hue has a colour and a
// marker of its own, and a layer without one keeps what it has.
type layer struct {
	drawing.Series
	hue string
}

// addTo appends the points to the panel's series of the same label, which it begins if need be.
func (l layer) addTo(panel *drawing.Panel, hues map[string]int) {
	if l.hue != "" {
		if _, ok := hues[l.hue]; !ok {
			hues[l.hue] = len(hues)
		}
		look := hues[l.hue] % drawing.Colours
		l.Colour = drawing.Colour(look)
		l.Shape = cmp.Or(l.Shape, drawing.Shape(look))
		if l.Kind == drawing.Line || l.Kind == drawing.Rule {
			l.Dash += look // it has no marker to tell it apart in grey
		}
	}
	for i, s := range panel.Series {
		if s.Label == l.Label && s.Colour == l.Colour {
			panel.Series[i].Points = append(s.Points, l.Points...)
			return
		}
	}
	panel.Series = append(panel.Series, l.Series)
}

// curve returns a layer with a hue of its own.
func curve(label string, points ...drawing.Point) layer {
	return layer{drawing.Series{Label: label, Points: points}, label}
}

// extremes returns the two curves of --ties any, whose markers point down and up.
func extremes(what, name string, least, greatest []drawing.Point) []layer {
	const shortDashes = 6
	low := curve(list("least "+what, name), least...)
	low.Shape = drawing.Down
	high := curve(list("greatest "+what, name), greatest...)
	high.Shape = drawing.Up
	high.Dash = shortDashes
	return []layer{low, high}
}

// spread returns the curve of the difference between those two, which can be too small to see.
func spread(name string, least, greatest []drawing.Point) []layer {
	for i := range greatest {
		greatest[i].Y = math.Round((greatest[i].Y-least[i].Y)/noise) * noise
	}
	l := curve(list("difference", name), greatest...)
	l.Shape = drawing.Square
	return []layer{l}
}

var spreadAxis = drawing.Axis{Label: "greatest − least"}
