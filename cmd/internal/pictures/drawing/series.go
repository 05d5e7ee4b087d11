package drawing

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of a series, in points.
const (
	markerRadius = 2.4
	footPitch    = 7
	// halfStroke is how far a Line reaches to each side of a single point.
	halfStroke = 14
)

// Plot draws the series in a panel.
func (s Series) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	radius := vg.Length(markerRadius)
	if s.Kind == Marks { // they may stand at every whole coordinate
		across := x(1) - x(0)
		down := max(y(1)-y(0), y(0)-y(1))
		fitting := 0.42 * min(across, down)
		radius = max(0.8, min(1.25*radius, fitting))
	} else if s.Kind == Curve && c.Size().X < 10*vg.Length(len(s.Points)) {
		radius *= 0.7
	}
	s.paint(c, x, y, radius)
}

// sample draws the series' entry in the legend.
func (s Series) sample(c draw.Canvas) {
	open := !slices.ContainsFunc(s.Points, func(p Point) bool { return !p.Open })
	s.Points = []Point{{X: 0.5, Y: 0.5, Open: open}}
	switch s.Kind {
	case Curve, Line, Rule:
		line := Series{Kind: Line, Colour: s.Colour, Dash: s.Dash, Points: []Point{{Y: 0.5}, {X: 1, Y: 0.5}}}
		line.paint(c, c.X, c.Y, 0)
		if s.Kind != Curve {
			return
		}
	case Link, Arrow, Chevron:
		s.Points = []Point{{Y: 0.5}, {X: 1, Y: 0.5}}
	case Disc:
		s.paint(c, c.X, c.Y, sampleHeight/2)
		return
	case Bars:
		s.Points[0].Y = 1
	case Area:
		s.Points = []Point{{X: 0.1}, {X: 0.9}, {X: 0.9, Y: 1}, {X: 0.1, Y: 1}}
	case Foot:
		s.Colour = Black // it stands for those of all colours
		s.lift = c.Size().Y / 2
	}
	s.paint(c, c.X, c.Y, markerRadius)
}

// paint draws the series, with x and y placing its coordinates on the canvas.
func (s Series) paint(c draw.Canvas, x, y func(float64) vg.Length, radius vg.Length) {
	if s.Kind == Link || s.Kind == Arrow || s.Kind == Chevron {
		s.paintLinks(c, x, y, radius)
		return
	}
	s.paintLines(c, x, y)
	s.paintPoints(c, x, y, radius)
}

func (s Series) lineStyle() draw.LineStyle {
	return draw.LineStyle{Color: s.Colour.tint(1), Width: 1, Dashes: dashes[s.Dash%len(dashes)]}
}

// paintLines draws what joins the points, from each gap to the next.
func (s Series) paintLines(c draw.Canvas, x, y func(float64) vg.Length) {
	strokes := [][]vg.Point{nil}
	for _, p := range s.Points {
		if Curve.drawn(p) {
			last := len(strokes) - 1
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
			at := stroke[0]
			left := max(c.Min.X, at.X-halfStroke)
			right := min(c.Max.X, at.X+halfStroke)
			c.StrokeLine2(s.lineStyle(), left, at.Y, right, at.Y)
		case (s.Kind == Curve || s.Kind == Line) && len(stroke) > 1:
			c.StrokeLines(s.lineStyle(), stroke)
		}
	}
}

// paintPoints draws what each point has to itself.
func (s Series) paintPoints(c draw.Canvas, x, y func(float64) vg.Length, radius vg.Length) {
	ink := s.Colour.tint(1)
	marked := vg.Point{X: vg.Length(math.Inf(-1))}
	for i, p := range s.Points {
		if !s.Kind.drawn(p) {
			continue
		}
		at := vg.Point{X: x(p.X), Y: y(p.Y)}
		fill := ink
		if p.Open {
			fill = color.White
		}
		if p.Low != p.High && finite(p.High) {
			thin := draw.LineStyle{Color: ink, Width: 0.7}
			c.StrokeLine2(thin, at.X, max(c.Min.Y, y(p.Low)), at.X, y(p.High))
		}
		switch s.Kind {
		case Curve:
			step := at.Sub(marked)
			hasRoom := step.Dot(step) > 9*radius*radius // three radii from the last marker
			endsLine := i+1 == len(s.Points) || !s.Kind.drawn(s.Points[i+1])
			if hasRoom || endsLine {
				s.mark(c, at, radius, fill)
				marked = at
			}
		case Marks:
			s.mark(c, at, radius, fill)
		case Disc:
			s.disc(c, at, radius, p.Open)
		case Ring:
			s.mark(c, at, 2.3*radius, nil)
		case Foot:
			s.mark(c, vg.Point{X: at.X, Y: c.Min.Y + s.lift}, radius, ink)
		case Bars:
			const halfBar = 0.4      // in the units of x
			const leastHalfBar = 0.3 // in points
			left := min(x(p.X-halfBar), at.X-leastHalfBar)
			right := max(x(p.X+halfBar), at.X+leastHalfBar)
			corners := []vg.Point{{X: left, Y: y(0)}, {X: right, Y: y(0)}, {X: right, Y: at.Y}, {X: left, Y: at.Y}}
			c.FillPolygon(s.Colour.tint(0.6), corners)
		case Rule:
			if finite(p.X) {
				c.StrokeLine2(s.lineStyle(), at.X, c.Min.Y, at.X, c.Max.Y)
			} else {
				c.StrokeLine2(s.lineStyle(), c.Min.X, at.Y, c.Max.X, at.Y)
			}
		}
	}
}

// mark draws a marker, or only its outline if fill is nil.
func (s Series) mark(c draw.Canvas, at vg.Point, radius vg.Length, fill color.Color) {
	path := s.Shape.path(at, radius)
	if fill != nil {
		c.SetColor(fill)
		c.Fill(path)
	}
	c.SetLineStyle(draw.LineStyle{Color: s.Colour.tint(1), Width: min(0.8, radius/2)})
	c.Stroke(path)
}
