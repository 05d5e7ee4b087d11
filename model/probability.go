package model

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// A Probability is an exact fraction from 0 up to, but not including, 1. Equal
// values compare equal, and the zero value is 0.
type Probability struct {
	num, den int // in lowest terms, or both 0
}

const maxDenominator = 1e18

var probabilitySyntax = regexp.MustCompile(`^(?:(\d+)/(\d+)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?))$`)

// ParseProbability reads a decimal, a percentage or a fraction. "0.1", "10%"
// and "1/10" are one value.
func ParseProbability(text string) (Probability, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	digits = strings.TrimSpace(digits)
	x, ok := parseRat(digits)
	if !ok {
		if _, ok := parseRat(strings.Replace(digits, ",", ".", 1)); ok {
			return Probability{}, fmt.Errorf("%q has a decimal comma: write %s", text, strings.Replace(text, ",", ".", 1))
		}
		return Probability{}, fmt.Errorf("%q is not a probability: write one like 0.1, 10%% or 1/10", text)
	}
	hundred := big.NewRat(100, 1)
	if percent {
		x.Quo(x, hundred)
	}
	switch order := x.Cmp(big.NewRat(1, 1)); {
	case order > 0 && !percent && x.Cmp(hundred) < 0:
		return Probability{}, fmt.Errorf("the probability %s is above 1: was %s%% meant?", digits, digits)
	case order >= 0:
		return Probability{}, fmt.Errorf("the probability %s must be below 1, as otherwise no call would ever arrive", text)
	case x.Denom().Cmp(big.NewInt(maxDenominator)) > 0:
		return Probability{}, fmt.Errorf("the probability %s has more than 18 decimal places", text)
	case x.Sign() == 0:
		return Probability{}, nil
	}
	return Probability{int(x.Num().Int64()), int(x.Denom().Int64())}, nil
}

// parseRat is [big.Rat.SetString] for decimal digits alone, in which a leading
// 0 does not mean octal.
func parseRat(text string) (*big.Rat, bool) {
	parts := probabilitySyntax.FindStringSubmatch(text)
	if parts == nil {
		return nil, false
	}
	if parts[3] != "" {
		return new(big.Rat).SetString(parts[3])
	}
	num, _ := new(big.Int).SetString(parts[1], 10)
	den, _ := new(big.Int).SetString(parts[2], 10)
	if den.Sign() == 0 {
		return nil, false
	}
	return new(big.Rat).SetFrac(num, den), true
}

// IsZero reports whether q is 0.
func (q Probability) IsZero() bool { return q.num == 0 }

// Equal reports whether q and other are the same value, as == does.
func (q Probability) Equal(other Probability) bool { return q == other }

// Rat returns q as a new fraction.
func (q Probability) Rat() *big.Rat { return big.NewRat(int64(q.num), int64(max(q.den, 1))) }

// Float64 returns the nearest float64.
func (q Probability) Float64() float64 {
	f, _ := q.Rat().Float64()
	return f
}

// String gives q as a decimal if that is exact, and else as a fraction.
func (q Probability) String() string {
	if places, exact := q.Rat().FloatPrec(); exact {
		return q.Rat().FloatString(places)
	}
	return q.Rat().String()
}

// MarshalText returns the text of [Probability.String].
func (q Probability) MarshalText() ([]byte, error) { return []byte(q.String()), nil }

// UnmarshalText is [ParseProbability].
func (q *Probability) UnmarshalText(text []byte) error {
	parsed, err := ParseProbability(string(text))
	if err == nil {
		*q = parsed
	}
	return err
}
