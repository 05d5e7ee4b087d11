package embedding

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/layout"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/spatial/r2"
)

// A component is a connected part of a graph. Gonum's own graphs list their nodes in
// the order of a map, which would give another layout each time.
type component struct {
	graph.Graph
	// nodes ascend, and places has theirs, from the origin to size.
	nodes  []graph.Node
	places []r2.Vec
	size   r2.Vec
}

func (c *component) Nodes() graph.Nodes { return iterator.NewOrderedNodes(c.nodes) }

// layOut places a connected part of g. Isomap finds its overall shape, but puts nodes
// with the same neighbours on one spot, so they are shaken and then pulled apart.
func layOut(g graph.Graph, nodes []graph.Node) *component {
	const shake = 0.1
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	c := &component{Graph: g, nodes: nodes}
	isomap := layout.NewOptimizerR2(c, layout.IsomapR2{}.Update)
	isomap.Update()
	random := rand.New(rand.NewPCG(1, 1))
	for _, node := range nodes {
		offset := r2.Vec{X: shake * random.Float64(), Y: shake * random.Float64()}
		c.places = append(c.places, r2.Add(isomap.Coord2(node.ID()), offset))
	}
	c.reduceStress()
	c.moveToOrigin()
	return c
}

// reduceStress moves each node in turn to the mean of where the others would have it,
// with the near ones counting most. This is stress majorization.
func (c *component) reduceStress() {
	const sweeps = 300
	lengths := c.idealLengths()
	for range sweeps {
		for i, at := range c.places {
			var sum r2.Vec
			total := 0.0
			for k, other := range c.places {
				if at == other {
					continue
				}
				length := lengths[i][k]
				weight := 1 / (length * length)
				wanted := r2.Add(other, r2.Scale(length/distance(at, other), r2.Sub(at, other)))
				sum = r2.Add(sum, r2.Scale(weight, wanted))
				total += weight
			}
			if total > 0 {
				c.places[i] = r2.Scale(1/total, sum)
			}
		}
	}
}

// idealLengths returns how far apart each two nodes should be. That grows more slowly
// than the path between them, and the more so the longer the longest path is, so that a
// long line winds and leaves room for its nodes.
func (c *component) idealLengths() [][]float64 {
	const mostExponent, mostLength = 0.85, 12
	paths, _ := path.FloydWarshall(c)
	diameter := 1.0
	for _, from := range c.nodes {
		for _, to := range c.nodes {
			diameter = max(diameter, paths.Weight(from.ID(), to.ID()))
		}
	}
	exponent := min(mostExponent, math.Log(mostLength)/math.Log(diameter))
	lengths := make([][]float64, len(c.nodes))
	for i, from := range c.nodes {
		for _, to := range c.nodes {
			lengths[i] = append(lengths[i], math.Pow(paths.Weight(from.ID(), to.ID()), exponent))
		}
	}
	return lengths
}

func (c *component) moveToOrigin() {
	least := c.places[0]
	for _, at := range c.places {
		least = r2.Vec{X: min(least.X, at.X), Y: min(least.Y, at.Y)}
	}
	for i := range c.places {
		at := r2.Sub(c.places[i], least)
		c.places[i] = at
		c.size = r2.Vec{X: max(c.size.X, at.X), Y: max(c.size.Y, at.Y)}
	}
}
