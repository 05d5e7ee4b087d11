package drawing

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of a panel, in points.
const (
	textPadding = 3
	tickLength  = 3
	// axisAir is the room at each end of an axis, which keeps markers whole.
	axisAir = 7
	// besideAxis is about the room that labels take of a panel's width.
	besideAxis = 45
)

// grid sets the panels in rows. An axis has no label if its neighbour to the left or below shows it.
func (t typesetter) grid(chart *Chart) band {
	columns := max(chart.Columns, 1)
	rows := (len(chart.Panels) + columns - 1) / columns
	size := vg.Point{X: width / vg.Length(columns)}
	const aspect, leastHeight, gridHeight = 0.6, 200, 560
	size.Y = min(max(aspect*size.X, leastHeight), gridHeight/vg.Length(rows))
	extents := make([]struct{ x, y extent }, len(chart.Panels))
	for i := range chart.Panels {
		extents[i].x, extents[i].y = chart.Panels[i].extents()
	}
	plots := make([][]*plot.Plot, rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, columns)
	}
	for i, panel := range chart.Panels {
		x, y := extents[i].x, extents[i].y
		for k, other := range chart.Panels {
			if chart.Shared && other.X.Label == panel.X.Label && other.Y.Label == panel.Y.Label {
				x.add(extents[k].x.low, extents[k].x.high)
				y.add(extents[k].y.low, extents[k].y.high)
			}
		}
		if i%columns > 0 && chart.Panels[i-1].Y.Label == panel.Y.Label {
			panel.Y.Label = ""
		}
		if i+columns < len(chart.Panels) {
			panel.X.Label = ""
		}
		plots[i/columns][i%columns] = t.panel(panel, x, y, size)
	}
	rowHeight := size.Y + roomForNames(chart.Panels, size)
	return band{rowHeight*vg.Length(rows) + 12, func(c draw.Canvas) {
		tiles := plot.Align(plots, draw.Tiles{Rows: rows, Cols: columns, PadX: 9, PadY: 7, PadTop: 6, PadBottom: 6}, c)
		for i := range chart.Panels {
			plots[i/columns][i%columns].Draw(tiles[i/columns][i%columns])
		}
	}}
}

func (t typesetter) panel(panel Panel, x, y extent, size vg.Point) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text = strings.Join(t.wrap(panel.Title, serif(labelSize), size.X-10), "\n")
	p.Title.Padding = textPadding
	t.adopt(&p.Title.TextStyle, labelSize)

	across := func(label string) vg.Length { return widthOf(label, serif(smallSize)) + smallSize }
	length := size.X - besideAxis
	t.setAxis(&p.X, panel.X, x, length, across)
	down := func(string) vg.Length { return max(14, size.Y/13) }
	t.setAxis(&p.Y, panel.Y, y, size.Y-40, down)
	p.X.Tick.Label.YAlign = -1.2 // room for exponents
	if crowded(panel.X.Names, length) {
		standUpright(&p.X, panel.X.Names)
	}

	feet := 0
	for _, s := range panel.Series {
		if s.Kind == Foot {
			feet++
			s.lift = vg.Length(feet)*footPitch - 2
		}
		p.Add(s)
	}
	p.Y.Min -= (p.Y.Max - p.Y.Min) * float64(vg.Length(feet)*footPitch/(size.Y-50))
	return p
}

// crowded reports whether names would run into each other along an axis of this length, or off it.
func crowded(names []string, length vg.Length) bool {
	const gap = 2
	var before vg.Length
	for i, name := range names {
		var widest vg.Length
		for line := range strings.SplitSeq(name, "\n") {
			widest = max(widest, widthOf(line, serif(smallSize)))
		}
		pitch := length / vg.Length(len(names))
		if widest > length || i > 0 && (before+widest)/2+gap > pitch {
			return true
		}
		before = widest
	}
	return false
}

// roomForNames returns the height to add to panels of this size, so that upright
// names take no more than half of what they had.
func roomForNames(panels []Panel, size vg.Point) (room vg.Length) {
	for _, panel := range panels {
		if !crowded(panel.X.Names, size.X-besideAxis) {
			continue
		}
		for _, name := range panel.X.Names {
			room = max(room, widthOf(inOneLine(name), serif(smallSize))-size.Y/2)
		}
	}
	return room
}

func inOneLine(name string) string { return strings.ReplaceAll(name, "\n", ", ") }

// standUpright sets each name of a horizontal axis in one line, from the bottom up.
func standUpright(axis *plot.Axis, names []string) {
	const padding = " " // between a name and its tick
	var ticks plot.ConstantTicks
	for i, name := range names {
		label := inOneLine(name) + padding
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label})
	}
	axis.Tick.Marker = ticks
	axis.Tick.Label.Rotation = math.Pi / 2
	axis.Tick.Label.XAlign = text.XRight
	axis.Tick.Label.YAlign = text.YCenter
}

// setAxis makes gonum's axis show e as a says. Length and room are those of [Axis.ticks].
func (t typesetter) setAxis(to *plot.Axis, a Axis, e extent, length vg.Length, room func(string) vg.Length) {
	e = a.frame(e)
	air := e.size() * float64(axisAir/length)
	to.Min = e.low - air
	to.Max = e.high + air
	to.Padding = 0
	if a.Down {
		to.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}

	to.Tick.Length = tickLength
	to.Tick.Marker = append(a.ticks(e, length, room), a.minorTicks(e)...)
	t.adopt(&to.Tick.Label, smallSize)

	to.Label.Text = a.Label
	to.Label.Padding = textPadding
	t.adopt(&to.Label.TextStyle, labelSize)
}

// adopt has t set the text of one of gonum's styles.
func (t typesetter) adopt(style *text.Style, size vg.Length) {
	style.Font = serif(size)
	style.Handler = t
}
