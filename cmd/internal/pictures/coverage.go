package pictures

import (
	"cmp"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

const coverageHint = "With --coverage, the picture shows how far the rumor gets."

// showsCoverage reports whether the coverage was asked for, or is all there is to draw.
func (f figure) showsCoverage() bool {
	lacksTime := len(f.cells) == 1 && !f.compared && len(f.cells[0].law) == 0 && f.cells[0].cdfRange == nil
	return (f.job.Coverage || lacksTime) && f.any(func(c cell) bool { return c.final != nil })
}

// coverage draws how many nodes are informed in the end, how many are left out, and
// for samples when the news ends.
func (f figure) coverage() *drawing.Chart {
	wide := func(row document.CoverageRow) bool { return row.To > row.From }
	binned := f.any(func(c cell) bool { return slices.ContainsFunc(c.final, wide) })
	views := []view{informedView()}
	if len(f.cells) == 1 && f.cells[0].Live() <= mostBars {
		views = []view{finalBarsView()}
	}
	leavesOut := f.any(func(c cell) bool { return c.final != nil && c.final[0].To < c.Live() })
	if leavesOut {
		views = append(views, f.leftOutView())
	}
	if f.any(func(c cell) bool { return len(c.lastNews) > 0 }) {
		views = append(views, lastNewsView())
	}
	chart := f.chart("How far the rumor gets", rounds, views...)
	cutOff := f.any(func(c cell) bool { return slices.ContainsFunc(leftOut(c), tooFaint(c)) })
	chart.Note(
		when(binned, "The counts are binned, and the markers stand at the ends of the bins."),
		when(cutOff, "The log scale stops at a billionth of the chance that any node is left out."))
	return f.explainNever(chart, "")
}

// mostBars is the most live nodes whose counts get a bar each.
const mostBars = 100

func coverageLabel(c cell, name string) string {
	if c.runs > 0 {
		return cmp.Or(name, "sample")
	}
	return cmp.Or(name, "exact law")
}

func finalBarsView() view {
	draw := func(c cell, name string) []layer {
		bars := curve(coverageLabel(c, name))
		bars.Kind = drawing.Bars
		for _, row := range c.final {
			bars.Points = append(bars.Points, drawing.Point{X: float64(row.To), Y: row.P.Float()})
		}
		return []layer{bars}
	}
	x := drawing.Axis{Label: "live nodes informed in the end", Scale: drawing.Whole}
	return view{x, drawing.Axis{Label: "probability"}, draw}
}

// informedView draws the cumulative law, which unlike a bar does not depend on the width of a bin.
func informedView() view {
	draw := func(c cell, name string) []layer {
		if c.final == nil {
			return nil
		}
		l := curve(coverageLabel(c, name))
		add := func(informed int, cdf document.Number) {
			share := float64(informed) / float64(c.Live())
			l.Points = append(l.Points, drawing.Point{X: share, Y: cdf.Float(), Open: !c.exact()})
		}
		before := document.CoverageRow{CDF: "0"}
		add(0, before.CDF)
		for _, row := range c.final {
			if row.From-1 > before.To { // the bins between have no probability
				add(row.From-1, before.CDF)
			}
			add(row.To, row.CDF)
			before = row
		}
		add(c.Live(), before.CDF)
		return []layer{l}
	}
	x := drawing.Axis{Label: "share informed in the end"}
	return view{x, drawing.Axis{Label: "P(this share or less)"}, draw}
}

// leftOutView draws the chance that so many nodes or more are never informed.
func (f figure) leftOutView() view {
	x := drawing.Axis{Label: "live nodes left out", Scale: drawing.Whole}
	place := func(left int) float64 { return float64(left) }
	if f.any(func(c cell) bool { return c.Live() > mostBars }) {
		x.Scale = drawing.Log10
		place = func(left int) float64 { return math.Log10(float64(left)) }
	}
	draw := func(c cell, name string) []layer {
		l := curve(coverageLabel(c, name))
		for _, point := range slices.DeleteFunc(leftOut(c), tooFaint(c)) {
			l.Points = append(l.Points, drawing.Point{X: place(point.nodes), Y: log10(point.p), Open: !c.exact()})
		}
		return []layer{l}
	}
	return view{x, drawing.Axis{Label: "P(so many or more)", Scale: drawing.Log10}, draw}
}

// A shortfall says that so many nodes or more are left out with the probability p.
type shortfall struct {
	nodes int
	p     document.Number
}

// tooFaint picks the shortfalls whose probabilities would flatten all others on a log scale.
func tooFaint(c cell) func(shortfall) bool {
	const decades = 9
	all := leftOut(c)
	return func(s shortfall) bool { return log10(s.p) < log10(all[0].p)-decades }
}

// leftOut returns the shortfalls that the bins fix, from 1 node up.
func leftOut(c cell) (points []shortfall) {
	next := 1
	for _, row := range slices.Backward(c.final) {
		fewest := c.Live() - row.To
		if next < fewest { // the bins between have no probability
			points = append(points, shortfall{next, row.CDF})
		}
		if fewest > 0 {
			points = append(points, shortfall{fewest, row.CDF})
		}
		next = c.Live() - row.From + 1
	}
	return points
}

func lastNewsView() view {
	draw := func(c cell, name string) []layer {
		return []layer{curve(coverageLabel(c, name), pointsOf(c.lastNews, true, mass)...)}
	}
	return view{drawing.Axis{Label: "last round with news", Scale: drawing.Whole}, drawing.Axis{Label: "share of the runs"}, draw}
}
