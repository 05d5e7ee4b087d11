package pictures

import (
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

// growth draws the share of the live nodes that are informed, and beside it the rest on a logarithmic scale.
func (f figure) growth() *drawing.Chart {
	informed := func(p document.CurvePoint, live int) float64 { return p.Informed.Float() / float64(live) }
	rest := func(p document.CurvePoint, live int) float64 { return log10Rest(p.Informed, p.Fraction, live) }
	chart := f.chart("Growth of the rumor", rounds,
		f.growthView(drawing.Axis{Label: "share informed"}, informed),
		f.growthView(drawing.Axis{Label: "share not informed", Scale: drawing.Log10}, rest))
	end := "A curve ends where it has levelled off."
	if f.any(func(c cell) bool { return document.CurveMayBeCut(c.Curve) }) {
		end = document.CutCurveNote
	}
	chart.Note(
		"Shares are means, and are of the live nodes.",
		end,
		"The log scale leaves out 0, and what is lost in rounding.")
	return f.explainNever(chart, "")
}

// growthView draws y along each cell's curve, until that has levelled off.
func (f figure) growthView(axis drawing.Axis, y func(p document.CurvePoint, live int) float64) view {
	draw := func(c cell, name string) []layer {
		l := curve(f.meanLabel(c, name))
		for _, p := range c.Curve {
			l.Points = append(l.Points, drawing.Point{X: float64(p.T), Y: y(p, c.Live()), Open: !c.exact()})
			toCome := c.Curve[len(c.Curve)-1].Informed.Float() - p.Informed.Float()
			if toCome < faint {
				break
			}
		}
		return []layer{l}
	}
	return view{roundAxis, axis, draw}
}
