// Package sizes reads whole numbers, lists and ranges as people type them.
package sizes

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MaxLen is the most values that a list may have.
const MaxLen = 4096

// Syntax describes what [List] reads.
const Syntax = `Sizes can be written 1024, 2^10, 2**10, 2^10-1, 1e6 or 1_000_000, and listed as
4,8,16. A range such as 4..12 or 4-12 steps by 1. One between powers of the same
base multiplies by that base: 2^10..2^20 doubles, and 1e3..1e6 goes by tens.`

var (
	plain      = regexp.MustCompile(`^-?\d+(?:_\d+)*$`)
	power      = regexp.MustCompile(`^(\d{1,19})(?:\^|\*\*)(\d{1,4})(?:([+-])(\d{1,19}))?$`)
	scientific = regexp.MustCompile(`^(\d{1,19}(?:\.\d{1,19})?)[eE]\+?(\d{1,4})$`)
	// No list has an entry such as 000 or 024, so this is a thousands separator.
	thousands = regexp.MustCompile(`\d,0\d\d(?:\D|$)`)
)

// Number reads one whole number.
func Number(text string) (int, error) {
	if err := checkCommas(text); err != nil {
		return 0, err
	}
	value, _, err := term(text)
	return value, err
}

// List reads numbers and ranges separated by commas. It returns the values in
// ascending order, without repeats.
func List(text string) ([]int, error) {
	if err := checkCommas(text); err != nil {
		return nil, err
	}
	var values []int
	for item := range strings.SplitSeq(text, ",") {
		first, last, base, err := span(strings.TrimSpace(item))
		if err != nil {
			return nil, err
		}
		for v := first; ; {
			if values = append(values, v); len(values) > MaxLen {
				return nil, fmt.Errorf("that is more than %d values: give fewer, or a range of powers such as 2^4..2^20", MaxLen)
			}
			if v == last {
				break
			} else if base > 1 {
				v *= base
			} else {
				v++
			}
		}
	}
	slices.Sort(values)
	return slices.Compact(values), nil
}

func checkCommas(text string) error {
	if thousands.MatchString(text) {
		return fmt.Errorf("%q is ambiguous, as a comma separates the values of a list: for one number, write %s",
			text, strings.ReplaceAll(text, ",", "_"))
	}
	return nil
}

// span reads a number or a range. The base is 0 unless the range multiplies.
func span(text string) (first, last, base int, err error) {
	from, to, isRange := strings.Cut(text, "..")
	dashed := false
	if i := strings.IndexAny(text, "-–"); !isRange && i > 0 {
		from, to, isRange, dashed = text[:i], strings.TrimLeft(text[i:], "-–"), true, true
	}
	if isRange {
		var lastBase int
		if first, base, err = term(from); err == nil {
			last, lastBase, err = term(to)
		}
		if err == nil && first <= last {
			if base != lastBase {
				base = 0
			}
			return first, last, base, nil
		}
		// 2^10-1 cannot be a range, so it is a difference.
		if !dashed || !power.MatchString(text) {
			if err == nil {
				err = fmt.Errorf("the range %q runs backward: write %d..%d", text, last, first)
			}
			return 0, 0, 0, err
		}
	}
	first, _, err = term(text)
	return first, first, 0, err
}

// term reads one number. If it is written as a pure power, base is its base.
func term(text string) (value, base int, err error) {
	text = strings.TrimSpace(text)
	x := new(big.Rat)
	if m := power.FindStringSubmatch(text); m != nil {
		x.SetInt(new(big.Int).Exp(integer(m[1]), integer(m[2]), nil))
		if m[3] == "" {
			base, _ = strconv.Atoi(m[1])
		} else {
			x.Add(x, new(big.Rat).SetInt(integer(m[3]+m[4])))
		}
	} else if m := scientific.FindStringSubmatch(text); m != nil {
		if x.SetString(text); m[1] == "1" {
			base = 10
		}
	} else if plain.MatchString(text) && len(text) < 100 {
		x.SetInt(integer(strings.ReplaceAll(text, "_", "")))
	} else {
		return 0, 0, fmt.Errorf("%q is not a size: write it like 1024, 2^10, 1e6, 4..12 or 4,8,16", text)
	}
	if !x.IsInt() {
		return 0, 0, fmt.Errorf("%q is not a whole number", text)
	}
	if x.Num().CmpAbs(big.NewInt(math.MaxInt)) > 0 {
		return 0, 0, fmt.Errorf("%q is too large: the most is 2^%d-1", text, strconv.IntSize-1)
	}
	return int(x.Num().Int64()), base, nil
}

// integer reads digits that a pattern has matched.
func integer(digits string) *big.Int {
	x, _ := new(big.Int).SetString(digits, 10)
	return x
}

// Format writes ascending values the way that [List] reads them.
func Format(values []int) string {
	var parts []string
	for i := 0; i < len(values); i++ {
		first := values[i]
		for i+1 < len(values) && values[i+1] == values[i]+1 {
			i++
		}
		if part := strconv.Itoa(first); values[i] == first {
			parts = append(parts, part)
		} else {
			parts = append(parts, part+".."+strconv.Itoa(values[i]))
		}
	}
	return strings.Join(parts, ",")
}
