package cli

import (
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) compareCommand() *cobra.Command {
	var (
		j   document.Job
		lim limits
		out output
	)
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Show what reversing gains, at equal randomness and at equal messages",
		Long: `Compare puts the protocols side by side, with their rounds, messages and random
picks. Reversing with R trials has the randomness of hybrid with R trials, and
the messages of hybrid with 2R. Values are exact where that is cheap, and
sampled elsewhere.`,
		Example: `  rumorcheck compare --n 16,64,2^12,2^20
  rumorcheck compare --n 2^4..2^20 --r 1 --plot gain.svg`,
	}
	sizeFlags(&j, cmd, "16,64,2^12", "1..2")
	formulaFlags(&j, cmd)
	samplingFlags(&j, cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.plotFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if _, err := settle(&j, cmd); err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		exact := analysis.Options{Arith: analysis.Float, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
		sampling := func(p model.Params) analysis.SimulateOptions { return samplingOptions(&j, p, 1<<25, lim, bar) }
		contenders := j.Contenders()
		for _, p := range contenders {
			if !analysis.Cheap(p, exact) {
				if err := analysis.CheckSimulate(p, sampling(p)); err != nil {
					return err
				}
			}
		}
		results := make(document.CompareReport, len(contenders))
		for i, p := range contenders {
			bar.begin(p)
			var (
				law    *analysis.Result
				sample *analysis.Sample
				err    error
			)
			cheap := analysis.Cheap(p, exact)
			if cheap {
				law, err = analysis.Exact(ctx, p, exact)
			} else {
				sample, err = analysis.Simulate(ctx, p, sampling(p))
			}
			why := limitReached(ctx, err)
			if err != nil && why == "" {
				return err
			}
			if cheap {
				results[i], err = j.CompareExact(p, law, why)
			} else {
				results[i], err = j.CompareSampled(p, sample, why)
			}
			if err != nil {
				return err
			}
		}
		return a.deliver(conclude(ctx, bar, "compare", j, &results), &out)
	}
	return cmd
}
