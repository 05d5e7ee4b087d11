package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// A symmetricBuilder makes the graph whose edges are the moves of a [symmetric.Space].
type symmetricBuilder struct {
	exploration
	space *symmetric.Space
	// todo holds the states between rounds that have a vertex but no edges yet.
	todo      paged[roundEnd]
	moveLabel map[symmetric.Move]uint32
}

type roundEnd struct {
	*symmetric.State
	v uint32
}

// buildSymmetric explores every state up to the goal. If it fails, it gives back its memory.
func buildSymmetric(job *solve.Job, p model.Params) (*graph, error) {
	space, err := symmetric.New(p, symmetric.Options{})
	if err != nil {
		return nil, err
	}
	b := symmetricBuilder{exploration: newExploration(job, p), space: space, moveLabel: map[symmetric.Move]uint32{}}
	b.finite = true // the space declines if a node has too many local states
	defer b.seen.close()
	if err := b.explore(); err != nil {
		b.close()
		return nil, err
	}
	return b.finish()
}

func (b *symmetricBuilder) explore() error {
	starts, err := model.Starts(b.Params)
	if err != nil {
		return err
	}
	for ref := range starts {
		_, s, err := b.space.Start(ref) // that move makes no calls
		if err != nil {
			return err
		}
		to, err := b.vertexOf(s)
		if err != nil {
			return err
		}
		b.stack = append(b.stack, edge{to, startLabel})
		if err := b.job.Err(); err != nil {
			return err
		}
	}
	b.storeStarts()

	for b.todo.len > 0 {
		end := b.todo.pop()
		if err := b.expand(end.v, end.State); err != nil {
			return err
		}
		b.seen.note(-b.stateBytes())
	}
	return nil
}

// vertexOf returns the vertex of s, as [builder.vertexOf] does. The rest of the round
// that reaches the goal is not played, as its calls have been counted.
func (b *symmetricBuilder) vertexOf(s *symmetric.State) (uint32, error) {
	if b.Live()-s.Uninformed >= b.Goal() {
		return goal, nil
	}
	b.key, _ = b.space.AppendKey(b.key[:0], s)
	v, isNew, err := b.vertexOfKey(s.Uninformed)
	if !isNew {
		return v, err
	}
	if err := b.checkSize(); err != nil {
		return 0, err
	}
	if !s.RoundOver() {
		err := b.expand(v, s)
		b.within.push(&b.memoryAccount, v)
		return v, err
	}
	b.vertices.at(v).traits = between
	if !s.Stopped() {
		b.seen.note(b.stateBytes())
		b.todo.push(&b.seen.memoryAccount, roundEnd{s.Clone(), v})
	}
	return v, nil
}

// stateBytes is about the most that a state takes.
func (b *symmetricBuilder) stateBytes() int {
	const fixed, perCaller = 96, 16
	return fixed + perCaller*b.N
}

// expand gives v, which is the vertex of s, its edges.
func (b *symmetricBuilder) expand(v uint32, s *symmetric.State) error {
	base := len(b.stack)
	err := b.space.Moves(s, b.lead)
	b.store(b.vertices.at(v), base)
	return err
}

// lead puts the edges for a move on the stack.
func (b *symmetricBuilder) lead(move symmetric.Move, next *symmetric.State) error {
	to, err := b.vertexOf(next)
	if err != nil {
		return err
	}
	if b.Ties != model.AnyTies {
		b.stack = append(b.stack, edge{to, b.labelOf(move)})
		return nil
	}
	// The edges of a scheduler's tie must be equally likely, so each pick gets its own.
	single := move
	single.Pick.Ways = 1
	for way := 1; way <= move.Pick.Ways; way++ {
		single.Last = move.Last && way == move.Pick.Ways
		b.stack = append(b.stack, edge{to, b.labelOf(single)})
	}
	return nil
}

// labelOf returns the number of the move's label, which equal moves share.
func (b *symmetricBuilder) labelOf(move symmetric.Move) uint32 {
	i, ok := b.moveLabel[move]
	if !ok {
		ways := move.Tie.Ways * move.Pick.Ways
		all := move.Tie.Of * move.Pick.Of
		i = uint32(len(b.labels))
		b.labels = append(b.labels, label{big.NewRat(int64(ways), int64(all)), move.Calls, move.Picks, move.Last})
		b.moveLabel[move] = i
	}
	return i
}
