package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// sizeFlags adds --n and --r with their defaults. Without one, --n is required.
func sizeFlags(j *document.Job, cmd *cobra.Command, n, r string) {
	cmd.Long += "\n\n" + sizes.Syntax
	cmd.Args = onlyFlags
	cmd.Flags().VarP(sizesValue(&j.N, n, math.MaxInt), "n", "n", "numbers of nodes")
	trials := sizesValue(&j.R, r, model.MaxR)
	cmd.Flags().VarP(trials, "r", "r", "numbers of trials R of each node; -R works too")
	cmd.Flags().VarPF(trials, "trials", "R", "").Hidden = true
}

// protocolFlag adds --protocol. The help offers reversing, and the others that work.
func protocolFlag(j *document.Job, cmd *cobra.Command, working []model.Protocol) {
	j.Protocol = model.Reversing
	others := slices.DeleteFunc(slices.Clone(working), func(p model.Protocol) bool { return p == j.Protocol })
	nameFlag(cmd, &j.Protocol, "protocol", "protocol", append([]string{string(j.Protocol)}, names(others)...)...)
}

// tieRules go from those that every command takes to the one that few do.
var tieRules = []string{"forward-first", "backward-first", "id", "random", "any"}

// settingFlags adds a flag for each of the settings but R. The help offers the
// tie rules up to the last one that works.
func settingFlags(j *document.Job, cmd *cobra.Command, lastTies model.Ties, settings ...model.Setting) {
	for _, setting := range settings {
		switch name, flags := string(setting), cmd.Flags(); setting {
		case model.SettingDelay:
			flags.Var(countValue(&j.Delay, 0, model.MaxDelay), name, "rounds that a node of reversing waits before its second trial")
		case model.SettingTiming:
			nameFlag(cmd, &j.Timing, name, "when random calls are made", "random-last", "any")
		case model.SettingTies:
			nameFlag(cmd, &j.Ties, name, "order of calls", tieRules[:slices.Index(tieRules, lastTies.String())+1]...)
		case model.SettingLists:
			nameFlag(cmd, &j.Lists, name, "lists of quasirandom", "identical", "shuffled")
		case model.SettingSelfCalls:
			flags.VarPF(switchValue{&value{"bool", "true", func(text string) error {
				allowed, err := parseBool(text)
				j.NoSelfCalls = !allowed
				return err
			}}}, name, "", "let a node call itself, in protocols without restarts").NoOptDefVal = "true"
		case model.SettingLoss:
			ascending := func(a, b model.Probability) int { return a.Rat().Cmp(b.Rat()) }
			flags.Var(listValue("list", &j.Loss, model.ParseProbability, ascending), name, "probabilities that a call is lost, such as 0.1, 10% or 1/10")
		case model.SettingRetry:
			switchFlag(cmd, &j.Retry, name, "call the same node again after no answer, in protocols that walk a list")
		case model.SettingCrashed:
			flags.Var(amountValue(&j.Crashed), name, "nodes that are dead from the start, such as 3 or 10%")
		case model.SettingFanout:
			flags.Var(countValue(&j.Fanout, 1, model.MaxFanout), name, "calls of each caller in a round of push, pull and push-pull (default 1)")
		case model.SettingUntil:
			flags.Var(amountValue(&j.Until), name, "end T once so many live nodes are informed, such as 90 or 99% (default all)")
		}
	}
}

// formulaFlags adds the flags for what the theorems leave free.
func formulaFlags(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(parsedValue("number", fmt.Sprint(analysis.DefaultEps), &j.Eps, parseFloat), "eps", "the theorems' constant ε")
	cmd.Flags().Var(parsedValue("number", fmt.Sprint(analysis.DefaultH), &j.H, parseFloat), "h", "the value of the theorems' slowly growing h(n)")
}

func curveFlag(j *document.Job, cmd *cobra.Command) {
	switchFlag(cmd, &j.Curve, "curve", "also give the expected number of informed nodes after each round")
}

func quantileFlag(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(listValue("list", &j.Quantiles, parseQuantile, cmp.Compare[float64]), "quantile",
		"say how many rounds are enough with these probabilities, such as 0.9999")
}

// given reports whether the user typed the setting's flag.
func given(cmd *cobra.Command, s model.Setting) bool {
	return cmd.Flags().Changed(string(s)) || s == model.SettingR && cmd.Flags().Changed("trials")
}

// using returns the protocols that have a use for the setting.
func using(protocols []model.Protocol, s model.Setting) []model.Protocol {
	return slices.DeleteFunc(slices.Clone(protocols), func(p model.Protocol) bool { return !p.Uses(s) })
}

// settle checks the flags of a job about one protocol against each other, and
// returns its cells.
func settle(j *document.Job, cmd *cobra.Command) ([]model.Params, error) {
	return settleFor(j, cmd, []model.Protocol{cmp.Or(j.Protocol, model.Reversing)}, j.Cells)
}

// settleFor is settle for the given protocols and way to list the cells.
func settleFor(j *document.Job, cmd *cobra.Command, protocols []model.Protocol, list func() []model.Params) ([]model.Params, error) {
	if len(j.N) == 0 {
		return nil, errors.New("--n is missing: give the number of nodes, as in --n 16")
	}
	for _, s := range model.Settings() {
		if given(cmd, s) && len(using(protocols, s)) == 0 {
			have := "has"
			if len(protocols) > 1 {
				have = "have"
			}
			return nil, fmt.Errorf("%s %s no use for --%s, which is for %s", document.InWords(protocols), have, s, document.InWords(using(model.Protocols(), s)))
		}
	}
	if len(using(protocols, model.SettingR)) == 0 {
		j.R = nil
	}
	if err := j.Validate(); err != nil {
		return nil, err
	}
	cells := list()
	for _, p := range cells {
		if err := p.Validate(); err != nil {
			return nil, blame(j, p, err)
		}
		if cmd.Flags().Lookup("eps") != nil {
			if err := j.FormulaArgs(p).Validate(); err != nil {
				return nil, err
			}
		}
	}
	return cells, nil
}

// blame names the flag behind a value of p that is out of range, where the user
// did not type that value.
func blame(j *document.Job, p model.Params, err error) error {
	switch {
	case p.R > model.MaxR:
		return fmt.Errorf("--r can be at most %d here, as reversing is set against hybrid with 2R trials: or else leave hybrid out of --protocol", model.MaxR/2)
	case p.Crashed >= p.N:
		return fmt.Errorf("--crashed %v: %w", j.Crashed, err)
	case p.Until > p.Live():
		return fmt.Errorf("--until %v: %w", j.Until, err)
	}
	return err
}
