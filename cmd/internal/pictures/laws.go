package pictures

import (
	"cmp"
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
	formulas, labels := bounds(c)
	for i, f := range formulas {
		l := curve(labels[i], drawing.Point{X: f.Value.Float(), Y: math.NaN()})
		l.Kind = drawing.Rule
		layers = append(layers, l)
	}
	return layers
}

// distribution draws the law of T in the only cell.
func (f figure) distribution() *drawing.Chart {
	c := f.cells[0]
	v := view{x: roundAxis, y: drawing.Axis{Label: cmp.Or(when(c.runs > 0, "share of the runs with T = t"), "P(T = t)")}}
	p := func(row document.ExactRow) float64 { return row.P.Float() }
	law, later := c.law, document.Number("")
	if c.runs == 0 {
		law, later = bulk(law)
	}
	bars := curve(cmp.Or(when(c.runs > 0, "sample"), c.source()+" law"), pointsOf(law, false, p)...)
	bars.Kind = drawing.Bars
	layers := []layer{bars}
	var more []view
	if c.cdfRange != nil {
		least, greatest := rangeOf(c, func(x document.Number, _ string) float64 { return x.Float() })
		v.y.Label, layers = "P(T ≤ t)", extremes("probability", "", least, greatest)
		more = []view{{roundAxis, spreadAxis, func(cell, string) []layer { return spread("", least, slices.Clone(greatest)) }}}
	}
	name, other := c.beside(f.job)
	other, _ = bulk(other)
	layers = append(layers, layer{Series: drawing.Series{Label: name, Kind: drawing.Marks, Colour: drawing.Black, Points: pointsOf(other, false, p)}})
	v.draw = func(cell, string) []layer { return append(layers, rules(c)...) }
	chart := f.chart(f.approximate("Distribution of the broadcast time T"), rounds, append([]view{v}, more...)...)
	if len(law) < len(c.law) {
		chart.Notes = append(chart.Notes, "Rounds too unlikely to show are left out.")
	}
	if positive(later) && !positive(c.Never) {
		chart.Notes = append(chart.Notes, fmt.Sprintf("P(T > %d) %s.", law[len(law)-1].T, document.Relation(probability(later.BelowOne(), 3))))
	}
	return f.explainBounds(f.explainNever(chart, when(law != nil, " The bars leave this out.")), "")
}

// explainNever says how likely it is that there is no T.
func (f figure) explainNever(chart *drawing.Chart, more string) *drawing.Chart {
	if c := f.cells[0]; len(f.cells) == 1 && positive(c.Never) {
		note := "The goal is never reached with probability " + probability(c.Never, 3) + "."
		if c.runs > 0 {
			note = fmt.Sprintf("The goal is never reached in %.0f of the %d runs.", c.Never.Float()*float64(c.runs), c.runs)
		}
		chart.Notes = append(chart.Notes, note+more+
			when(c.Residue != "", " The mean share of the live nodes that are never informed is ", probability(c.Residue, 3), "."))
		if c.law == nil && c.Curve == nil {
			chart.Panels[0].Title = "No run reaches the goal"
		}
	} else if f.any(func(c cell) bool { return positive(c.Never) }) {
		chart.Notes = append(chart.Notes, "Some runs never reach the goal."+more)
	}
	return chart
}

// tails draws P(T > t) on a logarithmic scale, and before it P(T ≤ t) if that too is ever faint.
func (f figure) tails() *drawing.Chart {
	label := func(c cell, name string) string { return cmp.Or(name, c.source()+" tail") }
	survival := func(row document.ExactRow) float64 { return log10(row.Survival) }
	tail := func(law []document.ExactRow, open bool) []drawing.Point {
		start := drawing.Point{Open: open} // the last round by which no run is done
		if len(law) == 0 {
			return []drawing.Point{start, {X: 1, Open: open}}
		} else if start.X = float64(law[0].T - 1); start.X < 0 {
			start = drawing.Gap
		}
		return append([]drawing.Point{start}, pointsOf(law, open, survival)...)
	}
	v := view{x: roundAxis, y: drawing.Axis{Label: "P(T > t)", Scale: drawing.Log10}, draw: func(c cell, name string) (layers []layer) {
		if c.missing {
			return nil
		}
		if layers = []layer{curve(label(c, name), tail(c.law, !c.exact())...)}; c.cdfRange != nil {
			greatest, least := rangeOf(c, func(x document.Number, fraction string) float64 { return log10Rest(x, fraction, 1) })
			layers = extremes("probability", name, least, greatest)
		}
		if len(f.cells) > 1 {
			return layers
		}
		if name, law := c.beside(f.job); law != nil { // as far as a sample could see, and a little further
			unseen := func(row document.ExactRow) bool { return row.Survival.Float()-c.Never.Float() < 0.01/float64(c.runs) }
			if end := slices.IndexFunc(law, unseen); end >= 0 {
				law = law[:end+1]
			}
			layers = append(layers, layer{Series: drawing.Series{Label: name, Kind: drawing.Line, Colour: drawing.Black, Points: tail(law, false)}})
		}
		return append(layers, rules(c)...)
	}}
	views, title := []view{v}, "Tail of the broadcast time T"
	if len(f.cells) <= drawing.Colours && f.any(func(c cell) bool { return len(c.law) > 0 && c.law[0].CDF.Float() < faint }) {
		early := view{roundAxis, drawing.Axis{Label: "P(T ≤ t)", Scale: drawing.Log10}, func(c cell, name string) []layer {
			end := slices.IndexFunc(c.law, func(row document.ExactRow) bool { return row.CDF.Float() >= (1-c.Never.Float())/2 })
			cdf := func(row document.ExactRow) float64 { return log10(row.CDF) }
			return []layer{curve(label(c, name), pointsOf(c.law[:cmp.Or(end+1, len(c.law))], !c.exact(), cdf)...)}
		}}
		views, title = []view{early, v}, "Tails of the broadcast time T"
	}
	chart := f.chart(f.approximate(title), rounds, views...)
	chart.Notes = append(chart.Notes, "A probability of 0 is not drawn."+
		when(f.cells[0].approximation != nil, " One that is smaller than the error of the limit law may be far off."))
	return f.explainBounds(f.explainNever(chart, " Such a run counts as T > t."), "")
}

// growth draws the share of the live nodes that are informed, and beside it the rest on a logarithmic scale.
func (f figure) growth() *drawing.Chart {
	viewOf := func(axis drawing.Axis, y func(p document.CurvePoint, live int) float64) view {
		return view{x: roundAxis, y: axis, draw: func(c cell, name string) []layer {
			l := curve(f.meanLabel(c, name))
			for _, p := range c.Curve {
				l.Points = append(l.Points, drawing.Point{X: float64(p.T), Y: y(p, c.Live()), Open: !c.exact()})
				if c.Curve[len(c.Curve)-1].Informed.Float()-p.Informed.Float() < faint {
					break
				}
			}
			return []layer{l}
		}}
	}
	chart := f.chart("Growth of the rumor", rounds,
		viewOf(drawing.Axis{Label: "share informed"},
			func(p document.CurvePoint, live int) float64 { return p.Informed.Float() / float64(live) }),
		viewOf(drawing.Axis{Label: "share not informed", Scale: drawing.Log10},
			func(p document.CurvePoint, live int) float64 { return log10Rest(p.Informed, p.Fraction, live) }))
	chart.Notes = append(chart.Notes, "Shares are means, and are of the live nodes. A curve ends where it has levelled off.",
		"The log scale leaves out 0, and what is lost in rounding.")
	return f.explainNever(chart, "")
}
