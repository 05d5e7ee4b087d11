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
	cmd.Flags().VarP(trials, "r", "r", "numbers of trials R of each node, or in push-limited of its copies; -R works too")
	cmd.Flags().VarPF(trials, "trials", "R", "").Hidden = true
}

// protocolFlag adds --protocol. The help offers reversing, and the others that work.
func protocolFlag(j *document.Job, cmd *cobra.Command, working []model.Protocol) {
	j.Protocol = model.Reversing
	others := slices.DeleteFunc(slices.Clone(working), func(p model.Protocol) bool { return p == j.Protocol })
	nameFlag(cmd, oneProtocol{&j.Protocol}, "protocol", "protocol", append([]string{string(j.Protocol)}, names(others)...)...)
}

// oneProtocol reads a protocol's name, and says where a list of them belongs.
type oneProtocol struct{ *model.Protocol }

func (p oneProtocol) UnmarshalText(text []byte) error {
	err := p.Protocol.UnmarshalText(text)
	if err != nil && len(listFields(string(text))) > 1 {
		return errors.New("give one protocol here: for a list of them, use compare")
	}
	return err
}

// formulaFlags adds the flags for what the theorems leave free.
func formulaFlags(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(parsedValue("number", fmt.Sprint(analysis.DefaultEps), &j.Eps, parseFloat), "eps", "the theorems' constant ε")
	cmd.Flags().Var(parsedValue("number", fmt.Sprint(analysis.DefaultH), &j.H, parseFloat), "h", "the value of the theorems' slowly growing h(n)")
}

// spreadFlags add what can be given besides T on how the rumor spreads.
func spreadFlags(j *document.Job, cmd *cobra.Command) {
	switchFlag(cmd, &j.Curve, "curve", "also give the expected number of informed nodes after each round")
	switchFlag(cmd, &j.Coverage, "coverage", "also give the law of the number of nodes informed in the end")
}

func quantileFlag(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(listValue("list", &j.Quantiles, parseQuantile, cmp.Compare[float64]), "quantile",
		"say how many rounds are enough with these probabilities, such as 0.9999")
}

// validCells checks the flags of a job about one protocol against each other, and
// returns its cells.
func validCells(j *document.Job, cmd *cobra.Command) ([]model.Params, error) {
	return validCellsFor(j, cmd, []model.Protocol{cmp.Or(j.Protocol, model.Reversing)}, j.Cells)
}

// validCellsFor is validCells for the given protocols and way to list the cells.
func validCellsFor(j *document.Job, cmd *cobra.Command, protocols []model.Protocol, list func() []model.Params) ([]model.Params, error) {
	if err := checkGraphUse(j, cmd, protocols); err != nil {
		return nil, err
	}
	if len(j.N) == 0 {
		return nil, errors.New("--n is missing: give the number of nodes, as in --n 16")
	}
	if err := refuseUseless(cmd, protocols); err != nil {
		return nil, err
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
			return nil, withFlagName(j, p, err)
		}
		if cmd.Flags().Lookup("eps") != nil {
			if err := j.FormulaArgs(p).Validate(); err != nil {
				return nil, err
			}
		}
	}
	return cells, nil
}

// withFlagName names the flag behind a value of p that is out of range, where the user
// did not type that value.
func withFlagName(j *document.Job, p model.Params, err error) error {
	switch {
	case p.R > model.MaxR:
		return fmt.Errorf("--r can be at most %d here, as reversing is set against hybrid with 2R trials: "+
			"or else leave hybrid out of --protocol", model.MaxR/2)
	case p.Crashed >= p.N:
		return fmt.Errorf("--crashed %v: %w", j.Crashed, err)
	case p.Until > p.Live():
		return fmt.Errorf("--until %v: %w", j.Until, err)
	}
	return err
}
