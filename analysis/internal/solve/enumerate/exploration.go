package enumerate

import (
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// An exploration is a graph whose states are still being searched.
type exploration struct {
	*graph
	model.Params
	// seen gives the keys of the states their vertices. key is the latest.
	seen index
	key  []byte
	// stack holds the edges of the vertices being expanded.
	stack []edge
	// finite says that the states are known to have an end.
	finite bool
}

// The most that the tables of a graph may take. This ends the search of a
// protocol whose states have no end, and keeps the number of edges within 32 bits.
var mostBytes, mostBytesOfUser = 24 << 30, 4 << 30

// stride is the number of vertices in one step of progress.
const stride = 1 << 8

// startLabel is shared by the edges to the starts, which are equally likely.
const startLabel = 0

// newExploration returns an exploration that has only the goal.
func newExploration(job *solve.Job, p model.Params) exploration {
	g := &graph{memoryAccount: memoryAccount{job: job}, live: p.Live(), labels: []label{startLabel: {}}}
	g.vertices.push(&g.memoryAccount, vertex{traits: between | canFinish})
	return exploration{graph: g, Params: p, seen: index{memoryAccount: memoryAccount{job: job}}}
}

// vertexOfKey returns the vertex of the latest key. A new one has no traits and no edges.
func (x *exploration) vertexOfKey(uninformed int) (v uint32, isNew bool, err error) {
	v, err = x.seen.number(x.key, x.vertices.len)
	if err != nil || v < x.vertices.len {
		return v, false, err
	}
	if v%stride == 0 {
		x.job.Advance(stride)
	}
	x.vertices.push(&x.memoryAccount, vertex{uninformed: uint16(uninformed)})
	return v, true, nil
}

const endlessStates = "enumeration needs finitely many states, so bound what a node counts or remembers, or else simulate"

func (x *exploration) checkSize() error { return x.checkSizeWith(0) }

// checkSizeWith fails if the tables and so many bytes of scratch space are too large.
func (x *exploration) checkSizeWith(scratch int) error {
	most := mostBytes
	if !hasForecast(x.Params) {
		most = mostBytesOfUser
	}
	switch {
	case x.bytes+x.seen.bytes+scratch <= most:
		return x.job.Err()
	case x.Overlay() != "":
		return fmt.Errorf("%v has more states than enumeration can hold: take a smaller graph, or simulate", x.Params)
	case x.finite || x.Protocol.HasForecast():
		return fmt.Errorf("%v has more states than enumeration can hold: take a smaller n, or simulate", x.Params)
	}
	return fmt.Errorf("%v has over %d states, and may have no end of them: %s%s",
		x.Params, x.vertices.len-1, endlessStates, symmetric.Hint(x.Protocol))
}

// store moves the edges from base on from the stack to v.
func (x *exploration) store(v *vertex, base int) {
	v.first = x.edges.len
	for _, e := range x.stack[base:] {
		x.edges.push(&x.memoryAccount, e)
	}
	v.end = x.edges.len
	x.stack = x.stack[:base]
}

// storeStarts makes the edges on the stack those that lead to round 0.
func (x *exploration) storeStarts() {
	x.labels[startLabel].weight = big.NewRat(1, int64(len(x.stack)))
	x.store(&x.start, 0)
}

// finish returns the graph. The keys have served, and make room for what follows.
func (x *exploration) finish() (*graph, error) {
	x.seen.close()
	x.seen.slots, x.seen.pages = nil, nil
	return x.graph, x.condense()
}
