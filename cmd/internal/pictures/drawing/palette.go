package drawing

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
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
	Circle:  {32, 0, 1, 1},
	Square:  {4, 45, 1.25, 1},
	Up:      {3, 90, 1.35, 1},
	Diamond: {4, 0, 1.25, 1},
	Down:    {3, 270, 1.35, 1},
	Star:    {10, 90, 1.45, 0.45},
	Left:    {3, 180, 1.35, 1},
	Right:   {3, 0, 1.35, 1},
	Cross:   {8, 45, 1.35, 0.05},
	Plus:    {8, 0, 1.35, 0.05},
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

var dashes = [][]vg.Length{
	nil,
	{5, 2.5},
	{1.2, 2},
	{6, 2, 1.2, 2},
	{10, 3},
	{6, 2, 1.2, 2, 1.2, 2},
	{2.5, 2.5},
	{10, 2, 3, 2},
	{1.2, 5},
}
