// Package sizes reads whole numbers, lists, ranges and amounts of memory as people type them.
package sizes

import (
	"errors"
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
	prefixed   = regexp.MustCompile(`^0[xXoObB]`)
	// No list has an entry such as 000 or 024, so this is a thousands separator.
	thousands = regexp.MustCompile(`\d,0\d\d(?:\D|$)`)
	// Scientific notation has one digit before the point, so 1,5e3 may be 1.5e3.
	decimalComma = regexp.MustCompile(`(?:^|,|\.\.)\s*(\d),(\d+[eE]\+?\d+)`)
)

var errNoSize = errors.New("not a size")

// Number reads one whole number.
func Number(text string) (int, error) {
	if err := checkCommas(text); err != nil {
		return 0, err
	}
	value, _, err := term(text)
	if errors.Is(err, errNoSize) {
		err = fmt.Errorf("%q is not one whole number: write it like 1000, 2^10 or 1e6", text)
	}
	return value, err
}

// Seed reads a number from 0 to 2^64−1. It is decimal, unless it begins with
// 0x, 0o or 0b.
func Seed(text string) (uint64, error) {
	if prefixed.MatchString(text) {
		if seed, err := strconv.ParseUint(text, 0, 64); err == nil {
			return seed, nil
		}
	}
	if x, _, err := bigTerm(text); err == nil && x.IsUint64() {
		return x.Uint64(), nil
	}
	return 0, fmt.Errorf("%q is not a seed: write a whole number from 0 to 2^64-1", text)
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
			values = append(values, v)
			if len(values) > MaxLen {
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
	if sides := decimalComma.FindStringSubmatch(text); sides != nil {
		return fmt.Errorf("%q is ambiguous, as its comma may be decimal: write %s.%s for one number, or %[2]se0,%[3]s for two",
			text, sides[1], sides[2])
	}
	return nil
}

// span reads a number or a range. The base is 0 unless the range multiplies.
func span(text string) (first, last, base int, err error) {
	from, to, isRange := strings.Cut(text, "..")
	dashed := false
	if i := strings.IndexAny(text, "-–"); !isRange && i > 0 {
		from = text[:i]
		to = strings.TrimLeft(text[i:], "-–")
		isRange, dashed = true, true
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
	x, base, err := bigTerm(text)
	if err != nil {
		return 0, 0, err
	}
	if x.CmpAbs(big.NewInt(math.MaxInt)) > 0 {
		return 0, 0, fmt.Errorf("%q is too large: the most is 2^%d-1", strings.TrimSpace(text), strconv.IntSize-1)
	}
	return int(x.Int64()), base, nil
}

func bigTerm(text string) (value *big.Int, base int, err error) {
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
		x.SetString(text)
		if m[1] == "1" {
			base = 10
		}
	} else if plain.MatchString(text) && len(text) < 100 {
		x.SetInt(integer(strings.ReplaceAll(text, "_", "")))
	} else {
		return nil, 0, fmt.Errorf("%q is %w: write it like 1024, 2^10, 1e6, 4..12 or 4,8,16", text, errNoSize)
	}
	if !x.IsInt() {
		return nil, 0, fmt.Errorf("%q is not a whole number", text)
	}
	return x.Num(), base, nil
}

// integer reads digits that a pattern has matched.
func integer(digits string) *big.Int {
	x, _ := new(big.Int).SetString(digits, 10)
	return x
}

// Like rewrites a decimal number as it stands in the list, if it is there on its
// own or in a range of powers.
func Like(decimal, list string) string {
	value, _ := strconv.Atoi(decimal)
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		first, last, base, err := span(item)
		if err == nil && first == value && last == value && !strings.Contains(item, "..") {
			return item
		}
		if err == nil && base > 1 && first <= value && value <= last {
			if digits := big.NewInt(int64(value)).Text(min(base, big.MaxBase)); base <= big.MaxBase && strings.TrimRight(digits, "0") == "1" {
				return fmt.Sprintf("%d^%d", base, len(digits)-1)
			}
		}
	}
	return decimal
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
