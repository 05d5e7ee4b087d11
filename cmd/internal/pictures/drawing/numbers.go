package drawing

import (
	"math"
	"strconv"
	"strings"
)

// AllDigits asks [Number] for as many digits as tell x from every other float.
const AllDigits = 0

// Number returns x with at most so many digits, as in −0.25 or 3×10⁻⁷.
func Number(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	if size := math.Abs(x); size < 1e-4 || size >= 1e7 {
		return Scientific(text)
	}
	x, _ = strconv.ParseFloat(text, 64)
	return withMinus(strconv.FormatFloat(x, 'f', -1, 64))
}

// Scientific typesets a number such as 3.50e-3080.
func Scientific(text string) string {
	mantissa, exponent, _ := strings.Cut(text, "e")
	k, _ := strconv.Atoi(exponent)
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return strings.TrimPrefix(withMinus(mantissa)+"×", "1×") + Power(10, k)
}

// withMinus replaces the hyphen of a negative number by a minus sign.
func withMinus(number string) string { return strings.Replace(number, "-", "−", 1) }
