// Package graphfile reads a graph from an edge list, a Matrix Market file or Graphviz DOT.
package graphfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"

	"github.com/rumorcheck/rumorcheck/model"
)

// Options say what a file may leave open.
type Options struct {
	Directed bool
	// Source names node 0. If empty, that is the first node that the file names.
	Source string
}

// A File is a graph as it was read.
type File struct {
	Graph                   model.Graph
	Nodes, Edges, Reachable int
	Directed                bool
	Source                  string
	// Notes say what was dropped or guessed.
	Notes []string
}

// Read reads a graph. Errors name the line, but not the file.
func Read(r io.Reader, opts Options) (*File, error) {
	text, err := decode(r)
	if err != nil {
		return nil, err
	}
	for name, start := range refused {
		if start.MatchString(text) {
			return nil, fmt.Errorf("the format is %s, which is not supported: export the graph as an edge list", name)
		}
	}
	b := &builder{numbers: map[string]int32{}, directed: opts.Directed}
	switch {
	case matrixMarketStart.MatchString(text):
		err = b.readMatrixMarket(text)
	case dotStart.MatchString(text):
		err = b.readDOT(text)
	default:
		err = b.readEdgeList(text)
	}
	if err != nil {
		return nil, err
	}
	return b.finish(normalize(opts.Source))
}

// preamble matches the blanks and comments at the top of a file.
const preamble = `(?i)^(?:\s|(?:#|%|//).*\n|/\*(?:[^*]|\*+[^*/])*\*+/)*`

var refused = map[string]*regexp.Regexp{
	"GraphML or other XML": regexp.MustCompile(`^\s*<(\?xml|graphml|gexf)`),
	"GML":                  regexp.MustCompile(preamble + `(?:(?:creator|version)\s.*\s+)*graph\s*\[`),
	"Pajek":                regexp.MustCompile(preamble + `\*(vertices|network)\s`),
}

// decode undoes gzip, and the encoding that a byte order mark names.
func decode(r io.Reader) (string, error) {
	data, err := readAll(r, maxBytes)
	if err != nil {
		return "", err
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if r, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = readAll(r, maxBytes)
		}
		if err != nil {
			return "", fmt.Errorf("the gzip data cannot be unpacked: %w", err)
		}
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return "", err
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	for i, c := range text {
		if c == 0 || c == '\uFFFD' {
			return "", fmt.Errorf("line %d is not UTF-8 text: save the file as UTF-8", 1+strings.Count(text[:i], "\n"))
		}
	}
	return normalize(text), nil
}

// maxBytes bounds a file's text, which is held in memory.
const maxBytes = 1 << 30

func readAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("there are more than %d bytes, the most that a graph's file may have", limit)
	}
	return data, err
}

// normalize gives one spelling to accents and spaces that look the same.
func normalize(text string) string {
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// A builder numbers the nodes in the order in which they are named.
type builder struct {
	names    []string
	numbers  map[string]int32
	indexed  []int32 // caches numbers; 0 means not known
	edges    []model.Edge
	directed bool
	notes    []string
}

// mostIndexed bounds the length of builder.indexed.
const mostIndexed = 1 << 24

// node is lookUp, but spares names that are small numbers the map's cache misses.
func (b *builder) node(name string) int32 {
	// Neither 07 nor +7 is the name 7.
	if name == "" || name[0] < '1' || name[0] > '9' {
		return b.lookUp(name)
	}
	i, err := strconv.Atoi(name)
	if err != nil || i >= mostIndexed {
		return b.lookUp(name)
	}
	if i >= len(b.indexed) {
		b.indexed = append(b.indexed, make([]int32, i+1-len(b.indexed))...)
	}
	if b.indexed[i] == 0 {
		b.indexed[i] = b.lookUp(name)
	}
	return b.indexed[i]
}

// lookUp returns the number of a node, which it adds if it is new.
func (b *builder) lookUp(name string) int32 {
	v, ok := b.numbers[name]
	if !ok {
		// A copy lets go of the file's text.
		name = strings.Clone(name)
		v = int32(len(b.names))
		b.numbers[name] = v
		b.names = append(b.names, name)
	}
	return v
}

func (b *builder) edge(from, to string) {
	b.edges = append(b.edges, model.Edge{From: b.node(from), To: b.node(to)})
}

func (b *builder) note(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

// declare takes the file's word on whether it is directed.
func (b *builder) declare(directed bool) error {
	if b.directed && !directed {
		return errors.New("the file says that its graph is undirected: leave out --directed")
	}
	b.directed = directed
	return nil
}

// finish makes the graph, in which the source and the first node trade numbers.
func (b *builder) finish(source string) (*File, error) {
	if len(b.names) == 0 {
		return nil, errors.New("there are no edges: each line needs the names of two nodes")
	}
	s, ok := b.numbers[source]
	if !ok && source != "" {
		return nil, fmt.Errorf("the source %q is not a node: the first is named %q", source, b.names[0])
	}
	renumber := func(v int32) int32 {
		switch v {
		case s:
			return 0
		case 0:
			return s
		}
		return v
	}
	b.names[0], b.names[s] = b.names[s], b.names[0]
	loops := 0
	for i, e := range b.edges {
		b.edges[i] = model.Edge{From: renumber(e.From), To: renumber(e.To)}
		if e.From == e.To {
			loops++
		}
	}
	g, err := model.NewGraph(b.names, b.edges, b.directed)
	if err != nil {
		return nil, err
	}
	lists, err := g.Adjacency(0, 0)
	if err != nil {
		return nil, err
	}
	edges := lists.Entries()
	if !b.directed {
		edges /= 2
	}
	if loops > 0 {
		b.note("loops dropped: %d", loops)
	}
	if repeats := len(b.edges) - loops - edges; repeats > 0 {
		b.note("repeated edges dropped: %d", repeats)
	}
	return &File{
		Graph: g, Nodes: lists.Len(), Edges: edges, Reachable: lists.Reachable(),
		Directed: b.directed, Source: b.names[0], Notes: b.notes,
	}, nil
}
