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

// legend sets the entries in as few rows as the width allows.
func (t typesetter) legend(entries []Series) band {
	var starts []vg.Length
	var end vg.Length
	rows := 0
	for rows < len(entries) {
		rows++
		starts, end = legendColumns(entries, rows)
		if end <= width {
			break
		}
	}
	return band{vg.Length(rows*legendPitch + 4), func(c draw.Canvas) {
		left := c.Min.X + max(0, width-end)/2
		for i, s := range entries {
			at := vg.Point{X: left + starts[i/rows], Y: c.Max.Y - vg.Length(i%rows+1)*legendPitch + 2}
			box := vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: sampleWidth, Y: sampleHeight})}
			s.sample(draw.Canvas{Canvas: c, Rectangle: box})
			c.FillText(t.style(smallSize), at.Add(vg.Point{X: sampleWidth + sampleGap}), s.Label)
		}
	}}
}

// legendColumns returns where each column of so many rows starts, and where the last ends.
func legendColumns(entries []Series, rows int) (starts []vg.Length, end vg.Length) {
	end = -legendGap
	for column := range slices.Chunk(entries, rows) {
		start := end + legendGap
		starts = append(starts, start)
		for _, s := range column {
			end = max(end, start+sampleWidth+sampleGap+widthOf(s.Label, serif(smallSize)))
		}
	}
	return starts, end
}
