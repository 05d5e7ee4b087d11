package cli

import (
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

func (a *app) simulateCommand() *cobra.Command {
	var (
		j   document.Job
		lim limits
		out output
	)
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Sample the broadcast time, for n up to 2^32",
		Long: `Simulate plays seeded runs and prints their histogram and statistics beside the
formulas, and beside the exact distribution where that is cheap. Run i depends
only on the seed and i. On Ctrl-C it reports the runs that are finished.`,
		Example: `  rumorcheck simulate --n 64
  rumorcheck simulate --n 2^24 --r 2 --runs 100 --seed 7
  rumorcheck simulate --n 2^20 --runs 1e4 --shard 0/8 --output part-0.json`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlags(&j, cmd)
	formulaFlags(&j, cmd)
	samplingFlags(&j, cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.shardFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := settle(&j, cmd)
		if err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		options := func(p model.Params) analysis.SimulateOptions {
			opts := samplingOptions(&j, p, 1<<28, lim, bar)
			opts.Shard, opts.Shards = out.shard.Index, out.shard.Count
			return opts
		}
		for _, p := range cells {
			if err := analysis.CheckSimulate(p, options(p)); err != nil {
				return err
			}
		}
		results := make(document.SimulateReport, len(cells))
		for i, p := range cells {
			bar.begin(p)
			sample, err := analysis.Simulate(ctx, p, options(p))
			why := limitReached(ctx, err)
			if err == nil || why != "" {
				results[i], err = j.NewSimulate(sample, why, out.shard.Count == 0)
			}
			if err != nil {
				return err
			}
		}
		return a.deliver(conclude(ctx, bar, "simulate", j, &results), &out)
	}
	return cmd
}

func samplingFlags(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(countValue(&j.Runs, 1), "runs", "number of runs (default from 100000 for small n down to 8)")
	cmd.Flags().Uint64Var(&j.Seed, "seed", 1, "seed of the runs")
}

// samplingOptions plans runs with about so many nodes in all, unless the job
// says how many. The reference gets fewer, as it is slower.
func samplingOptions(j *document.Job, p model.Params, nodes int, lim limits, bar *progress) analysis.SimulateOptions {
	runs := j.Runs
	if runs == 0 {
		if !engine.Supports(p) {
			nodes /= 64
		}
		runs = min(max(nodes/p.N, 8), 100_000)
	}
	return analysis.SimulateOptions{Seed: j.Seed, Runs: runs, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
}
