package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// An argument is a flag with its value, or any other word of a command line.
type argument struct {
	// flag is nil for a word that is left to package pflag.
	flag  *pflag.Flag
	value string
	typed []string
}

// String returns the argument as one word that can be read in only one way.
func (arg argument) String() string {
	if arg.flag == nil {
		return arg.value
	}
	return "--" + arg.flag.Name + "=" + arg.value
}

func spelledOut(args []argument) []string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = arg.String()
	}
	return words
}

// readArguments pairs each flag with its value. Package pflag alone would take
// --output --curve and -output=law.json to name files, and the word after a switch
// for no value of it.
func (a *app) readArguments(root *cobra.Command, words []string) ([]argument, error) {
	cmd, _, err := root.Find(words)
	hasFlags := err == nil && !cmd.DisableFlagParsing
	var args []argument
	for len(words) > 0 {
		hasFlags = hasFlags && words[0] != "--"
		arg := argument{value: words[0], typed: words[:1]}
		if hasFlags {
			if arg, err = firstArgument(cmd, words); err != nil {
				return nil, err
			}
		}
		args = append(a.dropOverridden(args, arg), arg)
		words = words[len(arg.typed):]
	}
	return args, nil
}

// dropOverridden takes out an earlier value of a flag that has only one, and says so.
func (a *app) dropOverridden(args []argument, next argument) []argument {
	if next.flag == nil || takesList(next.flag) {
		return args
	}
	i := slices.IndexFunc(args, func(arg argument) bool { return arg.flag != nil && arg.flag.Value == next.flag.Value })
	if i < 0 {
		return args
	}
	if args[i].value != next.value {
		a.note("%s takes the place of %s, as that flag has one value here", strings.Join(next.typed, " "), strings.Join(args[i].typed, " "))
	}
	return slices.Delete(args, i, i+1)
}

// likeFlag matches no value that a user means: not a negative number, nor a lone dash.
var likeFlag = regexp.MustCompile(`^-[-\pL]`)

// firstArgument reads the first word, and the second if that is its value.
func firstArgument(cmd *cobra.Command, words []string) (argument, error) {
	word := withBothDashes(cmd.Root(), words[0])
	flag, value, hasValue := splitFlag(cmd, word)
	switch {
	case flag == nil:
		return argument{value: word, typed: words[:1]}, nil
	case hasValue:
		return argument{flag, value, words[:1]}, nil
	case len(words) > 1 && isValue(cmd, flag, words[1]):
		return argument{flag, words[1], words[:2]}, nil
	case flag.NoOptDefVal != "":
		return argument{flag, flag.NoOptDefVal, words[:1]}, nil
	case len(words) > 1:
		return argument{}, fmt.Errorf("%s needs a value before %s", words[0], words[1])
	}
	return argument{}, fmt.Errorf("%s needs a value", words[0])
}

// isValue reports whether the word after a flag belongs to it.
func isValue(cmd *cobra.Command, flag *pflag.Flag, word string) bool {
	if likeFlag.MatchString(word) {
		return false
	}
	isSwitch := flag.NoOptDefVal != ""
	if isSwitch && strings.Contains(cmd.Use, "FILE") {
		_, err := parseBool(word)
		return err == nil
	}
	return true
}

// splitFlag reads --name, --name=value, -x, -x=value and -xvalue. The flag is nil
// for any other word, and if the command does not have it.
func splitFlag(cmd *cobra.Command, word string) (flag *pflag.Flag, value string, hasValue bool) {
	if long, isLong := strings.CutPrefix(word, "--"); isLong {
		name, value, hasValue := strings.Cut(long, "=")
		return cmd.Flags().Lookup(name), value, hasValue
	}
	if len(word) < 2 || word[0] != '-' {
		return nil, "", false
	}
	letter, rest := word[1:2], word[2:]
	return cmd.Flags().ShorthandLookup(letter), strings.TrimPrefix(rest, "="), rest != ""
}

// oneDashName matches one dash and a name. Its groups are the name, and any = after it.
var oneDashName = regexp.MustCompile(`^-([A-Za-z][-_A-Za-z]{2,})(=|$)`)

// withBothDashes reads -output as --output, as Go's own tools do. It treats -out and
// -ouput=FILE alike, so that they are refused. But -oFILE stays a letter and its value.
func withBothDashes(root *cobra.Command, word string) string {
	parts := oneDashName.FindStringSubmatch(word)
	if parts == nil {
		return word
	}
	name := string(root.GlobalNormalizationFunc()(nil, parts[1]))
	beginsSo := func(flag string) bool { return strings.HasPrefix(flag, name) }
	if parts[2] == "=" || slices.ContainsFunc(flagNames(root), beginsSo) {
		return "-" + word
	}
	return word
}
