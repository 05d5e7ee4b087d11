package pictures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

// A ruler is the x axis of the means. It gives a cell one place, or both ends if
// the cell's protocol has no use for the parameter.
type ruler struct {
	dimension
	drawing.Axis
	places func(model.Params) []float64
}

// ruler puts the loss across if it varies, and else whichever of n and R has more
// values. If none varies, the protocols stand side by side.
func (f figure) ruler() ruler {
	r := ruler{dimension: nodes, Axis: drawing.Axis{Label: "number of nodes n", Scale: drawing.Whole}}
	value := func(p model.Params) float64 { return float64(p.N) }
	switch ns := f.values(nodes); {
	case len(f.values(loss)) > 1:
		r.dimension, r.Label, r.Scale = loss, "probability of loss", drawing.Real
		value = func(p model.Params) float64 { return p.Loss.Float64() }
	case len(f.values(trials)) > len(ns):
		r.dimension, r.Label = trials, "number of trials R"
		value = func(p model.Params) float64 { return float64(p.R) }
	case len(ns) == 1:
		name := func(p model.Params) string { return strings.TrimSpace(protocol.name(p) + "\n" + trials.name(p)) }
		r = ruler{dimension: protocol}
		for _, c := range f.cells {
			r.Names = append(r.Names, name(c.Params))
		}
		r.places = func(p model.Params) []float64 { return []float64{float64(slices.Index(r.Names, name(p)))} }
		return r
	case !slices.ContainsFunc(ns, func(p model.Params) bool { return p.N < 1e6 || math.Abs(value(p)/value(ns[0])-1) > 1e-3 }):
		r.Label += " − " + count(ns[0].N) // floats could not tell these apart
		value = func(p model.Params) float64 { return float64(p.N - ns[0].N) }
	}
	var all []float64
	for _, p := range f.values(r.dimension) {
		all = append(all, value(p))
	}
	slices.Sort(all)
	scale := func(x float64) float64 { return x }
	if low, high := all[0], all[len(all)-1]; low > 0 && high >= 8*low && all[(len(all)-1)/2] < (low+high)/3 {
		r.Scale, scale = drawing.Log2, math.Log2
		if r.dimension == loss || !slices.ContainsFunc(all, func(x float64) bool { return x != math.Pow(10, math.Round(math.Log10(x))) }) {
			r.Scale, scale = drawing.Log10, math.Log10
		}
	}
	mostR := slices.MaxFunc(f.cells, func(a, b cell) int { return a.R - b.R }).R
	r.places = func(p model.Params) []float64 {
		if r.dimension == trials && p.R == 0 {
			return []float64{scale(all[0]), scale(float64(mostR))}
		}
		return []float64{scale(value(p))}
	}
	return r
}

// points returns a figure of the cell at its places, or a gap if it is not known.
func (r ruler) points(c cell, y document.Number, interval *document.Interval, scale func(document.Number) float64) (points []drawing.Point) {
	for _, x := range r.places(c.Params) {
		p := drawing.Point{X: x, Y: math.NaN(), Open: !c.exact()}
		if y != "" {
			if p.Y = scale(y); interval != nil {
				p.Low, p.High = scale(interval.Low), scale(interval.High)
			}
		}
		points = append(points, p)
	}
	return points
}

// means draws the mean of T against what varies, and beside it how often and how far runs fall short.
func (f figure) means() *drawing.Chart {
	r := f.ruler()
	if r.dimension == trials { // a line needs its points in order
		f.cells = slices.Clone(f.cells)
		slices.SortStableFunc(f.cells, func(a, b cell) int { return cmp.Compare(uint(a.R-1), uint(b.R-1)) })
	}
	views, title := []view{f.timeView(r)}, "Mean broadcast time"
	if f.ranged() {
		views = append(views, view{r.Axis, spreadAxis, func(c cell, name string) []layer {
			e := cmp.Or(c.meanRange, &document.Extent{})
			return spread(name, r.points(c, e.Least, nil, document.Number.Float), r.points(c, e.Greatest, nil, document.Number.Float))
		}})
	}
	drawn := []string{document.ThinMean}
	fails := f.any(func(c cell) bool { return positive(c.Never) })
	if fails {
		never := func(c cell) (document.Number, *document.Interval) { return c.Never, c.NeverInterval }
		views = append(views, f.shareView(r, "P(goal is never reached)", never))
		drawn = append(drawn, document.ThinNever)
	}
	if (fails || r.dimension == loss) && f.any(func(c cell) bool { return c.Residue != "" }) {
		title += " and residue"
		residue := func(c cell) (document.Number, *document.Interval) { return c.Residue, c.ResidueInterval }
		views = append(views, f.shareView(r, "residue", residue))
		drawn = append(drawn, document.ThinResidue)
	}
	chart := f.chart(f.approximate(title), r.dimension, views...)
	chart.Notes = append(chart.Notes, f.intervalNotes(drawn)...)
	if fails {
		chart.Notes = append(chart.Notes, "The mean of T is given that the goal is reached.")
	}
	if strings.HasSuffix(title, "residue") {
		chart.Notes = append(chart.Notes, "The residue is the mean share of the live nodes that are never informed.")
	}
	return f.explainBounds(chart, " They are about T itself, and do not bound its mean.")
}

