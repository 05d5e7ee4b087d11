package enumerate

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

type builder struct {
	*graph
	model.Params
	reducer *reducer // or nil, to merge only equal states
	seen    index
	key     []byte
	// todo holds the states between rounds that have a vertex but no edges yet.
	todo paged[state]
	// stack holds the edges of the vertices being expanded.
	stack      []edge
	stepLabel  map[step]uint32
	roundLabel map[round]uint32
}

// A state is the first one met of those that a vertex stands for.
type state struct {
	*model.State
	v      uint32
	origin int // where the reducer begins to read the ring
	bytes  int // about how many it takes
}

// The most that the tables of a graph may take. This ends the search of a
// protocol whose states have no end, and keeps the number of edges within 32 bits.
var mostBytes, mostBytesOfUser = 24 << 30, 4 << 30

// stride is the number of vertices in one step of progress.
const stride = 1 << 8

// build explores every state up to the goal. It merges those that have the same key.
func build(job *solve.Job, p model.Params, reduced bool) (*graph, error) {
	starts, err := model.Starts(p)
	if err != nil {
		return nil, err
	}
	b := builder{
		graph:      &graph{ledger: ledger{job: job}, live: p.Live()},
		Params:     p,
		stepLabel:  map[step]uint32{},
		roundLabel: map[round]uint32{},
	}
	b.seen.job = job
	defer b.seen.close()
	if reduced {
		b.reducer = newReducer(p)
	}
	b.vertices.push(&b.ledger, vertex{traits: between | hopeful}) // the goal

	// The starts are equally likely, and so their edges share label 0.
	b.labels = []label{{}}
	for s := range starts {
		if reduced {
			b.reducer.takeOverTies(s)
		}
		if err := b.lead(s, 0); err != nil {
			return nil, err
		}
	}
	b.labels[0].weight = big.NewRat(1, int64(len(b.stack)))
	b.store(&b.start, 0)

	for b.todo.len > 0 {
		s := b.todo.pop()
		if err := b.expand(s); err != nil {
			return nil, err
		}
		b.seen.note(-s.bytes)
	}

	// The keys have served, and make room for what follows.
	g := b.graph
	b.seen.close()
	b.seen.slots, b.seen.pages = nil, nil
	return g, g.condense()
}

// lead puts an edge to s on the stack.
func (b *builder) lead(s *model.State, label uint32) error {
	to, err := b.vertexOf(s)
	b.stack = append(b.stack, edge{to, label})
	return err
}

// vertexOf returns the vertex of s. A new one is expanded at once if it lies
// within a round, and later if not, so the recursion is at most a round deep.
func (b *builder) vertexOf(s *model.State) (uint32, error) {
	switch err := s.Err(); {
	case errors.Is(err, model.ErrEndless):
		return 0, fmt.Errorf("%w, and no state came twice: %s", err, endlessStates)
	case err != nil:
		return 0, err
	case s.Reached() && s.RoundOver():
		return goal, nil
	}
	next := state{State: s, v: b.vertices.len}
	if b.reducer == nil {
		b.key = s.AppendKey(b.key[:0])
	} else {
		b.key, next.origin = b.reducer.appendKey(s, b.key[:0])
	}
	v, err := b.seen.number(b.key, next.v)
	if err != nil || v != next.v { // an older state has that key
		return v, err
	}
	return v, b.addVertex(next)
}

// addVertex gives a new state its vertex, and expands it or puts it off.
func (b *builder) addVertex(next state) error {
	if next.v%stride == 0 {
		b.job.Advance(stride)
	}
	if err := b.checkSize(); err != nil {
		return err
	}
	b.vertices.push(&b.ledger, vertex{uninformed: uint16(next.Uninformed)})
	if !next.RoundOver() {
		err := b.expand(next)
		b.within.push(&b.ledger, next.v)
		return err
	}
	b.vertices.at(next.v).traits = between
	if !next.Stopped() {
		next.bytes = stateBytes(next.N, b.key)
		b.seen.note(next.bytes)
		b.todo.push(&b.seen.ledger, next)
	}
	return nil
}

const endlessStates = "enumeration needs finitely many states, so bound what a node counts or remembers, or else simulate"

// stateBytes is about what a state of the reference takes, given its key.
func stateBytes(n int, key []byte) int {
	const (
		fixed      = 256
		perNode    = 96
		perKeyByte = 8 // each may stand for an int of a node's own state
	)
	return fixed + perNode*n + perKeyByte*len(key)
}

func (b *builder) checkSize() error {
	switch bytes := b.bytes + b.seen.bytes; {
	case bytes > mostBytes:
		return fmt.Errorf("%v has more states than enumeration can hold: take a smaller n, or simulate", b.Params)
	case bytes > mostBytesOfUser && !b.Protocol.HasForecast():
		return fmt.Errorf("%v has over %d states, and may have no end of them: %s", b.Params, b.vertices.len, endlessStates)
	}
	return b.job.Err()
}

// expand gives the vertex of s its edges, and uses s up.
func (b *builder) expand(s state) (err error) {
	base := len(b.stack)
	if b.Protocol.Epidemic() {
		err = b.playRound(s.State)
	} else {
		err = b.fork(s, b.lead)
	}
	b.store(b.vertices.at(s.v), base)
	return err
}

// store moves the edges from base on from the stack to v.
func (b *builder) store(v *vertex, base int) {
	v.first = b.edges.len
	for _, e := range b.stack[base:] {
		b.edges.push(&b.ledger, e)
	}
	v.end = b.edges.len
	b.stack = b.stack[:base]
}

// count is 1 for true and 0 for false.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
