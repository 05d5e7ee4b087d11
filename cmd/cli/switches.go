package cli

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var errNoBool = errors.New("write true or false")

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "1", "t", "true", "yes", "on":
		return true, nil
	case "0", "f", "false", "no", "off":
		return false, nil
	}
	return false, errNoBool
}

// switchFlag adds a flag that is off by default, and needs no value.
func switchFlag(cmd *cobra.Command, on *bool, name, usage string) {
	cmd.Flags().VarPF(switchValue{parsedValue("bool", strconv.FormatBool(*on), on, parseBool)}, name, "", usage).NoOptDefVal = "true"
}

// A switchValue keeps the help from showing a default of false.
type switchValue struct{ *value }

func (switchValue) IsBoolFlag() bool { return true }

// joinSwitches turns "--self-calls false" into "--self-calls=false". Package pflag
// would switch the flag on, and take the word for an argument.
func joinSwitches(root *cobra.Command, args []string) []string {
	args = append([]string{}, args...)
	cmd, _, err := root.Find(args)
	if err != nil {
		return args
	}
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		var flag *pflag.Flag
		if name, long := strings.CutPrefix(args[i], "--"); long {
			flag = cmd.Flags().Lookup(name)
		} else if len(args[i]) == 2 && args[i][0] == '-' {
			flag = cmd.Flags().ShorthandLookup(args[i][1:])
		}
		next := args[i+1]
		_, notBool := parseBool(next)
		switch takesFiles := strings.Contains(cmd.Use, "FILE"); {
		case flag == nil:
		case flag.NoOptDefVal == "":
			i++ // next is its value
		case notBool == nil || !takesFiles && !strings.HasPrefix(next, "-"):
			args = slices.Replace(args, i, i+2, args[i]+"="+next)
		}
	}
	return args
}
