// Package picture draws charts and runs as SVG, PNG or PDF.
package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A Picture is a plot with a legend beside it.
type Picture struct {
	plot   *plot.Plot
	legend plot.Legend
	// legendWidth is that of the longest entry.
	legendWidth vg.Length
}

// palette is that of Okabe and Ito, which colour-blind readers can tell apart.
// Its yellow is too faint for lines, and a grey stands in for it.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff}, {0x88, 0x88, 0x88, 0xff},
}

func colour(i int) color.Color { return palette[i%len(palette)] }

func newPicture(title, x, y string) *Picture {
	p := &Picture{plot: plot.New(), legend: plot.NewLegend()}
	p.plot.Title.Text, p.plot.X.Label.Text, p.plot.Y.Label.Text = title, x, y
	p.plot.Title.Padding = 6
	p.legend.Top, p.legend.Left, p.legend.Padding = true, true, 2
	p.legend.TextStyle.Font.Size = 10
	return p
}

func (p *Picture) explain(label string, marks ...plot.Thumbnailer) {
	p.legend.Add(label, marks...)
	p.legendWidth = max(p.legendWidth, p.legend.TextStyle.Width(label)+p.legend.ThumbnailWidth+20)
}

// Format returns the format that the path's extension asks for.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains([]string{"svg", "png", "pdf"}, format) {
		return "", fmt.Errorf("cannot tell what kind of picture %s is: end its name in .svg, .png or .pdf", path)
	}
	return format, nil
}

// Encode returns the picture in a format that [Format] gives.
func (p *Picture) Encode(format string) ([]byte, error) {
	const margin = 8
	width, height := 6*vg.Inch+p.legendWidth, 4.2*vg.Inch
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return nil, err
	}
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(150))}
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Rectangle.Path())
	p.plot.Draw(draw.Crop(whole, margin, -p.legendWidth-margin, margin, -margin))
	p.legend.Draw(draw.Crop(whole, width-p.legendWidth+margin, 0, 0, -4*margin))
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}

// wholeTicks marks an axis at up to 16 whole numbers.
func wholeTicks(label func(int) string) plot.Ticker {
	return plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		step := 1.0
		for i := 0; (high-low)/step > 16; i++ {
			step *= []float64{2, 2.5, 2}[i%3]
		}
		for i := range 18 {
			if x := (math.Ceil(low/step) + float64(i)) * step; x <= high {
				ticks = append(ticks, plot.Tick{Value: x, Label: label(int(x))})
			}
		}
		return ticks
	})
}

var countTicks = wholeTicks(strconv.Itoa)
