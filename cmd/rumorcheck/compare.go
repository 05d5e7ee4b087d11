package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) compareCommand() *cobra.Command {
	var (
		j   job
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
	j.sizeFlags(cmd, "16,64,2^12", "1..2")
	j.formulaFlags(cmd)
	j.samplingFlags(cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.plotFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if _, err := j.settle(cmd); err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		exact := analysis.Options{Arith: analysis.Float, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
		sampling := func(p model.Params) analysis.SimulateOptions { return j.samplingOptions(p, 1<<25, lim, bar) }
		contenders := j.contenders()
		for _, p := range contenders {
			if !analysis.Cheap(p, exact) {
				if err := analysis.CheckSimulate(p, sampling(p)); err != nil {
					return err
				}
			}
		}
		results := make(compareReport, len(contenders))
		for i, p := range contenders {
			bar.begin(p)
			x := &results[i]
			var err error
			if x.Params = p; analysis.Cheap(p, exact) {
				err = x.solve(ctx, exact)
			} else {
				err = x.sample(ctx, sampling(p))
			}
			if x.Incomplete = limitReached(ctx, err); err != nil && x.Incomplete == "" {
				return err
			}
			if x.Formulas, err = j.formulasFor(p); err != nil {
				return err
			}
		}
		return a.deliver(conclude(ctx, bar, "compare", j, &results), &out)
	}
	return cmd
}

// contenders returns what to compare, by n.
func (j *job) contenders() (all []model.Params) {
	hybridTrials := slices.Clone(j.R)
	for _, r := range j.R {
		hybridTrials = append(hybridTrials, 2*r)
	}
	slices.Sort(hybridTrials)
	hybridTrials = slices.Compact(hybridTrials)
	for _, n := range j.N {
		for _, r := range j.R {
			all = append(all, model.Params{Protocol: model.Reversing, N: n, R: r})
		}
		for _, r := range hybridTrials {
			all = append(all, model.Params{Protocol: model.Hybrid, N: n, R: r})
		}
		for _, protocol := range []model.Protocol{model.Quasirandom, model.Push, model.Pull, model.PushPull, model.Doubling} {
			all = append(all, model.Params{Protocol: protocol, N: n})
		}
	}
	return all
}

// A compareResult holds the means of one protocol.
type compareResult struct {
	model.Params
	Incomplete string `json:"incomplete,omitzero"`
	// Source is "exact" or "sampled".
	Source   string    `json:"source"`
	Runs     int       `json:"runs,omitzero"`
	Mean     number    `json:"mean"`
	Interval *interval `json:"interval,omitempty"`
	Calls    number    `json:"mean_calls"`
	Picks    number    `json:"mean_picks"`
	Formulas []formula `json:"formulas"`
}

func (x *compareResult) solve(ctx context.Context, opts analysis.Options) error {
	x.Source = "exact"
	exact, err := analysis.Exact(ctx, x.Params, opts)
	if err == nil {
		x.Mean, x.Calls, x.Picks = numberOf(exact.Distribution.Mean()), numberOf(exact.Calls), numberOf(exact.Picks)
	}
	return err
}

func (x *compareResult) sample(ctx context.Context, opts analysis.SimulateOptions) error {
	x.Source = "sampled"
	s, err := analysis.Simulate(ctx, x.Params, opts)
	if s != nil {
		x.Runs, x.Interval = s.Runs, intervalOf(s)
		x.Mean, x.Calls, x.Picks = floatNumber(s.Mean()), floatNumber(s.MeanCalls()), floatNumber(s.MeanPicks())
	}
	return err
}
