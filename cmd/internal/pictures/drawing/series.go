package drawing

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Colour is one of the palette of Okabe and Ito, which colour-blind readers can
// tell apart. Its yellow is too faint for lines, and a grey stands in for it.
type Colour int

// The colours, and their number.
const (
	Blue Colour = iota
	Red
	Green
	Purple
	Orange
	Sky
	Black
	Grey
	Colours = iota
)

var palette = [Colours]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff}, {0x88, 0x88, 0x88, 0xff},
}

// tint returns the colour at a strength from 0, which is white, to 1.
func (c Colour) tint(strength float64) color.Color {
	mix := func(v uint8) uint8 { return 255 - uint8(strength*float64(255-v)) }
	return color.RGBA{mix(palette[c].R), mix(palette[c].G), mix(palette[c].B), 0xff}
}

// A Shape is a marker. There is one for each colour, so that curves differ in grey too.
type Shape int

// The shapes.
const (
	Circle Shape = iota
	Square
	Up
	Diamond
	Down
	Star
	Left
	Right
	Cross
	Plus
)

// shapes are polygons: every other corner of one is drawn in to waist times its radius.
var shapes = [...]struct{ corners, turn, radius, waist float64 }{
	Circle: {32, 0, 1, 1}, Square: {4, 45, 1.25, 1}, Up: {3, 90, 1.35, 1}, Diamond: {4, 0, 1.25, 1}, Down: {3, 270, 1.35, 1},
	Star: {10, 90, 1.45, 0.45}, Left: {3, 180, 1.35, 1}, Right: {3, 0, 1.35, 1}, Cross: {8, 45, 1.35, 0.05}, Plus: {8, 0, 1.35, 0.05},
}

func (s Shape) path(centre vg.Point, radius vg.Length) (path vg.Path) {
	shape := shapes[s]
	for i := range int(shape.corners) {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn/360 + float64(i)/shape.corners))
		r := radius * vg.Length(shape.radius*[]float64{1, shape.waist}[i%2])
		path.Line(centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(r)))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}

var dashes = [][]vg.Length{nil, {5, 2.5}, {1.2, 2}, {6, 2, 1.2, 2}, {10, 3}, {6, 2, 1.2, 2, 1.2, 2}, {2.5, 2.5}, {10, 2, 3, 2}, {1.2, 5}}

const markerRadius, footPitch = 2.4, 7

// Plot draws the series in a panel.
func (s Series) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	radius := vg.Length(markerRadius)
	if s.Kind == Marks { // they may stand at every whole coordinate
		radius = max(0.8, min(1.25*radius, 0.42*(x(1)-x(0)), 0.42*max(y(1)-y(0), y(0)-y(1))))
	} else if s.Kind == Curve && c.Size().X < 10*vg.Length(len(s.Points)) {
		radius *= 0.7
	}
	s.paint(c, x, y, radius)
}

// sample draws the series' entry in the legend.
func (s Series) sample(c draw.Canvas) {
	open := !slices.ContainsFunc(s.Points, func(p Point) bool { return !p.Open })
	switch s.Points = []Point{{X: 0.5, Y: 0.5, Open: open}}; s.Kind {
	case Curve, Line, Rule:
		line := Series{Kind: Line, Colour: s.Colour, Dash: s.Dash, Points: []Point{{Y: 0.5}, {X: 1, Y: 0.5}}}
		if line.paint(c, c.X, c.Y, 0); s.Kind != Curve {
			return
		}
	case Bars:
		s.Points[0].Y = 1
	case Area:
		s.Points = []Point{{X: 0.1}, {X: 0.9}, {X: 0.9, Y: 1}, {X: 0.1, Y: 1}}
	case Foot:
		s.Colour, s.lift = Black, c.Size().Y/2 // it stands for those of all colours
	}
	s.paint(c, c.X, c.Y, markerRadius)
}

func (s Series) paint(c draw.Canvas, x, y func(float64) vg.Length, radius vg.Length) {
	ink := s.Colour.tint(1)
	line, thin := draw.LineStyle{Color: ink, Width: 1, Dashes: dashes[s.Dash%len(dashes)]}, draw.LineStyle{Color: ink, Width: 0.7}
	mark := func(at vg.Point, radius vg.Length, fill color.Color) {
		path := s.Shape.path(at, radius)
		if fill != nil {
			c.SetColor(fill)
			c.Fill(path)
		}
		c.SetLineStyle(draw.LineStyle{Color: ink, Width: min(0.8, radius/2)})
		c.Stroke(path)
	}
	strokes := [][]vg.Point{nil}
	for _, p := range s.Points {
		if last := len(strokes) - 1; Curve.drawn(p) {
			strokes[last] = append(strokes[last], vg.Point{X: x(p.X), Y: y(p.Y)})
		} else {
			strokes = append(strokes, nil)
		}
	}
	for _, stroke := range strokes {
		switch {
		case s.Kind == Area:
			c.FillPolygon(s.Colour.tint(0.25), stroke)
		case s.Kind == Line && len(stroke) == 1:
			c.StrokeLine2(line, max(c.Min.X, stroke[0].X-14), stroke[0].Y, min(c.Max.X, stroke[0].X+14), stroke[0].Y)
		case s.Kind <= Line && len(stroke) > 1:
			c.StrokeLines(line, stroke)
		}
	}
	marked := vg.Point{X: vg.Length(math.Inf(-1))}
	for i, p := range s.Points {
		if !s.Kind.drawn(p) {
			continue
		}
		at, fill := vg.Point{X: x(p.X), Y: y(p.Y)}, ink
		if p.Open {
			fill = color.White
		}
		if p.Low != p.High && finite(p.High) {
			c.StrokeLine2(thin, at.X, max(c.Min.Y, y(p.Low)), at.X, y(p.High))
		}
		switch s.Kind {
		case Curve:
			alone := i+1 == len(s.Points) || !s.Kind.drawn(s.Points[i+1])
			if step := at.Sub(marked); step.Dot(step) > 9*radius*radius || alone {
				mark(at, radius, fill)
				marked = at
			}
		case Marks:
			mark(at, radius, fill)
		case Ring:
			mark(at, 2.3*radius, nil)
		case Foot:
			mark(vg.Point{X: at.X, Y: c.Min.Y + s.lift}, radius, ink)
		case Bars:
			left, right := min(x(p.X-0.4), at.X-0.3), max(x(p.X+0.4), at.X+0.3)
			c.FillPolygon(s.Colour.tint(0.6), []vg.Point{{X: left, Y: y(0)}, {X: right, Y: y(0)}, {X: right, Y: at.Y}, {X: left, Y: at.Y}})
		case Rule:
			if finite(p.X) {
				c.StrokeLine2(line, at.X, c.Min.Y, at.X, c.Max.Y)
			} else {
				c.StrokeLine2(line, c.Min.X, at.Y, c.Max.X, at.Y)
			}
		}
	}
}
