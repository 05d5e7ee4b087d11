package drawing

import (
	"bytes"
	"fmt"
	"image/color"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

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
	pngDPI = 200
)

// The sizes of text, in points.
const (
	titleSize = 12
	labelSize = 10
	smallSize = 9
	noteSize  = 8.5
)

// The alignments of a paragraph.
const (
	flushLeft = 0
	centred   = 0.5
)

// A band is a part of the picture that takes its whole width.
type band struct {
	height vg.Length
	draw   func(draw.Canvas)
}

// Encode returns the picture in a format that [Format] gives. The warning is empty
// if the format can show all of the text.
func (c *Chart) Encode(format string) (data []byte, warning string, err error) {
	t := newTypesetter(format)
	bands := []band{
		t.paragraph(c.Title, titleSize, centred),
		t.paragraph(c.Subtitle, labelSize, centred),
		t.body(c),
		t.legend(c.Legend()),
		t.paragraph(strings.Join(c.Notes, " "), noteSize, flushLeft),
	}
	size := vg.Point{X: width + 2*margin, Y: 2 * margin}
	for _, b := range bands {
		size.Y += b.height
	}
	canvas, err := draw.NewFormattedCanvas(size.X, size.Y, format)
	if err != nil {
		return nil, "", err
	}
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(pngDPI))}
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
	_, err = canvas.WriteTo(&out)
	data = out.Bytes()
	if t.svg {
		data = typesetSVG(data)
	}
	if format == "pdf" {
		data = undated(data)
	}
	return data, t.escaper.Warning(strings.ToUpper(format)), err
}

var pdfDate = regexp.MustCompile(`/(Creation|Mod)Date \(D:\d+\)`)

// undated blanks the dates of a PDF, so that the same chart gives the same file.
// Its table of offsets needs every other byte to stay in place.
func undated(pdf []byte) []byte {
	return pdfDate.ReplaceAllFunc(pdf, func(date []byte) []byte { return bytes.Repeat([]byte(" "), len(date)) })
}

func (t typesetter) body(c *Chart) band {
	if c.Network != nil {
		return t.network(c.Network)
	}
	return t.grid(c)
}

// paragraph sets words [flushLeft] or [centred].
func (t typesetter) paragraph(words string, size vg.Length, align float64) band {
	lines := t.wrap(words, serif(size), width)
	style := t.style(size)
	style.XAlign = text.XAlignment(-align)
	pitch := 1.25 * size
	return band{pitch * vg.Length(len(lines)), func(c draw.Canvas) {
		for i, line := range lines {
			baseline := c.Max.Y - pitch*vg.Length(i+1) + size/4
			c.FillText(style, vg.Point{X: c.X(align), Y: baseline}, line)
		}
	}}
}
