package model

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// The families of graphs that take no argument. The others are written with one:
//
//   - "tree:K": the parent of node v is ⌊(v−1)/K⌋;
//   - "regular:D": random, with D neighbours for each node;
//   - "gnp:D": each edge with the probability D/(n−1);
//   - "out:K": directed, and each node lists K distinct uniform others.
const (
	Complete  Graph = "complete"
	Line      Graph = "line" // node 0 is an end
	Cycle     Graph = "cycle"
	Star      Graph = "star"      // node 0 is the centre
	Grid      Graph = "grid"      // a square that is not wrapped, with node 0 in a corner
	Hypercube Graph = "hypercube" // lists go by dimension
)

// A family has a graph for each n and argument that it admits.
type family struct {
	name string
	// argument is the letter for its argument, if it has one. That is whole, unless fractional.
	argument   string
	fractional bool
	// admits, unless nil, says why there is no such graph.
	admits func(n int, argument float64) error
	// entries returns about the length of all lists together.
	entries func(n, argument float64) float64
	// A fixed family gives its edges, and a random one draws its lists.
	edges func(n, argument int, add func(from, to int))
	draw  func(n int, argument float64, seed uint64) *Adjacency
}

var families = []family{
	{name: "complete", entries: func(n, _ float64) float64 { return n * (n - 1) }, edges: completeEdges},
	{name: "line", entries: ofDegree(2), edges: func(n, _ int, add func(from, to int)) { treeEdges(n, 1, add) }},
	{name: "cycle", entries: ofDegree(2), edges: cycleEdges},
	{name: "star", entries: ofDegree(2), edges: func(n, _ int, add func(from, to int)) { treeEdges(n, n, add) }},
	{name: "grid", admits: admitsGrid, entries: ofDegree(4), edges: gridEdges},
	{name: "tree", argument: "K", entries: ofDegree(2), edges: treeEdges},
	{name: "hypercube", admits: admitsHypercube, entries: func(n, _ float64) float64 { return n * math.Log2(n) }, edges: hypercubeEdges},
	{name: "regular", argument: "D", admits: admitsRegular, entries: byDegree, draw: drawRegular},
	{name: "gnp", argument: "D", fractional: true, admits: admitsDegree, entries: byDegree, draw: drawGnp},
	{name: "out", argument: "K", admits: admitsDegree, entries: byDegree, draw: drawOut},
}

func ofDegree(degree float64) func(n, _ float64) float64 {
	return func(n, _ float64) float64 { return n * degree }
}

func byDegree(n, degree float64) float64 { return n * degree }

// familyNames returns how the families are written.
func familyNames() (names []string) {
	for _, f := range families {
		names = append(names, strings.TrimSuffix(f.name+":"+f.argument, ":"))
	}
	return names
}

// family returns the family that g names, and its argument.
func (g Graph) family() (f *family, argument float64, err error) {
	name, text, hasArgument := strings.Cut(string(g), ":")
	for i := range families {
		if sameName(name, families[i].name) {
			f = &families[i]
		}
	}
	switch {
	case f == nil:
		return nil, 0, unknown("graph", string(g), familyNames())
	case f.argument == "" && hasArgument:
		return nil, 0, fmt.Errorf("the graph %s takes no argument", f.name)
	case f.argument == "":
		return f, 0, nil
	}
	argument, err = strconv.ParseFloat(strings.TrimSpace(text), 64)
	inRange := err == nil && argument > 0 && argument <= MaxGraphNodes
	if !inRange || !f.fractional && argument != math.Trunc(argument) {
		return nil, 0, fmt.Errorf("write the graph as %s:%s, such as %[1]s:4, with a %[2]s above 0 and at most %d", f.name, f.argument, MaxGraphNodes)
	}
	return f, argument, nil
}

// with returns the one way to write the family's graph with that argument.
func (f *family) with(argument float64) Graph {
	if f.argument == "" {
		return Graph(f.name)
	}
	return Graph(f.name + ":" + strconv.FormatFloat(argument, 'f', -1, 64))
}

func (f *family) check(n int, argument float64) error {
	if f.admits == nil {
		return nil
	}
	return f.admits(n, argument)
}

func completeEdges(n, _ int, add func(from, to int)) {
	for v := range n {
		for u := v + 1; u < n; u++ {
			add(v, u)
		}
	}
}

func treeEdges(n, children int, add func(from, to int)) {
	for v := 1; v < n; v++ {
		add((v-1)/children, v)
	}
}

func cycleEdges(n, _ int, add func(from, to int)) {
	for v := range n {
		add(v, (v+1)%n)
	}
}

func gridSide(n int) int { return int(math.Round(math.Sqrt(float64(n)))) }

func admitsGrid(n int, _ float64) error {
	if side := gridSide(n); side*side != n {
		return fmt.Errorf("n must be a square, such as %d", side*side)
	}
	return nil
}

func gridEdges(n, _ int, add func(from, to int)) {
	side := gridSide(n)
	for v := range n {
		if (v+1)%side != 0 {
			add(v, v+1)
		}
		if v+side < n {
			add(v, v+side)
		}
	}
}

func admitsHypercube(n int, _ float64) error {
	if bits.OnesCount(uint(n)) != 1 {
		return fmt.Errorf("n must be a power of 2, such as %d", 1<<(bits.Len(uint(n))-1))
	}
	return nil
}

func hypercubeEdges(n, _ int, add func(from, to int)) {
	for dimension := 1; dimension < n; dimension *= 2 {
		for v := range n {
			if v&dimension == 0 {
				add(v, v|dimension)
			}
		}
	}
}

func admitsDegree(n int, degree float64) error {
	if degree > float64(n-1) {
		return fmt.Errorf("a node has only %d others to list", n-1)
	}
	return nil
}

func admitsRegular(n int, degree float64) error {
	if n%2 == 1 && int(degree)%2 == 1 {
		return errors.New("n or the degree must be even, as each edge has two ends")
	}
	return admitsDegree(n, degree)
}
