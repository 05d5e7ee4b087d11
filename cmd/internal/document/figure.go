package document

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
)

// tolerance is the relative difference up to which two floats count as equal.
// Floats are good for 12 digits, so this leaves room for their sums.
const tolerance = 1e-10

// A figure is a number to calculate with when a file is checked. It has a
// fraction if all that it comes from has one.
type figure struct {
	float    *big.Float
	fraction *big.Rat
}

func whole(x int) figure { return figure{new(big.Float).SetInt64(int64(x)), big.NewRat(int64(x), 1)} }

// figure returns x, or 0 and false if x is not known or absurdly small.
func (x Number) figure() (figure, bool) {
	float, _, err := big.ParseFloat(string(x), 10, 64, big.ToNearestEven)
	if err != nil || float.IsInf() || float.MantExp(nil) < -1<<28 {
		return figure{float: new(big.Float)}, false
	}
	return figure{float: float}, true
}

func (x figure) with(y figure, float func(z, x, y *big.Float) *big.Float, exact func(z, x, y *big.Rat) *big.Rat) figure {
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
	case x.Sign() == 0 || y.Sign() == 0 || max(gap, -gap) < 128:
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
	return x.sign() == y.sign() && (y.sign() == 0 || math.Abs(x.over(y).float64()-1) <= tolerance)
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
	if exponent := x.float.MantExp(nil); exponent < -1000 {
		return fmt.Sprintf("about 1e%.0f", float64(exponent)*math.Log10(2))
	}
	return fmt.Sprintf("%.12g", x.float64())
}

// An audit reads the figures of one result, and keeps the first fault in them.
type audit struct {
	// exact says that the result's arithmetic was fractions.
	exact bool
	// released says that the file's format allows the figures of released.go.
	released bool
	err      error
	// warnings are about figures that were corrected, or could not be confirmed.
	warnings []string
}

func (a *audit) warn(format string, args ...any) {
	a.warnings = append(a.warnings, fmt.Sprintf(format, args...))
}

func (a *audit) require(ok bool, format string, args ...any) {
	if !ok && a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

var fractionSyntax = regexp.MustCompile(`^(0|[1-9]\d*)(/[1-9]\d*)?$`)

// read returns a figure that must be there, with its fraction if the audit is
// exact. No figure is negative.
func (a *audit) read(name string, number Number, fraction string) figure {
	x, ok := number.figure()
	a.require(number != "", "%s is missing", name)
	a.require(ok && x.sign() >= 0, "%s cannot be %s", name, string(number))
	a.require(a.exact || fraction == "", "%s has a fraction, but the arithmetic was not exact", name)
	a.require(!a.exact || fractionSyntax.MatchString(fraction), "%s needs a fraction, and not %.40q", name, fraction)
	if a.err != nil {
		return whole(0)
	}
	if !a.exact {
		return x
	}
	exact, _ := new(big.Rat).SetString(fraction)
	y := figure{new(big.Float).SetPrec(64).SetRat(exact), exact}
	a.require(x.near(y), "%s is %s, but its fraction %.40s is %v", name, string(number), fraction, y)
	return y
}

// equal checks a figure that follows from others.
func (a *audit) equal(name string, number Number, fraction string, want figure) {
	got := a.read(name, number, fraction)
	a.require(got.near(want), "%s is %v, but the other figures make it %v", name, got, want)
}

// equalFloat is equal for a figure that never has a fraction.
func (a *audit) equalFloat(name string, number Number, want figure) {
	floats := audit{err: a.err}
	floats.equal(name, number, "", want.rounded())
	a.err = floats.err
}

// between checks a figure that others only confine.
func (a *audit) between(name string, x, least, most figure) {
	a.require(least.atMost(x) && x.atMost(most), "%s is %v, but the other figures put it from %v to %v", name, x, least, most)
}

// agree is the function of that name.
func (a *audit) agree(path string, saved, derived any) {
	if a.err == nil {
		a.err = agree(path, saved, derived)
	}
}
