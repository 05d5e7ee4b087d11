package slots

import (
	"math"
	"math/big"
	"math/bits"
)

// A scalar is a float, or a residue modulo a prime in Montgomery form.
type scalar interface{ float64 | uint64 }

// isFloat is a constant in each instance, so the compiler drops the other branch.
func isFloat[T scalar]() bool { return T(1)/2 != 0 }

// primeBits is the size of the primes. It leaves headroom to add up 4096
// residues with the + operator.
const primeBits = 52

// A field does the arithmetic of a scalar. A residue is reduced if it is below
// the prime. Sums by + and small multiples by * are not, until they go through mul.
type field[T scalar] struct {
	prime   uint64
	inverse uint64 // of the prime, modulo 2^64
}

func newField(prime uint64) field[uint64] {
	inverse := prime
	for range 5 { // Newton's method doubles the 3 correct bits each time
		inverse *= 2 - prime*inverse
	}
	return field[uint64]{prime, inverse}
}

// mul returns a·b, reduced. One of the two must be reduced.
func (f field[T]) mul(a, b T) T {
	if T(1)/2 != 0 { // isFloat, which would use up the budget for inlining
		return a * b
	}
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, _ = bits.Mul64(lo*f.inverse, f.prime)
	return T(min(hi-lo, hi-lo+f.prime))
}

// add returns a+b, reduced. Both must be reduced.
func (f field[T]) add(a, b T) T {
	if T(1)/2 != 0 {
		return a + b
	}
	return T(min(uint64(a+b), uint64(a+b)-f.prime))
}

// ratio returns a/b. It is slow.
func (f field[T]) ratio(a, b int) T {
	if isFloat[T]() {
		return T(a) / T(b)
	}
	prime := new(big.Int).SetUint64(f.prime)
	x := new(big.Int).ModInverse(big.NewInt(int64(b)), prime)
	x.Mul(x, big.NewInt(int64(a)))
	x.Lsh(x, montgomeryShift)
	x.Mod(x, prime)
	return T(x.Uint64())
}

// montgomeryShift is the power of 2 that residues are scaled by.
const montgomeryShift = 64

// floatShift is the power of 2 that floats are scaled by, which puts most of
// their range at the service of small probabilities.
const floatShift = 900

// certainty returns the value that stands for probability 1.
func (f field[T]) certainty() T {
	if isFloat[T]() {
		return T(math.Ldexp(1, floatShift))
	}
	return f.ratio(1, 1)
}

// numbers holds a field's constants up to some size, and its ints up to the square.
type numbers[T scalar] struct {
	field[T]
	ints, inverses []T
	// choose[a][b] is the binomial coefficient, for b ≤ a.
	choose [][]T
}

func newNumbers[T scalar](f field[T], size int) *numbers[T] {
	c := &numbers[T]{
		field:    f,
		ints:     make([]T, size*size+1),
		inverses: make([]T, size+1),
		choose:   make([][]T, size+1),
	}
	one := f.ratio(1, 1)
	for a := 1; a < len(c.ints); a++ {
		c.ints[a] = f.add(c.ints[a-1], one)
	}
	for a := range c.choose {
		c.inverses[a] = f.ratio(1, max(a, 1))
		row := make([]T, a+1)
		row[0], row[a] = one, one
		for b := 1; b < a; b++ {
			row[b] = f.add(c.choose[a-1][b-1], c.choose[a-1][b])
		}
		c.choose[a] = row
	}
	return c
}

// spread returns the ways to put items in order into boxes, of which the first
// nonEmpty need at least one and the other free may go without.
func (c *numbers[T]) spread(items, nonEmpty, free int) T {
	switch {
	case nonEmpty > items:
		return 0
	case nonEmpty+free > 0:
		return c.choose[items+free-1][nonEmpty+free-1]
	case items == 0:
		return c.ints[1]
	}
	return 0
}

// A total adds up many terms. In floats it keeps track of the rounding errors,
// by Kahan's method, so that small terms are not lost.
type total[T scalar] struct{ sum, lost T }

func (t *total[T]) add(f field[T], x T) {
	if !isFloat[T]() {
		t.sum = f.add(t.sum, x)
		return
	}
	x += t.lost
	sum := t.sum + x
	t.lost = x - (sum - t.sum)
	t.sum = sum
}
