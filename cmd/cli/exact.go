package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) exactCommand() *cobra.Command {
	var (
		j   document.Job
		lim limits
		out output
	)
	cmd := &cobra.Command{
		Use:   "exact",
		Short: "Compute the exact distribution of the broadcast time",
		Long: `Exact computes the distribution of the broadcast time T, dropping no probability,
and prints it beside the asymptotic formulas. One n and R give the whole
distribution, and several give a compact table. With --ties any it gives the
least and the greatest values over all schedulers.`,
		Example: `  rumorcheck exact --n 16
  rumorcheck exact --n 4..16 --r 1..2 --format latex
  rumorcheck exact --n 128 --plot n128.svg
  rumorcheck exact --n 1024 --protocol push --self-calls=false`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlags(&j, cmd)
	formulaFlags(&j, cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.plotFlag(cmd)
	out.shardFlag(cmd)
	nameFlag(cmd, &j.Arith, "arith", "arithmetic", "auto", "fraction", "float")
	nameFlag(cmd, &j.Method, "method", "method", "auto", "enumeration", "reduced-enumeration", "slot-chain", "count-chain")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := settle(&j, cmd)
		if err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		opts := analysis.Options{Arith: j.Arith, Method: j.Method, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
		for _, p := range cells {
			err := analysis.CheckReach(p, opts)
			if _, ok := errors.AsType[*analysis.ReachError](err); ok {
				return fmt.Errorf("%w; for larger n, use rumorcheck simulate", err)
			} else if err != nil {
				return err
			}
		}
		results := document.ExactReport{}
		for _, p := range document.ShareOf(out.shard, cells) {
			bar.begin(p)
			result, err := exactAt(ctx, &j, p, opts)
			if err != nil {
				return err
			}
			results = append(results, result)
		}
		return a.deliver(conclude(ctx, bar, "exact", j, &results), &out)
	}
	return cmd
}

func exactAt(ctx context.Context, j *document.Job, p model.Params, opts analysis.Options) (document.ExactResult, error) {
	exact, err := analysis.Exact(ctx, p, opts)
	if why := limitReached(ctx, err); why != "" {
		return document.ExactResult{Params: p, Incomplete: why}, nil
	} else if err != nil {
		return document.ExactResult{}, err
	}
	return j.NewExact(exact)
}
