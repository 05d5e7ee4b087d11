package cli

import (
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) simulateCommand() *cobra.Command {
	var (
		j   document.Job
		lim limits
		out output
	)
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Sample the broadcast time, for n up to 2^62",
		Long: `Simulate plays seeded runs and prints their histogram and statistics beside the
formulas, the limit law, and the exact distribution where that is cheap. Run i
depends only on the sampler, the seed and i. On Ctrl-C it reports the runs that
are finished.`,
		Example: `  rumorcheck simulate --n 64
  rumorcheck simulate --n 2^60 --r 2 --runs 1e4 --seed 7
  rumorcheck simulate --n 4096 --loss 10% --retry --curve --plot growth.svg
  rumorcheck simulate --n 9000 --graph regular:8 --protocol flood --loss 10%
  rumorcheck simulate --n 2^20 --runs 1e4 --shard 0/8 --output part-0.json`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlag(&j, cmd, model.Protocols())
	settingFlags(&j, cmd, model.RandomTies, model.Settings()...)
	spreadFlags(&j, cmd)
	quantileFlag(&j, cmd)
	samplingFlags(&j, cmd)
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	out.logTailFlag(cmd)
	out.shardFlag(cmd)
	lim.flags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := a.readGraph(&j, cmd); err != nil {
			return err
		}
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		plan := &sampling{job: &j, limits: &lim, shard: out.shard, nodes: 1 << 28, batchRuns: 10_000}
		plan.coverage = j.Coverage || out.mayDrawCoverage(&j, cells)
		results := make(document.SimulateReport, len(cells))
		tasks := make([]task, len(cells))
		for i, p := range cells {
			tasks[i], err = plan.task(p, func(sample *analysis.Sample, incomplete string) (err error) {
				results[i], err = j.NewSimulate(sample, incomplete, out.shard.Count == 0)
				return err
			})
			if err != nil {
				return withLargestN(err, &j, cells, plan.check)
			}
		}
		a.suggestCounts(plan)
		d, err := a.work(cmd, &lim, tasks, &j, &results)
		if err != nil {
			return err
		}
		return a.deliver(d, &out)
	}
	return cmd
}
