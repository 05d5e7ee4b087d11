package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// A number is a JSON number kept as text, since probabilities such as 3e-3080
// and counts above 2^53 do not fit a float64. It is "" if it is not known.
type number string

func numberOf(x analysis.Number) number {
	switch {
	case !x.Known():
		return ""
	case x.Exact() && x.Rat().IsInt():
		return number(x.String())
	}
	return number(x.Text('g', -1))
}

func floatNumber(x float64) number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return number(strconv.FormatFloat(x, 'g', -1, 64))
}

// fractionOf returns x as a fraction, or "" if it is not exact.
func fractionOf(x analysis.Number) string {
	if !x.Exact() {
		return ""
	}
	return x.String()
}

func (x number) MarshalJSON() ([]byte, error) {
	if x == "" {
		return []byte("null"), nil
	}
	return []byte(x), nil
}

func (x *number) UnmarshalJSON(data []byte) error {
	var n json.Number
	if err := json.Unmarshal(data, &n); err != nil {
		return fmt.Errorf("%.40s is not a number", data)
	}
	if *x = number(n); math.Abs(x.float()) > 1e300 {
		return fmt.Errorf("the number %.40s is too large", data)
	}
	return nil
}

func (x number) float() float64 {
	f, _ := strconv.ParseFloat(string(x), 64)
	return f
}

// fixed returns x with so many decimals.
func (x number) fixed(decimals int) string {
	if x == "" {
		return ""
	}
	return strconv.FormatFloat(x.float(), 'f', decimals, 64)
}

// scientific returns x with so many significant digits, whatever its exponent.
func (x number) scientific(digits int) string {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(string(x)), "e")
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(number(mantissa).float(), 'e', digits-1, 64), "e")
	a, _ := strconv.Atoi(exponent)
	b, _ := strconv.Atoi(carry)
	return fmt.Sprintf("%se%+03d", mantissa, a+b)
}

// probability returns x for a table, with four significant digits or more.
func (x number) probability() string {
	switch {
	case x == "" || x == "0":
		return string(x)
	case x.float() < 0.001:
		return x.scientific(4)
	}
	return x.fixed(6)
}

// String returns x for CSV: an integer in full, and any other with 11
// significant digits, one fewer than floats are accurate to.
func (x number) String() string {
	switch {
	case !strings.ContainsAny(string(x), ".eE"):
		return string(x)
	case math.Abs(x.float()) < 1e-4:
		return x.scientific(11)
	}
	return strconv.FormatFloat(x.float(), 'g', 11, 64)
}
