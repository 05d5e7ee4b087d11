package pictures

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

// tails draws P(T > t) on a logarithmic scale, and before it P(T ≤ t) if that too is ever faint.
func (f figure) tails() *drawing.Chart {
	views := []view{{roundAxis, drawing.Axis{Label: "P(T > t)", Scale: drawing.Log10}, f.lateTail}}
	title := "Tail of the broadcast time T"
	startsFaint := func(c cell) bool { return len(c.law) > 0 && c.law[0].CDF.Float() < faint }
	if len(f.cells) <= drawing.Colours && f.any(startsFaint) {
		early := view{roundAxis, drawing.Axis{Label: "P(T ≤ t)", Scale: drawing.Log10}, earlyTail}
		views = slices.Insert(views, 0, early)
		title = "Tails of the broadcast time T"
	}
	chart := f.chart(f.approximate(title), rounds, views...)
	chart.Note("A probability of 0 is not drawn." +
		when(f.cells[0].approximation != nil, " One that is smaller than the error of the limit law may be far off."))
	chart = f.explainNever(chart, " Such a run counts as T > t.")
	return f.explainBounds(chart, "")
}

func tailLabel(c cell, name string) string { return cmp.Or(name, c.source()+" tail") }

// earlyTail draws P(T ≤ t) up to the median of the runs that reach the goal.
func earlyTail(c cell, name string) []layer {
	half := (1 - c.Never.Float()) / 2
	law := through(c.law, func(row document.ExactRow) bool { return row.CDF.Float() >= half })
	cdf := func(row document.ExactRow) float64 { return log10(row.CDF) }
	return []layer{curve(tailLabel(c, name), pointsOf(law, !c.exact(), cdf)...)}
}

// lateTail draws P(T > t). A cell that is alone also gets the formulas, and the law beside its sample.
func (f figure) lateTail(c cell, name string) []layer {
	if c.missing || c.untimed {
		return nil
	}
	layers := []layer{curve(tailLabel(c, name), survivalPoints(c.law, !c.exact())...)}
	if c.cdfRange != nil {
		rest := func(x document.Number, fraction string) float64 { return log10Rest(x, fraction, 1) }
		greatest, least := rangeOf(c, rest) // the least P(T ≤ t) leaves the greatest tail
		layers = extremes("probability", name, least, greatest)
	}
	if len(f.cells) > 1 {
		return layers
	}
	if label, law := c.beside(f.job); law != nil {
		// It goes as far as the sample could see, and a little further.
		const fewestRuns = 0.01
		unseen := func(row document.ExactRow) bool {
			return row.Survival.Float()-c.Never.Float() < fewestRuns/float64(c.runs)
		}
		layers = append(layers, inBlack(label, drawing.Line, survivalPoints(through(law, unseen), false)))
	}
	return append(layers, rules(c)...)
}

// through returns the rows up to and with the first that is last, or all if none is.
func through(law []document.ExactRow, last func(document.ExactRow) bool) []document.ExactRow {
	if end := slices.IndexFunc(law, last); end >= 0 {
		return law[:end+1]
	}
	return law
}

// survivalPoints returns the logarithms of P(T > t), from the last round by which no run is done.
func survivalPoints(law []document.ExactRow, open bool) []drawing.Point {
	if len(law) == 0 {
		return []drawing.Point{{X: 0, Open: open}, {X: 1, Open: open}}
	}
	start := drawing.Gap
	if law[0].T > 0 {
		start = drawing.Point{X: float64(law[0].T - 1), Open: open}
	}
	survival := func(row document.ExactRow) float64 { return log10(row.Survival) }
	return append([]drawing.Point{start}, pointsOf(law, open, survival)...)
}
