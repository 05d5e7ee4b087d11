package engine

import (
	"context"
	"math/bits"
)

// A Source supplies the picks of a run, in call order.
type Source interface {
	// Fill sets every element of picks to the next answer to
	// [model.Chooser.Pick], a number from 0 to options−1. An answer out of
	// range is a bug in the Source, and may panic. The engine asks for no pick
	// before the round that uses it.
	Fill(picks []uint32, options int)
}

// A Stream is a [Source] of independent picks that are exactly uniform for any
// number of options from 1 to [MaxNodes]. Call [Stream.Seed] before use.
//
// The generator is xoshiro256++, by Blackman and Vigna. Its picks are not those
// of [model.Seeded].
type Stream struct{ a, b, c, d uint64 }

// Seed starts the stream that belongs to a seed and the number of a run. No two
// such pairs start in the same state.
func (s *Stream) Seed(seed, run uint64) {
	// Every word depends on both numbers, and the first two determine them.
	key := scramble(seed)
	s.a = scramble(key ^ run)
	s.b = scramble(key + s.a)
	s.c = scramble(s.b)
	s.d = scramble(s.c)
}

// scramble is a step of SplitMix64: a bijection that does not fix 0.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Fill draws picks in pairs, and drops the last one if len(picks) is odd.
func (s *Stream) Fill(picks []uint32, options int) {
	// A pair is the two digits in base n of a number below n², drawn by
	// Lemire's method: scale a random word, and reject the 2^64 mod n² words
	// that would favour some results. At n = 2^32 the square wraps to 0, and
	// rightly nothing is rejected.
	n := uint64(options)
	square := n * n
	a, b, c, d := s.a, s.b, s.c, s.d
	for i := 0; i < len(picks); {
		word := bits.RotateLeft64(a+d, 23) + a
		shifted := b << 17
		c ^= a
		d ^= b
		b ^= c
		a ^= d
		c ^= shifted
		d = bits.RotateLeft64(d, 45)

		first, rest := bits.Mul64(word, n)
		second, rest := bits.Mul64(rest, n)
		// -square%square is 2^64 mod n². The first test nearly always spares the division.
		if rest < square && rest < -square%square {
			continue
		}
		picks[i] = uint32(first)
		if i+1 < len(picks) {
			picks[i+1] = uint32(second)
		}
		i += 2
	}
	s.a, s.b, s.c, s.d = a, b, c, d
}

// batchSize is the most picks drawn at once. Drawing apart from calling keeps
// the loops over the nodes short, so that many cache misses overlap. It is
// even, and so has no effect on what a [Stream] picks.
const batchSize = 1024

// A feed hands out picks in batches, until its context ends.
type feed struct {
	ctx   context.Context
	src   Source
	err   error
	batch [batchSize]uint32
}

// take returns the next picks, at most wanted of them, for the caller to use as
// it likes until the next call. It returns none if the context has ended.
func (f *feed) take(wanted, options int) []uint32 {
	if wanted >= batchSize {
		wanted = batchSize
		f.err = f.ctx.Err()
		if f.err != nil {
			return nil
		}
	}
	picks := f.batch[:wanted]
	f.src.Fill(picks, options)
	return picks
}

// more reports whether to go on with a number of picks still wanted.
func (f *feed) more(wanted int) bool { return wanted > 0 && f.err == nil }
