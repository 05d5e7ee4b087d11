package engine

import (
	"iter"
	"math/bits"
	"runtime"
)

// A bitset holds position x in bit x%64 of word x/64.
type bitset []uint64

const (
	wordBits  = 64
	wordBytes = 8
	topBit    = wordBits - 1
	// lineWords is the number of words in a cache line.
	lineWords = 8
)

// words returns the length of a set of n positions.
func words(n int) int { return (n + wordBits - 1) / wordBits }

func bitsetBytes(n int) int { return wordBytes * words(n) }

func newBitset(n int) bitset { return makeLarge[uint64](words(n)) }

// makeLarge makes a slice that grows with the number of nodes.
func makeLarge[T any](length int) []T {
	s := make([]T, length)
	adviseHugePages(s)
	return s
}

// bit returns 1 if x is in the set, and else 0.
func (s bitset) bit(x uint32) uint64 { return s[x/wordBits] >> (x % wordBits) & 1 }

func (s bitset) has(x uint32) bool { return s[x/wordBits]&(1<<(x%wordBits)) != 0 }
func (s bitset) add(x uint32)      { s[x/wordBits] |= 1 << (x % wordBits) }
func (s bitset) remove(x uint32)   { s[x/wordBits] &^= 1 << (x % wordBits) }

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

// addIf adds x if the bit is 1. It returns 1 if that made x a member, and else 0.
func (s bitset) addIf(x uint32, bit uint64) int {
	fresh := bit &^ s.bit(x)
	s[x/wordBits] |= bit << (x % wordBits)
	return int(fresh)
}

// warm brings the set into the cache. The result serves only to keep the loads
// from being optimised away.
//
//go:noinline
func (s bitset) warm() (sum uint64) {
	for i := 0; i < len(s); i += lineWords {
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
				if !yield(uint32(i*wordBits + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
