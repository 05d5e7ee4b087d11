package document

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// A Number is a JSON number kept as text, since probabilities such as 3e-3080
// and counts above 2^53 do not fit a float64. It is "" if it is not known.
type Number string

func numberOf(x analysis.Number) Number {
	switch {
	case !x.Known():
		return ""
	case x.Exact() && x.Rat().IsInt():
		return Number(x.String())
	}
	return Number(x.Text('g', -1))
}

// FloatNumber returns x, which counts as not known unless it is finite.
func FloatNumber(x float64) Number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return Number(strconv.FormatFloat(x, 'g', -1, 64))
}

// fractionOf returns x as a fraction, or "" if it is not exact.
func fractionOf(x analysis.Number) string {
	if !x.Exact() {
		return ""
	}
	return x.String()
}

// both returns x as a number and as a fraction.
func both(x analysis.Number) (Number, string) { return numberOf(x), fractionOf(x) }

// MarshalJSON gives null if x is not known.
func (x Number) MarshalJSON() ([]byte, error) {
	if x == "" {
		return []byte("null"), nil
	}
	return []byte(x), nil
}

// UnmarshalJSON keeps the digits of a number.
func (x *Number) UnmarshalJSON(data []byte) error {
	var n json.Number
	if err := json.Unmarshal(data, &n); err != nil {
		return fmt.Errorf("%.40s is not a number", data)
	}
	*x = Number(n)
	if math.IsInf(x.Float(), 0) {
		return fmt.Errorf("the number %.40s is too large", data)
	}
	return nil
}

// Float returns the nearest float64, or 0 if x is not known.
func (x Number) Float() float64 {
	f, _ := strconv.ParseFloat(string(x), 64)
	return f
}

// EqualsZero reports whether x is 0, and not just too small for a float.
func (x Number) EqualsZero() bool {
	mantissa, _ := x.split()
	return x != "" && mantissa.Float() == 0
}

// Positive reports whether x is known and above 0, however little.
func (x Number) Positive() bool {
	mantissa, _ := x.split()
	return mantissa.Float() > 0
}

// plus adds a positive number to x, which may be missing. It stays in decimal where both
// are too small for a float64, as printing such a [big.Float] takes quadratic time.
func (x Number) plus(y Number) Number {
	const leastSafe = 1e-290
	if x == "" {
		return y
	}
	if sum := x.Float() + y.Float(); sum >= leastSafe {
		return FloatNumber(sum)
	}
	xMantissa, xExponent := x.split()
	yMantissa, yExponent := y.split()
	exponent := max(xExponent, yExponent)
	mantissa := xMantissa.Float()*math.Pow10(xExponent-exponent) + yMantissa.Float()*math.Pow10(yExponent-exponent)
	return Number(fmt.Sprint(strconv.FormatFloat(mantissa, 'f', -1, 64), "e", exponent))
}

// isInteger reports whether x is written with neither a point nor an exponent.
func (x Number) isInteger() bool { return !strings.ContainsAny(string(x), ".eE") }

// split returns the parts of x before and after its "e".
func (x Number) split() (mantissa Number, exponent int) {
	before, after, _ := strings.Cut(strings.ToLower(string(x)), "e")
	exponent, _ = strconv.Atoi(after)
	return Number(before), exponent
}
