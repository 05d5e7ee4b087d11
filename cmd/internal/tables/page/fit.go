package page

import (
	"slices"
	"strings"
)

// The kinds of column, by the marks that [Table] gives.
const (
	figures = ' '
	words   = '<'
	fixed   = '='
	bars    = '|'
)

type column struct {
	kind    byte
	key     bool
	heading string
	cells   []string
	// width is what the column has been given. It needs least, takes body with no
	// cell wrapped, and most with its heading on one line too.
	width, least, body, most int
}

// A part is a table, or some of its columns, that fits the medium.
type part struct {
	title   string
	columns []column
	// head and body are lines, with a cell for each column.
	head, body [][]string
}

// metrics measure text in a medium's own unit.
type metrics struct {
	// limit is the width to fit, gap the space between columns, and narrow the
	// width below which words are not wrapped.
	limit, gap, narrow int
	measure            func(text string, kind byte) int
}

// fit makes the table fit by these means, in this order: it moves columns that
// are alike in all rows to the title, wraps headings, wraps words, and splits.
// Nothing but bars is ever dropped.
func (r metrics) fit(t *Table) (parts []part) {
	columns := r.columns(t)
	title := t.Title
	tooWide := r.total(columns, func(c column) int { return c.body }) > r.limit
	if tooWide && len(t.rows) > 2 && !t.Unbounded {
		columns, title = lift(columns, title)
	}
	for i, group := range r.split(columns) {
		if i == 1 && title != "" {
			title = "(continued)"
		}
		parts = append(parts, r.lay(title, r.widen(group)))
	}
	return parts
}

func (r metrics) columns(t *Table) (columns []column) {
	for i, heading := range t.Headings {
		c := column{kind: figures, key: i < t.Keys, heading: heading}
		if strings.IndexAny(heading, "<=|") == 0 {
			c.kind, c.heading = heading[0], c.heading[1:]
		}
		for _, row := range t.rows {
			c.cells = append(c.cells, row[i])
		}
		if slices.Max(c.cells) != "" {
			columns = append(columns, r.size(c))
		}
	}
	return columns
}

func (r metrics) size(c column) column {
	if c.kind == bars {
		c.most = r.measure("", bars)
		return c
	}
	c.least = r.longestWord(c.heading, c.kind)
	for _, cell := range c.cells {
		width := r.measure(cell, c.kind)
		c.body = max(c.body, width)
		if c.kind != figures && width > r.narrow { // it may be wrapped
			width = max(r.narrow, r.longestWord(cell, c.kind))
		}
		c.least = max(c.least, width)
	}
	c.body = max(c.body, c.least)
	c.most = max(c.body, r.measure(c.heading, c.headingKind()))
	c.least = min(c.least, r.wordLimit())
	return c
}

// headingKind is fixed only for the ruler above a fixed-width picture.
func (c column) headingKind() byte {
	if c.kind == fixed && strings.Trim(c.heading, "0123456789 ") == "" {
		return fixed
	}
	return words
}

func (r metrics) total(columns []column, width func(column) int) int {
	sum := -r.gap
	for _, c := range columns {
		if c.kind != bars {
			sum += r.gap + width(c)
		}
	}
	return sum
}

// lift moves the columns that are the same in every row to the title.
func lift(columns []column, title string) ([]column, string) {
	var kept []column
	var facts []string
	for _, c := range columns {
		isFact := !c.key && c.kind != fixed && c.kind != bars
		if isFact && slices.Min(c.cells) == slices.Max(c.cells) {
			facts = append(facts, c.heading+": "+c.cells[0])
		} else {
			kept = append(kept, c)
		}
	}
	if len(facts) == 0 || !slices.ContainsFunc(kept, func(c column) bool { return !c.key }) {
		return columns, title
	}
	return kept, strings.TrimSpace(title + " (" + strings.Join(facts, "; ") + ")")
}

// split deals the columns out to as few groups as fit, each behind the keys.
func (r metrics) split(columns []column) [][]column {
	keys := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !c.key })
	rest := columns[len(keys):]
	groups := r.deal(keys, rest, len(rest))
	// Parts of even size, if they are no more, leave no column on its own.
	evenSize := (len(rest)-1)/len(groups) + 1
	if even := r.deal(keys, rest, evenSize); len(even) == len(groups) {
		return even
	}
	return groups
}

// deal fills each group with the keys and as many of the rest as fit: at least one, and no more than most.
func (r metrics) deal(keys, rest []column, most int) [][]column {
	groups := [][]column{slices.Clone(keys)}
	for _, c := range rest {
		last := len(groups) - 1
		count := len(groups[last]) - len(keys)
		wider := append(slices.Clip(groups[last]), c)
		tooWide := r.total(wider, func(c column) int { return c.least }) > r.limit
		if count > 0 && (count == most || tooWide) {
			groups = append(groups, append(slices.Clone(keys), c))
		} else {
			groups[last] = wider
		}
	}
	return groups
}

// widen gives out the room: to wrapped cells, then to headings, then to bars.
func (r metrics) widen(columns []column) []column {
	for i := range columns {
		columns[i].width = columns[i].least
	}
	room := func() int { return r.limit - r.total(columns, func(c column) int { return c.width }) }
	for room() < 0 { // keys and one column are too wide, so even words and figures break
		widest := slices.MaxFunc(columns, func(a, b column) int { return a.width - b.width }).width
		if widest <= r.gap {
			break
		}
		i := slices.IndexFunc(columns, func(c column) bool { return c.width == widest })
		columns[i].width--
	}
	for wanting := len(columns); wanting > 0; wanting-- {
		for i, c := range columns {
			columns[i].width += max(min(c.body-c.width, room()/wanting), 0)
		}
	}
	for i, c := range columns {
		if c.kind != bars && c.most-c.width <= room() {
			columns[i].width = c.most
		}
	}
	for i, c := range columns {
		if c.kind == bars {
			columns[i].width = min(c.most, room()-r.gap)
		}
	}
	return slices.DeleteFunc(columns, func(c column) bool { return c.kind == bars && c.width < r.narrow/4 })
}

// lay wraps the cells into lines. It leaves out a row that has only its keys
// in this part.
func (r metrics) lay(title string, columns []column) part {
	p := part{title: title, columns: columns}
	wrapped := make([][]string, len(columns))
	for i, c := range columns {
		wrapped[i] = r.wrap(c.heading, c.headingKind(), c.width)
	}
	p.head = sideBySide(wrapped, true)

	onlyKeys := !slices.ContainsFunc(columns, func(c column) bool { return !c.key })
	for row := range columns[0].cells {
		filled := slices.ContainsFunc(columns, func(c column) bool { return !c.key && c.cells[row] != "" })
		if !filled && !onlyKeys {
			continue
		}
		for i, c := range columns {
			wrapped[i] = r.wrap(c.cells[row], c.kind, c.width)
		}
		p.body = append(p.body, sideBySide(wrapped, false)...)
	}
	return p
}

// sideBySide turns the wrapped cells of a row into lines. The cells begin in the
// first line, or with atBottom end in the last.
func sideBySide(cells [][]string, atBottom bool) (lines [][]string) {
	height := 0
	for _, cell := range cells {
		height = max(height, len(cell))
	}
	for range height {
		lines = append(lines, make([]string, len(cells)))
	}
	for i, cell := range cells {
		first := 0
		if atBottom {
			first = height - len(cell)
		}
		for k, text := range cell {
			lines[first+k][i] = text
		}
	}
	return lines
}
