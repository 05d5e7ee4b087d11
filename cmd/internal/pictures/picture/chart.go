package picture

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Point is a value. Margin is the half-width of its confidence interval.
type Point struct {
	X, Y, Margin float64
	Sampled      bool
}

// A Series is a curve, which has markers unless it is a formula. Series of one
// Group share a colour.
type Series struct {
	Label   string
	Group   int
	Formula bool
	Points  []Point
}

// markers holds a filled shape for exact values and an open one for sampled values.
var markers = [][2]draw.GlyphDrawer{
	{draw.CircleGlyph{}, draw.RingGlyph{}}, {draw.BoxGlyph{}, draw.SquareGlyph{}}, {draw.PyramidGlyph{}, draw.TriangleGlyph{}},
}

// Curves draws series over the number of nodes, on a logarithmic axis if logN is set.
func Curves(title, yLabel string, logN bool, series []Series) (*Picture, error) {
	p := newPicture(title, "number of nodes n", yLabel)
	if p.plot.X.Tick.Marker = countTicks; logN {
		p.plot.X.Tick.Marker = wholeTicks(func(k int) string { return "2^" + strconv.Itoa(k) })
	}
	p.plot.Y.Tick.Marker = countTicks
	dashes := map[int]int{}
	for _, s := range series {
		var bars plotutil.ErrorPoints
		for _, point := range s.Points {
			if logN {
				point.X = math.Log2(point.X)
			}
			bars.XYs = append(bars.XYs, plotter.XY{X: point.X, Y: point.Y})
			bars.YErrors = append(bars.YErrors, struct{ Low, High float64 }{point.Margin, point.Margin})
		}
		line, dots, err := plotter.NewLinePoints(bars.XYs)
		if err != nil {
			return nil, err
		}
		line.Color = colour(s.Group)
		if p.plot.Add(line); s.Formula {
			dashes[s.Group]++
			line.Dashes = plotutil.Dashes(dashes[s.Group])
			line.DashOffs = vg.Length(3 * s.Group) // so that equal formulas both show
			p.explain(s.Label, line)
			continue
		}
		shapes := markers[s.Group%len(markers)]
		dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: shapes[0]}
		dots.GlyphStyleFunc = func(i int) draw.GlyphStyle {
			style := dots.GlyphStyle
			if s.Points[i].Sampled {
				style.Shape = shapes[1]
			}
			return style
		}
		margins, err := plotter.NewYErrorBars(bars)
		if err != nil {
			return nil, err
		}
		line.Width, margins.Color, margins.CapWidth = 1.5, line.Color, 0
		p.plot.Add(dots, margins)
		p.explain(s.Label, line, dots)
	}
	p.plot.Y.Min, p.plot.Y.Max = math.Floor(p.plot.Y.Min), math.Ceil(p.plot.Y.Max)
	return p, nil
}

// A Mark is a vertical line.
type Mark struct {
	Label string
	X     float64
}

// Bars draws the probabilities of rounds, with marks for the bounds on them.
func Bars(title, yLabel, label string, points []Point, marks []Mark) (*Picture, error) {
	p := newPicture(title, "broadcast time t (rounds)", yLabel)
	p.plot.X.Tick.Marker = countTicks
	bars, top := &plotter.Histogram{Width: 1, FillColor: colour(0), LineStyle: draw.LineStyle{Color: colour(0)}}, 0.0
	for _, point := range points {
		bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: point.X - 0.4, Max: point.X + 0.4, Weight: point.Y})
		top = max(top, point.Y)
	}
	p.plot.Add(bars)
	p.explain(label, bars)
	for i, mark := range marks {
		line, err := plotter.NewLine(plotter.XYs{{X: mark.X}, {X: mark.X, Y: 1.05 * top}})
		if err != nil {
			return nil, err
		}
		line.LineStyle = draw.LineStyle{Color: colour(i + 1), Width: vg.Points(1.5), Dashes: plotutil.Dashes(i + 1)}
		p.plot.Add(line)
		p.explain(mark.Label, line)
	}
	return p, nil
}
