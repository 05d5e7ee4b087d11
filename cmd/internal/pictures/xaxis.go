package pictures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

// An xAxis is that of a chart of means. It gives a cell one place, or both ends if
// the cell's protocol has no use for the parameter.
type xAxis struct {
	dimension
	drawing.Axis
	places func(model.Params) []float64
}

// across returns the number that has the most values, so that the fewest lines and
// panels are needed. Of equals it takes the loss, n, R and the fanout in this order.
// If none varies, the protocols stand side by side.
func (f figure) across() dimension {
	byValues := func(a, b dimension) int { return cmp.Compare(len(f.values(a)), len(f.values(b))) }
	longest := slices.MaxFunc([]dimension{loss, nodes, trials, fanout}, byValues)
	if !f.varies(longest) {
		return protocol
	}
	return longest
}

// xAxis returns the axis of the dimension that goes across.
func (f figure) xAxis() xAxis {
	switch f.across() {
	case loss:
		axis := drawing.Axis{Label: "probability of loss", Scale: drawing.Real}
		return f.numberAxis(loss, axis, func(p model.Params) float64 { return p.Loss.Float64() })
	case fanout:
		axis := drawing.Axis{Label: "fanout", Scale: drawing.Whole}
		return f.numberAxis(fanout, axis, func(p model.Params) float64 { return float64(p.CallsPerRound()) })
	case trials:
		axis := drawing.Axis{Label: f.labelOfR(), Scale: drawing.Whole}
		return f.numberAxis(trials, axis, func(p model.Params) float64 { return float64(p.R) })
	case protocol:
		return f.protocolAxis()
	}
	axis := drawing.Axis{Label: "number of nodes n", Scale: drawing.Whole}
	origin := 0
	if ns := f.values(nodes); crowded(ns) {
		origin = ns[0].N
		axis.Label += " − " + count(origin)
	}
	return f.numberAxis(nodes, axis, func(p model.Params) float64 { return float64(p.N - origin) })
}

// labelOfR says what R is, if it is the same thing in all cells that have one.
func (f figure) labelOfR() string {
	notTrials := func(c cell) bool { return c.R != 0 && c.Protocol.IsMachine() }
	notCopies := func(c cell) bool { return c.R != 0 && !(c.Protocol.IsMachine() && c.Protocol.BuiltIn()) }
	switch {
	case !f.any(notTrials):
		return "number of trials R"
	case !f.any(notCopies):
		return "transmit limit R"
	}
	return "R"
}

// crowded reports whether the n are so large and close that floats could not tell them apart.
func crowded(ns []model.Params) bool {
	const large, closeShare = 1e6, 1e-3
	for _, p := range ns {
		apart := math.Abs(float64(p.N)/float64(ns[0].N) - 1)
		if p.N < large || apart > closeShare {
			return false
		}
	}
	return true
}

// protocolAxis gives each cell a place with its name.
func (f figure) protocolAxis() xAxis {
	name := func(p model.Params) string { return strings.TrimSpace(protocol.name(p) + "\n" + trials.name(p)) }
	r := xAxis{dimension: protocol}
	for _, c := range f.cells {
		r.Names = append(r.Names, name(c.Params))
	}
	r.places = func(p model.Params) []float64 { return []float64{float64(slices.Index(r.Names, name(p)))} }
	return r
}

// numberAxis places each cell by its value in the dimension.
func (f figure) numberAxis(d dimension, axis drawing.Axis, value func(model.Params) float64) xAxis {
	var all []float64
	for _, p := range f.values(d) {
		all = append(all, value(p))
	}
	slices.Sort(all)

	scale := func(x float64) float64 { return x }
	switch {
	case !geometric(all):
	case d == loss || powersOfTen(all):
		axis.Scale = drawing.Log10
		scale = math.Log10
	default:
		axis.Scale = drawing.Log2
		scale = math.Log2
	}
	most := slices.MaxFunc(f.cells, func(a, b cell) int { return cmp.Compare(value(a.Params), value(b.Params)) })
	places := func(p model.Params) []float64 {
		if d.name(p) == "" {
			return []float64{scale(all[0]), scale(value(most.Params))}
		}
		return []float64{scale(value(p))}
	}
	return xAxis{dimension: d, Axis: axis, places: places}
}

// geometric reports whether ascending values suit a logarithmic scale: they are far
// apart, and on a linear one half of them would crowd into the first third.
func geometric(values []float64) bool {
	const leastRatio = 8
	low := values[0]
	median := values[(len(values)-1)/2]
	high := values[len(values)-1]
	return low > 0 && high >= leastRatio*low && median < (low+high)/3
}

func powersOfTen(values []float64) bool {
	for _, x := range values {
		if x != math.Pow(10, math.Round(math.Log10(x))) {
			return false
		}
	}
	return true
}

// points returns a figure of the cell at its places, or a gap if it is not known.
func (r xAxis) points(c cell, y document.Number, interval *document.Interval, scale func(document.Number) float64) []drawing.Point {
	point := drawing.Point{Y: math.NaN(), Open: !c.exact()}
	if y != "" {
		point.Y = scale(y)
	}
	if y != "" && interval != nil {
		point.Low = scale(interval.Low)
		point.High = scale(interval.High)
	}
	var points []drawing.Point
	for _, x := range r.places(c.Params) {
		point.X = x
		points = append(points, point)
	}
	return points
}
