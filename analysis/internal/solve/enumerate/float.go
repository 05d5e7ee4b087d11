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

type floats struct{}

func (floats) of(x *big.Rat) float { return quotient(x.Num(), x.Denom()) }

func (floats) inverse(x *float) float {
	y := quotient(big.NewInt(1), x.mantissa())
	y.exp -= x.exp - 128
	return y
}

// quotient divides two positive numbers.
func quotient(num, den *big.Int) float {
	shift := 128 + den.BitLen()
	q := new(big.Int).Lsh(num, uint(shift))
	size := q.Quo(q, den).BitLen()
	var digits [16]byte
	q.Rsh(q, uint(size-128)).FillBytes(digits[:])
	return float{binary.BigEndian.Uint64(digits[:]), binary.BigEndian.Uint64(digits[8:]), size - shift}
}

func (x *float) mantissa() *big.Int {
	return new(big.Int).SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(make([]byte, 0, 16), x.hi), x.lo))
}

func (floats) rat(x *float) *big.Rat {
	exact := new(big.Float).SetInt(x.mantissa())
	r, _ := exact.SetMantExp(exact, x.exp-128).Rat(nil)
	return r
}

func (floats) isZero(x *float) bool { return x.hi == 0 }
func (floats) drop(x *float)        { *x = float{} }

func (floats) addProduct(sum, x, y *float) {
	if x.hi == 0 || y.hi == 0 {
		return
	}
	a, carry := float{exp: x.exp + y.exp}, uint64(0)
	a.hi, a.lo = bits.Mul64(x.hi, y.hi)
	for _, cross := range [...][2]uint64{{x.hi, y.lo}, {x.lo, y.hi}} {
		top, _ := bits.Mul64(cross[0], cross[1])
		a.lo, carry = bits.Add64(a.lo, top, 0)
		a.hi += carry
	}
	if a.hi>>63 == 0 {
		a = float{a.hi<<1 | a.lo>>63, a.lo << 1, a.exp - 1}
	}
	b := *sum
	if b.hi == 0 {
		*sum = a
		return
	}
	if a.exp < b.exp {
		a, b = b, a
	}
	if shift := uint(a.exp - b.exp); shift < 64 {
		b.hi, b.lo = b.hi>>shift, b.lo>>shift|b.hi<<(64-shift)
	} else {
		b.hi, b.lo = 0, b.hi>>(shift-64)
	}
	a.lo, carry = bits.Add64(a.lo, b.lo, 0)
	if a.hi, carry = bits.Add64(a.hi, b.hi, carry); carry != 0 {
		a = float{1<<63 | a.hi>>1, a.hi<<63 | a.lo>>1, a.exp + 1}
	}
	*sum = a
}
