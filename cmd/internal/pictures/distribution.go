package pictures

import (
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

var roundAxis = drawing.Axis{Label: "round t", Scale: drawing.Whole}

// faint is the probability that no bar would show.
const faint = 1e-4

// pointsOf returns a point for each row of a law.
func pointsOf(law []document.ExactRow, open bool, y func(document.ExactRow) float64) (points []drawing.Point) {
	for _, row := range law {
		points = append(points, drawing.Point{X: float64(row.T), Y: y(row), Open: open})
	}
	return points
}

func mass(row document.ExactRow) float64 { return row.P.Float() }

// rangeOf returns the points of the least and the greatest P(T ≤ t), which y may transform.
func rangeOf(c cell, y func(x document.Number, fraction string) float64) (least, greatest []drawing.Point) {
	for _, row := range c.cdfRange {
		least = append(least, drawing.Point{X: float64(row.T), Y: y(row.Least, row.LeastFraction)})
		greatest = append(greatest, drawing.Point{X: float64(row.T), Y: y(row.Greatest, row.GreatestFraction)})
	}
	return least, greatest
}

// bulk returns the rows of a law without its faint ends, and the probability of the later rounds.
func bulk(law []document.ExactRow) ([]document.ExactRow, document.Number) {
	peak := math.Inf(-1)
	for _, row := range law {
		peak = max(peak, log10(row.P))
	}
	shows := func(row document.ExactRow) bool { return log10(row.P) >= peak+math.Log10(faint) }
	for len(law) > 0 && !shows(law[len(law)-1]) {
		law = law[:len(law)-1]
	}
	if len(law) == 0 {
		return nil, ""
	}
	return law[slices.IndexFunc(law, shows):], law[len(law)-1].Survival
}

// rules returns the formulas for T as vertical lines.
func rules(c cell) (layers []layer) {
	for _, f := range bounds(c) {
		l := curve(boundLabel(f), drawing.Point{X: f.Value.Float(), Y: math.NaN()})
		l.Kind = drawing.Rule
		layers = append(layers, l)
	}
	return layers
}

// distribution draws the law of T in the only cell.
func (f figure) distribution() *drawing.Chart {
	c := f.cells[0]
	law := c.law
	var later document.Number
	if c.runs == 0 {
		law, later = bulk(law)
	}
	chart := f.chart(f.approximate("Distribution of the broadcast time T"), rounds, f.lawViews(c, law)...)
	chart.Note(when(len(law) < len(c.law), "Rounds too unlikely to show are left out."))
	if later.Positive() && !c.Never.Positive() {
		last := law[len(law)-1].T
		relation := document.Relation(probability(later.BelowOne(), 3))
		chart.Note(fmt.Sprintf("P(T > %d) %s.", last, relation))
	}
	chart = f.explainNever(chart, when(law != nil, " The bars leave this out."))
	return f.explainBounds(chart, "")
}

// lawViews shows the rows of c's law as bars. Under --ties any it shows the
// extremes of P(T ≤ t), and beside them their difference.
func (f figure) lawViews(c cell, law []document.ExactRow) []view {
	axis := drawing.Axis{Label: "P(T = t)"}
	label := c.source() + " law"
	if c.runs > 0 {
		axis.Label = "share of the runs with T = t"
		label = "sample"
	}
	bars := curve(label, pointsOf(law, false, mass)...)
	bars.Kind = drawing.Bars
	layers := []layer{bars}

	var more []view
	if c.cdfRange != nil {
		least, greatest := rangeOf(c, func(x document.Number, _ string) float64 { return x.Float() })
		axis.Label = "P(T ≤ t)"
		layers = extremes("probability", "", least, greatest)
		difference := func(cell, string) []layer { return spread("", least, slices.Clone(greatest)) }
		more = []view{{roundAxis, spreadAxis, difference}}
	}

	name, other := c.beside(f.job)
	other, _ = bulk(other)
	layers = append(layers, inBlack(name, drawing.Marks, pointsOf(other, false, mass)))
	draw := func(cell, string) []layer { return append(layers, rules(c)...) }
	return append([]view{{roundAxis, axis, draw}}, more...)
}

// inBlack returns the layer of a law that stands beside a sample.
func inBlack(label string, kind drawing.Kind, points []drawing.Point) layer {
	return layer{Series: drawing.Series{Label: label, Kind: kind, Colour: drawing.Black, Points: points}}
}

// explainNever says how likely it is that there is no T.
func (f figure) explainNever(chart *drawing.Chart, more string) *drawing.Chart {
	if c := f.cells[0]; len(f.cells) == 1 && c.Never.Positive() {
		note := "The goal is never reached with probability " + probability(c.Never, 3) + "."
		if c.runs > 0 {
			note = fmt.Sprintf("The goal is never reached in %.0f of the %d runs.", c.Never.Float()*float64(c.runs), c.runs)
		}
		chart.Note(note + more +
			when(c.Residue != "", " The mean share of the live nodes that are never informed is ", probability(c.Residue, 3), "."))
		if c.law == nil && c.Curve == nil && c.final == nil {
			chart.Panels[0].Title = "No run reaches the goal"
			chart.Note(coverageHint)
		}
	} else if f.any(func(c cell) bool { return c.Never.Positive() }) {
		chart.Note("Some runs never reach the goal." + more)
	}
	return chart
}
