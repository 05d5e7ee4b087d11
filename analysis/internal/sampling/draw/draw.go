// Package draw has the random operations of the counts sampler, as samples and as
// means. The samples take constant time for all arguments up to 2^62, where
// those of the usual libraries have no correct digit. README.md gives the methods.
package draw

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
)

// A Number is a count, or the mean of one.
type Number interface{ int | float64 }

// A Source makes draws. No argument may be negative.
type Source[N Number] interface {
	// Hypergeometric returns the good items among k that are drawn without
	// replacement. There must be k items, and their number must fit an N.
	Hypergeometric(k, good, bad N) N
	// Binomial returns the hits in d trials, at odds of hit to miss.
	Binomial(d, hit, miss N) N
	// Nonempty returns the boxes in use, if all ways to put k alike balls in
	// z > 0 boxes are equally likely.
	Nonempty(k, z N) N
	// Occupy returns how many of m boxes are hit once, and how many more often,
	// by d independent uniform picks. There must be a box if there is a pick.
	Occupy(d, m N) (once, more N)
}

// A Stream is a [Source] of samples. Call [Stream.Seed] before use.
//
// Some processors fuse a product with the sum that follows, unless a conversion
// to float64 rounds it first. Wherever a last bit could change a large sample,
// the code has that conversion.
type Stream struct {
	bits rand.ChaCha8
}

// Seed starts the stream that belongs to a seed and the number of a run.
func (s *Stream) Seed(seed, run uint64) {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], run)
	copy(key[16:], "counts") // the reference has zeros here
	s.bits.Seed(key)
}

// uniform returns a number strictly between 0 and 1.
func (s *Stream) uniform() float64 {
	const spareBits = 64 - 53 // which a float64 cannot hold
	odd := int64(s.bits.Uint64()>>spareBits | 1)
	return float64(float64(odd) * 0x1p-53)
}

// Means is a [Source] that gives the mean of each draw, to the first order in
// large arguments. It puts up with arguments that rounding has made inconsistent.
type Means struct{}

// Hypergeometric returns the share of the good items in k.
func (Means) Hypergeometric(k, good, bad float64) float64 {
	if k <= 0 || good <= 0 {
		return 0
	}
	return good * min(k/(good+max(bad, 0)), 1)
}

// Binomial returns the share of the hits in d. It takes a negligible d for 0,
// which spares the limit law the trial numbers that nobody reaches.
func (Means) Binomial(d, hit, miss float64) float64 {
	if d < 1e-12 || hit <= 0 {
		return 0
	}
	return d * (hit / (hit + max(miss, 0)))
}

// Nonempty returns kz/(k+z).
func (m Means) Nonempty(k, z float64) float64 { return m.Hypergeometric(k, z, k) }

// Occupy gives each box a Poisson number of picks.
func (Means) Occupy(d, m float64) (once, more float64) {
	if d <= 0 || m <= 0 {
		return 0, 0
	}
	once = d * math.Exp(-d/m)
	return once, max(-m*math.Expm1(-d/m)-once, 0)
}
