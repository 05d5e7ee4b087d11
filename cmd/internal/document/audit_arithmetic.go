package document

import (
	"fmt"
	"math"
	"math/big"
)

// tolerance is the relative difference up to which two floats count as equal.
// Floats are good for 12 digits, so this leaves room for their sums.
const tolerance = 1e-10

const (
	// figureBits is the precision of a figure's float.
	figureBits = 64
	// negligibleBits is the gap between binary exponents from which the smaller
	// term cannot change a sum.
	negligibleBits = 2 * figureBits
	// leastExponent is the least binary exponent that a number in a file may have.
	leastExponent = -1 << 28
	// leastPrintedExponent is the least at which a float64 safely has all its digits.
	leastPrintedExponent = -1000
)

// A figure is a number to calculate with when a file is checked. It has a
// fraction if all that it comes from has one.
type figure struct {
	float    *big.Float
	fraction *big.Rat
}

func whole(x int) figure { return figure{new(big.Float).SetInt64(int64(x)), big.NewRat(int64(x), 1)} }

func exactly(x *big.Rat) figure { return figure{new(big.Float).SetPrec(figureBits).SetRat(x), x} }

// figure returns x, or 0 and false if x is not known or absurdly small.
func (x Number) figure() (figure, bool) {
	float, _, err := big.ParseFloat(string(x), 10, figureBits, big.ToNearestEven)
	if err != nil || float.IsInf() || float.MantExp(nil) < leastExponent {
		return figure{float: new(big.Float)}, false
	}
	return figure{float: float}, true
}

// An operation sets z from x and y, and returns it.
type operation[T any] func(z, x, y T) T

// with applies an operation to the floats, and to the fractions if both have one.
func (x figure) with(y figure, float operation[*big.Float], exact operation[*big.Rat]) figure {
	z := figure{float: float(new(big.Float), x.float, y.float)}
	if x.fraction != nil && y.fraction != nil {
		z.fraction = exact(new(big.Rat), x.fraction, y.fraction)
	}
	return z
}

func (x figure) plus(y figure) figure  { return x.with(y, addFloats, (*big.Rat).Add) }
func (x figure) times(y figure) figure { return x.with(y, (*big.Float).Mul, (*big.Rat).Mul) }
func (x figure) minus(y figure) figure { return x.plus(y.times(whole(-1))) }

// over returns x divided by y, which must not be 0.
func (x figure) over(y figure) figure { return x.with(y, (*big.Float).Quo, (*big.Rat).Quo) }

// addFloats skips a term that is too small to count, as [big.Float.Add] takes
// memory in proportion to the gap between the exponents.
func addFloats(z, x, y *big.Float) *big.Float {
	switch gap := x.MantExp(nil) - y.MantExp(nil); {
	case x.Sign() == 0 || y.Sign() == 0 || max(gap, -gap) < negligibleBits:
		return z.Add(x, y)
	case gap > 0:
		return z.Set(x)
	}
	return z.Set(y)
}

// rounded returns x without its fraction.
func (x figure) rounded() figure { return figure{float: x.float} }

func (x figure) float64() float64 {
	f, _ := x.float.Float64()
	return f
}

func (x figure) sign() int { return x.float.Sign() }

// near reports whether x and y are equal, or as floats could be.
func (x figure) near(y figure) bool {
	if x.fraction != nil && y.fraction != nil {
		return x.fraction.Cmp(y.fraction) == 0
	}
	if x.sign() != y.sign() {
		return false
	}
	return y.sign() == 0 || math.Abs(x.over(y).float64()-1) <= tolerance
}

// atMost reports whether x ≤ y, or as floats could be.
func (x figure) atMost(y figure) bool {
	if x.fraction != nil && y.fraction != nil {
		return x.fraction.Cmp(y.fraction) <= 0
	}
	return x.float.Cmp(y.float) <= 0 || x.near(y)
}

// String gives x with up to 12 digits.
func (x figure) String() string {
	if exponent := x.float.MantExp(nil); exponent < leastPrintedExponent {
		return fmt.Sprintf("about 1e%.0f", float64(exponent)*math.Log10(2))
	}
	return fmt.Sprintf("%.12g", x.float64())
}
