// Package embedding places the nodes of a small graph in the plane. Pictures and
// pages share it, and the same lists always give the same places.
package embedding

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/rumorcheck/rumorcheck/model"
)

// MaxNodes is the most nodes whose names and rounds can be read in one drawing.
const MaxNodes = 100

// An Embedding is a graph with a place for each node. An edge is about 1 long.
type Embedding struct {
	Nodes []Node `json:"nodes"`
	Edges []Edge `json:"edges"`
	// Size is the far corner of the box that holds the nodes. The near one is the origin.
	Size r2.Vec `json:"size"`
	// Spacing is the least distance between two nodes, and at most 1.
	Spacing float64 `json:"spacing"`
}

// A Node stands at a point, and has most room for its name in the direction Free, of length 1.
type Node struct {
	At   r2.Vec `json:"at"`
	Free r2.Vec `json:"free"`
}

// An Edge says that To is on the list of From. Unless it is OneWay, From is on that of To.
type Edge struct {
	From   int  `json:"from"`
	To     int  `json:"to"`
	OneWay bool `json:"oneWay,omitzero"`
}

// Of lays out a graph of at most [MaxNodes] nodes.
func Of(a *model.Adjacency) *Embedding {
	e := &Embedding{Nodes: make([]Node, a.Len()), Edges: edgesOf(a), Spacing: 1}
	g := simple.NewUndirectedGraph()
	for v := range a.Len() {
		g.AddNode(simple.Node(v))
	}
	for _, edge := range e.Edges {
		g.SetEdge(g.NewEdge(simple.Node(edge.From), simple.Node(edge.To)))
	}
	var parts []*component
	for _, nodes := range topo.ConnectedComponents(g) {
		parts = append(parts, layOut(g, nodes))
	}
	slices.SortFunc(parts, func(a, b *component) int { return cmp.Compare(a.nodes[0].ID(), b.nodes[0].ID()) })
	e.pack(parts)
	for v, node := range e.Nodes {
		e.Nodes[v].Free = e.freeDirection(v)
		for _, other := range e.Nodes[:v] {
			e.Spacing = min(e.Spacing, distance(node.At, other.At))
		}
	}
	return e
}

func edgesOf(a *model.Adjacency) []Edge {
	edges := []Edge{}
	for v := range a.Len() {
		for _, u := range a.List(v) {
			oneWay := !slices.Contains(a.List(int(u)), int32(v))
			if oneWay || v < int(u) {
				edges = append(edges, Edge{v, int(u), oneWay})
			}
		}
	}
	return edges
}

// pack sets the components side by side, in rows that fill a box somewhat wider than high.
func (e *Embedding) pack(parts []*component) {
	const gap, aspect = 1, 2
	area := 0.0
	for _, part := range parts {
		area += (part.size.X + gap) * (part.size.Y + gap)
	}
	width := math.Sqrt(aspect * area)
	var corner r2.Vec
	for _, part := range parts {
		if corner.X > 0 && corner.X+part.size.X > width {
			corner = r2.Vec{Y: e.Size.Y + gap}
		}
		for i, node := range part.nodes {
			e.Nodes[node.ID()].At = r2.Add(corner, part.places[i])
		}
		e.Size.X = max(e.Size.X, corner.X+part.size.X)
		e.Size.Y = max(e.Size.Y, corner.Y+part.size.Y)
		corner.X += part.size.X + gap
	}
}

// freeDirection halves the widest angle between the edges at node v.
func (e *Embedding) freeDirection(v int) r2.Vec {
	var angles []float64
	for _, edge := range e.Edges {
		if edge.From == v || edge.To == v {
			other := edge.From + edge.To - v
			way := r2.Sub(e.Nodes[other].At, e.Nodes[v].At)
			angles = append(angles, math.Atan2(way.Y, way.X))
		}
	}
	if angles == nil {
		return r2.Vec{Y: 1}
	}
	slices.Sort(angles)
	angles = append(angles, angles[0]+2*math.Pi)
	const clearlyWider = 1.25 // so that the names of a grid all stand on one side
	var widest, middle float64
	for i, from := range angles[:len(angles)-1] {
		if angle := angles[i+1] - from; angle > clearlyWider*widest {
			widest = angle
			middle = from + angle/2
		}
	}
	return r2.Vec{X: math.Cos(middle), Y: math.Sin(middle)}
}

func distance(p, q r2.Vec) float64 { return r2.Norm(r2.Sub(p, q)) }

// Shorten leaves out the middle of a name that is too long to stand beside a node.
func Shorten(name string) string {
	const kept = 10 // at each end, so that an IPv4 address with its port stays whole
	letters := []rune(name)
	if len(letters) <= 2*kept+1 {
		return name
	}
	return string(letters[:kept]) + "…" + string(letters[len(letters)-kept:])
}
