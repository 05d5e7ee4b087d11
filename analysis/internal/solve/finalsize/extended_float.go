package finalsize

import (
	"math"
	"math/big"
)

// An extendedFloat is mantissa·2^(unitBits·exponent), which never underflows. Unless it is a sum
// under way, its mantissa is 0, or within a factor of 2^(unitBits/2) of ±1.
type extendedFloat struct {
	mantissa float64
	exponent int64
}

const (
	extendedFloatBytes = 16
	unitBits           = 256
	unit               = 0x1p256
	halfUnit           = 0x1p128
)

// zero has an exponent below all others, with room to add two.
var zero = extendedFloat{exponent: math.MinInt64 / 4}

// shrink[k] is unit^−k, or 0 where that leaves nothing of a product beside another.
var shrink = [...]float64{1, 1 / unit, 1 / unit / unit, 0}

func (x extendedFloat) times(y extendedFloat) extendedFloat {
	return extendedFloat{x.mantissa * y.mantissa, x.exponent + y.exponent}
}

func (x extendedFloat) plus(y extendedFloat) extendedFloat {
	if x.exponent == y.exponent {
		return extendedFloat{x.mantissa + y.mantissa, x.exponent}
	}
	if x.exponent < y.exponent {
		x, y = y, x
	}
	x.mantissa += y.mantissa * shrink[min(x.exponent-y.exponent, int64(len(shrink)-1))]
	return x
}

// normal brings the mantissa of a sum, which must not be negative, into range.
func (x extendedFloat) normal() extendedFloat {
	if x.mantissa == 0 {
		return zero
	}
	for x.mantissa >= halfUnit {
		x = extendedFloat{x.mantissa / unit, x.exponent + 1}
	}
	for x.mantissa < 1/halfUnit {
		x = extendedFloat{x.mantissa * unit, x.exponent - 1}
	}
	return x
}

// atMost compares two normal numbers that are not negative.
func (x extendedFloat) atMost(y extendedFloat) bool {
	return x.exponent < y.exponent || x.exponent == y.exponent && x.mantissa <= y.mantissa
}

// extend rounds x, which must not be negative.
func extend(x *big.Float) extendedFloat {
	units := x.MantExp(nil) / unitBits
	mantissa, _ := new(big.Float).SetMantExp(x, -units*unitBits).Float64()
	return extendedFloat{mantissa, int64(units)}.normal()
}

func (x extendedFloat) float() *big.Float {
	f := newFloat().SetFloat64(x.mantissa)
	if x.mantissa == 0 {
		return f
	}
	return f.SetMantExp(f, int(x.exponent)*unitBits)
}
