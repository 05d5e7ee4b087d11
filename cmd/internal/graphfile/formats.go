package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/rumorcheck/rumorcheck/model"
)

var (
	matrixMarketStart = regexp.MustCompile(`(?i)^\s*%%?MatrixMarket`)
	dotStart          = regexp.MustCompile(preamble + `(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\w.]+))?\s*\{`)
)

func (b *builder) readMatrixMarket(text string) error {
	banner, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	words := strings.Fields(strings.ToLower(banner))
	if len(words) != 5 || words[2] != "coordinate" {
		return errors.New("line 1: only Matrix Market's coordinate format is supported")
	}
	if err := b.declare(words[4] == "general"); err != nil {
		return err
	}
	if words[3] != "pattern" {
		b.note("the values of the entries are dropped")
	}
	var number, n, entries int
	for line := range strings.Lines(text) {
		number++
		row := strings.Fields(line)
		if len(row) == 0 || row[0][0] == '%' {
			continue
		}
		if n == 0 {
			var columns int
			_, err := fmt.Sscan(line, &n, &columns, &entries)
			fits := 1 <= n && n <= model.MaxGraphNodes
			if err != nil || n != columns || !fits {
				return fmt.Errorf("line %d must give the size of a square matrix, of at most %d rows", number, model.MaxGraphNodes)
			}
			continue
		}
		isIndex := func(s string) bool {
			i, err := strconv.Atoi(s)
			return err == nil && s[0] >= '1' && i <= n
		}
		if len(row) < 2 || !isIndex(row[0]) || !isIndex(row[1]) {
			return fmt.Errorf("line %d needs two numbers from 1 to %d", number, n)
		}
		b.edge(row[0], row[1])
	}
	if len(b.edges) != entries {
		return fmt.Errorf("the size line gives %d entries, but there are %d", entries, len(b.edges))
	}
	for v := range n {
		b.node(strconv.Itoa(v + 1))
	}
	return nil
}

func (b *builder) readDOT(text string) error {
	file, err := dot.ParseString(text)
	if err != nil {
		return fmt.Errorf("the DOT is not valid: %w", err)
	}
	if len(file.Graphs) != 1 {
		return fmt.Errorf("there are %d graphs: keep one", len(file.Graphs))
	}
	b.statements(file.Graphs[0].Stmts)
	return b.declare(file.Graphs[0].Directed)
}

// statements adds the nodes and edges of DOT statements, and returns the nodes named.
func (b *builder) statements(statements []ast.Stmt) (named []string) {
	for _, s := range statements {
		switch s := s.(type) {
		case *ast.NodeStmt:
			named = append(named, b.vertex(s.Node)...)
		case *ast.Subgraph:
			named = append(named, b.vertex(s)...)
		case *ast.EdgeStmt:
			tails := b.vertex(s.From)
			named = append(named, tails...)
			for e := s.To; e != nil; e = e.To {
				heads := b.vertex(e.Vertex)
				for _, tail := range tails {
					for _, head := range heads {
						b.edge(tail, head)
					}
				}
				named = append(named, heads...)
				tails = heads
			}
		}
	}
	return named
}

// vertex adds a node or a subgraph, and returns its nodes.
func (b *builder) vertex(v ast.Vertex) []string {
	if subgraph, ok := v.(*ast.Subgraph); ok {
		return b.statements(subgraph.Stmts)
	}
	name := v.(*ast.Node).ID
	if strings.HasPrefix(name, `"`) {
		name = strings.ReplaceAll(name[1:len(name)-1], `\"`, `"`)
	}
	b.node(name)
	return []string{name}
}
