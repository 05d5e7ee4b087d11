package model

import (
	"encoding/binary"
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
	// loss a/b is lost if a pick among b options is below a. A machine's coin
	// with the probability a/b comes up true in the same way.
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

// A lossChooser is a Chooser that tells losses from picks.
type lossChooser interface {
	lose(s *State, node int) bool
}

// lose asks ch whether the call that the node is making is lost.
func lose(ch Chooser, s *State, node int) bool {
	if l, ok := ch.(lossChooser); ok {
		return l.lose(s, node)
	}
	return ch.Pick(node, s.Loss.den) < s.Loss.num
}

// A coinChooser is a Chooser that tells coins from picks.
type coinChooser interface {
	toss(coin Toss) bool
}

// toss asks ch whether the coin comes up true.
func toss(ch Chooser, coin Toss) bool {
	if c, ok := ch.(coinChooser); ok {
		return c.toss(coin)
	}
	return ch.Pick(coin.Node, coin.OutOf) < coin.Heads
}
