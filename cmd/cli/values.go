package cli

import (
	"encoding"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
)

// A value is a flag's value that a function reads.
type value struct {
	kind, text string
	parse      func(string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// sizesValue reads a list of sizes, and starts out as the initial text says.
func sizesValue(list *[]int, initial string) *value {
	*list, _ = sizes.List(initial)
	return &value{"sizes", initial, func(text string) (err error) {
		*list, err = sizes.List(text)
		return err
	}}
}

// countValue reads a number of at least least.
func countValue(count *int, least int) *value {
	return &value{"count", strconv.Itoa(*count), func(text string) (err error) {
		if *count, err = sizes.Number(text); err == nil && *count < least {
			return fmt.Errorf("it must be at least %d", least)
		}
		return err
	}}
}

// numbersValue reads numbers whose order and repeats matter.
func numbersValue(list *[]int) *value {
	return &value{"list", "", func(text string) error {
		*list = []int{}
		for _, field := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(", \t\r\n[]", r) }) {
			number, err := strconv.Atoi(field)
			if err != nil {
				return fmt.Errorf("%q is not a whole number: write the list like 1,5,3", field)
			}
			*list = append(*list, number)
		}
		return nil
	}}
}

// nameFlag adds a flag that takes one of the names. The first is the default.
func nameFlag(cmd *cobra.Command, target encoding.TextUnmarshaler, name, usage string, names ...string) {
	cmd.Flags().Var(&value{"name", names[0], func(text string) error { return target.UnmarshalText([]byte(text)) }},
		name, usage+": "+strings.Join(names, ", "))
	complete(cmd, name, names)
}

func complete(cmd *cobra.Command, flag string, names []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// A format is a way to print results.
type format string

var formats = []string{"table", "json", "csv", "latex"}

func (f *format) UnmarshalText(text []byte) error {
	if *f = format(strings.ToLower(string(text))); !slices.Contains(formats, string(*f)) {
		return fmt.Errorf("unknown format %q: choose from %s", text, strings.Join(formats, ", "))
	}
	return nil
}

func parseShard(s *document.Shard, text string) error {
	index, count, _ := strings.Cut(text, "/")
	var err1, err2 error
	s.Index, err1 = strconv.Atoi(strings.TrimSpace(index))
	s.Count, err2 = strconv.Atoi(strings.TrimSpace(count))
	if err1 != nil || err2 != nil {
		return errors.New("write a shard as I/K, such as 0/4 for the first of four")
	}
	return s.Validate()
}
