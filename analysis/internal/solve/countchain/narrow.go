package countchain

import "math/big"

// A narrow is a [wide] with the precision of one float64. That is enough for
// [plain] parameters, whose lists are short.
type narrow struct {
	f float64
	e int
}

const narrowBytes = 16

func newNarrow(x *big.Int) *narrow {
	w := newWide(x)
	return &narrow{w.hi, w.e}
}

func (z *narrow) widen() *wide { return &wide{hi: z.f, e: z.e} }

func (z *narrow) set(f float64, e int) *narrow {
	if f >= wideUnit {
		f /= wideUnit
		e++
	}
	z.f, z.e = f, e
	return z
}

func (z *narrow) SetInt64(x int64) *narrow { return z.set(float64(x), 0) }
func (z *narrow) Mul(x, y *narrow) *narrow { return z.set(x.f*y.f, x.e+y.e) }
func (z *narrow) Quo(x, y *narrow) *narrow { return z.set(x.f/y.f*wideUnit, x.e-y.e-1) }

func (z *narrow) Add(x, y *narrow) *narrow {
	// Let x have the greater exponent. That of a zero means nothing.
	if x.f == 0 || y.f != 0 && y.e > x.e {
		x, y = y, x
	}
	if d := uint(x.e - y.e); d < uint(len(down)) {
		return z.set(x.f+y.f*down[d], x.e)
	}
	return z.set(x.f, x.e)
}

func narrowRatio(x, y *narrow) *big.Rat { return new(narrow).Quo(x, y).widen().rat() }
