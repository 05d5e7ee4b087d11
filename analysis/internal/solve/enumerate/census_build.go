package enumerate

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/censuskey"
	"github.com/rumorcheck/rumorcheck/analysis/internal/census"
	"github.com/rumorcheck/rumorcheck/model"
)

// A censusBuilder makes the graph whose vertices are censuses, and whose edges are rounds.
type censusBuilder[T any] struct {
	exploration
	laws  *laws[T]
	round *census.Round
	// keep turns a weight into a label.
	keep      func(*graph, *T) uint32
	shortcuts bool
	pushLaws  *pushLaws[T]

	// todo has the censuses that have a vertex but no edges yet, by their uninformed nodes.
	todo  [][]pending
	coder censuskey.Coder

	// exits are the edges of the vertex being expanded. exitTo has 1 + the index of
	// the one to each vertex, or 0.
	exits  []exit[T]
	exitTo paged[uint32]
}

type pending struct {
	v      uint32
	census model.Census
}

func (p pending) bytes() int {
	const fixed, perGroup = 48, 16
	return fixed + perGroup*len(p.census)
}

type exit[T any] struct {
	to     uint32
	weight T
}

// A run can take as many rounds as there are nodes, or more, if with next to no
// probability. Past so many edges, floats leave those rounds to the tail.
const mostEdgesListedWhole = 1 << 16

// buildCensuses explores every census up to the goal. No round adds to the uninformed
// nodes, so it can finish with one number of those before it turns to the next, and
// then forget the laws of their draws.
func buildCensuses[T any](p model.Params, laws *laws[T], keep func(*graph, *T) uint32, shortcuts bool) (*graph, error) {
	round, err := census.New(p, false)
	if err != nil {
		return nil, err
	}
	b := &censusBuilder[T]{
		exploration: newExploration(laws.memory.job, p),
		laws:        laws,
		round:       round,
		keep:        keep,
		shortcuts:   shortcuts,
		todo:        make([][]pending, p.Live()),
	}
	b.pushLaws = newPushLaws(laws, p, &b.seen.memoryAccount)
	defer b.seen.close()
	b.labels = nil   // even the edge to the start gets its label from keep
	b.extendTables() // for the goal
	if err := b.lead(round.Start(), &laws.one); err != nil {
		return nil, err
	}
	b.storeExits(&b.start)

	for uninformed := p.Live() - 1; uninformed > 0; uninformed-- {
		if err := b.expandAll(uninformed); err != nil {
			return nil, err
		}
		laws.forget()
		b.pushLaws.forget()
	}

	b.cutsLists = !b.hasFractions() && b.edges.len > mostEdgesListedWhole
	b.exitTo.pages = nil
	return b.finish()
}

// expandAll gives edges to the censuses with so many uninformed nodes. It takes the
// latest first, and so soon comes to the limit on a machine's states if they have no end.
func (b *censusBuilder[T]) expandAll(uninformed int) error {
	todo := &b.todo[uninformed]
	for len(*todo) > 0 {
		last := len(*todo) - 1
		from := (*todo)[last]
		*todo = (*todo)[:last]
		if err := b.expand(from); err != nil {
			return err
		}
		b.seen.note(-from.bytes())
	}
	*todo = nil
	return nil
}

func (b *censusBuilder[T]) expand(from pending) error {
	if !b.round.Chart().CanEverChange(from.census) {
		return nil
	}
	for _, g := range from.census {
		*b.roundCalls.at(from.v) += g.Nodes * g.State.Calls
	}
	play := b.playOutcomes
	if b.shortcuts && isPurePush(from.census) {
		play = b.playPurePush
	}
	if err := play(from.census); err != nil {
		return err
	}
	b.storeExits(b.vertices.at(from.v))
	return b.checkSize()
}

// playOutcomes leads to each outcome of the round's draws.
func (b *censusBuilder[T]) playOutcomes(from model.Census) error {
	draws := outcomes[T]{laws: b.laws}
	for more := true; more; more = draws.next() {
		outcome, err := b.round.Play(from, &draws)
		if err != nil {
			return err
		}
		if err := b.job.Err(); err != nil { // the laws may be unfinished
			return err
		}
		if err := b.lead(outcome.Census, draws.probability()); err != nil {
			return err
		}
	}
	return nil
}

// lead adds a probability to the edge to a census.
func (b *censusBuilder[T]) lead(next model.Census, probability *T) error {
	to, err := b.vertexOf(next)
	if err != nil {
		return err
	}
	place := b.exitTo.at(to)
	if *place == 0 {
		b.exits = append(b.exits, exit[T]{to: to})
		*place = uint32(len(b.exits))
	}
	b.laws.add(&b.exits[*place-1].weight, probability)
	return nil
}

// storeExits makes the exits the edges of v.
func (b *censusBuilder[T]) storeExits(v *vertex) {
	v.first = b.edges.len
	for i := range b.exits {
		e := &b.exits[i]
		b.edges.push(&b.memoryAccount, edge{e.to, b.keep(b.graph, &e.weight)})
		b.laws.drop(&e.weight)
		*b.exitTo.at(e.to) = 0
	}
	v.end = b.edges.len
	b.exits = b.exits[:0]
}

// vertexOf returns the vertex of a census, and puts a new one off for later.
func (b *censusBuilder[T]) vertexOf(c model.Census) (uint32, error) {
	informed := census.Informed(c)
	if informed >= b.Goal() {
		return goal, nil
	}
	uninformed := b.live - informed
	for _, g := range c {
		b.coder.Add(g.State, g.Nodes)
	}
	b.key = b.coder.Finish()
	v, isNew, err := b.vertexOfKey(uninformed)
	if !isNew {
		return v, err
	}
	b.vertices.at(v).traits = between
	b.extendTables()
	later := pending{v, b.coder.Census(string(b.key))}
	b.todo[uninformed] = append(b.todo[uninformed], later)
	b.seen.note(later.bytes())
	return v, b.checkSize()
}

// extendTables gives a new vertex its entries.
func (b *censusBuilder[T]) extendTables() {
	b.roundCalls.push(&b.memoryAccount, 0)
	b.exitTo.push(&b.seen.memoryAccount, 0)
}

func (b *censusBuilder[T]) checkSize() error {
	if b.bytes+b.seen.bytes+b.laws.memory.bytes > mostBytesOfUser {
		return fmt.Errorf("%v has too many censuses, over %d from %d states of a node: "+
			"take a smaller n, bound what a node counts or remembers, or else simulate", b.Params, b.vertices.len, b.coder.States())
	}
	return b.job.Err()
}
