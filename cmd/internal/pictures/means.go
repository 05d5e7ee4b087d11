package pictures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
)

// means draws the mean of T against what varies, and beside it how often and how far runs fall short.
func (f figure) means() *drawing.Chart {
	r := f.xAxis()
	if r.dimension == trials { // a line needs its points in order
		f.cells = slices.SortedStableFunc(slices.Values(f.cells), byTrials)
	}
	title := "Mean broadcast time"
	var views []view
	timed := !f.timeless()
	if timed {
		views = append(views, f.timeView(r))
	} else {
		title = "Chance of missing the goal"
	}
	if f.ranged() {
		views = append(views, meanSpreadView(r))
	}
	drawn := []string{document.ThinMean}
	fails := !timed || f.any(func(c cell) bool { return c.Never.Positive() })
	if fails {
		never := func(c cell) (document.Number, *document.Interval) { return c.Never, c.NeverInterval }
		views = append(views, f.shareView(r, "P(goal is never reached)", never))
		drawn = append(drawn, document.ThinNever)
	}
	hasResidue := (fails || r.dimension == loss) && f.any(func(c cell) bool { return c.Residue != "" })
	if hasResidue {
		title += " and residue"
		residue := func(c cell) (document.Number, *document.Interval) { return c.Residue, c.ResidueInterval }
		views = append(views, f.shareView(r, "residue", residue))
		drawn = append(drawn, document.ThinResidue)
	}
	chart := f.chart(f.approximate(title), r.dimension, views...)
	chart.Note(f.intervalNotes(drawn)...)
	chart.Note(
		when(fails && timed, "The mean of T is given that the goal is reached."),
		when(!timed, coverageHint),
		when(f.job.FanoutOnlyHastens(), "The fanout changes T, but not who is reached."),
		when(hasResidue, "The residue is the mean share of the live nodes that are never informed."))
	return f.explainBounds(chart, " They are about T itself, and do not bound its mean.")
}

// byTrials orders cells by R, with the protocols that have no trials last.
func byTrials(a, b cell) int { return cmp.Compare(cmp.Or(a.R, math.MaxInt), cmp.Or(b.R, math.MaxInt)) }

// meanSpreadView draws how far apart the least and the greatest mean are.
func meanSpreadView(r xAxis) view {
	draw := func(c cell, name string) []layer {
		extent := cmp.Or(c.meanRange, &document.Extent{})
		least := r.points(c, extent.Least, nil, document.Number.Float)
		greatest := r.points(c, extent.Greatest, nil, document.Number.Float)
		return spread(name, least, greatest)
	}
	return view{x: r.Axis, y: spreadAxis, draw: draw}
}

// intervalNotes explain the error bars of the figures that are drawn, and those that are missing.
func (f figure) intervalNotes(drawn []string) []string {
	hasBar := func(c cell) bool {
		onNever := c.NeverInterval != nil && slices.Contains(drawn, document.ThinNever)
		onResidue := c.ResidueInterval != nil && slices.Contains(drawn, document.ThinResidue)
		return c.interval != nil || onNever || onResidue
	}
	constant := func(c cell) bool {
		return c.runs > 0 && c.mean != "" && c.interval == nil && !slices.Contains(c.tooThin, document.ThinMean)
	}
	thin := func(c cell) bool {
		return slices.ContainsFunc(c.tooThin, func(figure string) bool { return slices.Contains(drawn, figure) })
	}
	return []string{
		when(f.any(hasBar), "Error bars are 95% confidence intervals, and may be smaller than the markers."),
		when(f.any(hasBar) && f.any(constant), "There is none where no two runs differ."),
		when(f.any(thin), "Some samples are too thin for a confidence interval, and have no error bar. More runs help."),
	}
}

// ranged reports whether the cells have a least and a greatest value, as under --ties any.
func (f figure) ranged() bool { return f.any(func(c cell) bool { return c.meanRange != nil }) }

// timeless reports whether no cell has a mean of T.
func (f figure) timeless() bool {
	return !f.any(func(c cell) bool { return c.mean != "" || c.meanRange != nil })
}

func (f figure) approximate(title string) string {
	return title + when(f.cells[0].approximation != nil, " by the limit law (approximate)")
}

// meanLabel is the same in all views, so that they share their entries of the legend.
func (f figure) meanLabel(c cell, name string) string {
	if f.compared {
		return cmp.Or(name, string(c.Protocol))
	}
	return list(c.source()+when(!f.timeless(), " mean"), name)
}

// mean returns the layer of a figure of the cell. Where the protocols stand side by side, the axis names them.
func (f figure) mean(r xAxis, c cell, name string, points []drawing.Point) layer {
	if r.dimension == protocol {
		return layer{Series: drawing.Series{Label: "mean", Points: append(points, drawing.Gap)}}
	}
	return curve(f.meanLabel(c, name), points...)
}

