package model

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
)

// A Graph gives each node the list of those that it may call. It is the name of a
// family, such as "hypercube" or "regular:8", or else comes from [NewGraph]. With the
// zero Graph, a node may call any node.
//
// A list has no repeats, and never its own node. A pick is uniform on the caller's
// list, and a node with an empty list makes no call. Node 0 is the source.
type Graph string

// Limits on a graph.
const (
	MaxGraphNodes = MaxNodes
	// MaxGraphEntries bounds the lengths of all lists together. Each entry takes 4 bytes.
	MaxGraphEntries = 1 << 29
)

// An Edge puts node To on the list of node From.
type Edge struct{ From, To int32 }

// givenPrefix begins the name of a graph from [NewGraph]. A digest of the graph follows.
const givenPrefix = "edges:"

// given holds the *Adjacency of each graph from [NewGraph].
var given sync.Map

// NewGraph returns the graph whose node v has the name names[v]. Lists follow the order
// of the edges. Unless the graph is directed, an edge also puts From on the list of To.
// Loops and repeats are dropped.
//
// The same names and lists give the same Graph, in any program. They are kept in memory
// for as long as this one runs.
func NewGraph(names []string, edges []Edge, directed bool) (Graph, error) {
	n := len(names)
	if n == 0 {
		return "", errors.New("a graph needs a node")
	}
	entries := len(edges)
	if !directed {
		entries *= 2
	}
	if err := checkGraphSize(n, float64(entries)); err != nil {
		return "", err
	}
	for _, e := range edges {
		if min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= n {
			return "", fmt.Errorf("an edge goes from node %d to node %d, but the nodes are numbered from 0 to %d", e.From, e.To, n-1)
		}
	}
	a := adjacencyOf(n, directed, func(add func(from, to int)) {
		for _, e := range edges {
			add(int(e.From), int(e.To))
		}
	})
	a.names = append(a.names, names...)
	g := Graph(givenPrefix + a.digest())
	given.LoadOrStore(g, a)
	return g, nil
}

func checkGraphSize(n int, entries float64) error {
	switch {
	case n > MaxGraphNodes:
		return fmt.Errorf("n is %d, but a graph has at most %d nodes", n, MaxGraphNodes)
	case entries > MaxGraphEntries:
		return fmt.Errorf("at n=%d the lists have %.0f entries in all, but the most is %d", n, math.Ceil(entries), MaxGraphEntries)
	}
	return nil
}

// IsFamily reports whether g names a family, which has a graph for many n.
func (g Graph) IsFamily() bool { return g != "" && !strings.HasPrefix(string(g), givenPrefix) }

// IsRandom reports whether g is drawn afresh for each run.
func (g Graph) IsRandom() bool {
	f, _, err := g.family()
	return err == nil && f.draw != nil
}

// UnmarshalText reads the name of a family, in any letter case, or one that [NewGraph] gave.
func (g *Graph) UnmarshalText(text []byte) error {
	*g = Graph(text)
	if !g.IsFamily() {
		return nil
	}
	f, argument, err := g.family()
	if err == nil {
		*g = f.with(argument)
	}
	return err
}

// validate reports why g has no graph on n nodes. One from [NewGraph] may be unknown
// to this program, so that a saved result opens without it.
func (g Graph) validate(n int) error {
	if g.IsFamily() {
		f, argument, err := g.family()
		if err != nil {
			return err
		}
		if g != f.with(argument) {
			return fmt.Errorf("the graph %q must be written %q", g, f.with(argument))
		}
		if err := f.check(n, argument); err != nil {
			return fmt.Errorf("there is no graph %s on %d nodes: %w", g, n, err)
		}
		return checkGraphSize(n, f.entries(float64(n), argument))
	}
	if a, ok := given.Load(g); ok && a.(*Adjacency).Len() != n {
		return fmt.Errorf("n is %d, but the graph has %d nodes", n, a.(*Adjacency).Len())
	}
	return nil
}

// Adjacency returns the lists of g on n nodes, which for a graph from [NewGraph] may be 0.
// Only those of a random graph depend on the seed: see [Trace.GraphSeed].
func (g Graph) Adjacency(n int, seed uint64) (*Adjacency, error) {
	if !g.IsFamily() {
		a, ok := given.Load(g)
		if !ok {
			return nil, fmt.Errorf("the lists of the graph %q are not known: its edges have to be given again", g)
		}
		return a.(*Adjacency), nil
	}
	if n < 1 {
		return nil, fmt.Errorf("n is %d, but must be at least 1", n)
	}
	if err := g.validate(n); err != nil {
		return nil, err
	}
	f, argument, _ := g.family()
	if f.draw != nil {
		return f.draw(n, argument, seed), nil
	}
	return fixedGraphs.get(Params{Graph: g, N: n}, mostFixedGraphs, func() (*Adjacency, error) {
		return adjacencyOf(n, false, func(add func(from, to int)) { f.edges(n, int(argument), add) }), nil
	})
}

// fixedGraphs lets all runs and workers share the lists of a family.
var fixedGraphs cache[Adjacency]

const mostFixedGraphs = 4

// graphSeeds is the number of seeds of a random graph. JSON holds them all without loss.
const graphSeeds = 1 << 53

// drawGraphSeed asks ch for one pick if the graph is random.
func drawGraphSeed(p Params, ch Chooser) uint64 {
	if !p.Graph.IsRandom() {
		return 0
	}
	return uint64(ch.Pick(0, graphSeeds))
}

// Overlay returns the graph that p is played on. That is p.Graph, but for [Flood],
// which cannot do without one. For authors of methods.
func (p Params) Overlay() Graph {
	if p.Graph == "" && p.Protocol.has(floods) {
		return Complete
	}
	return p.Graph
}
