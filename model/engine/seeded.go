package engine

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"

	"github.com/rumorcheck/rumorcheck/model"
)

// Seeded returns a Chooser that makes the choices of [model.Seeded], in less time.
func Seeded(seed, run uint64) model.Chooser {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], run)
	s := new(seeded)
	s.words.Seed(key)
	return s
}

type seeded struct{ words rand.ChaCha8 }

// Pick gives what [rand.Rand.IntN] would, without its two further calls: the low
// bits of a word for a power of two, and else by Lemire's method.
func (s *seeded) Pick(_, options int) int {
	n := uint64(options)
	for {
		word := s.words.Uint64()
		if n&(n-1) == 0 {
			return int(word & (n - 1))
		}
		// -n%n is 2^64 mod n. The first test nearly always spares the division.
		if pick, rest := bits.Mul64(word, n); rest >= n || rest >= -n%n {
			return int(pick)
		}
	}
}

func (s *seeded) Tie(callers []int) int { return s.Pick(0, len(callers)) }
