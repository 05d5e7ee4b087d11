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
	b := builder{graph: &graph{ledger: ledger{job: job}, live: p.Live()}, Params: p}
	b.seen.job, b.stepLabel, b.roundLabel = job, map[step]uint32{}, map[round]uint32{}
	defer b.seen.close()
	if reduced {
		b.reducer = newReducer(p)
	}
	b.vertices.push(&b.ledger, vertex{traits: between | hopeful})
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
	if v, err := b.seen.number(b.key, next.v); err != nil || v != next.v {
		return v, err
	}
	if next.v%stride == 0 {
		b.job.Advance(stride)
	}
	if err := b.checkSize(); err != nil {
		return 0, err
	}
	b.vertices.push(&b.ledger, vertex{uninformed: uint16(s.Uninformed)})
	if !s.RoundOver() {
		err := b.expand(next)
		b.within.push(&b.ledger, next.v)
		return next.v, err
	}
	if b.vertices.at(next.v).traits = between; !s.Stopped() {
		next.bytes = stateBytes(s.N, b.key)
		b.seen.note(next.bytes)
		b.todo.push(&b.seen.ledger, next)
	}
	return next.v, nil
}

const endlessStates = "enumeration needs finitely many states, so bound what a node counts or remembers, or else simulate"

// stateBytes is about what a state of the reference takes, given its key.
func stateBytes(n int, key []byte) int { return 256 + 96*n + 8*len(key) }

func (b *builder) checkSize() error {
	switch bytes := b.bytes + b.seen.bytes; {
	case bytes > mostBytes:
		return fmt.Errorf("%v has more states than enumeration can hold: take a smaller n, or simulate", b.Params)
	case bytes > mostBytesOfUser && !b.Protocol.BuiltIn():
		return fmt.Errorf("%v has over %d states, and may have no end of them: %s", b.Params, b.vertices.len, endlessStates)
	}
	return b.job.Err()
}

// expand gives the vertex of s its edges, and uses s up.
func (b *builder) expand(s state) (err error) {
	base := len(b.stack)
	if epidemic(b.Params) {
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
	v.end, b.stack = b.edges.len, b.stack[:base]
}

// A step is all that its label depends on.
type step struct {
	ties, picks                   int32
	lossy, lost, call, pick, last bool
}

// fork takes the next step in every way, in the order of [model.State.Successors],
// and uses s up. It differs from that in letting the reducer order the calls.
func (b *builder) fork(s state, yield func(next *model.State, label uint32) error) error {
	ch := &chooser{Branch: model.Branch{Ties: 1}, reducer: b.reducer, origin: s.origin}
	for ; ch.TieIndex < ch.Ties; ch.TieIndex++ {
		for ch.PickIndex, ch.Picks = 0, 1; ch.PickIndex < ch.Picks; {
			last := ch.PickIndex == ch.Picks-1
			if ch.state = s.State; !ch.Lost || !last || ch.TieIndex < ch.Ties-1 {
				ch.state = s.Clone()
			}
			call, called := ch.state.Step(ch)
			taken := step{
				ties: int32(ch.Ties), picks: int32(ch.Picks), lossy: called && !call.Dead && !b.Loss.IsZero(), lost: ch.Lost,
				call: called, pick: call.Mode == model.Random, last: ch.PickIndex == ch.Picks-1,
			}
			if err := yield(ch.state, b.labelOf(taken)); err != nil {
				return err
			}
			if ch.Lost = taken.lossy && !ch.Lost; !ch.Lost {
				ch.PickIndex++
			}
		}
	}
	return nil
}

func (b *builder) labelOf(s step) uint32 {
	i, ok := b.stepLabel[s]
	if !ok {
		weight, chance := big.NewRat(1, int64(s.ties)*int64(s.picks)), b.Loss.Rat()
		if !s.lost {
			chance.Sub(big.NewRat(1, 1), chance)
		}
		if s.lossy {
			weight.Mul(weight, chance)
		}
		i = uint32(len(b.labels))
		b.labels, b.stepLabel[s] = append(b.labels, label{weight, count(s.call), count(s.pick), s.last}), i
	}
	return i
}

// A chooser takes a branch, and notes how many there were to take.
type chooser struct {
	model.Branch
	state   *model.State
	reducer *reducer
	origin  int
}

func (c *chooser) Pick(_, options int) int {
	c.Picks = options
	return c.PickIndex
}

func (c *chooser) Tie(callers []int) int {
	if c.reducer != nil {
		if i, ok := c.reducer.nextCaller(c.state, c.origin, callers); ok {
			return i
		}
	}
	c.Ties = len(callers)
	return c.TieIndex
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
