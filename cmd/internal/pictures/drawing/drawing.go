package drawing

import (
	"bytes"
	"fmt"
	"image/color"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// Format returns the format that the path's extension asks for.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains([]string{"svg", "png", "pdf"}, format) {
		return "", fmt.Errorf("cannot tell what kind of picture %s is: end its name in .svg, .png or .pdf", path)
	}
	return format, nil
}

// A picture is as wide as the text of a page, so that a paper need not scale it.
// It is as high as its parts need.
const (
	margin = 6
	width  = 6.5*vg.Inch - 2*margin
)

// A band is a part of the picture that takes its whole width.
type band struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// Encode returns the picture in a format that [Format] gives.
func (c *Chart) Encode(format string) ([]byte, error) {
	t := typesetter{text.Plain{Fonts: font.DefaultCache}, format == "svg"}
	bands := []band{
		t.paragraph(c.Title, 12, 0.5), t.paragraph(c.Subtitle, 10, 0.5), t.grid(c), t.legend(c.Legend()),
		t.paragraph(strings.Join(c.Notes, " "), 8.5, 0),
	}
	size := vg.Point{X: width + 2*margin, Y: 2 * margin}
	for _, b := range bands {
		size.Y += b.height
	}
	canvas, err := draw.NewFormattedCanvas(size.X, size.Y, format)
	if err != nil {
		return nil, err
	}
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(200))}
	}
	rest := draw.New(canvas)
	rest.SetColor(color.White)
	rest.Fill(rest.Rectangle.Path())
	rest = draw.Crop(rest, margin, -margin, margin, -margin)
	for _, b := range bands {
		b.draw(draw.Crop(rest, 0, 0, rest.Size().Y-b.height, 0))
		rest.Max.Y -= b.height
	}
	var out bytes.Buffer
	if _, err = canvas.WriteTo(&out); t.svg {
		return typesetSVG(out.Bytes()), err
	}
	return out.Bytes(), err
}

// paragraph sets words flush left if align is 0, and centred if it is 0.5.
func (t typesetter) paragraph(words string, size vg.Length, align float64) band {
	style, lines := t.style(size), wrap(words, serif(size), width)
	style.XAlign = text.XAlignment(-align)
	return band{1.25 * size * vg.Length(len(lines)), func(c draw.Canvas) {
		for i, line := range lines {
			c.FillText(style, vg.Point{X: c.X(align), Y: c.Max.Y - 1.25*size*vg.Length(i+1) + size/4}, line)
		}
	}}
}

// legend sets the entries in as few rows as the width allows.
func (t typesetter) legend(entries []Series) band {
	const size, pitch, sample, gap = 9, 12, 24, 14
	var starts []vg.Length
	var end vg.Length
	rows := 0
	for rows < len(entries) && (rows == 0 || end > width) {
		rows, starts, end = rows+1, nil, -gap
		for column := range slices.Chunk(entries, rows) {
			starts = append(starts, end+gap)
			for _, s := range column {
				end = max(end, starts[len(starts)-1]+sample+4+widthOf(s.Label, serif(size)))
			}
		}
	}
	return band{vg.Length(rows*pitch + 4), func(c draw.Canvas) {
		for i, s := range entries {
			at := vg.Point{X: c.Min.X + max(0, width-end)/2 + starts[i/rows], Y: c.Max.Y - vg.Length(i%rows+1)*pitch + 2}
			s.sample(draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: sample, Y: 8})}})
			c.FillText(t.style(size), at.Add(vg.Point{X: sample + 4}), s.Label)
		}
	}}
}

// grid sets the panels in rows. An axis has no label if its neighbour to the left or below shows it.
func (t typesetter) grid(chart *Chart) band {
	columns := max(chart.Columns, 1)
	rows := (len(chart.Panels) + columns - 1) / columns
	size := vg.Point{X: width / vg.Length(columns)}
	size.Y = min(max(0.6*size.X, 200), 560/vg.Length(rows))
	extents := make([][2]extent, len(chart.Panels))
	for i := range chart.Panels {
		extents[i][0], extents[i][1] = chart.Panels[i].extents()
	}
	plots := make([][]*plot.Plot, rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, columns)
	}
	for i, panel := range chart.Panels {
		x, y := extents[i][0], extents[i][1]
		for k, other := range chart.Panels {
			if chart.Shared && other.X.Label == panel.X.Label && other.Y.Label == panel.Y.Label {
				x.add(extents[k][0].low, extents[k][0].high)
				y.add(extents[k][1].low, extents[k][1].high)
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
	return band{size.Y*vg.Length(rows) + 12, func(c draw.Canvas) {
		tiles := plot.Align(plots, draw.Tiles{Rows: rows, Cols: columns, PadX: 9, PadY: 7, PadTop: 6, PadBottom: 6}, c)
		for i := range chart.Panels {
			plots[i/columns][i%columns].Draw(tiles[i/columns][i%columns])
		}
	}}
}

func (t typesetter) panel(panel Panel, x, y extent, size vg.Point) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.Padding = strings.Join(wrap(panel.Title, serif(10), size.X-10), "\n"), 3
	p.Title.TextStyle.Font, p.Title.TextStyle.Handler = serif(10), t
	set := func(to *plot.Axis, a Axis, e extent, length vg.Length, room func(string) vg.Length) {
		e = a.frame(e)
		air := (e.high - e.low) * float64(7/length)
		to.Min, to.Max, to.Padding = e.low-air, e.high+air, 0
		to.Tick.Length, to.Tick.Marker = 3, append(a.ticks(e, length, room), a.minorTicks(e)...)
		to.Label.Text, to.Label.Padding, to.Label.TextStyle.Font, to.Label.TextStyle.Handler = a.Label, 3, serif(10), t
		if to.Tick.Label.Font, to.Tick.Label.Handler = serif(9), t; a.Down {
			to.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		}
	}
	set(&p.X, panel.X, x, size.X-45, func(label string) vg.Length { return widthOf(label, serif(9)) + 9 })
	set(&p.Y, panel.Y, y, size.Y-40, func(string) vg.Length { return max(14, size.Y/13) })
	p.X.Tick.Label.YAlign = -1.2 // room for exponents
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
