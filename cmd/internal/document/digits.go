package document

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// These are the rules by which tables, CSV and pictures print a number. None
// prints 0, 1 or 100% for a figure that is not, or a digit that floats do not
// know. Each gives "" for a number that is not known.

const (
	// knownDigits is one fewer than floats are accurate to.
	knownDigits = 11
	// tableDecimals is the most that a table gives.
	tableDecimals = 6
	// These are the significant digits of what is too small or too large for its decimals.
	smallDigits, largeDigits = 2, 7
	// smallShare is the least share that is written without an exponent.
	smallShare = 0.001
)

// Scientific returns x with so many significant digits, whatever its exponent.
func (x Number) Scientific(digits int) string {
	if x == "" {
		return ""
	}
	mantissa, exponent := x.split()
	rounded, carry := Number(strconv.FormatFloat(mantissa.Float(), 'e', digits-1, 64)).split()
	return fmt.Sprintf("%se%+03d", string(rounded), exponent+carry)
}

// Fixed returns x with so many decimals. If these would show 0, or digits that
// are not known, it gives significant digits. If they would show 1, it adds more.
func (x Number) Fixed(decimals int) string {
	text := x.decimals(decimals)
	shown := Number(text).Float()
	switch {
	case x == "":
		return ""
	case math.Abs(shown) >= math.Pow10(knownDigits-decimals):
		return x.Scientific(largeDigits)
	case shown == 0 && !x.EqualsZero():
		return x.Brief(smallDigits)
	case shown == 1 && x.Float() != 1:
		return x.besideOne(decimals)
	}
	return text
}

// besideOne tells x from 1 with more decimals, or else by a bound.
func (x Number) besideOne(decimals int) string {
	for ; decimals <= tableDecimals; decimals++ {
		if text := x.decimals(decimals); Number(text).Float() != 1 {
			return text
		}
	}
	if x.Float() < 1 {
		return "> 0.999999"
	}
	return "< 1.000001"
}

// Relation puts "=" before a printed number, unless that is a bound.
func Relation(text string) string {
	if strings.ContainsAny(text, "<>") {
		return text
	}
	return "= " + text
}

// Probability returns x for a table, with four significant digits or more.
func (x Number) Probability() string {
	switch {
	case x == "":
		return ""
	case x.EqualsZero():
		return "0"
	case x.Float() < smallShare:
		return x.Scientific(4)
	}
	return FloatNumber(min(x.Float(), 1)).Fixed(tableDecimals)
}

// Brief returns a share with so many significant digits, or as
// [Number.Probability] does if these would show 1.
func (x Number) Brief(digits int) string {
	text := strconv.FormatFloat(x.Float(), 'g', digits, 64)
	switch {
	case x == "":
		return ""
	case x.EqualsZero():
		return "0"
	case math.Abs(x.Float()) < smallShare:
		return x.Scientific(digits)
	case x.roundsUpTo(1, text):
		return x.Probability()
	}
	return text
}

// Percent returns a share that was worked out as a percentage with one decimal.
func (x Number) Percent() string {
	hundredfold := FloatNumber(100 * x.Float())
	text := hundredfold.decimals(1)
	switch {
	case x == "":
		return ""
	case text == "100.0" && x.Float() < 1:
		return "> 99.9%"
	case Number(text).EqualsZero():
		return hundredfold.Fixed(1) + "%"
	}
	return text + "%"
}

// Level returns a share that was given, such as that of a quantile, as a
// percentage with all its digits.
func Level(share float64) string {
	const leastPlain = 1e-9
	mantissa, exponent := Number(strconv.FormatFloat(share, 'e', -1, 64)).split()
	text := fmt.Sprintf("%se%+03d", string(mantissa), exponent+2)
	exact, ok := new(big.Rat).SetString(text)
	if !ok || share < leastPlain {
		return text + "%"
	}
	places, _ := exact.FloatPrec()
	return exact.FloatString(places) + "%"
}

// String returns x for CSV: an integer in full, and any other with the known
// digits. What is below 1 is never rounded up to it.
func (x Number) String() string { return x.StringOutOf(1) }

// StringOutOf is [Number.String] for a part of a whole.
func (x Number) StringOutOf(whole int) string {
	const leastPlain = 1e-4
	text := strconv.FormatFloat(x.Float(), 'g', knownDigits, 64)
	switch {
	case x.isInteger():
		return string(x)
	case math.Abs(x.Float()) < leastPlain:
		return x.Scientific(knownDigits)
	case x.roundsUpTo(whole, text):
		return strconv.FormatFloat(lastBelow(whole, knownDigits), 'g', knownDigits, 64)
	}
	return text
}

// FixedOutOf is [Number.Fixed] for a part of a whole, and gives a bound where that would show the whole.
func (x Number) FixedOutOf(whole, decimals int) string {
	text := x.Fixed(decimals)
	switch {
	case !x.roundsUpTo(whole, text):
		return text
	case strings.Contains(text, "e"):
		return "> " + FloatNumber(lastBelow(whole, largeDigits)).Scientific(largeDigits)
	}
	return "> " + FloatNumber(float64(whole)-math.Pow10(-decimals)).decimals(decimals)
}

// lastBelow returns the greatest number below the whole that has so many significant digits.
func lastBelow(whole, digits int) float64 {
	places := len(strconv.Itoa(whole - 1))
	if whole == 1 {
		places = 0
	}
	return float64(whole) - math.Pow10(places-digits)
}

// roundsUpTo reports whether the text shows the whole, of which x falls short.
func (x Number) roundsUpTo(whole int, text string) bool {
	return x.Float() < float64(whole) && Number(text).Float() == float64(whole)
}

// Difference returns x, which is a difference of two means or their relative
// difference, without the decimals that the means do not have. It reports false
// if x is not 0, but cannot be told from 0.
func (x Number) Difference() (_ Number, distinct bool) {
	if x == "" || x.EqualsZero() {
		return x, true
	}
	known := FloatNumber(Number(x.decimals(knownDigits)).Float())
	if known.EqualsZero() {
		return "0", false
	}
	return known, true
}

func (x Number) decimals(count int) string { return strconv.FormatFloat(x.Float(), 'f', count, 64) }
