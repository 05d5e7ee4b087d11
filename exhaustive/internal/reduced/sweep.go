package reduced

import (
	"context"
	"math/bits"
	"slices"
)

// A PackedSnapshot is a state at the end of a round, with its worst futures. It is
// valid during one call of the visitor. Its nodes are numbered in some rotation.
type PackedSnapshot struct {
	Round    int
	Informed uint32
	Roles    Roles
	// Solo says that node 0 has informed every informed node.
	Solo bool
	// Latest is, for each uninformed node, the latest round in which any
	// continuation informs it.
	Latest [MaxN]uint8
	// Messages is, once all are informed, the number of calls until all stop.
	Messages int

	key []uint32
}

// An ID names a snapshot for good.
type ID struct {
	round int
	key   packedKey
}

// ID returns the snapshot's name.
func (s *PackedSnapshot) ID() ID {
	id := ID{round: s.Round}
	copy(id.key[:], s.key)
	return id
}

// Compare orders IDs in a way that does not depend on the workers.
func (id ID) Compare(other ID) int {
	if id.round != other.round {
		return id.round - other.round
	}
	return slices.Compare(id.key[:], other.key[:])
}

// Sweep goes through the layers backwards to find the latest rounds, and shows
// every state at the end of a round to visit. Calls with different numbers of
// the worker may be concurrent.
func (g *Graph) Sweep(ctx context.Context, visit func(worker int, s *PackedSnapshot)) error {
	sweepers := make([]*sweeper, g.opts.Workers)
	for i := range sweepers {
		w := &sweeper{g: g}
		w.stepper = stepper{machine: g.machine, emit: w.absorb}
		sweepers[i] = w
	}
	for round, layers := range slices.Backward(g.layers) {
		for due := range layers {
			err := g.each(ctx, &layers[due], func(worker int, s *state, record []uint32) {
				w := sweepers[worker]
				w.settle(nextRound(round, due), s, record)
				if due == 0 {
					w.Round = round
					w.Roles = s.roles
					w.Solo = s.solo
					w.Messages = int(s.calls)
					w.key = record[:g.key]
					visit(worker, &w.PackedSnapshot)
				}
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

type sweeper struct {
	stepper
	PackedSnapshot
	g *Graph
	// round is that of the successors.
	round int
}

// settle finds the latest rounds of s from those of its successors.
func (w *sweeper) settle(round int, s *state, record []uint32) {
	w.round = round
	w.Informed = s.informed
	w.Latest = [MaxN]uint8{}
	if s.informed == w.all {
		return
	}
	w.step(s)
	for rest := w.all &^ s.informed; rest != 0; rest &= rest - 1 {
		u := bits.TrailingZeros32(rest)
		w.Latest[u] = max(w.Latest[u], uint8(round))
		word, offset := w.g.latestAt(u)
		record[word] |= uint32(w.Latest[u]) << offset
	}
}

// absorb raises the latest rounds to those of a successor.
func (w *sweeper) absorb(s *state, _ move) {
	if s.informed == w.all {
		return
	}
	record, shift := w.g.lookUp(w.round, s)
	for rest := w.all &^ s.informed; rest != 0; rest &= rest - 1 {
		u := bits.TrailingZeros32(rest) % MaxN // which spares a bounds check
		w.Latest[u] = max(w.Latest[u], w.g.latest(record, u, shift))
	}
}

// latest returns the latest round of node u, from a record that puts node
// shift at 0. It is 0 for an informed node.
func (g *Graph) latest(record []uint32, u, shift int) uint8 {
	u -= shift
	if u < 0 {
		u += g.n
	}
	word, offset := g.latestAt(u)
	return uint8(record[word] >> offset)
}

// latestAt returns the word of a record, and the bit in it, at which the byte of
// node u begins.
func (l layout) latestAt(u int) (word int, offset uint) {
	word = l.key + roleWords + int(uint(u)/wordBytes)
	return word, uint(u) % wordBytes * byteBits
}
