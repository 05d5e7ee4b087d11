package countchain

import (
	"math"
	"math/big"
)

// A doubleDouble is a number that is not negative, with twice the precision of a float64
// and no limit on its exponent. At n=1024, pull ends in round 1 with probability
// 1e-3080, and under heavy loss one rounded probability is used in thousands of
// rounds. Its methods are those of [big.Int].
type doubleDouble struct {
	// The value is (hi+lo)·2^(unitBits·e), where hi is 0 or from 1 to 2^unitBits,
	// and lo is what rounding took from it.
	hi, lo float64
	e      int
}

const (
	unitBits          = 256
	unit              = 1 << unitBits
	doubleDoubleBytes = 24

	// precision is the bits of two float64s. An integer is read with many more.
	precision      = 106
	inputPrecision = 192
)

func newDoubleDouble(x *big.Int) *doubleDouble {
	e := max(0, x.BitLen()-1) / unitBits
	f := new(big.Float).SetPrec(inputPrecision).SetInt(x)
	f.SetMantExp(f, -unitBits*e)
	hi, _ := f.Float64()
	f.Sub(f, big.NewFloat(hi))
	lo, _ := f.Float64()
	return new(doubleDouble).set(hi, lo, e)
}

// set takes a hi below 2^(2·unitBits), and a far smaller lo.
func (z *doubleDouble) set(hi, lo float64, e int) *doubleDouble {
	if hi >= unit {
		hi /= unit
		lo /= unit
		e++
	}
	z.hi = hi + lo
	z.lo = lo - (z.hi - hi)
	z.e = e
	return z
}

// SetInt64 takes an x of up to 53 bits.
func (z *doubleDouble) SetInt64(x int64) *doubleDouble { return z.set(float64(x), 0, 0) }

func (z *doubleDouble) Mul(x, y *doubleDouble) *doubleDouble {
	hi, lo := product(x, y)
	return z.set(hi, lo, x.e+y.e)
}

func (z *doubleDouble) Quo(x, y *doubleDouble) *doubleDouble {
	hi := x.hi / y.hi
	lo := (math.FMA(-hi, y.hi, x.hi) + x.lo - hi*y.lo) / y.hi
	return z.set(hi*unit, lo*unit, x.e-y.e-1)
}

// down[d] brings a number to an exponent that is d higher. Any more leaves
// nothing that counts.
var down = [...]float64{1, 1.0 / unit, 1.0 / unit / unit}

func (z *doubleDouble) Add(x, y *doubleDouble) *doubleDouble {
	// Let x have the greater exponent. That of a zero means nothing.
	if x.hi == 0 || y.hi != 0 && y.e > x.e {
		x, y = y, x
	}
	if d := uint(x.e - y.e); d < uint(len(down)) {
		hi, lo := sum(x.hi, y.hi*down[d])
		return z.set(hi, lo+x.lo+y.lo*down[d], x.e)
	}
	*z = *x
	return z
}

// product returns the product of the mantissas, in two parts.
func product(x, y *doubleDouble) (hi, lo float64) {
	hi = float64(x.hi * y.hi) // the conversion forbids fusing it into a sum
	return hi, math.FMA(x.hi, y.hi, -hi) + (x.hi*y.lo + x.lo*y.hi)
}

// sum returns x+y, and exactly what rounding took from it.
func sum(x, y float64) (hi, lo float64) {
	hi = x + y
	part := hi - x
	return hi, (x - (hi - part)) + (y - part)
}

// addScaledDoubleDouble is [addScaled] without the calls, which would take most of the time.
func addScaledDoubleDouble(sums, terms []doubleDouble, factor doubleDouble) {
	terms = terms[:len(sums)]
	for i := len(sums) - 1; i >= 0; i-- {
		z, x := &sums[i], &terms[i]
		d := z.e - x.e - factor.e // by how much the sum's exponent exceeds the term's
		switch {
		case z.hi == 0 || d < 0:
			z.Add(z, new(doubleDouble).Mul(x, &factor))
		case d < len(down):
			term, small := product(x, &factor)
			hi, lo := sum(z.hi, term*down[d])
			z.set(hi, lo+z.lo+small*down[d], z.e)
		}
	}
}

func (z *doubleDouble) widen() *doubleDouble { return z }

func (z *doubleDouble) rat() *big.Rat {
	f := new(big.Float).SetPrec(precision).Add(big.NewFloat(z.hi), big.NewFloat(z.lo))
	r, _ := f.SetMantExp(f, unitBits*z.e).Rat(nil)
	return r
}
