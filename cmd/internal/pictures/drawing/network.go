package drawing

import (
	"image/color"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Network is nodes and links, drawn to one scale and without axes. Y runs downward.
type Network struct {
	// Series are of the kinds Link, Arrow, Chevron and Disc, and are drawn in order.
	Series []Series
	Labels []Label
	// Size is the far corner of the box from the origin that holds all points.
	Size Point
	// Spacing is the least distance between two discs.
	Spacing float64
}

// A Label is the text in a disc, and a name that stands beside it in the direction Side, of length 1.
type Label struct {
	At, Side     Point
	Inside, Name string
}

// The measures of a network, in points.
const (
	leastDiscRadius = 4
	mostDiscRadius  = 9
	nameGap         = 1.5
	// mostSpacing keeps a few nodes from filling the page.
	mostSpacing       = 80
	mostNetworkHeight = 400
)

// discShare is a disc's radius as a share of the spacing. It leaves room for an arrow.
const discShare = 0.32

// network scales n to the room that its names leave.
func (t typesetter) network(n *Network) band {
	const edge = mostDiscRadius + nameGap + 2*smallSize
	var longest vg.Length
	for _, l := range n.Labels {
		longest = max(longest, widthOf(t.escaper.Escape(l.Name), serif(smallSize)))
	}
	across := max(width/2, width-2*(longest+mostDiscRadius+nameGap))
	unit := min(mostSpacing/vg.Length(n.Spacing), across/vg.Length(n.Size.X), mostNetworkHeight/vg.Length(n.Size.Y))
	radius := min(max(discShare*unit*vg.Length(n.Spacing), leastDiscRadius), mostDiscRadius)
	return band{unit*vg.Length(n.Size.Y) + 2*edge, func(c draw.Canvas) {
		x := func(x float64) vg.Length { return c.Center().X + unit*vg.Length(x-n.Size.X/2) }
		y := func(y float64) vg.Length { return c.Max.Y - edge - unit*vg.Length(y) }
		for _, s := range n.Series {
			s.paint(c, x, y, radius)
		}
		for _, l := range n.Labels {
			t.label(c, l, vg.Point{X: x(l.At.X), Y: y(l.At.Y)}, radius)
		}
	}}
}

// label sets names in italics, which tells a name from the number in a disc.
func (t typesetter) label(c draw.Canvas, l Label, at vg.Point, radius vg.Length) {
	const halfDigit = 0.33 // half the height of a digit, in ems
	set := func(style text.Style, middle vg.Point, words string) {
		style.XAlign = text.XCenter
		style.Font.Size = vg.Length(math.Round(10*float64(style.Font.Size))) / 10
		c.FillText(style, middle.Sub(vg.Point{Y: halfDigit * style.Font.Size}), words)
	}
	if l.Inside != "" {
		fitting := 1.6 * radius / widthOf(l.Inside, serif(1))
		set(t.style(min(labelSize, 1.4*radius, fitting)), at, l.Inside)
	}
	name := t.escaper.Escape(l.Name)
	style := t.style(min(smallSize, 1.5*radius))
	style.Font.Style = xfont.StyleItalic
	// The name's box touches the disc with its side or its corner.
	side := vg.Point{X: vg.Length(l.Side.X), Y: vg.Length(-l.Side.Y)}
	lean := func(part vg.Length) vg.Length { return min(max(2*part, -1), 1) }
	half := vg.Point{X: lean(side.X) * widthOf(name, style.Font) / 2, Y: lean(side.Y) * 0.4 * style.Font.Size}
	set(style, at.Add(side.Scale(radius+nameGap)).Add(half), name)
}

// paintLinks draws an arrow or a chevron for each two points, whose discs have the radius.
func (s Series) paintLinks(c draw.Canvas, x, y func(float64) vg.Length, radius vg.Length) {
	ink := s.Colour.tint(1)
	for ends := range slices.Chunk(s.Points, 2) {
		from := vg.Point{X: x(ends[0].X), Y: y(ends[0].Y)}
		to := vg.Point{X: x(ends[1].X), Y: y(ends[1].Y)}
		way := to.Sub(from)
		length := vg.Length(math.Sqrt(float64(way.Dot(way))))
		along := way.Scale(1 / length)
		head := func(tip vg.Point, size vg.Length) []vg.Point {
			neck := tip.Sub(along.Scale(size))
			wing := vg.Point{X: -along.Y, Y: along.X}.Scale(0.42 * size)
			return []vg.Point{neck.Add(wing), tip, neck.Sub(wing)}
		}
		switch s.Kind {
		case Link:
			c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.5, Dashes: dashes[s.Dash]}, []vg.Point{from, to})
		case Chevron:
			const size = 4.5
			middle := from.Add(along.Scale((length + size) / 2))
			c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.8}, head(middle, size))
		case Arrow:
			size := min(7, max(3, (length-2*radius)/2))
			tip := to.Sub(along.Scale(radius))
			shaft := []vg.Point{from, tip.Sub(along.Scale(0.9 * size))}
			c.StrokeLines(draw.LineStyle{Color: ink, Width: size / 5, Dashes: dashes[s.Dash]}, shaft)
			c.FillPolygon(ink, head(tip, size))
		}
	}
}

// disc draws a node. Any shape but the circle is drawn inside it.
func (s Series) disc(c draw.Canvas, at vg.Point, radius vg.Length, open bool) {
	fill := s.Colour.tint(0.3)
	if open {
		fill = color.White
	}
	Series{Colour: s.Colour}.mark(c, at, radius, fill)
	if s.Shape != Circle {
		s.mark(c, at, radius/2, s.Colour.tint(1))
	}
}
