package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) limitCommand() *cobra.Command {
	var (
		j   document.Job
		out output
	)
	cmd := &cobra.Command{
		Use:   "limit",
		Short: "Approximate the distribution at once, for n up to 2^63-1",
		Long: `Limit gives the law that the broadcast time T approaches as n grows. It is an
approximation, and the better the larger n is. The command warns where its
measured error is above 1%.`,
		Example: `  rumorcheck limit --n 2^60 --r 1..8
  rumorcheck limit --n 1e9 --protocol push --quantile 0.9999 --plot push.svg`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlag(&j, cmd, []model.Protocol{model.Hybrid, model.Push, model.Quasirandom})
	settingFlags(&j, cmd, model.BackwardFirst, model.SettingDelay, model.SettingTies, model.SettingSelfCalls)
	quantileFlag(&j, cmd)
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	out.logTailFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		results := make(document.LimitReport, len(cells))
		roughN := 0
		for i, p := range cells {
			if results[i], err = j.NewLimit(p); err != nil {
				return err
			}
			if results[i].Rough {
				roughN = max(roughN, p.N)
			}
		}
		err = a.deliver(document.New("limit", j, &results), &out)
		if roughN > 0 {
			a.note("the limit law is rough up to %s: a probability may be off by more than 0.01, so prefer exact or simulate there",
				asTyped(cmd, fmt.Sprint("n=", roughN)))
		}
		return err
	}
	return cmd
}
