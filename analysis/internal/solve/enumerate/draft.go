package enumerate

import (
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// A draft is a graph that an enumeration is still exploring, depth first.
type draft struct {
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

// newDraft returns a draft that has only the goal.
func newDraft(job *solve.Job, p model.Params) draft {
	g := &graph{ledger: ledger{job: job}, live: p.Live(), labels: []label{startLabel: {}}}
	g.vertices.push(&g.ledger, vertex{traits: between | hopeful})
	return draft{graph: g, Params: p, seen: index{ledger: ledger{job: job}}}
}

// pushVertex adds a vertex with no traits and no edges, if there is room.
func (d *draft) pushVertex(uninformed int) error {
	if d.vertices.len%stride == 0 {
		d.job.Advance(stride)
	}
	if err := d.checkSize(); err != nil {
		return err
	}
	d.vertices.push(&d.ledger, vertex{uninformed: uint16(uninformed)})
	return nil
}

const endlessStates = "enumeration needs finitely many states, so bound what a node counts or remembers, or else simulate"

func (d *draft) checkSize() error {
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
func (d *draft) store(v *vertex, base int) {
	v.first = d.edges.len
	for _, e := range d.stack[base:] {
		d.edges.push(&d.ledger, e)
	}
	v.end = d.edges.len
	d.stack = d.stack[:base]
}

// storeStarts makes the edges on the stack those that lead to round 0.
func (d *draft) storeStarts() {
	d.labels[startLabel].weight = big.NewRat(1, int64(len(d.stack)))
	d.store(&d.start, 0)
}

// finish returns the graph. The keys have served, and make room for what follows.
func (d *draft) finish() (*graph, error) {
	d.seen.close()
	d.seen.slots, d.seen.pages = nil, nil
	return d.graph, d.condense()
}
