package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// flagNames returns the names of the flags of all commands.
func flagNames(root *cobra.Command) []string {
	known := []string{"help", "version"} // package cobra adds these later
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !slices.Contains(known, flag.Name) {
				known = append(known, flag.Name)
			}
		})
	}
	return known
}

// readFlagsAsNames lets the flags of all commands be spelled like any other name.
func readFlagsAsNames(root *cobra.Command) {
	known := flagNames(root)
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, typed string) pflag.NormalizedName {
		name, err := model.ParseName("flag", typed, known)
		if err != nil {
			return pflag.NormalizedName(strings.ToLower(typed))
		}
		return pflag.NormalizedName(name)
	})
}

// refuseUnknownTopics adds the commands help and completion. Those of package cobra
// answer a word that they do not know with a page of help, and success.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = knownTopic
		case "completion": // only a command that runs has its arguments checked
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}

func knownTopic(help *cobra.Command, words []string) error {
	topic, rest, err := help.Root().Find(words)
	if err == nil && topic.HasSubCommands() {
		return cobra.NoArgs(topic, rest)
	}
	return err
}

// explainFlagError says which commands take a flag that this one does not.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var takers []string
		for _, other := range cmd.Root().Commands() {
			if flag := other.Flags().Lookup(unknown.GetSpecifiedName()); flag != nil && !flag.Hidden && other != cmd {
				takers = append(takers, other.Name())
			}
		}
		if len(takers) > 0 && unknown.GetSpecifiedShortnames() == "" {
			err = fmt.Errorf("%s does not take --%s, which works in %s", cmd.Name(), unknown.GetSpecifiedName(), document.InWords(takers))
		}
		if why, ok := whyNoGraph[cmd.Name()]; ok && unknown.GetSpecifiedName() == string(model.SettingGraph) {
			err = fmt.Errorf("%w: %s", err, why)
		}
	}
	// The switches that package cobra adds are the only flags read by strconv.
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && errors.Is(err, strconv.ErrSyntax) {
		err = fmt.Errorf("invalid argument %q for --%s: %w", invalid.GetValue(), invalid.GetFlag().Name, errNoBool)
	}
	return fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath())
}

func onlyFlags(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%s takes only flags, but %q belongs to none: write a list without spaces, as in --n 4,8,16", cmd.Name(), args[0])
	}
	return nil
}

// files accepts from 1 to most paths.
func files(most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, paths []string) error {
		if len(paths) == 0 || len(paths) > most {
			return fmt.Errorf("%s got %d files: write %s", cmd.Name(), len(paths), cmd.UseLine())
		}
		return nil
	}
}

var (
	statedN     = regexp.MustCompile(`\b(n=|n is )(\d+)`)
	graphDigest = regexp.MustCompile(`\bedges:[0-9a-f]{24}\b`)
)

// asTyped writes each n in the text as the user did, so that 2^60 keeps its shape, and
// a graph's file for its digest.
func asTyped(cmd *cobra.Command, text string) string {
	if graph := cmd.Flags().Lookup("graph"); graph != nil {
		text = graphDigest.ReplaceAllLiteralString(text, document.Quoted(graph.Value.String()))
	}
	flag := cmd.Flags().Lookup("n")
	if flag == nil {
		return text
	}
	return statedN.ReplaceAllStringFunc(text, func(match string) string {
		parts := statedN.FindStringSubmatch(match)
		return parts[1] + sizes.Like(parts[2], flag.Value.String())
	})
}
