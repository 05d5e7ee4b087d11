package enumerate

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A float is 0, or (hi·2⁶⁴ + lo)·2^(exp−128) with the top bit of hi set. Each
// operation has a relative error below 2⁻¹²³, the same on every platform, and
// the exponent does not run out. Unlike a [big.Float], it holds no pointer.
type float struct {
	hi, lo uint64
	exp    int
}

const (
	wordBits     = 64
	mantissaBits = 2 * wordBits
	topBit       = wordBits - 1
	wordBytes    = wordBits / 8
)

// floats have a fixed size, and so have no digits to declare.
type floats struct{}

func (floats) of(x *big.Rat) float { return quotient(x.Num(), x.Denom()) }

func (floats) inverse(x *float) float {
	y := quotient(big.NewInt(1), x.mantissa())
	y.exp -= x.exp - mantissaBits
	return y
}

// quotient divides two positive numbers.
func quotient(num, den *big.Int) float {
	// The shift leaves the quotient with at least the bits of a mantissa.
	shift := mantissaBits + den.BitLen()
	q := new(big.Int).Lsh(num, uint(shift))
	q.Quo(q, den)
	size := q.BitLen()
	q.Rsh(q, uint(size-mantissaBits))
	var digits [2 * wordBytes]byte
	q.FillBytes(digits[:])
	return float{
		hi:  binary.BigEndian.Uint64(digits[:]),
		lo:  binary.BigEndian.Uint64(digits[wordBytes:]),
		exp: size - shift,
	}
}

func (x *float) mantissa() *big.Int {
	var digits [2 * wordBytes]byte
	binary.BigEndian.PutUint64(digits[:], x.hi)
	binary.BigEndian.PutUint64(digits[wordBytes:], x.lo)
	return new(big.Int).SetBytes(digits[:])
}

func (floats) rat(x *float) *big.Rat {
	exact := new(big.Float).SetInt(x.mantissa())
	r, _ := exact.SetMantExp(exact, x.exp-mantissaBits).Rat(nil)
	return r
}

func (floats) isZero(x *float) bool { return x.hi == 0 }
func (floats) drop(x *float)        { *x = float{} }

// addProduct is one function because it is the solver's inner loop.
func (floats) addProduct(sum, x, y *float) {
	if x.hi == 0 || y.hi == 0 {
		return
	}

	// Such a product would be shifted out whole.
	if sum.hi != 0 && x.exp+y.exp <= sum.exp-mantissaBits {
		return
	}

	// Multiply. The low halves of the cross terms, and lo·lo, are cut off.
	var carry uint64
	a := float{exp: x.exp + y.exp}
	a.hi, a.lo = bits.Mul64(x.hi, y.hi)
	hiLo, _ := bits.Mul64(x.hi, y.lo)
	loHi, _ := bits.Mul64(x.lo, y.hi)
	cross, over := bits.Add64(hiLo, loHi, 0)
	a.lo, carry = bits.Add64(a.lo, cross, 0)
	a.hi += carry + over
	if a.hi>>topBit == 0 {
		a.hi = a.hi<<1 | a.lo>>topBit
		a.lo <<= 1
		a.exp--
	}

	b := *sum
	if b.hi == 0 {
		*sum = a
		return
	}

	// Bring the smaller term to the exponent of the greater.
	if a.exp < b.exp {
		a, b = b, a
	}
	if shift := uint(a.exp - b.exp); shift < wordBits {
		b.lo = b.lo>>shift | b.hi<<(wordBits-shift)
		b.hi >>= shift
	} else {
		b.lo = b.hi >> (shift - wordBits)
		b.hi = 0
	}

	// Add. A carry out of the mantissa becomes its top bit.
	a.lo, carry = bits.Add64(a.lo, b.lo, 0)
	a.hi, carry = bits.Add64(a.hi, b.hi, carry)
	if carry != 0 {
		a.lo = a.hi<<topBit | a.lo>>1
		a.hi = 1<<topBit | a.hi>>1
		a.exp++
	}
	*sum = a
}
