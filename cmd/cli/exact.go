package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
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
  rumorcheck exact --n 1000 --protocol push --fanout 2 --loss 10% --quantile 0.9999
  rumorcheck exact --n 500 --protocol push-limited --r 10..14 --fanout 2,3,4 --loss 5%`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlag(&j, cmd, model.Protocols())
	settingFlags(&j, cmd, model.AnyTies, model.Settings()...)
	curveFlag(&j, cmd)
	coverageFlag(&j, cmd)
	quantileFlag(&j, cmd)
	nameFlag(cmd, &j.Arith, "arith", "arithmetic", "auto", "fraction", "float")
	nameFlag(cmd, &j.Method, "method", "method", "auto",
		"enumeration", "symmetric-enumeration", "reduced-enumeration", "slot-chain", "count-chain", "census-chain", "final-size")
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	out.logTailFlag(cmd)
	out.shardFlag(cmd)
	lim.flags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := settle(&j, cmd)
		if err != nil {
			return err
		}
		if j.Ties == model.AnyTies && len(j.Quantiles) > 0 {
			return errors.New("--quantile needs one distribution, but --ties any gives a range: choose a tie rule, or read the least P(T ≤ t)")
		}
		opts := analysis.Options{Arith: j.Arith, Method: j.Method, Curve: j.Curve, NeedsTime: j.NeedsTime() || out.logTail}
		opts.Coverage = j.Coverage || out.mayDrawCoverage(&j, cells) && coverageComesCheap(cells[0], opts)
		results := document.ExactReport{}
		tasks := make([]task, len(cells))
		for i, p := range cells {
			tasks[i], err = exactTask(p, opts, &lim, func(law *analysis.Result, incomplete string) (err error) {
				result := document.ExactResult{Params: p, Incomplete: incomplete}
				if incomplete == "" {
					result, err = j.NewExact(law)
				}
				results = append(results, result)
				return err
			})
			_, tooLarge := errors.AsType[*analysis.ReachError](err)
			if tooLarge && p.Ties != model.AnyTies { // which cannot be sampled
				return fmt.Errorf("%w; for larger n, use rumorcheck simulate", err)
			} else if err != nil {
				return err
			}
		}
		d, err := a.work(cmd, &lim, document.ShareOf(out.shard, tasks), &j, &results)
		if err != nil {
			return err
		}
		return a.deliver(d, &out)
	}
	return cmd
}

// coverageComesCheap reports whether the coverage is forecast to add little to the wait.
func coverageComesCheap(p model.Params, opts analysis.Options) bool {
	const spareSeconds = 20
	without, errWithout := analysis.EstimateExact(p, opts)
	opts.Coverage = true
	with, errWith := analysis.EstimateExact(p, opts)
	if errWithout != nil || errWith != nil {
		return false
	}
	added := with.Seconds - without.Seconds // a saving would come from giving up T
	return added >= 0 && added <= spareSeconds
}

// exactTask returns the task that solves p. It hands keep the law, or else why
// there is none.
func exactTask(p model.Params, opts analysis.Options, l *limits, keep func(law *analysis.Result, incomplete string) error) (task, error) {
	opts.Workers = l.cores()
	opts.MaxMemory = l.budget()
	cost, err := analysis.EstimateExact(p, opts)
	seconds := knownSeconds(p, cost, l.cores())
	return task{p.String(), seconds, cost.Bytes, func(ctx context.Context, bar *progress) error {
		opts.Progress = bar.setSteps
		law, err := analysis.Exact(ctx, p, opts)
		why := limitReached(ctx, err)
		if errors.Is(err, analysis.ErrMemory) {
			why = fmt.Sprintf("%v: %s would be needed", err, neededMemory(p, cost, opts.MaxMemory))
			why += symmetric.Hint(p.Protocol)
		}
		if err != nil && why == "" {
			return err
		}
		return keep(law, why)
	}}, err
}
