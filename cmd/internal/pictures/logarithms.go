package pictures

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// log10 returns the logarithm of a number of any size. It is −∞ for 0 or less.
func log10(x document.Number) float64 {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(string(x)), "e")
	k, _ := strconv.Atoi(exponent)
	return math.Log10(max(0, document.Number(mantissa).Float())) + float64(k)
}

// noise is the size below which the difference of two floats near 1 means nothing.
const noise = 1e-11

// log10Rest returns the logarithm of 1 − x/whole, from the fraction that x is if
// there is one. It is −∞ if that is 0, or if it is lost in rounding.
func log10Rest(x document.Number, fraction string, whole int) float64 {
	exact, ok := new(big.Rat).SetString(fraction)
	if !ok {
		if rest := 1 - x.Float()/float64(whole); rest > noise {
			return math.Log10(rest)
		}
		return math.Inf(-1)
	}
	const decimals = 8 // finer than any picture
	share := new(big.Rat).Quo(exact, big.NewRat(int64(whole), 1))
	rest := new(big.Rat).Sub(big.NewRat(1, 1), share)
	return log10(document.Number(new(big.Float).SetRat(rest).Text('e', decimals)))
}
