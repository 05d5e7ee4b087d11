package page

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

// Text returns the page for a terminal with so many columns. With 0, a row
// takes one line, however long.
func (p *Page) Text(width int) []byte { return p.render(terminal(width), &codepoints.Escaper{}) }

type terminal int

const (
	barWidth = 20
	// A table has some width even in a narrower terminal, and some limit even in none.
	minWidth, unboundedWidth = 30, 120
)

func (width terminal) metrics(t *Table) metrics {
	r := metrics{limit: max(int(width), minWidth), gap: 2, narrow: 20, measure: func(text string, kind byte) int {
		if kind == bars {
			return barWidth
		}
		return codepoints.Columns(text)
	}}
	if width == 0 && t.Unbounded {
		r.limit = unboundedWidth
	} else if width == 0 {
		r.limit = math.MaxInt / 4
	}
	return r
}

func (width terminal) paragraph(out *bytes.Buffer, lines []string) {
	r := width.metrics(&Table{})
	for _, line := range lines {
		fmt.Fprintln(out, strings.Join(r.wrap(line, words, r.limit), "\n"))
	}
}

func (width terminal) part(out *bytes.Buffer, p part) {
	if p.title != "" {
		width.paragraph(out, []string{p.title})
	}
	for _, cells := range append(p.head, p.body...) {
		var line strings.Builder
		for i, c := range p.columns {
			cell := cells[i]
			if c.kind == bars {
				cell = bar(cell, c.width)
			}
			padding := strings.Repeat(" ", max(c.width-codepoints.Columns(cell), 0))
			if c.kind == figures {
				line.WriteString(padding + cell + "  ")
			} else {
				line.WriteString(cell + padding + "  ")
			}
		}
		fmt.Fprintln(out, strings.TrimRight(line.String(), " "))
	}
}

func bar(cell string, width int) string {
	share, _ := strconv.ParseFloat(cell, 64)
	if !(share > 0) {
		return ""
	}
	eighths := int(min(share, 1)*float64(width)*8 + 0.5)
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
