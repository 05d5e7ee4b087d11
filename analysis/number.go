package analysis

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Number is an exact fraction, or else a floating-point value whose exponent
// has no limit. The zero Number stands for a value that is not known.
type Number struct {
	value *big.Rat // never changed
	exact bool
}

// Known reports whether x has a value.
func (x Number) Known() bool { return x.value != nil }

// Exact reports whether x is a fraction, free of any rounding.
func (x Number) Exact() bool { return x.exact }

// Rat returns a copy of the fraction, or nil unless x is exact.
func (x Number) Rat() *big.Rat {
	if !x.exact {
		return nil
	}
	return new(big.Rat).Set(x.value)
}

// Float64 returns the nearest float64, or NaN if x is not known. A value too
// small to keep all its digits in a float64, below 2.3e-308, becomes 0. Print
// with [Number.Text], which has no such limit.
func (x Number) Float64() float64 {
	if !x.Known() {
		return math.NaN()
	}
	f, _ := x.value.Float64()
	if math.Abs(f) < 0x1p-1022 {
		return 0
	}
	return f
}

// Text formats x as [big.Float.Text] does, however small it is, and gives
// "unknown" if it is not known. A negative precision gives the digits of the
// nearest value with 53 bits, which makes Text('g', -1) fit for JSON. That value
// is 1 only if x is at least 1.
func (x Number) Text(format byte, precision int) string {
	if !x.Known() {
		return "unknown"
	}
	if (format == 'e' || format == 'g') && isTiny(x.value) {
		return tinyText(x.value, format, precision)
	}
	if precision >= 0 {
		return new(big.Float).SetPrec(uint(256+4*precision)).SetRat(x.value).Text(format, precision)
	}
	f := new(big.Float).SetPrec(53).SetRat(x.value)
	if x.belowOne() && f.Cmp(big.NewFloat(1)) == 0 {
		f.SetFloat64(math.Nextafter(1, 0))
	}
	return f.Text(format, precision)
}

func (x Number) belowOne() bool { return x.value.Num().Cmp(x.value.Denom()) < 0 }

// String gives an exact number as a fraction, such as "11/4" or "3", and any
// other with 12 significant digits. What is below 1 is never rounded up to it.
func (x Number) String() string {
	if x.exact {
		return x.value.RatString()
	}
	const digits = 12
	text := x.Text('g', digits)
	if text == "1" && x.belowOne() {
		return "0." + strings.Repeat("9", digits)
	}
	return text
}

// Equal reports whether x and y have the same value and are equally exact.
func (x Number) Equal(y Number) bool {
	if !x.Known() || !y.Known() {
		return x.Known() == y.Known()
	}
	return x.exact == y.exact && x.value.Cmp(y.value) == 0
}

// number wraps a value, which is nil if it is not known.
func number(value *big.Rat, exact bool) Number {
	return Number{value, exact && value != nil}
}

// decimal reads a finite q as the decimal that prints it, so that 0.9 is 9/10.
func decimal(q float64) *big.Rat {
	x, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	return x
}
