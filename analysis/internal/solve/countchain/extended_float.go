package countchain

import "math/big"

// An extendedFloat is a [doubleDouble] with the precision of one float64. That is enough for
// [plain] parameters, whose lists are short.
type extendedFloat struct {
	f float64
	e int
}

const extendedFloatBytes = 16

func newExtendedFloat(x *big.Int) *extendedFloat {
	w := newDoubleDouble(x)
	return &extendedFloat{w.hi, w.e}
}

func (z *extendedFloat) widen() *doubleDouble { return &doubleDouble{hi: z.f, e: z.e} }

func (z *extendedFloat) set(f float64, e int) *extendedFloat {
	if f >= unit {
		f /= unit
		e++
	}
	z.f, z.e = f, e
	return z
}

func (z *extendedFloat) SetInt64(x int64) *extendedFloat        { return z.set(float64(x), 0) }
func (z *extendedFloat) Mul(x, y *extendedFloat) *extendedFloat { return z.set(x.f*y.f, x.e+y.e) }
func (z *extendedFloat) Quo(x, y *extendedFloat) *extendedFloat {
	return z.set(x.f/y.f*unit, x.e-y.e-1)
}

func (z *extendedFloat) Add(x, y *extendedFloat) *extendedFloat {
	// Let x have the greater exponent. That of a zero means nothing.
	if x.f == 0 || y.f != 0 && y.e > x.e {
		x, y = y, x
	}
	if d := uint(x.e - y.e); d < uint(len(down)) {
		return z.set(x.f+y.f*down[d], x.e)
	}
	return z.set(x.f, x.e)
}
