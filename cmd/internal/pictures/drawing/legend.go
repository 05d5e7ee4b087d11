package drawing

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of the legend, in points.
const (
	legendPitch  = 12
	legendGap    = 14
	sampleWidth  = 24
	sampleHeight = 8
	sampleGap    = 4
)

// A legendLine is a line of a label. Only the first has a sample of the series.
type legendLine struct {
	text   string
	series *Series
}

// legendLines wraps each label that is wider than the picture.
func (t typesetter) legendLines(entries []Series) (lines []legendLine) {
	for _, s := range entries {
		series := &s
		for _, text := range t.wrap(s.Label, serif(smallSize), width-sampleWidth-sampleGap) {
			lines = append(lines, legendLine{text, series})
			series = nil
		}
	}
	return lines
}

// legend sets the entries in as few rows as the width allows.
func (t typesetter) legend(entries []Series) band {
	lines := t.legendLines(entries)
	var starts []vg.Length
	var end vg.Length
	rows := 0
	for rows < len(lines) {
		rows++
		starts, end = legendColumns(lines, rows)
		if end <= width {
			break
		}
	}
	return band{vg.Length(rows*legendPitch + 4), func(c draw.Canvas) {
		left := c.Min.X + max(0, width-end)/2
		for i, line := range lines {
			at := vg.Point{X: left + starts[i/rows], Y: c.Max.Y - vg.Length(i%rows+1)*legendPitch + 2}
			box := vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: sampleWidth, Y: sampleHeight})}
			if line.series != nil {
				line.series.sample(draw.Canvas{Canvas: c, Rectangle: box})
			}
			c.FillText(t.style(smallSize), at.Add(vg.Point{X: sampleWidth + sampleGap}), line.text)
		}
	}}
}

// legendColumns returns where each column of so many rows starts, and where the last ends.
func legendColumns(lines []legendLine, rows int) (starts []vg.Length, end vg.Length) {
	end = -legendGap
	for column := range slices.Chunk(lines, rows) {
		start := end + legendGap
		starts = append(starts, start)
		for _, line := range column {
			end = max(end, start+sampleWidth+sampleGap+widthOf(line.text, serif(smallSize)))
		}
	}
	return starts, end
}
