package graphfile

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

var (
	header = regexp.MustCompile(`(?i)^(source,target|source,destination|src,dst|from,to|fromnodeid,tonodeid|node_?1,node_?2)$`)
	// attributes matches what hides separators: quoted names and networkx's dictionaries.
	attributes = regexp.MustCompile(`"[^"]*"|\{.*\}`)
)

// separator returns what parts the names on the first line.
func separator(line string) rune {
	bare := attributes.ReplaceAllString(line, "")
	for _, c := range "\t;," {
		if strings.ContainsRune(bare, c) {
			return c
		}
	}
	return ' '
}

// split appends the fields of a line to row.
func split(row []string, line string, separator rune) ([]string, error) {
	if separator == ' ' || separator == '\t' {
		line, _, _ = strings.Cut(line, " #")
		if names, _, ok := strings.Cut(line, " {"); ok {
			line = names + " {}"
		}
	}
	var err error
	switch {
	case strings.Contains(line, `"`):
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = separator
		r.TrimLeadingSpace = true
		row, err = r.Read()
	case separator == ' ' || separator == '\t' && !strings.Contains(line, "\t"):
		row = slices.AppendSeq(row, strings.FieldsSeq(line))
	default:
		row = slices.AppendSeq(row, strings.SplitSeq(line, string(separator)))
	}
	for i := range row {
		row[i] = strings.TrimSpace(row[i])
	}
	return row, err
}

func isNumber(s string) bool {
	_, err := strconv.ParseFloat(s, 64)
	return err == nil
}

func (b *builder) readEdgeList(text string) error {
	var (
		row, first      []string
		comma           rune
		number, firstAt int
		hasHeader       bool
		err             error
	)
	b.edges = make([]model.Edge, 0, 1+strings.Count(text, "\n"))
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if strings.Trim(line, ",;") == "" || line[0] == '#' || line[0] == '%' {
			continue
		}
		if first == nil {
			comma = separator(line)
		}
		if row, err = split(row[:0], line, comma); err != nil {
			return fmt.Errorf("line %d has a misplaced quote: put quotes around whole names, on one line", number)
		}
		if len(row) < 2 || row[0] == "" || row[1] == "" {
			return fmt.Errorf("line %d needs the names of two nodes: write one edge on each line, and # before any other text", number)
		}
		if first == nil {
			first = slices.Clone(row)
			firstAt = number
			hasHeader = header.MatchString(row[0] + "," + row[1])
			if hasHeader {
				b.note("line %d is taken as a header", number)
				continue
			}
		}
		if !hasHeader && len(row) != len(first) {
			return fmt.Errorf("line %d has %d columns and line %d has %d, as in an adjacency list: write one edge on each line, or add the header \"Source Target\" to drop further columns", number, len(row), firstAt, len(first))
		}
		b.edge(row[0], row[1])
	}
	if len(first) > 2 {
		b.note("columns after the second are dropped")
	}
	if !b.directed && hasHeader && slices.Contains(first, "Type") {
		b.note("the column Type is not read: give --directed if the edges are directed")
	}
	if hasHeader || first == nil {
		return nil
	}
	if cause := b.ambiguity(first); cause != "" {
		return fmt.Errorf("line %d, which begins %.40q, may be %s; if it is an edge, put the header \"Source Target\" above it, with the same separator",
			firstAt, first[0]+string(comma)+first[1], cause)
	}
	return nil
}

// ambiguity says what else the first row of a file without a header may be, if anything.
func (b *builder) ambiguity(first []string) string {
	isWord := func(s string) bool { return !isNumber(s) }
	counts := func(s string, n int) bool { return s == strconv.Itoa(n) }
	switch {
	case counts(first[0], len(b.names)-2) && len(b.edges) > 1 && !b.firstNamesRecur(),
		counts(first[0], len(b.names)-1) && counts(first[1], len(b.edges)-1) && len(b.edges) > len(b.names):
		return "the numbers of nodes and edges: put # before it"
	case len(first) > 2 && len(first) == len(b.edges) && !slices.ContainsFunc(b.names, func(s string) bool { return s != "0" && s != "1" }):
		return "a row of an adjacency matrix: write one edge on each line"
	case len(first) > 3:
		return "a header, or a row of an adjacency list or matrix: write one edge on each line"
	case len(first) == 3 && b.hasNode(first[2]) && b.fromsDiffer():
		return "a row of an adjacency list: write one edge on each line"
	case len(b.names) > 2 && isWord(first[0]) && isWord(first[1]) && !b.firstNamesRecur():
		return "a header: put # before it"
	}
	return ""
}

func (b *builder) hasNode(name string) bool {
	_, ok := b.numbers[name]
	return ok
}

// fromsDiffer reports whether each node begins just one line.
func (b *builder) fromsDiffer() bool {
	seen := make([]bool, len(b.names))
	for _, e := range b.edges {
		if seen[e.From] {
			return false
		}
		seen[e.From] = true
	}
	return len(b.edges) == len(b.names)
}

// firstNamesRecur reports whether a later edge touches the first.
func (b *builder) firstNamesRecur() bool {
	for _, e := range b.edges[1:] {
		if min(e.From, e.To) <= b.edges[0].To {
			return true
		}
	}
	return false
}
