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

// A ruler measures text in a medium's own unit.
type ruler struct {
	// limit is the width to fit, gap the space between columns, and narrow the
	// width below which words are not wrapped.
	limit, gap, narrow int
	measure            func(text string, kind byte) int
}

// fit makes the table fit by these means, in this order: it moves columns that
// are alike in all rows to the title, wraps headings, wraps words, and splits.
// Nothing but bars is ever dropped.
func (r ruler) fit(t *Table) (parts []part) {
	columns, title := r.columns(t), t.Title
	if r.total(columns, func(c column) int { return c.body }) > r.limit && len(t.rows) > 2 && !t.Unbounded {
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

func (r ruler) columns(t *Table) (columns []column) {
	for i, heading := range t.Headings {
		c := column{kind: figures, key: i < t.Keys, heading: printable(heading)}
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

func (r ruler) size(c column) column {
	if c.kind == bars {
		c.most = r.measure("", bars)
		return c
	}
	longestWord := func(text string) (width int) {
		for _, word := range splitWords(text) {
			width = max(width, r.measure(word, c.kind))
		}
		return width
	}
	c.least, c.most = longestWord(c.heading), r.measure(c.heading, c.headingKind())
	for _, cell := range c.cells {
		width := r.measure(cell, c.kind)
		if c.body = max(c.body, width); c.kind != figures && width > r.narrow {
			width = max(r.narrow, longestWord(cell))
		}
		c.least = max(c.least, width)
	}
	c.body, c.least = max(c.body, c.least), min(c.least, r.limit*3/4)
	c.most = max(c.most, c.body)
	return c
}

// headingKind is fixed only for the ruler above a fixed-width picture.
func (c column) headingKind() byte {
	if c.kind == fixed && strings.Trim(c.heading, "0123456789 ") == "" {
		return fixed
	}
	return words
}

func (r ruler) total(columns []column, width func(column) int) int {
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
		if !c.key && c.kind != fixed && c.kind != bars && slices.Min(c.cells) == slices.Max(c.cells) {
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
func (r ruler) split(columns []column) [][]column {
	keys := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !c.key })
	deal := func(most int) [][]column {
		groups := [][]column{slices.Clone(keys)}
		for _, c := range columns[len(keys):] {
			last := &groups[len(groups)-1]
			wider, count := append(slices.Clip(*last), c), len(*last)-len(keys)
			if count > 0 && (count == most || r.total(wider, func(c column) int { return c.least }) > r.limit) {
				groups = append(groups, append(slices.Clone(keys), c))
			} else {
				*last = wider
			}
		}
		return groups
	}
	groups := deal(len(columns))
	// Parts of even size, if they are no more, leave no column on its own.
	if even := deal((len(columns)-len(keys)-1)/len(groups) + 1); len(even) == len(groups) {
		return even
	}
	return groups
}

// widen gives out the room: to wrapped cells, then to headings, then to bars.
func (r ruler) widen(columns []column) []column {
	for i := range columns {
		columns[i].width = columns[i].least
	}
	room := func() int { return r.limit - r.total(columns, func(c column) int { return c.width }) }
	for room() < 0 { // keys and one column are too wide, so even words and figures break
		widest := slices.MaxFunc(columns, func(a, b column) int { return a.width - b.width }).width
		if widest <= r.gap {
			break
		}
		columns[slices.IndexFunc(columns, func(c column) bool { return c.width == widest })].width--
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
func (r ruler) lay(title string, columns []column) part {
	p := part{title: title, columns: columns}
	lines := func(cell func(column) []string, bottom bool) (block [][]string) {
		cells, height := make([][]string, len(columns)), 0
		for i, c := range columns {
			cells[i] = cell(c)
			height = max(height, len(cells[i]))
		}
		for range height {
			block = append(block, make([]string, len(columns)))
		}
		for i, wrapped := range cells {
			for k, line := range wrapped {
				if bottom {
					k += height - len(wrapped)
				}
				block[k][i] = line
			}
		}
		return block
	}
	p.head = lines(func(c column) []string { return r.wrap(c.heading, c.headingKind(), c.width) }, true)
	onlyKeys := !slices.ContainsFunc(columns, func(c column) bool { return !c.key })
	for row := range columns[0].cells {
		if onlyKeys || slices.ContainsFunc(columns, func(c column) bool { return !c.key && c.cells[row] != "" }) {
			p.body = append(p.body, lines(func(c column) []string { return r.wrap(c.cells[row], c.kind, c.width) }, false)...)
		}
	}
	return p
}

// wrap breaks text into lines at spaces, and inside a word only if it must.
func (r ruler) wrap(text string, kind byte, width int) (lines []string) {
	if kind == bars || r.measure(text, kind) <= width {
		return []string{text}
	}
	line := ""
	for _, word := range splitWords(text) {
		if longer := strings.TrimLeft(line+" "+word, " "); r.measure(longer, kind) <= width {
			line = longer
			continue
		}
		if line != "" {
			lines, line = append(lines, line), ""
		}
		if r.measure(word, kind) <= width {
			line = word
			continue
		}
		for _, letter := range word {
			if line != "" && r.measure(line+string(letter), kind) > width {
				lines, line = append(lines, line), ""
			}
			line += string(letter)
		}
	}
	return append(lines, line)
}

// splitWords splits at spaces, but keeps a logarithm and a root with their arguments.
func splitWords(text string) (list []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(list) - 1; last >= 0 && wantsMore(list[last]) {
			list[last] += " " + word
		} else {
			list = append(list, word)
		}
	}
	return list
}

func wantsMore(word string) bool {
	_, root, _ := strings.Cut(word, "√")
	return strings.HasSuffix(word, "ln") || strings.HasSuffix(strings.TrimRight(word, "₂₃"), "log") && !strings.HasSuffix(word, "log") ||
		strings.Count(root, "(") > strings.Count(root, ")") && len(word) < 40
}
