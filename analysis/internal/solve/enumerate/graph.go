// Package enumerate computes distributions by trying every pick, tie and loss
// on the reference model, and solving the Markov chain of the states that it
// meets. docs/enumeration.md gives the method and its proofs.
package enumerate

import (
	"math"
	"math/big"
)

// A graph holds the states of a protocol, one step apart.
type graph struct {
	ledger
	live     int
	vertices paged[vertex]
	edges    paged[edge]
	labels   []label
	// start leads to the states of round 0.
	start vertex
	// within lists the vertices inside a round, each after those of them that it leads to.
	within paged[uint32]
	// order lists the strongly connected components, each after those that it
	// leads to, and place is its inverse. A component ends with its head.
	order, place []uint32
	// looping has the traits of all vertices that are on a cycle.
	looping traits
}

// goal is the vertex that stands for every state at the end of round T.
const goal = 0

// A vertex has one run of edges for each tie. It has none if all nodes have stopped.
type vertex struct {
	first, end uint32 // its edges
	uninformed uint16
	traits
}

type traits uint8

const (
	between traits = 1 << iota // it lies between two rounds
	head                       // it is the first of its component to be met
	cyclic                     // it is on a cycle
	open                       // its component can be left
	closed                     // its component cannot
	hopeful                    // it can lead to the goal
	growing                    // it can lead to more informed nodes
)

func (t traits) is(some traits) bool { return t&some != 0 }

type edge struct{ to, label uint32 }

// A label is what many edges have in common.
type label struct {
	weight       *big.Rat // the probability, if ties are random
	calls, picks int
	last         bool // the edge is the last of its tie
}

// condense finds the components by Tarjan's algorithm, without recursion, and
// lists each in postorder. Few of its edges then lead to a later vertex.
func (g *graph) condense() (err error) {
	if g.order, err = allocate[uint32](&g.ledger, int(g.vertices.len)); err != nil {
		return err
	}
	if g.place, err = allocate[uint32](&g.ledger, int(g.vertices.len)); err != nil {
		return err
	}
	type frame struct{ v, edge, number, waiting uint32 }
	var (
		path    paged[frame]
		waiting paged[uint32]
		met     uint32
		low     = g.place // the least number that a vertex is known to reach
		scratch = ledger{job: g.job}
	)
	defer scratch.close()
	enter := func(v uint32) {
		met++
		low[v] = met
		path.push(&scratch, frame{v, g.vertices.at(v).first, met, waiting.len})
	}
	g.order = g.order[:0]
	for root := range g.vertices.len {
		if low[root] == 0 {
			enter(root)
		}
		for path.len > 0 {
			if f := path.at(path.len - 1); f.edge < g.vertices.at(f.v).end {
				if to := g.edges.at(f.edge).to; low[to] == 0 {
					enter(to)
				} else {
					low[f.v] = min(low[f.v], low[to])
					f.edge++
				}
				continue
			}
			f := path.pop()
			if waiting.push(&scratch, f.v); low[f.v] == f.number {
				first := len(g.order)
				for i := f.waiting; i < waiting.len; i++ {
					g.order, low[*waiting.at(i)] = append(g.order, *waiting.at(i)), math.MaxUint32
				}
				waiting.len = f.waiting
				g.classify(g.order[first:])
			}
			if err := g.job.Err(); err != nil {
				return err
			}
		}
	}
	for i, v := range g.order {
		g.place[v] = uint32(i)
	}
	return nil
}

// classify gives a component its traits. Those that it leads to have theirs, so
// a vertex that is neither open nor closed yet is one of its own.
func (g *graph) classify(component []uint32) {
	var common traits
	for _, v := range component {
		from := g.vertices.at(v)
		for e := from.first; e < from.end; e++ {
			to := g.vertices.at(g.edges.at(e).to)
			if !to.is(open | closed) {
				common |= cyclic
				continue
			}
			if common |= open | to.traits&(hopeful|growing); to.uninformed < from.uninformed {
				common |= growing
			}
		}
	}
	if !common.is(open) {
		common |= closed
	}
	for _, v := range component {
		g.vertices.at(v).traits |= common
	}
	if g.vertices.at(component[len(component)-1]).traits |= head; common.is(cyclic) {
		g.looping |= common
	}
}

// component returns the place at which the component begins whose head is at place last.
func (g *graph) component(last int) (first int) {
	for first = last; first > 0 && !g.vertices.at(g.order[first-1]).is(head); {
		first--
	}
	return first
}
