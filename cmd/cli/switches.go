package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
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
