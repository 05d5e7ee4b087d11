package engine

import (
	"iter"
	"math/bits"
	"runtime"
)

// A bitset holds position x in bit x%64 of word x/64.
type bitset []uint64

func words(n int) int { return (n + 63) / 64 }

func newBitset(n int) bitset {
	s := make(bitset, words(n))
	adviseHugePages(s)
	return s
}

// bit returns 1 if x is in the set, and else 0.
func (s bitset) bit(x uint32) uint64 { return s[x/64] >> (x % 64) & 1 }

func (s bitset) has(x uint32) bool { return s[x/64]&(1<<(x%64)) != 0 }
func (s bitset) add(x uint32)      { s[x/64] |= 1 << (x % 64) }
func (s bitset) remove(x uint32)   { s[x/64] &^= 1 << (x % 64) }

// clear empties the set. A large one goes in pieces, as the built-in cannot be
// preempted: a garbage collection that waited for it would stall every
// goroutine for seconds, and with them the answer to a cancellation.
func (s bitset) clear() {
	const piece = 1 << 18
	for ; len(s) > piece; s = s[piece:] {
		clear(s[:piece])
		runtime.Gosched()
	}
	clear(s)
}

// claim adds x, and reports whether it was new.
func (s bitset) claim(x uint32) bool {
	fresh := !s.has(x)
	s.add(x)
	return fresh
}

// warm brings the set into the cache. The result serves only to keep the loads
// from being optimised away.
//
//go:noinline
func (s bitset) warm() (sum uint64) {
	for i := 0; i < len(s); i += 8 {
		sum += s[i]
	}
	return sum
}

// drain yields the members in ascending order, and removes them.
func (s bitset) drain() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				s[i] = word & (word - 1)
				if !yield(uint32(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
