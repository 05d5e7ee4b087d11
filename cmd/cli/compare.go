package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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
	curveFlag(&j, cmd)
	samplingFlags(&j, cmd)
	formulaFlags(&j, cmd)
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	lim.flags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		protocols := j.Protocols
		if protocols == nil {
			protocols = slices.DeleteFunc(model.Protocols(), func(p model.Protocol) bool { return !p.BuiltIn() })
		}
		contenders, err := settleFor(&j, cmd, protocols, j.Contenders)
		if err != nil {
			return err
		}
		if j.Ties == model.AnyTies {
			return errors.New("compare needs one mean for each protocol, but --ties any gives a range: choose a tie rule, or use exact")
		}
		exact := analysis.Options{Arith: analysis.Float, Curve: j.Curve}
		plan := &sampling{job: &j, limits: &lim, nodes: 1 << 25, batchRuns: 2500}
		results, tasks := make(document.CompareReport, len(contenders)), make([]task, len(contenders))
		for i, p := range contenders {
			if p.Protocol.BuiltIn() && analysis.Cheap(p, exact) { // a user's protocol may have any number of states
				tasks[i], err = exactTask(p, exact, &lim, func(law *analysis.Result, incomplete string) (err error) {
					results[i], err = j.CompareExact(p, law, incomplete)
					return err
				})
			} else {
				tasks[i], err = plan.task(p, func(sample *analysis.Sample, incomplete string) (err error) {
					results[i], err = j.CompareSampled(p, sample, incomplete)
					return err
				})
			}
			if err != nil && len(protocols) > 1 {
				return fmt.Errorf("%w; or leave %s out of --protocol", err, p.Protocol)
			} else if err != nil {
				return err
			}
		}
		for _, s := range model.Settings() {
			if users := using(protocols, s); given(cmd, s) && len(users) < len(protocols) && s != model.SettingR {
				a.note("--%s applies only to %s", s, document.InWords(users))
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

func parseProtocol(text string) (p model.Protocol, err error) {
	err = p.UnmarshalText([]byte(text))
	return p, err
}
