package cli

import (
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

func (a *app) boundsCommand() *cobra.Command {
	var (
		j   document.Job
		out output
	)
	cmd := &cobra.Command{
		Use:   "bounds",
		Short: "Evaluate the tight formulas, and those that the paper states or cites",
		Long: `Bounds evaluates the tight formulas and those in the paper for n up to 2^63-1. It
gives the R that makes each upper bound least, and the ratios of those bounds.
Beside them stand the limit law, and the R from which more trials stop helping.`,
		Example: `  rumorcheck bounds --n 2^20 --r 1..4
  rumorcheck bounds --n 2^63-1 --eps 0.01 --h 0`,
	}
	sizeFlags(&j, cmd, "", "1")
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		results := make(document.BoundsReport, len(cells))
		for i, p := range cells {
			if results[i], err = j.NewBounds(p); err != nil {
				return err
			}
		}
		return a.deliver(document.New("bounds", j, &results), &out)
	}
	return cmd
}
