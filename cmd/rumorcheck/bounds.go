package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) boundsCommand() *cobra.Command {
	var (
		j   job
		out output
	)
	cmd := &cobra.Command{
		Use:   "bounds",
		Short: "Evaluate the formulas that the paper states or cites",
		Long: `Bounds evaluates every formula in the paper for n up to 2^63-1, and gives the R
that makes each upper bound least and the ratios between the upper bounds.`,
		Example: `  rumorcheck bounds --n 2^20 --r 1..4
  rumorcheck bounds --n 2^63-1 --eps 0.01 --h 0`,
	}
	j.sizeFlags(cmd, "", "1")
	j.formulaFlags(cmd)
	out.flags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := j.settle(cmd)
		if err != nil {
			return err
		}
		results := make(boundsReport, len(cells))
		for i, p := range cells {
			if results[i], err = boundsAt(j.formulaArgs(p)); err != nil {
				return err
			}
		}
		return a.deliver(newDocument("bounds", j, &results), &out)
	}
	return cmd
}

type boundsResult struct {
	N            int64         `json:"n"`
	R            int           `json:"r"`
	Formulas     []formula     `json:"formulas"`
	BestR        []bestR       `json:"best_r"`
	Improvements []improvement `json:"improvements"`
}

type bestR struct {
	Protocol model.Protocol `json:"protocol"`
	R        int            `json:"r"`
	Rounds   number         `json:"rounds"`
}

type improvement struct {
	Over  model.Protocol `json:"over"`
	Ratio number         `json:"ratio"`
	Limit number         `json:"limit"`
}

func boundsAt(args analysis.FormulaArgs) (result boundsResult, err error) {
	result.N, result.R = args.N, args.R
	if result.Formulas, err = formulasAt(args); err != nil {
		return result, err
	}
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		r, rounds, err := analysis.BestR(protocol, args)
		if err != nil {
			return result, err
		}
		result.BestR = append(result.BestR, bestR{protocol, r, floatNumber(rounds)})
	}
	gains, err := analysis.Improvements(args)
	for _, gain := range gains {
		result.Improvements = append(result.Improvements, improvement{gain.Over, floatNumber(gain.Ratio), floatNumber(gain.Limit)})
	}
	return result, err
}

type boundsReport []boundsResult

func (r *boundsReport) validate() error {
	for _, x := range *r {
		if slices.ContainsFunc(x.BestR, func(b bestR) bool { return b.Protocol == "" }) ||
			slices.ContainsFunc(x.Improvements, func(i improvement) bool { return i.Over == "" }) {
			return fmt.Errorf("the result for n=%d, R=%d has a best R or an improvement without a protocol", x.N, x.R)
		}
	}
	return nil
}

func (r *boundsReport) code() exitCode { return exitDone }

func (r *boundsReport) layOut(p *page.Page, j *job) {
	for _, x := range *r {
		t := p.Table(fmt.Sprintf("n=%d, R=%d", x.N, x.R), "<formula", "<kind", "value", "<expression", "<for", "<source")
		for _, f := range x.Formulas {
			t.Add(f.Name, f.role(), f.valueText(), f.Expression, f.Condition, f.Source)
		}
	}
	gains := p.Table("The upper bound of reversing, divided by that of another protocol", "n", "R", "<over", "ratio", "as n → ∞, ε → 0", "gain then")
	best := p.Table("The R that makes the upper bound least", "n", "<protocol", "R", "rounds")
	for _, x := range *r {
		for _, gain := range x.Improvements {
			gains.Add(x.N, x.R, gain.Over, gain.Ratio.fixed(3), gain.Limit.fixed(3), fmt.Sprintf("%.1f%%", 100*(1-gain.Limit.float())))
		}
		for _, b := range x.BestR {
			if x.R == (*r)[0].R { // it is the same for every R
				best.Add(x.N, b.Protocol, b.R, b.Rounds.fixed(3))
			}
		}
	}
	p.Paragraph(j.asymptoticNote())
}

func (r *boundsReport) records() *page.Table {
	t := &page.Table{Headings: []string{"n", "r", "name", "protocols", "kind", "quantity", "asymptotic", "value", "expression", "condition", "source"}}
	for _, x := range *r {
		for _, f := range x.Formulas {
			t.Add(x.N, x.R, f.Name, inWords(f.Protocols), f.Kind, f.Quantity, f.Asymptotic, f.Value, f.Expression, f.Condition, f.Source)
		}
		for _, b := range x.BestR {
			t.Add(x.N, x.R, "best-r", b.Protocol, "", "trials", true, b.R)
		}
		for _, gain := range x.Improvements {
			t.Add(x.N, x.R, "ratio", gain.Over, "", "ratio", true, gain.Ratio)
			t.Add(x.N, x.R, "ratio-limit", gain.Over, "", "ratio", true, gain.Limit)
		}
	}
	return t
}
