package tables

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
)

// unlessZero returns x, or nothing for a cell if x is zero.
func unlessZero[T comparable](x T) any {
	if x == *new(T) {
		return ""
	}
	return x
}

// unlessNil returns *x, or nothing for a cell if x is nil.
func unlessNil[T any](x *T) any {
	if x == nil {
		return ""
	}
	return *x
}

// distinct returns the keys of the list that are not zero, each where it first occurs.
func distinct[E any, K comparable](list []E, key func(E) K) (keys []K) {
	for _, x := range list {
		if k := key(x); k != *new(K) && !slices.Contains(keys, k) {
			keys = append(keys, k)
		}
	}
	return keys
}

// when returns the text, or "" unless it is wanted.
func when(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

// size writes a large power of 2 or 10 as a power.
func size(n int) string {
	if base, exponent, ok := sizes.AsPower(n); ok {
		return fmt.Sprint(base, "^", exponent)
	}
	return strconv.Itoa(n)
}

// brief gives a share with three significant digits.
func brief(x document.Number) string { return x.Brief(3) }

// difference prints a gain by a rule, unless rounding may be all there is to it.
func difference(x document.Number, rule func(document.Number) string) string {
	known, distinct := x.Difference()
	if !distinct {
		return "within 1e-11 of 0"
	}
	return rule(known)
}

// inRounds gives a number of rounds in a comparison.
func inRounds(x document.Number) string { return x.Fixed(3) }

func span(i *document.Interval, text func(document.Number) string) string {
	if i == nil {
		return ""
	}
	return text(i.Low) + " to " + text(i.High)
}
