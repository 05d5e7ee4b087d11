package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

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
	spreadFlags(&j, cmd)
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
		if err := a.readGraph(&j, cmd); err != nil {
			return err
		}
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		if j.Ties == model.AnyTies && len(j.Quantiles) > 0 {
			return errors.New("--quantile needs one distribution, but --ties any gives a range: choose a tie rule, or read the least P(T ≤ t)")
		}
		opts := analysis.Options{Arith: j.Arith, Method: j.Method, Curve: j.Curve, NeedsTime: j.NeedsTime() || out.logTail}
		opts.Coverage = j.Coverage || out.mayDrawCoverage(&j, cells) && coverageIsCheap(cells[0], opts)
		if err := checkReach(&j, cells, opts); err != nil {
			return err
		}
		rows := document.ShareOf(out.shard, cells)
		results := make(document.ExactReport, len(rows))
		tasks, err := a.exactTasks(&j, rows, opts, &lim, results)
		if err != nil {
			return err
		}
		d, err := a.work(cmd, &lim, tasks, &j, &results)
		if err != nil {
			return err
		}
		if !results.LacksResults() { // readers of format 3 refuse it otherwise, and the rows give the cause
			d.Stopped = ""
		}
		return a.deliver(d, &out)
	}
	return cmd
}

// exactTasks returns the tasks that fill in a result for each cell. All final sizes come
// first, so that a limit which cuts T short leaves every row with its other figures.
func (a *app) exactTasks(
	j *document.Job, cells []model.Params, opts analysis.Options, l *limits, results document.ExactReport,
) ([]task, error) {
	var finalSizes, laws []task
	slowTime := false
	for i, p := range cells {
		keep := keepExact(j, p, &results[i])
		chosen, err := exactTask(p, opts, l, keep)
		if err != nil {
			return nil, err
		}
		if givesUpTime(p, opts) {
			finalSizes = append(finalSizes, chosen)
			continue
		}
		laws = append(laws, chosen)
		if fallback, ok := fallbackFor(p, opts); ok {
			t, err := exactTask(p, fallback, l, keep)
			if err != nil {
				return nil, err
			}
			finalSizes = append(finalSizes, t)
			slowTime = slowTime || !analysis.Cheap(p, opts)
		}
	}
	if slowTime {
		a.note("T may take long: Ctrl-C then prints the other figures, and --method final-size computes only those")
	}
	return slices.Concat(finalSizes, laws), nil
}

// givesUpTime reports whether the options stand for the final-size method.
func givesUpTime(p model.Params, opts analysis.Options) bool {
	method, _ := analysis.ChooseMethod(p, opts)
	return method == analysis.FinalSize
}

// fallbackFor returns the options for the final size of p, if that can stand in for
// what the default method computes, and is not the longer wait of the two.
func fallbackFor(p model.Params, opts analysis.Options) (fallback analysis.Options, ok bool) {
	fallback = opts
	fallback.Method = analysis.FinalSize
	fallback.Arith = cmp.Or(opts.Arith, analysis.Float)
	if opts.Method != analysis.AutoMethod || analysis.CheckReach(p, fallback) != nil {
		return fallback, false
	}
	return fallback, analysis.Cheap(p, fallback) || !analysis.Cheap(p, opts)
}

// keepExact returns what puts a law into its row. If the law is incomplete, a final
// size that is already there stays.
func keepExact(j *document.Job, p model.Params, row *document.ExactResult) func(*analysis.Result, string) error {
	return func(law *analysis.Result, incomplete string) (err error) {
		switch {
		case incomplete == "":
			*row, err = j.NewExact(law)
		case row.Untimed:
			row.TimeIncomplete = incomplete
		default:
			*row = document.ExactResult{Params: p, Incomplete: incomplete}
		}
		return err
	}
}

// coverageIsCheap reports whether the coverage adds little work.
func coverageIsCheap(p model.Params, opts analysis.Options) bool {
	const mostAddedWork = 20e9
	without, errWithout := analysis.EstimateExact(p, opts)
	opts.Coverage = true
	with, errWith := analysis.EstimateExact(p, opts)
	if errWithout != nil || errWith != nil {
		return false
	}
	added := with.Work - without.Work // a saving would come from giving up T
	return added >= 0 && added <= mostAddedWork
}

// exactTask returns the task that solves p. It hands keep the law, or else why
// there is none.
func exactTask(p model.Params, opts analysis.Options, l *limits, keep func(law *analysis.Result, incomplete string) error) (task, error) {
	opts.Workers = l.cores()
	opts.MaxMemory = l.budget()
	cost, err := analysis.EstimateExact(p, opts)
	do := func(ctx context.Context, bar *progress) error {
		opts.Progress = bar.setSteps
		law, err := analysis.Exact(ctx, p, opts)
		if err == nil {
			return keep(law, "")
		}
		why := stopped(ctx)
		if why != "" && errors.Is(err, ctx.Err()) { // the error may begin with what slowed the method down
			why = strings.Replace(err.Error(), ctx.Err().Error(), why, 1)
		}
		if errors.Is(err, analysis.ErrMemory) {
			why = fmt.Sprintf("%v: %s would be needed", err, neededMemory(p, cost, opts.MaxMemory))
			if p.Graph == "" {
				why += symmetric.Hint(p.Protocol)
			}
		}
		if why == "" {
			return err
		}
		return keep(law, why)
	}
	return task{name: p.String(), bytes: cost.Bytes, guessed: !hasForecast(p), do: do}, err
}
