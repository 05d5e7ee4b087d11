package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// A job holds every flag that a command's results depend on. A field is named
// as its flag, and is left out of JSON when it is zero.
type job struct {
	Protocol    model.Protocol `json:"protocol,omitzero"`
	N           []int          `json:"n,omitzero"`
	R           []int          `json:"r,omitzero"`
	Delay       int            `json:"delay,omitzero"`
	Timing      model.Timing   `json:"timing,omitzero"`
	Ties        model.Ties     `json:"ties,omitzero"`
	Lists       model.Lists    `json:"lists,omitzero"`
	NoSelfCalls bool           `json:"no_self_calls,omitzero"`

	Claims    []string `json:"claims,omitzero"`
	Tighten   int      `json:"tighten,omitzero"`
	Unreduced bool     `json:"unreduced,omitzero"`
	Samples   int      `json:"samples,omitzero"`

	Arith  analysis.Arith  `json:"arith,omitzero"`
	Method analysis.Method `json:"method,omitzero"`
	Eps    float64         `json:"eps,omitzero"`
	H      float64         `json:"h,omitzero"`

	Runs int    `json:"runs,omitzero"`
	Seed uint64 `json:"seed,omitzero"`
}

// sizeFlags adds --n and --r with their defaults. Without one, --n is required.
func (j *job) sizeFlags(cmd *cobra.Command, n, r string) {
	cmd.Long += "\n\n" + sizes.Syntax
	cmd.Args = cobra.NoArgs
	cmd.Flags().VarP(sizesValue(&j.N, n), "n", "n", "numbers of nodes")
	trials := sizesValue(&j.R, r)
	cmd.Flags().VarP(trials, "r", "r", "numbers of trials R of each node; -R works too")
	cmd.Flags().VarPF(trials, "trials", "R", "").Hidden = true
}

// protocolFlags adds the flags that choose a protocol and its settings.
func (j *job) protocolFlags(cmd *cobra.Command) {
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
func (j *job) formulaFlags(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&j.Eps, "eps", analysis.DefaultEps, "the theorems' constant ε")
	cmd.Flags().Float64Var(&j.H, "h", analysis.DefaultH, "the value of the theorems' slowly growing h(n)")
}

// settle checks the flags against each other, and returns the job's cells.
func (j *job) settle(cmd *cobra.Command) ([]model.Params, error) {
	if len(j.N) == 0 {
		return nil, errors.New("--n is missing: give the number of nodes, as in --n 16")
	}
	if j.Protocol != "" {
		for _, s := range []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls} {
			given := cmd.Flags().Changed(string(s)) || s == model.SettingR && cmd.Flags().Changed("trials")
			if given && !j.Protocol.Uses(s) {
				users := slices.DeleteFunc(model.Protocols(), func(p model.Protocol) bool { return !p.Uses(s) })
				return nil, fmt.Errorf("%s has no use for --%s, which is for %s", j.Protocol, s, inWords(users))
			}
		}
		if !j.Protocol.Uses(model.SettingR) {
			j.R = nil
		}
	}
	if count := len(j.N) * len(j.R); count > sizes.MaxLen {
		return nil, fmt.Errorf("--n and --r make %d pairs, but the most is %d", count, sizes.MaxLen)
	}
	cells := j.cells()
	for _, p := range cells {
		if err := p.Validate(); err != nil {
			return nil, err
		}
		if cmd.Flags().Lookup("eps") != nil {
			if err := j.formulaArgs(p).Validate(); err != nil {
				return nil, err
			}
		}
	}
	return cells, nil
}

// cells returns the parameters for each R and n, in the order of the results.
// A job that names no protocol is about reversing.
func (j *job) cells() (cells []model.Params) {
	p := model.Params{Protocol: j.Protocol, Delay: j.Delay, Timing: j.Timing, Ties: j.Ties, Lists: j.Lists, NoSelfCalls: j.NoSelfCalls}
	if p.Protocol == "" {
		p.Protocol = model.Reversing
	}
	trials := j.R
	if len(trials) == 0 {
		trials = []int{0}
	}
	for _, p.R = range trials {
		for _, p.N = range j.N {
			cells = append(cells, p)
		}
	}
	return cells
}

func (j *job) formulaArgs(p model.Params) analysis.FormulaArgs {
	return analysis.FormulaArgs{N: int64(p.N), R: max(p.R, 1), Eps: j.Eps, H: j.H}
}
