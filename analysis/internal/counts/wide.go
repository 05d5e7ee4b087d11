package counts

import (
	"math/big"
)

// A wide is a number that is not negative, with the precision of a float64 and
// no limit on its exponent. At n=1024, pull ends in round 1 with probability
// 1e-3080. Its methods are those of [big.Int].
type wide struct {
	// The value is f·2^(wideBits·e), where f is 0 or from 1 to 2^wideBits.
	f float64
	e int
}

const (
	wideBits = 256
	wideUnit = 1 << wideBits
)

func newWide(x *big.Int) *wide {
	e, f := max(0, x.BitLen()-1)/wideBits, new(big.Float).SetInt(x)
	mantissa, _ := f.SetMantExp(f, -wideBits*e).Float64()
	return new(wide).set(mantissa, e)
}

func (z *wide) set(f float64, e int) *wide {
	if f >= wideUnit {
		f, e = f/wideUnit, e+1
	}
	z.f, z.e = f, e
	return z
}

func (z *wide) SetInt64(x int64) *wide { return z.set(float64(x), 0) }
func (z *wide) Mul(x, y *wide) *wide   { return z.set(x.f*y.f, x.e+y.e) }
func (z *wide) Quo(x, y *wide) *wide   { return z.set(x.f/y.f*wideUnit, x.e-y.e-1) }

func (z *wide) Add(x, y *wide) *wide {
	if x.f == 0 || y.f != 0 && y.e > x.e {
		x, y = y, x
	}
	switch x.e - y.e {
	case 0:
		return z.set(x.f+y.f, x.e)
	case 1:
		return z.set(x.f+y.f/wideUnit, x.e)
	}
	return z.set(x.f, x.e)
}

// float returns z with 128 bits, enough that sums of such values lose nothing
// that matters.
func (z *wide) float() *big.Float {
	f := new(big.Float).SetPrec(128).SetFloat64(z.f)
	return f.SetMantExp(f, wideBits*z.e)
}

func wideRatio(x, y *wide) *big.Rat {
	r, _ := new(wide).Quo(x, y).float().Rat(nil)
	return r
}
