package cli

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
)

// A value is a flag's value that a function reads. Every flag but those that take
// a path has one, so that no error is in the words of package strconv.
type value struct {
	kind, text string
	parse      func(string) error
	// isList says that a repeated flag adds to the value, which is up to parse.
	isList bool
	isSet  bool
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	if v.isList && v.isSet {
		v.text += "," + text
	} else {
		v.text = text
	}
	v.isSet = true
	return v.parse(text)
}

// takesList reports whether a repeated flag adds to its value.
func takesList(flag *pflag.Flag) bool {
	if v, ok := flag.Value.(*value); ok {
		return v.isList
	}
	_, isSlice := flag.Value.(pflag.SliceValue)
	return isSlice
}

// parsedValue reads the target, and starts out as the initial text says, if any.
func parsedValue[T any](kind, initial string, target *T, parse func(string) (T, error)) *value {
	v := &value{kind: kind, text: initial, parse: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
	if initial != "" {
		_ = v.parse(initial) // it is a constant
	}
	return v
}

// textValue reads the target by its UnmarshalText.
func textValue(kind, initial string, target encoding.TextUnmarshaler) *value {
	return &value{kind: kind, text: initial, parse: func(text string) error { return target.UnmarshalText([]byte(text)) }}
}

// sizesValue reads a list of sizes from 1 to most, which takes the place of the initial one.
func sizesValue(list *[]int, initial string, most int) *value {
	*list, _ = sizes.List(initial) // it is a constant, or empty for no list
	var typed []int
	return &value{kind: "sizes", text: initial, isList: true, parse: func(text string) error {
		more, err := sizes.List(text)
		if err != nil {
			return err
		}
		typed = append(typed, more...)
		slices.Sort(typed)
		typed = slices.Compact(typed)
		*list = typed
		smallest := typed[0]
		largest := typed[len(typed)-1]
		return cmp.Or(inRange(smallest, 1, most), inRange(largest, 1, most))
	}}
}

// countValue reads a number from least to most.
func countValue(count *int, least, most int) *value {
	return &value{kind: "count", text: strconv.Itoa(*count), parse: func(text string) (err error) {
		*count, err = sizes.Number(text)
		return cmp.Or(err, inRange(*count, least, most))
	}}
}

func inRange(x, least, most int) error {
	switch {
	case x >= least && x <= most:
		return nil
	case most == math.MaxInt:
		return fmt.Errorf("it must be at least %d", least)
	}
	return fmt.Errorf("it must be from %d to %d", least, most)
}

// listFields splits a list that is typed with commas or spaces, or copied from JSON.
func listFields(text string) []string {
	separates := func(r rune) bool { return strings.ContainsRune(", \t\r\n[]", r) }
	return strings.FieldsFunc(text, separates)
}

// numbersValue reads numbers whose order and repeats matter.
func numbersValue(list *[]int) *value {
	return &value{kind: "list", isList: true, parse: func(text string) error {
		if *list == nil { // an empty list differs from none
			*list = []int{}
		}
		for _, field := range listFields(text) {
			number, err := strconv.Atoi(field)
			if err != nil {
				return fmt.Errorf("%q is not a whole number: write the list like 1,5,3", field)
			}
			*list = append(*list, number)
		}
		return nil
	}}
}

// textsValue keeps each value as it was typed, for a list that other flags give a meaning.
func textsValue(texts *[]string) *value {
	return &value{kind: "list", isList: true, parse: func(text string) error {
		*texts = append(*texts, text)
		return nil
	}}
}

// amountValue reads a count or a percentage of nodes. As other flags take lists of
// percentages, a comma in one is not taken for a point.
func amountValue(amount *document.Amount) *value {
	return &value{kind: "amount", parse: func(text string) error {
		if !strings.Contains(text, ",") || !strings.Contains(text, "%") {
			return amount.UnmarshalText([]byte(text))
		}
		if pointed, ok := withDecimalPoint(text); ok {
			return fmt.Errorf("that is a list or has a decimal comma: give one value, such as %s", pointed)
		}
		return errors.New("give one value with no comma, such as 3 or 2.5%")
	}}
}

// decimalComma matches a list of two that could be one number, such as 0,5% or
// 1,5e-3. Its groups are what stands on either side of the comma. A longer list,
// such as 0,10%,20%, shows that its commas separate.
var decimalComma = regexp.MustCompile(`^\s*(\d+),(\d+(?:[eE][-+]?\d+)?\s*%?)\s*$`)

// withDecimalPoint returns such a number, written with a point.
func withDecimalPoint(text string) (pointed string, found bool) {
	sides := decimalComma.FindStringSubmatch(text)
	if sides == nil {
		return "", false
	}
	return sides[1] + "." + sides[2], true
}

// listValue reads values separated by commas. The list keeps each value once, and in
// the given order unless that is nil.
func listValue[T comparable](kind string, list *[]T, parse func(string) (T, error), order func(a, b T) int) *value {
	return &value{kind: kind, isList: true, parse: func(text string) error {
		if pointed, ok := withDecimalPoint(text); ok {
			return fmt.Errorf("that seems to have a decimal comma: write %s, or for a list give each value a point or a %%", pointed)
		}
		for item := range strings.SplitSeq(text, ",") {
			x, err := parse(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			if !slices.Contains(*list, x) {
				*list = append(*list, x)
			}
		}
		if order != nil {
			slices.SortFunc(*list, order)
		}
		return nil
	}}
}

// parseFloat reads a finite number, or a percentage.
func parseFloat(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	pointed, hasComma := withDecimalPoint(text)
	switch {
	case hasComma:
		return 0, fmt.Errorf("that has a decimal comma: write %s", pointed)
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("%q is not a number: write it like 0.25, 25%% or 1e-3", text)
	case percent: // in floats, 99.99/100 is not 0.9999
		exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', -1, 64) + "e-2")
		x, _ = exact.Float64()
	}
	return x, nil
}

func parseQuantile(text string) (float64, error) {
	q, err := parseFloat(text)
	switch {
	case err != nil || q > 0 && q < 1:
		return q, err
	case q > 1 && q < 100 && !strings.Contains(text, "%"):
		return 0, fmt.Errorf("a quantile must be below 1: was %s%% meant?", text)
	}
	return 0, errors.New("a quantile must be above 0 and below 1")
}

func parseShard(text string) (s document.Shard, err error) {
	index, count, _ := strings.Cut(text, "/")
	var err1, err2 error
	s.Index, err1 = strconv.Atoi(strings.TrimSpace(index))
	s.Count, err2 = strconv.Atoi(strings.TrimSpace(count))
	if err1 != nil || err2 != nil {
		return s, errors.New("write a shard as I/K, such as 0/4 for the first of four")
	}
	return s, s.Validate()
}

func seedFlag(cmd *cobra.Command, seed *uint64, usage string) {
	cmd.Flags().Var(parsedValue("number", "1", seed, sizes.Seed), "seed", usage)
}

// nameFlag adds a flag that takes one of the names. The first is the default.
func nameFlag(cmd *cobra.Command, target encoding.TextUnmarshaler, name, usage string, names ...string) {
	cmd.Flags().Var(textValue("name", names[0], target), name, usage+": "+strings.Join(names, ", "))
	complete(cmd, name, names)
}

func complete(cmd *cobra.Command, flag string, names []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// names returns the values as plain strings.
func names[T ~string](values []T) (all []string) {
	for _, v := range values {
		all = append(all, string(v))
	}
	return all
}
