package drawing

import (
	"math"
	"strconv"
	"strings"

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
			e.low, e.high = min(e.low, x), max(e.high, x)
		}
	}
}

// extents returns the ranges of x and y that the panel's series need.
func (p *Panel) extents() (x, y extent) {
	x, y = noExtent, noExtent
	for _, s := range p.Series {
		for _, at := range s.Points {
			x.add(at.X)
			if y.add(at.Y); at.Low != at.High {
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
	switch {
	case a.Names != nil:
		return extent{-0.5, float64(len(a.Names)) - 0.5}
	case a.Scale == Log10 && e == noExtent:
		e = extent{-1, 0}
	case a.Scale == Log10:
		e.high = math.Ceil(e.high - 1e-9) // the logarithm of a power of 10 may be rounded
		e.low = min(math.Floor(e.low+1e-9), e.high-1)
	case e == noExtent:
		e = extent{0, 1}
	case a.Scale == Real && e.high-e.low <= 1e-9*math.Abs(e.high):
		if margin := math.Abs(e.high) / 10; margin > 1e-300 {
			e = extent{e.low - margin, e.high + margin}
		} else {
			e = extent{0, 1}
		}
	case a.Scale != Real && math.Floor(e.high)-math.Ceil(e.low) < 1:
		wider := extent{min(math.Floor(e.low), math.Ceil(e.high)-1), max(math.Ceil(e.high), math.Floor(e.low)+1)}
		if a.Scale == Whole { // it counts, so it has no tick below 0
			wider.low = max(wider.low, min(e.low, 0))
		}
		return wider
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
	factors, step := []float64{2, 2.5, 2}, math.Pow(10, math.Floor(math.Log10((e.high-e.low)/20)))
	if a.Scale != Real {
		step = max(step, 1)
	}
	if a.Scale == Log2 {
		factors = []float64{2}
	}
	for i := 0; ; i++ {
		var next plot.ConstantTicks
		var widest vg.Length
		slack := min(0.02*(e.high-e.low), 0.4)
		for k := range 210 { // the first step is at least a 200th of the range
			if x := (math.Ceil((e.low-slack)/step) + float64(k)) * step; x <= e.high+slack {
				label := a.Scale.label(x, step)
				next, widest = append(next, plot.Tick{Value: x, Label: label}), max(widest, room(label))
			}
		}
		if len(next) < 2 && ticks != nil {
			return ticks
		}
		if ticks = next; len(ticks) < 2 || widest <= length*vg.Length(step/(e.high-e.low)) {
			return ticks
		}
		step *= factors[i%len(factors)]
	}
}

// minorTicks returns those between the powers of 10, on an axis that has few enough.
func (a Axis) minorTicks(e extent) (ticks plot.ConstantTicks) {
	for k := e.low; a.Scale == Log10 && e.high-e.low <= 4 && k < e.high; k++ {
		for digit := 2.0; digit < 10; digit++ {
			ticks = append(ticks, plot.Tick{Value: k + math.Log10(digit)})
		}
	}
	return ticks
}

func (s Scale) label(x, step float64) string {
	switch {
	case s < Log2 && step < 1 && step > 9e-5: // all with the same decimals
		return strings.Replace(strconv.FormatFloat(x+0, 'f', int(math.Ceil(-math.Log10(step)-0.01)), 64), "-", "−", 1)
	case s < Log2:
		return Number(x, 12)
	case x == 0:
		return "1"
	case s == Log2:
		return Power(2, int(x))
	}
	return Power(10, int(x))
}

// AllDigits asks [Number] for as many digits as tell x from every other float.
const AllDigits = 0

// Number returns x with at most so many digits, as in −0.25 or 3×10⁻⁷.
func Number(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	if size := math.Abs(x); size < 1e-4 || size >= 1e7 {
		return Scientific(text)
	}
	x, _ = strconv.ParseFloat(text, 64)
	return strings.Replace(strconv.FormatFloat(x, 'f', -1, 64), "-", "−", 1)
}

// Scientific typesets a number such as 3.50e-3080.
func Scientific(text string) string {
	mantissa, exponent, _ := strings.Cut(text, "e")
	k, _ := strconv.Atoi(exponent)
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return strings.TrimPrefix(strings.Replace(mantissa, "-", "−", 1)+"×", "1×") + Power(10, k)
}
