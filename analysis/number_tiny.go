package analysis

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Package big takes a time to print a number that grows with the square of its
// exponent. So a tiny one is printed here, from its product with a power of ten.

// tinyBits is the number of leading zeros from which that pays.
const tinyBits = 1 << 14

func leadingZeros(x *big.Rat) int { return x.Denom().BitLen() - x.Num().BitLen() }

func isTiny(x *big.Rat) bool { return leadingZeros(x) > tinyBits }

// tinyText is [Number.Text] in the format 'e' or 'g'.
func tinyText(x *big.Rat, format byte, precision int) string {
	const float64Bits, float64Digits = 53, 17
	bits := uint(256 + 4*max(precision, 0))
	// The product is small enough to have an exponent in either format.
	const keptZeros = 100
	shift := int(float64(leadingZeros(x)-keptZeros) * math.Ln2 / math.Ln10)
	scale, _, _ := big.ParseFloat(fmt.Sprint("1e", shift), 10, bits, big.ToNearestEven)

	var text string
	if precision >= 0 {
		value := new(big.Float).SetPrec(bits).SetRat(x)
		text = value.Mul(value, scale).Text(format, precision)
	} else {
		value := new(big.Float).SetPrec(float64Bits).SetRat(x)
		scaled := new(big.Float).Mul(value, scale)
		for decimals := range float64Digits { // the fewest that lead back to the value
			text = scaled.Text('e', decimals)
			read, _, _ := big.ParseFloat(text, 10, bits, big.ToNearestEven)
			if new(big.Float).SetPrec(float64Bits).Quo(read, scale).Cmp(value) == 0 {
				break
			}
		}
	}
	digits, scaledExponent, _ := strings.Cut(text, "e")
	exponent, _ := strconv.Atoi(scaledExponent)
	return fmt.Sprint(digits, "e", exponent-shift)
}
