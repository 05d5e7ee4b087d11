// Package page lays out tables and text for a terminal, as CSV and as LaTeX.
// Whatever a cell holds stays text in each of them.
package page

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Page is a sequence of tables and paragraphs.
type Page struct{ blocks []block }

// A block is a table or else some lines.
type block struct {
	table *Table
	lines []string
}

// A Table has a heading for each column. A heading that begins with "<" aligns
// its column to the left. A column headed by "<" alone is decoration, which only
// a terminal shows. A column with no content is left out, except in CSV.
type Table struct {
	Title    string
	Headings []string
	Rows     [][]string
}

// Add appends a row, with a cell for each heading.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(t.Headings))
	for i, cell := range cells {
		row[i] = printable(fmt.Sprint(cell))
	}
	t.Rows = append(t.Rows, row)
}

// Table appends a table to the page, to be filled in.
func (p *Page) Table(title string, headings ...string) *Table {
	t := &Table{Title: printable(title), Headings: headings}
	p.blocks = append(p.blocks, block{table: t})
	return t
}

// Paragraph appends lines of text.
func (p *Page) Paragraph(lines ...string) {
	var b block
	for _, line := range lines {
		b.lines = append(b.lines, printable(line))
	}
	p.blocks = append(p.blocks, b)
}

// printable replaces what could break a line or steer a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}

// render joins the blocks that have content, with an empty line between them.
func (p *Page) render(table func(*bytes.Buffer, *Table), linePrefix string) []byte {
	var out bytes.Buffer
	for _, b := range p.blocks {
		if len(b.lines) == 0 && (b.table == nil || len(b.table.Rows) == 0) {
			continue
		}
		if out.Len() > 0 {
			out.WriteByte('\n')
		}
		lines := b.lines
		if b.table != nil && b.table.Title != "" {
			lines = []string{b.table.Title}
		}
		for _, line := range lines {
			fmt.Fprintln(&out, strings.TrimRight(linePrefix+line, " "))
		}
		if b.table != nil {
			table(&out, b.table)
		}
	}
	return out.Bytes()
}

// A column is the heading and then the cells of a table's column.
type column struct {
	cells []string
	left  bool
}

func (t *Table) columns() (columns []column) {
	for i, heading := range t.Headings {
		heading, left := strings.CutPrefix(heading, "<")
		c, used := column{[]string{heading}, left}, false
		for _, row := range t.Rows {
			c.cells, used = append(c.cells, row[i]), used || row[i] != ""
		}
		if used {
			columns = append(columns, c)
		}
	}
	return columns
}

// Text returns the page for a terminal.
func (p *Page) Text() []byte {
	return p.render(func(out *bytes.Buffer, t *Table) {
		lines := make([]string, 1+len(t.Rows))
		for _, c := range t.columns() {
			width := 0
			for _, cell := range c.cells {
				width = max(width, utf8.RuneCountInString(cell))
			}
			for i, cell := range c.cells {
				if padding := strings.Repeat(" ", width-utf8.RuneCountInString(cell)); c.left {
					lines[i] += cell + padding + "  "
				} else {
					lines[i] += padding + cell + "  "
				}
			}
		}
		for _, line := range lines {
			fmt.Fprintln(out, strings.TrimRight(line, " "))
		}
	}, "")
}

// Bar draws a share from 0 to 1 as a bar of up to 20 characters.
func Bar(share float64) string {
	if !(share > 0) {
		return ""
	}
	eighths := int(min(share, 1)*20*8 + 0.5)
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}
