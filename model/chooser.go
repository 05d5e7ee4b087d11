package model

import (
	"encoding/binary"
	"iter"
	"math/rand/v2"
)

// A Chooser makes every choice that a protocol leaves open. An answer out of
// range is a bug in the Chooser, and may panic; [Trace.Replay] checks choices
// that come from outside.
type Chooser interface {
	// Pick returns a number from 0 to options−1 for a random call of the
	// node. It is the target's place among the nodes that may be called, in
	// order of id. That is the target itself, unless self-calls are off or
	// lists are shuffled.
	//
	// Faults are put as picks too: see [Start] for crashes. A call with the
	// loss a/b is lost if a pick among b options is below a.
	Pick(node, options int) int
	// Tie returns the index in callers of the one that calls next. It is asked
	// only under [RandomTies] and [AnyTies], with two callers or more, and
	// must neither change nor keep the slice.
	Tie(callers []int) int
}

// Seeded returns a Chooser whose choices are uniform and independent, and
// depend only on the seed and the number of the run.
func Seeded(seed, run uint64) Chooser {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], run)
	return seeded{rand.New(rand.NewChaCha8(key))}
}

type seeded struct{ *rand.Rand }

func (r seeded) Pick(_, options int) int { return r.IntN(options) }
func (r seeded) Tie(callers []int) int   { return r.IntN(len(callers)) }

// A Branch is one way in which a step can go. As a [Chooser], it takes that
// step again.
type Branch struct {
	// The step took caller number TieIndex of Ties, and pick number PickIndex
	// of Picks. Where there was no choice, that is number 0 of 1.
	TieIndex, Ties   int
	PickIndex, Picks int
	// Lossy says that the call could be lost, and Lost that it was.
	Lossy, Lost bool
}

// Pick returns b.PickIndex.
func (b Branch) Pick(_, _ int) int { return b.PickIndex }

// Tie returns b.TieIndex.
func (b Branch) Tie([]int) int { return b.TieIndex }

func (b Branch) lose(*State, int) bool { return b.Lost }

// Successors yields a new state for every way in which the next step can go,
// ordered by tie, then by pick, and then with the call arriving first. It leaves
// s as it is.
func (s *State) Successors() iter.Seq2[Branch, *State] {
	return func(yield func(Branch, *State) bool) {
		for b := (odometer{Branch{Ties: 1}}); b.TieIndex < b.Ties; b.TieIndex++ {
			for b.PickIndex, b.Picks = 0, 1; b.PickIndex < b.Picks; b.PickIndex++ {
				for _, b.Lost = range [...]bool{false, true} {
					next := s.Clone()
					b.Lossy = false
					if next.Step(&b); !yield(b.Branch, next) {
						return
					}
					if !b.Lossy {
						break
					}
				}
			}
		}
	}
}

// An odometer takes a branch, and notes how many there were to take.
type odometer struct{ Branch }

func (o *odometer) Pick(_, options int) int {
	o.Picks = options
	return o.PickIndex
}

func (o *odometer) Tie(callers []int) int {
	o.Ties = len(callers)
	return o.TieIndex
}

func (o *odometer) lose(*State, int) bool {
	o.Lossy = true
	return o.Lost
}
