package drawing

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// An Axis says how to read coordinates. Its range is that of the points.
type Axis struct {
	Label string
	Scale Scale
	// Names, if any, stand at 0, 1, 2 and so on.
	Names []string
	// Down makes the axis run from top to bottom.
	Down bool
}

// A Scale says what a coordinate stands for.
type Scale int

// The scales. On the last two a coordinate is the exponent, so that it can stand
// for a probability that no float64 holds.
const (
	Real Scale = iota
	Whole
	Log2
	Log10
)

// An extent is the range of some coordinates.
type extent struct{ low, high float64 }

var noExtent = extent{math.Inf(1), math.Inf(-1)}

func (e *extent) add(values ...float64) {
	for _, x := range values {
		if finite(x) {
			e.low = min(e.low, x)
			e.high = max(e.high, x)
		}
	}
}

func (e extent) size() float64 { return e.high - e.low }

// extents returns the ranges of x and y that the panel's series need.
func (p *Panel) extents() (x, y extent) {
	x, y = noExtent, noExtent
	for _, s := range p.Series {
		for _, at := range s.Points {
			x.add(at.X)
			y.add(at.Y)
			if at.Low != at.High {
				y.add(at.Low, at.High)
			}
			if s.Kind == Bars {
				x.add(at.X-0.5, at.X+0.5)
				y.add(0)
			}
		}
	}
	return x, y
}

// frame returns the range of an axis that holds e and has room for two ticks.
func (a Axis) frame(e extent) extent {
	const (
		rounding = 1e-9 // less than this may be an error of rounding
		tiny     = 1e-300
	)
	switch {
	case a.Names != nil:
		return extent{-0.5, float64(len(a.Names)) - 0.5}
	case a.Scale == Log10 && e == noExtent:
		return extent{-1, 0}
	case a.Scale == Log10:
		high := math.Ceil(e.high - rounding)
		low := min(math.Floor(e.low+rounding), high-1)
		return extent{low, high}
	case e == noExtent:
		return extent{0, 1}
	case a.Scale == Real && e.size() <= rounding*math.Abs(e.high):
		margin := math.Abs(e.high) / 10
		if margin <= tiny {
			return extent{0, 1}
		}
		return extent{e.low - margin, e.high + margin}
	case a.Scale != Real && math.Floor(e.high)-math.Ceil(e.low) < 1:
		low := min(math.Floor(e.low), math.Ceil(e.high)-1)
		high := max(math.Ceil(e.high), math.Floor(e.low)+1)
		if a.Scale == Whole { // it counts, so it has no tick below 0
			low = max(low, min(e.low, 0))
		}
		return extent{low, high}
	}
	return e
}

// ticks returns the finest round steps through e whose labels fit on an axis of
// this length, if each takes up room(label).
func (a Axis) ticks(e extent, length vg.Length, room func(string) vg.Length) (ticks plot.ConstantTicks) {
	for i, name := range a.Names {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
	}
	if ticks != nil {
		return ticks
	}
	step := math.Pow(10, math.Floor(math.Log10(e.size()/finestSteps)))
	if a.Scale != Real {
		step = max(step, 1)
	}
	factors := []float64{2, 2.5, 2} // for steps of 1, 2, 5, 10 and so on
	if a.Scale == Log2 {
		factors = []float64{2}
	}
	for i := 0; ; i++ {
		coarser := a.ticksEvery(step, e)
		if len(coarser) < 2 && ticks != nil {
			return ticks
		}
		ticks = coarser
		var widest vg.Length
		for _, tick := range ticks {
			widest = max(widest, room(tick.Label))
		}
		if len(ticks) < 2 || widest <= length*vg.Length(step/e.size()) {
			return ticks
		}
		step *= factors[i%len(factors)]
	}
}

const (
	// finestSteps is the least number of steps that is tried first.
	finestSteps = 20
	// maxTicks is enough, as the first step is at least a 200th of the range.
	maxTicks = 210
)

// ticksEvery returns the multiples of step that lie in e, or just outside it.
func (a Axis) ticksEvery(step float64, e extent) (ticks plot.ConstantTicks) {
	slack := min(0.02*e.size(), 0.4)
	first := math.Ceil((e.low - slack) / step)
	for k := range maxTicks {
		x := (first + float64(k)) * step
		if x <= e.high+slack {
			ticks = append(ticks, plot.Tick{Value: x, Label: a.Scale.label(x, step)})
		}
	}
	return ticks
}

// minorTicks returns those between the powers of 10, on an axis that has few enough.
func (a Axis) minorTicks(e extent) (ticks plot.ConstantTicks) {
	const maxDecades = 4
	if a.Scale != Log10 || e.size() > maxDecades {
		return nil
	}
	for k := e.low; k < e.high; k++ {
		for digit := 2.0; digit < 10; digit++ {
			ticks = append(ticks, plot.Tick{Value: k + math.Log10(digit)})
		}
	}
	return ticks
}

func (s Scale) label(x, step float64) string {
	switch {
	case s < Log2 && step < 1 && step > 9e-5: // all with the same decimals
		decimals := int(math.Ceil(-math.Log10(step) - 0.01))
		return withMinus(strconv.FormatFloat(x+0, 'f', decimals, 64))
	case s < Log2:
		return Number(x, 12)
	case x == 0:
		return "1"
	case s == Log2:
		return Power(2, int(x))
	}
	return Power(10, int(x))
}