// hidesDifferences reports whether n ranges so widely that log₂ n, the term that all
// protocols share at a fanout of 1 and without a graph, would hide their differences.
func (f figure) hidesDifferences(r xAxis) bool {
	const wideRatio = 256
	if r.dimension != nodes || r.Scale < drawing.Log2 {
		return false
	}
	lacksTerm := func(c cell) bool { return c.CallsPerRound() > 1 || c.Overlay() != "" }
	return !f.any(lacksTerm) && slices.Max(f.job.N)/wideRatio >= slices.Min(f.job.N)
}

// A placer gives the points of a number of rounds in one cell.
type placer func(rounds document.Number, interval *document.Interval) []drawing.Point

// timeView draws the mean of T, and the formulas beside it.
func (f figure) timeView(r xAxis) view {
	v := view{x: r.Axis, y: drawing.Axis{Label: "T (rounds)"}}
	lessLog := f.hidesDifferences(r)
	if lessLog {
		v.y.Label = "T − log₂ n (rounds)"
	}
	ranged := f.ranged()
	v.draw = func(c cell, name string) (layers []layer) {
		scale := document.Number.Float
		if lessLog {
			scale = func(y document.Number) float64 { return y.Float() - math.Log2(float64(c.N)) }
		}
		at := func(y document.Number, interval *document.Interval) []drawing.Point {
			return r.points(c, y, interval, scale)
		}
		if ranged {
			extent := cmp.Or(c.meanRange, &document.Extent{})
			layers = extremes("mean", name, at(extent.Least, nil), at(extent.Greatest, nil))
		} else {
			layers = []layer{f.mean(r, c, name, at(c.mean, c.interval))}
		}
		hue := layers[0].hue
		layers = append(layers, f.boundLayers(r, c, name, hue, at)...)
		if c.mean == "" && c.meanRange == nil {
			layers = append(layers, layer{noMeanMark(c, at), hue})
		}
		return layers
	}
	return v
}

// tightDash is the first of the dashes that tell a tight formula from a bound of its colour.
const tightDash = 3

// boundLayers draws the formulas of a cell whose mean has the hue.
func (f figure) boundLayers(r xAxis, c cell, name, hue string, at placer) (layers []layer) {
	for _, formula := range bounds(c) {
		line := drawing.Series{Label: list(boundLabel(formula), name), Kind: drawing.Line, Dash: 1, Points: at(formula.Value, nil)}
		if f.compared && formula.IsTight() { // it shares its hue with the upper bound
			line.Dash = tightDash
		}
		bound := layer{line, hue}
		switch {
		case !f.compared:
			bound.hue = bound.Label
		case !f.isCompared(formula, r, c, name):
			continue
		case r.dimension == protocol:
			bound.Label, bound.Colour = "upper bound on T", drawing.Red
			if formula.IsTight() {
				bound.Label, bound.Colour = tightLabel, drawing.Black
			}
			bound.hue = ""
			bound.Points = append(bound.Points, drawing.Gap)
		default:
			bound.Label = name + ": " + boundLabel(formula)
		}
		layers = append(layers, bound)
	}
	return layers
}

// isCompared reports whether the formula is an upper bound or a tight formula at the
// job's own R, and not along the loss. The picture of compare has room for no more.
func (f figure) isCompared(formula document.Formula, r xAxis, c cell, name string) bool {
	ownR := slices.Contains(f.job.R, c.R) && !strings.HasSuffix(name, doubled)
	leading := formula.Kind == analysis.UpperBound || formula.IsTight()
	return leading && ownR && r.dimension != loss
}

// noMeanMark says at the foot of the panel why the cell has no mean.
func noMeanMark(c cell, at placer) drawing.Series {
	mark := drawing.Series{Label: "no result within the limits", Kind: drawing.Foot, Shape: drawing.Cross, Points: at("", nil)}
	switch {
	case c.untimed:
		mark.Label = "T not computed"
		mark.Shape = drawing.Star
	case !c.missing:
		mark.Label = "no mean, as no run reaches the goal"
		mark.Shape = drawing.Plus
	}
	return mark
}

// shareView draws a probability, on a logarithmic scale if its values are far apart and none is 0.
func (f figure) shareView(r xAxis, label string, of func(cell) (document.Number, *document.Interval)) view {
	const mostLinearDecades = 2
	low := math.Inf(1)
	high := math.Inf(-1)
	for _, c := range f.cells {
		if y, _ := of(c); y != "" {
			low = min(low, log10(y))
			high = max(high, log10(y))
		}
	}
	v := view{x: r.Axis, y: drawing.Axis{Label: label}}
	scale := document.Number.Float
	if !math.IsInf(low, 0) && high-low > mostLinearDecades {
		v.y.Scale = drawing.Log10
		scale = log10
	}
	v.draw = func(c cell, name string) []layer {
		y, interval := of(c)
		return []layer{f.mean(r, c, name, r.points(c, y, interval, scale))}
	}
	return v
}
