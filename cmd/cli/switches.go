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
	departureFlag(cmd, on, false, name, usage)
}

// departureFlag adds a switch, and notes whether it departs from its default.
func departureFlag(cmd *cobra.Command, departs *bool, byDefault bool, name, usage string) {
	parse := func(text string) (bool, error) {
		on, err := parseBool(text)
		return on != byDefault, err
	}
	v := switchValue{parsedValue("bool", strconv.FormatBool(byDefault), departs, parse)}
	cmd.Flags().VarPF(v, name, "", usage).NoOptDefVal = "true"
}

// A switchValue keeps the help from showing a default of false.
type switchValue struct{ *value }

func (switchValue) IsBoolFlag() bool { return true }
