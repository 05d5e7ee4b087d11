package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// The size of a sample of compare, unless the user gives the runs: see [sampling].
const (
	compareNodes     = 1 << 25
	compareBatchRuns = 2500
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
sampled elsewhere. A setting applies to the protocols that have a use for it.`,
		Example: `  rumorcheck compare --n 16,64,2^12,2^20
  rumorcheck compare --n 2^4..2^60 --r 1 --sampler counts --plot gain.svg
  rumorcheck compare --n 1e6 --protocol push,pull,push-pull --self-calls=false
  rumorcheck compare --n 4096 --protocol reversing,hybrid --loss 0,0.1,0.2`,
	}
	sizeFlags(&j, cmd, "16,64,2^12", "1..2")
	all := names(model.Protocols())
	cmd.Flags().Var(listValue("names", &j.Protocols, parseProtocol, nil), "protocol", "protocols, from "+strings.Join(all, ", ")+" (default the built-in ones)")
	complete(cmd, "protocol", all)
	settingFlags(&j, cmd, model.RandomTies, model.Settings()...)
	spreadFlags(&j, cmd)
	samplingFlags(&j, cmd)
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	lim.flags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := a.readGraph(&j, cmd); err != nil {
			return err
		}
		protocols := comparedProtocols(&j)
		contenders, err := validCellsFor(&j, cmd, protocols, j.Contenders)
		if err != nil {
			return err
		}
		if j.Ties == model.AnyTies {
			return errors.New("compare needs one mean for each protocol, but --ties any gives a range: choose a tie rule, or use exact")
		}
		plan := &sampling{job: &j, limits: &lim, nodes: compareNodes, batchRuns: compareBatchRuns, coverage: j.Coverage}
		results := make(document.CompareReport, len(contenders))
		tasks := make([]task, len(contenders))
		for i, p := range contenders {
			tasks[i], err = contenderTask(p, plan, &results[i])
			if err != nil {
				return adviseOnContenders(cmd, plan, err)
			}
		}
		a.notePartialSettings(cmd, protocols)
		a.suggestCounts(plan)
		d, err := a.work(cmd, &lim, tasks, &j, &results)
		if err != nil {
			return err
		}
		return a.deliver(d, &out)
	}
	return cmd
}

// comparedProtocols returns those that the job names, or else those that
// [analysis.Contenders] takes in their place.
func comparedProtocols(j *document.Job) []model.Protocol {
	if j.Protocols != nil {
		return j.Protocols
	}
	usual := analysis.Contenders(model.Params{Graph: j.Graph}, nil, []int{1})
	return slices.DeleteFunc(model.Protocols(), func(protocol model.Protocol) bool {
		return !slices.ContainsFunc(usual, func(p model.Params) bool { return p.Protocol == protocol })
	})
}

// contenderTask fills in the row of p: exactly if that is known to be cheap, and
// else from a sample.
func contenderTask(p model.Params, plan *sampling, row *document.CompareResult) (task, error) {
	j := plan.job
	if exact, cheap := cheapLaw(j, p); cheap {
		return exactTask(p, exact, plan.limits, func(law *analysis.Result, incomplete string) (err error) {
			*row, err = j.CompareExact(p, law, incomplete)
			return err
		})
	}
	return plan.task(p, func(sample *analysis.Sample, incomplete string) (err error) {
		*row, err = j.CompareSampled(p, sample, incomplete)
		return err
	})
}

// cheapLaw returns the options for the exact row of p, and whether that is known to be cheap.
func cheapLaw(j *document.Job, p model.Params) (opts analysis.Options, cheap bool) {
	opts = analysis.Options{Arith: analysis.Float, Curve: j.Curve, Coverage: j.Coverage, NeedsTime: true}
	return opts, document.LawIsCheap(p, opts)
}

// notePartialSettings names the typed settings that only some of the protocols use.
func (a *app) notePartialSettings(cmd *cobra.Command, protocols []model.Protocol) {
	for _, s := range model.Settings() {
		if s == model.SettingR || s == model.SettingGraph || !given(cmd, s) {
			continue
		}
		users := using(protocols, s)
		if len(users) < len(protocols) {
			a.note("--%s applies only to %s", s, document.InWords(users))
		}
	}
}

func parseProtocol(text string) (p model.Protocol, err error) {
	err = p.UnmarshalText([]byte(text))
	return p, err
}
