// Package page lays out tables and text for a terminal and for LaTeX, so that
// they fit, and writes CSV. Whatever a cell holds stays text in each of them,
// and a character that one cannot show is written as its code point.
package page

import (
	"bytes"
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

// A Page is a sequence of tables and paragraphs.
type Page struct{ blocks []block }

// A block is a table or else some lines.
type block struct {
	table *Table
	lines []string
}

// A Table has a heading for each column, and leaves out those with no content.
// The heading's first character can give the column's kind:
//
//	<  words, which are aligned to the left and may be wrapped
//	=  the same, in a fixed-width font
//	|  shares from 0 to 1, which a terminal draws as bars if it has the room
//
// Other columns hold figures, and are aligned to the right.
type Table struct {
	Title    string
	Headings []string
	// Keys is the number of columns that name a row. A table that is too wide is
	// split, and each part repeats them.
	Keys int
	// Unbounded says that there may be any number of columns, so that the table
	// is split even where the width has no limit.
	Unbounded bool
	rows      [][]string
}

// Add appends a row, with a cell for each heading.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(t.Headings))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	t.rows = append(t.rows, row)
}

// Table appends a table with so many keys to the page, to be filled in.
func (p *Page) Table(title string, keys int, headings ...string) *Table {
	t := &Table{Title: title, Headings: headings, Keys: keys}
	p.blocks = append(p.blocks, block{table: t})
	return t
}

// Paragraph appends those of the lines that are not empty.
func (p *Page) Paragraph(lines ...string) {
	var b block
	for _, line := range lines {
		if line != "" {
			b.lines = append(b.lines, line)
		}
	}
	p.blocks = append(p.blocks, b)
}

// escaped returns a copy of the block, with all its text prepared by e.
func (b block) escaped(e *codepoints.Escaper) block {
	escapeAll := func(texts []string) (escaped []string) {
		for _, text := range texts {
			escaped = append(escaped, e.Escape(text))
		}
		return escaped
	}
	if b.table == nil {
		return block{lines: escapeAll(b.lines)}
	}
	t := *b.table
	t.Title = e.Escape(t.Title)
	t.Headings = escapeAll(t.Headings)
	t.rows = nil
	for _, row := range b.table.rows {
		t.rows = append(t.rows, escapeAll(row))
	}
	return block{table: &t}
}

// A medium is what a page is printed on.
type medium interface {
	// metrics returns how the table is measured.
	metrics(*Table) metrics
	paragraph(out *bytes.Buffer, lines []string)
	part(out *bytes.Buffer, p part)
}

// render prints the blocks that have content, with an empty line between them.
func (p *Page) render(m medium, e *codepoints.Escaper) []byte {
	var out bytes.Buffer
	space := func() {
		if out.Len() > 0 {
			out.WriteByte('\n')
		}
	}
	for _, b := range p.blocks {
		b = b.escaped(e)
		if len(b.lines) > 0 {
			space()
			m.paragraph(&out, b.lines)
		} else if b.table != nil && len(b.table.rows) > 0 {
			for _, part := range m.metrics(b.table).fit(b.table) {
				space()
				m.part(&out, part)
			}
		}
	}
	return out.Bytes()
}
