package enumerate

import (
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// An exploration is a graph whose states are still being searched, depth first.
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

// pushVertex adds a vertex with no traits and no edges, if there is room.
func (d *exploration) pushVertex(uninformed int) error {
	if d.vertices.len%stride == 0 {
		d.job.Advance(stride)
	}
	if err := d.checkSize(); err != nil {
		return err
	}
	d.vertices.push(&d.memoryAccount, vertex{uninformed: uint16(uninformed)})
	return nil
}

const endlessStates = "enumeration needs finitely many states, so bound what a node counts or remembers, or else simulate"

func (d *exploration) checkSize() error {
	most := mostBytes
	if !d.Protocol.HasForecast() {
		most = mostBytesOfUser
	}
	switch {
	case d.bytes+d.seen.bytes <= most:
		return d.job.Err()
	case d.finite || d.Protocol.HasForecast():
		return fmt.Errorf("%v has more states than enumeration can hold: take a smaller n, or simulate", d.Params)
	}
	return fmt.Errorf("%v has over %d states, and may have no end of them: %s%s",
		d.Params, d.vertices.len, endlessStates, symmetric.Hint(d.Protocol))
}

// store moves the edges from base on from the stack to v.
func (d *exploration) store(v *vertex, base int) {
	v.first = d.edges.len
	for _, e := range d.stack[base:] {
		d.edges.push(&d.memoryAccount, e)
	}
	v.end = d.edges.len
	d.stack = d.stack[:base]
}

// storeStarts makes the edges on the stack those that lead to round 0.
func (d *exploration) storeStarts() {
	d.labels[startLabel].weight = big.NewRat(1, int64(len(d.stack)))
	d.store(&d.start, 0)
}

// finish returns the graph. The keys have served, and make room for what follows.
func (d *exploration) finish() (*graph, error) {
	d.seen.close()
	d.seen.slots, d.seen.pages = nil, nil
	return d.graph, d.condense()
}
