package cli

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// eachFlag calls f for every flag of every command.
func eachFlag(f func(command string, flag *pflag.Flag)) {
	for _, cmd := range (&app{}).rootCommand().Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { f(cmd.Name(), flag) })
	}
}

func TestNoFlagTakesAnotherForItsValue(t *testing.T) {
	eachFlag(func(command string, flag *pflag.Flag) {
		if flag.NoOptDefVal != "" {
			return
		}
		_, stderr, code := invoke(t.Context(), command, "--"+flag.Name, "--help")
		if code != exitError || !strings.Contains(stderr, "needs a value before --help") {
			t.Errorf("%s --%s --help: exit code %d and %q", command, flag.Name, code, stderr)
		}
	})
}

func TestEveryFlagMayHaveOneDash(t *testing.T) {
	a := &app{stderr: io.Discard}
	root := a.rootCommand()
	eachFlag(func(command string, flag *pflag.Flag) {
		if flag.Name == "h" { // -h asks for help
			return
		}
		want := []string{command, "--" + flag.Name + "=1"}
		for _, line := range [][]string{{command, "-" + flag.Name + "=1"}, {command, "-" + flag.Name, "1"}} {
			args, err := a.readArguments(root, line)
			if got := spelledOut(args); err != nil || !slices.Equal(got, want) {
				t.Errorf("%q is read as %q, %v", line, got, err)
			}
		}
	})
}
