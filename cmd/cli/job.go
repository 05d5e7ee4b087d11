package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// sizeFlags adds --n and --r with their defaults. Without one, --n is required.
func sizeFlags(j *document.Job, cmd *cobra.Command, n, r string) {
	cmd.Long += "\n\n" + sizes.Syntax
	cmd.Args = cobra.NoArgs
	cmd.Flags().VarP(sizesValue(&j.N, n), "n", "n", "numbers of nodes")
	trials := sizesValue(&j.R, r)
	cmd.Flags().VarP(trials, "r", "r", "numbers of trials R of each node; -R works too")
	cmd.Flags().VarPF(trials, "trials", "R", "").Hidden = true
}

// protocolFlags adds the flags that choose a protocol and its settings.
func protocolFlags(j *document.Job, cmd *cobra.Command) {
	j.Protocol = model.Reversing
	names := []string{string(model.Reversing)}
	for _, p := range model.Protocols() {
		if p != model.Reversing {
			names = append(names, string(p))
		}
	}
	nameFlag(cmd, &j.Protocol, "protocol", "protocol", names...)
	nameFlag(cmd, &j.Timing, "timing", "when random calls are made", "random-last", "any")
	nameFlag(cmd, &j.Ties, "ties", "order of calls", "forward-first", "backward-first", "id", "random", "any")
	nameFlag(cmd, &j.Lists, "lists", "lists of quasirandom", "identical", "shuffled")
	cmd.Flags().Var(countValue(&j.Delay, 0), "delay", "rounds that a node of reversing waits before its second trial")
	cmd.Flags().VarPF(&value{"bool", "true", func(text string) error {
		allowed, err := strconv.ParseBool(text)
		j.NoSelfCalls = !allowed
		return err
	}}, "self-calls", "", "let a node call itself, in protocols without restarts").NoOptDefVal = "true"
}

// formulaFlags adds the flags for what the theorems leave free.
func formulaFlags(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Float64Var(&j.Eps, "eps", analysis.DefaultEps, "the theorems' constant ε")
	cmd.Flags().Float64Var(&j.H, "h", analysis.DefaultH, "the value of the theorems' slowly growing h(n)")
}

// settle checks the flags against each other, and returns the job's cells.
func settle(j *document.Job, cmd *cobra.Command) ([]model.Params, error) {
	if len(j.N) == 0 {
		return nil, errors.New("--n is missing: give the number of nodes, as in --n 16")
	}
	if j.Protocol != "" {
		for _, s := range []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls} {
			given := cmd.Flags().Changed(string(s)) || s == model.SettingR && cmd.Flags().Changed("trials")
			if given && !j.Protocol.Uses(s) {
				users := slices.DeleteFunc(model.Protocols(), func(p model.Protocol) bool { return !p.Uses(s) })
				return nil, fmt.Errorf("%s has no use for --%s, which is for %s", j.Protocol, s, document.InWords(users))
			}
		}
		if !j.Protocol.Uses(model.SettingR) {
			j.R = nil
		}
	}
	if count := len(j.N) * len(j.R); count > sizes.MaxLen {
		return nil, fmt.Errorf("--n and --r make %d pairs, but the most is %d", count, sizes.MaxLen)
	}
	cells := j.Cells()
	for _, p := range cells {
		if err := p.Validate(); err != nil {
			return nil, err
		}
		if cmd.Flags().Lookup("eps") != nil {
			if err := j.FormulaArgs(p).Validate(); err != nil {
				return nil, err
			}
		}
	}
	return cells, nil
}
