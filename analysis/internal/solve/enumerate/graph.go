// Package enumerate computes distributions by trying every pick, tie and loss
// on the reference model, and solving the Markov chain of the states that it
// meets. It also solves the chain on the states of package symmetric, and for a
// machine the chain on counts. README.md gives the methods and their proofs.
//
// There are two halves, which meet in the type graph. The builders and the reducer
// know the model, and make the graph. A chain or a sweeper solves the graph, and
// knows nothing of where its edges came from.
package enumerate

import "math/big"

// A graph holds the states of a protocol, one step apart. Whoever builds it fills
// in all up to within, and then calls [graph.condense].
type graph struct {
	memoryAccount
	live     int // the number of nodes that have not crashed
	vertices paged[vertex]
	edges    paged[edge]
	labels   []label
	// rounded takes the place of the labels in a graph that was built in floats.
	rounded paged[float]
	// roundCalls has the calls of each vertex, if every edge is a round of random
	// calls. The labels then count none.
	roundCalls paged[int]
	// start leads to the states of round 0.
	start vertex
	// within lists the vertices inside a round, each after those of them that it leads to.
	within paged[uint32]
	// order lists the strongly connected components, each after those that it
	// leads to, and place is its inverse. A component ends with its head.
	order, place []uint32
	// looping has the traits of all vertices that are on a cycle.
	looping traits
	// cutsLists has a list end as an endless one does, even if it has a last round.
	cutsLists bool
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
	between   traits = 1 << iota // it lies between two rounds
	head                         // it is the first of its component to be met
	cyclic                       // it is on a cycle
	open                         // its component can be left
	closed                       // its component cannot
	canFinish                    // it can lead to the goal
	canInform                    // it can lead to more informed nodes
)

func (t traits) is(some traits) bool { return t&some != 0 }

type edge struct{ to, label uint32 }

// A label is what many edges have in common.
type label struct {
	weight       *big.Rat // the probability, if ties are random
	calls, picks int
	last         bool // the edge is the last of its tie
}

// hasFractions reports whether the graph can be solved exactly.
func (g *graph) hasFractions() bool { return len(g.labels) > 0 }

// tieEnd returns the end of the tie that begins with edge i.
func (g *graph) tieEnd(i uint32) uint32 {
	for !g.labels[g.edges.at(i).label].last {
		i++
	}
	return i + 1
}

// unbounded reports whether a run can take any number of rounds to reach the goal.
func (g *graph) unbounded() bool { return g.looping.is(canFinish) }

// mayCut reports whether a list of the rounds at vertices with the trait may end early.
func (g *graph) mayCut(trait traits) bool { return g.cutsLists || g.looping.is(trait) }

// callsInVain reports whether a run can be caught in a cycle that it never leaves.
func (g *graph) callsInVain() bool { return g.looping.is(closed) }