// intervalNotes explain the error bars of the figures that are drawn, and those that are missing.
func (f figure) intervalNotes(drawn []string) (notes []string) {
	hasBar := func(c cell) bool {
		return c.interval != nil ||
			c.NeverInterval != nil && slices.Contains(drawn, document.ThinNever) ||
			c.ResidueInterval != nil && slices.Contains(drawn, document.ThinResidue)
	}
	constant := func(c cell) bool {
		return c.runs > 0 && c.mean != "" && c.interval == nil && !slices.Contains(c.tooThin, document.ThinMean)
	}
	thin := func(c cell) bool {
		return slices.ContainsFunc(c.tooThin, func(figure string) bool { return slices.Contains(drawn, figure) })
	}
	if f.any(hasBar) {
		notes = append(notes, "Error bars are 95% confidence intervals, and may be smaller than the markers."+
			when(f.any(constant), " There is none where no two runs differ."))
	}
	if f.any(thin) {
		notes = append(notes, "Some samples are too thin for a confidence interval, and have no error bar. More runs help.")
	}
	return notes
}

// ranged reports whether the cells have a least and a greatest value, as under --ties any.
func (f figure) ranged() bool { return f.any(func(c cell) bool { return c.meanRange != nil }) }

func (f figure) approximate(title string) string {
	return title + when(f.cells[0].approximation != nil, " by the limit law (approximate)")
}

// meanLabel is the same in all views, so that they share their entries of the legend.
func (f figure) meanLabel(c cell, name string) string {
	if f.compared {
		return cmp.Or(name, string(c.Protocol))
	}
	return list(c.source()+" mean", name)
}

// mean returns the layer of a figure of the cell. Where the protocols stand side by side, the axis names them.
func (f figure) mean(r ruler, c cell, name string, points []drawing.Point) layer {
	if r.dimension == protocol {
		return layer{Series: drawing.Series{Label: "mean", Points: append(points, drawing.Gap)}}
	}
	return curve(f.meanLabel(c, name), points...)
}

func (f figure) timeView(r ruler) view {
	v := view{x: r.Axis, y: drawing.Axis{Label: "T (rounds)"}}
	// Over a wide range of n, the term that all protocols share would hide their differences.
	less := r.dimension == nodes && r.Scale >= drawing.Log2 && f.job.Fanout <= 1 && slices.Max(f.job.N)/256 >= slices.Min(f.job.N)
	if less {
		v.y.Label = "T − log₂ n (rounds)"
	}
	ranged := f.ranged()
	v.draw = func(c cell, name string) (layers []layer) {
		at := func(y document.Number, interval *document.Interval) []drawing.Point {
			return r.points(c, y, interval, func(y document.Number) float64 {
				if less {
					return y.Float() - math.Log2(float64(c.N))
				}
				return y.Float()
			})
		}
		if layers = []layer{f.mean(r, c, name, at(c.mean, c.interval))}; ranged {
			e := cmp.Or(c.meanRange, &document.Extent{})
			layers = extremes("mean", name, at(e.Least, nil), at(e.Greatest, nil))
		}
		hue := layers[0].hue
		formulas, labels := bounds(c)
		for i, formula := range formulas {
			bound := layer{drawing.Series{Label: list(labels[i], name), Kind: drawing.Line, Dash: 1, Points: at(formula.Value, nil)}, hue}
			switch {
			case !f.compared:
				bound.hue = bound.Label
			case formula.Kind != analysis.UpperBound, !slices.Contains(f.job.R, c.R), r.dimension == loss, strings.HasSuffix(name, doubled):
				continue // compare has room only for the bounds that the paper compares
			case r.dimension == protocol:
				bound.Label, bound.hue, bound.Colour, bound.Points = "upper bound on T", "", drawing.Red, append(bound.Points, drawing.Gap)
			default:
				bound.Label = name + ": " + labels[i]
			}
			layers = append(layers, bound)
		}
		foot := drawing.Series{Label: "no result within the limits", Kind: drawing.Foot, Shape: drawing.Cross, Points: at("", nil)}
		if !c.missing {
			foot.Label, foot.Shape = "no mean, as no run reaches the goal", drawing.Plus
		}
		if c.mean == "" && c.meanRange == nil {
			layers = append(layers, layer{foot, hue})
		}
		return layers
	}
	return v
}

// shareView draws a probability, on a logarithmic scale if its values are far apart and none is 0.
func (f figure) shareView(r ruler, label string, of func(cell) (document.Number, *document.Interval)) view {
	low, high := math.Inf(1), math.Inf(-1)
	for _, c := range f.cells {
		if y, _ := of(c); y != "" {
			low, high = min(low, log10(y)), max(high, log10(y))
		}
	}
	v, scale := view{x: r.Axis, y: drawing.Axis{Label: label}}, document.Number.Float
	if !math.IsInf(low, 0) && high-low > 2 {
		v.y.Scale, scale = drawing.Log10, log10
	}
	v.draw = func(c cell, name string) []layer {
		y, interval := of(c)
		return []layer{f.mean(r, c, name, r.points(c, y, interval, scale))}
	}
	return v
}
