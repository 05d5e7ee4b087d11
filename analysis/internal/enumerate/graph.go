// Package enumerate computes distributions by trying every pick and every tie
// on the reference model. It has no rules of its own: all it knows of a
// protocol comes from [model.State.Successors].
package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A graph holds the states of a protocol that ends within a bounded time, one
// call apart. Vertex 0 stands for every state at the end of round T. Every edge
// leads to a lower vertex, and the last vertex is the start.
type graph struct {
	job      *solve.Job
	vertices []vertex
	edges    []edge
}

// A vertex has one run of edges for each tie, with one edge for each pick.
type vertex struct {
	end      int32 // one past its last edge; they begin where the vertex before ends
	newRound bool  // its edges make the first step of a round
}

type edge struct {
	to   int32
	last bool // the last pick of its tie
	call bool // somebody called
	pick bool // and did so at random
}

// build explores every state. It merges those that have the same key.
func build(job *solve.Job, p model.Params, reduced bool) (*graph, error) {
	start, err := model.New(p)
	if err != nil {
		return nil, err
	}
	b := builder{graph: graph{job: job, vertices: []vertex{{}}}, seen: map[string]int32{}, appendKey: (*model.State).AppendKey}
	if reduced {
		b.appendKey = new(reducer).appendKey
	}
	_, err = b.visit(start)
	g := b.graph // a copy, which lets the keys go
	return &g, err
}

type builder struct {
	graph
	seen      map[string]int32
	appendKey func(*model.State, []byte) []byte
	key       []byte
	stack     []edge
}

// The bytes that a vertex takes beside its key, which include its entry in the
// map and its values in a sweep, and those of an edge in a slice that may grow.
const (
	vertexBytes = 200
	edgeBytes   = 16
)

// stride is the number of vertices between two words with the job.
const stride = 1 << 10

func (b *builder) visit(s *model.State) (int32, error) {
	if s.Uninformed == 0 && s.RoundOver() {
		return 0, nil
	}
	b.key = b.appendKey(s, b.key[:0])
	if v, ok := b.seen[string(b.key)]; ok {
		return v, nil
	}
	key, base := string(b.key), len(b.stack)
	for branch, next := range s.Successors() {
		to, err := b.visit(next)
		if err != nil {
			return 0, err
		}
		b.stack = append(b.stack, edge{to, branch.PickIndex == branch.Picks-1, next.Calls > s.Calls, picked(s, branch)})
	}
	if err := b.job.Use(vertexBytes + len(key) + edgeBytes*(len(b.stack)-base)); err != nil {
		return 0, err
	}
	b.edges, b.stack = append(b.edges, b.stack[base:]...), b.stack[:base]
	v := int32(len(b.vertices))
	b.vertices, b.seen[key] = append(b.vertices, vertex{int32(len(b.edges)), s.RoundOver()}), v
	if v%stride == 0 {
		b.job.Advance(stride)
	}
	return v, nil
}

// picked reports whether the branch makes a random call. One that has a single
// target to pick from looks like any other, so the step is taken again.
func picked(s *model.State, branch model.Branch) bool {
	if branch.Picks > 1 || !s.NoSelfCalls && s.Lists == model.Identical {
		return branch.Picks > 1
	}
	call, _ := s.Clone().Step(branch)
	return call.Mode == model.Random
}

// out returns the edges of vertex v.
func (g *graph) out(v int) []edge { return g.edges[g.vertices[v-1].end:g.vertices[v].end] }

// nextTie splits off the edges of the first tie.
func nextTie(edges []edge) (tie, rest []edge) {
	i := 0
	for !edges[i].last {
		i++
	}
	return edges[:i+1], edges[i+1:]
}

// denominator returns a multiple of the denominator of every path's
// probability, so that sweeps can work in integers. If the job has a reason to
// stop, the answer means nothing.
func (g *graph) denominator(n int, randomTies bool) *big.Int {
	result, most := big.NewInt(1), make([]int32, len(g.vertices))
	for ways := 2; ways <= n && g.job.Err() == nil; ways++ {
		// most[v] is how often a path from v can branch in that many ways.
		for v := 1; v < len(most); v++ {
			ties, deepest := 0, int32(0)
			for tie, rest := []edge(nil), g.out(v); len(rest) > 0; ties++ {
				tie, rest = nextTie(rest)
				for _, e := range tie {
					deepest = max(deepest, most[e.to]+count(len(tie) == ways))
				}
			}
			most[v] = deepest + count(randomTies && ties == ways)
		}
		result.Mul(result, new(big.Int).Exp(big.NewInt(int64(ways)), big.NewInt(int64(most[len(most)-1])), nil))
	}
	return result
}

func count(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
