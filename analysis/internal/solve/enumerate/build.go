package enumerate

import (
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A builder makes the graph from the steps of the reference.
type builder struct {
	exploration
	reducer *reducer // or nil, to merge only equal states
	// todo holds the states between rounds that have a vertex but no edges yet.
	todo       paged[state]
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

// build explores every state up to the goal. It merges those that have the same key.
func build(job *solve.Job, p model.Params, reduced bool) (*graph, error) {
	starts, err := model.Starts(p)
	if err != nil {
		return nil, err
	}
	b := builder{
		exploration: newExploration(job, p),
		stepLabel:   map[step]uint32{},
		roundLabel:  map[round]uint32{},
	}
	defer b.seen.close()
	if reduced {
		b.reducer = newReducer(p)
	}
	for s := range starts {
		if reduced {
			b.reducer.takeOverTies(s)
		}
		if err := b.lead(s, startLabel); err != nil {
			return nil, err
		}
	}
	b.storeStarts()

	for b.todo.len > 0 {
		s := b.todo.pop()
		if err := b.expand(s); err != nil {
			return nil, err
		}
		b.seen.note(-s.bytes)
	}
	return b.finish()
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
	next := state{State: s}
	if b.reducer == nil {
		b.key = s.AppendKey(b.key[:0])
	} else {
		b.key, next.origin = b.reducer.appendKey(s, b.key[:0])
	}
	v, isNew, err := b.vertexOfKey(s.Uninformed)
	if !isNew {
		return v, err
	}
	next.v = v
	return v, b.expandOrPutOff(next)
}

func (b *builder) expandOrPutOff(next state) error {
	if err := b.checkSize(); err != nil {
		return err
	}
	if !next.RoundOver() {
		err := b.expand(next)
		b.within.push(&b.memoryAccount, next.v)
		return err
	}
	b.vertices.at(next.v).traits = between
	if !next.Stopped() {
		next.bytes = stateBytes(next.N, b.key)
		b.seen.note(next.bytes)
		b.todo.push(&b.seen.memoryAccount, next)
	}
	return nil
}

// stateBytes is about what a state of the reference takes, given its key.
func stateBytes(n int, key []byte) int {
	const (
		fixed      = 256
		perNode    = 96
		perKeyByte = 8 // each may stand for an int of a node's own state
	)
	return fixed + perNode*n + perKeyByte*len(key)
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

// count is 1 for true and 0 for false.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
