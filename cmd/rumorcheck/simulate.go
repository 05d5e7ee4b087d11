package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

func (a *app) simulateCommand() *cobra.Command {
	var (
		j   job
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
	j.sizeFlags(cmd, "", "1")
	j.protocolFlags(cmd)
	j.formulaFlags(cmd)
	j.samplingFlags(cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.shardFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := j.settle(cmd)
		if err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		options := func(p model.Params) analysis.SimulateOptions {
			opts := j.samplingOptions(p, 1<<28, lim, bar)
			opts.Shard, opts.Shards = out.shard.Index, out.shard.Count
			return opts
		}
		for _, p := range cells {
			if err := analysis.CheckSimulate(p, options(p)); err != nil {
				return err
			}
		}
		results := make(simulateReport, len(cells))
		for i, p := range cells {
			bar.begin(p)
			sample, err := analysis.Simulate(ctx, p, options(p))
			why := limitReached(ctx, err)
			if err == nil || why != "" {
				results[i], err = j.summarise(sample, why, out.shard.Count == 0)
			}
			if err != nil {
				return err
			}
		}
		return a.deliver(conclude(ctx, bar, "simulate", j, &results), &out)
	}
	return cmd
}

func (j *job) samplingFlags(cmd *cobra.Command) {
	cmd.Flags().Var(countValue(&j.Runs, 1), "runs", "number of runs (default from 100000 for small n down to 8)")
	cmd.Flags().Uint64Var(&j.Seed, "seed", 1, "seed of the runs")
}

// samplingOptions plans runs with about so many nodes in all, unless the job
// says how many. The reference gets fewer, as it is slower.
func (j *job) samplingOptions(p model.Params, nodes int, lim limits, bar *progress) analysis.SimulateOptions {
	runs := j.Runs
	if runs == 0 {
		if !engine.Supports(p) {
			nodes /= 64
		}
		runs = min(max(nodes/p.N, 8), 100_000)
	}
	return analysis.SimulateOptions{Seed: j.Seed, Runs: runs, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
}

// confidence is the level of every interval.
const confidence = 0.95

// A simulateResult is a sample with what follows from it.
type simulateResult struct {
	Protocol model.Protocol `json:"protocol"`
	N        int            `json:"n"`
	R        int            `json:"r"`
	analysis.Sample
	// Incomplete says why runs are missing, other than for being in other shards.
	Incomplete string `json:"incomplete,omitzero"`

	Mean         number     `json:"mean"`
	Interval     *interval  `json:"interval,omitempty"`
	StdDev       number     `json:"std_dev,omitzero"`
	Quantiles    []quantile `json:"quantiles,omitzero"`
	MeanCalls    number     `json:"mean_calls,omitzero"`
	MeanPicks    number     `json:"mean_picks,omitzero"`
	MeanMessages number     `json:"mean_messages,omitzero"`
	Exact        *fit       `json:"exact,omitempty"`
	Formulas     []formula  `json:"formulas,omitzero"`
}

// An interval is a confidence interval for the mean.
type interval struct {
	Level float64 `json:"level"`
	Low   number  `json:"low"`
	High  number  `json:"high"`
}

func intervalOf(s *analysis.Sample) *interval {
	low, high, ok := s.ConfidenceInterval(confidence)
	if !ok {
		return nil
	}
	return &interval{confidence, floatNumber(low), floatNumber(high)}
}

// margin returns half the interval's width.
func (i *interval) margin() number {
	if i == nil {
		return ""
	}
	return floatNumber((i.High.float() - i.Low.float()) / 2)
}

// A fit sets a sample beside the exact distribution.
type fit struct {
	Mean number `json:"mean"`
	// P holds the probabilities of the histogram's rounds.
	P map[int]number `json:"p"`
	// ChiSquare is nil if there are too few runs.
	ChiSquare *analysis.Fit `json:"chi_square,omitempty"`
}

// summarise works out the figures of a sample. Only a whole one is worth the
// exact distribution.
func (j *job) summarise(s *analysis.Sample, incomplete string, whole bool) (x simulateResult, err error) {
	p := s.Params
	x = simulateResult{Protocol: p.Protocol, N: p.N, R: p.R, Sample: *s, Incomplete: incomplete}
	if s.Runs == 0 {
		return x, nil
	}
	x.Mean, x.Interval, x.StdDev, x.Quantiles = floatNumber(s.Mean()), intervalOf(s), floatNumber(s.StdDev()), quantilesOf(s.Quantile)
	x.MeanCalls, x.MeanPicks = floatNumber(s.MeanCalls()), floatNumber(s.MeanPicks())
	if messages, ok := s.MeanMessages(); ok {
		x.MeanMessages = floatNumber(messages)
	}
	// A quantile that no run lies beyond is only the largest time seen.
	x.Quantiles = slices.DeleteFunc(x.Quantiles, func(q quantile) bool { return math.Round(1/(1-q.Q)) > float64(s.Runs) })
	if x.Formulas, err = j.formulasFor(p); err != nil {
		return x, err
	}
	for i, f := range x.Formulas {
		if f.Quantity == analysis.Rounds {
			x.Formulas[i].Within = floatNumber(float64(runsUpTo(s, f.lastRound())) / float64(s.Runs))
		}
	}
	if opts := (analysis.Options{Arith: analysis.Float}); whole && analysis.Cheap(p, opts) {
		x.Exact, err = fitOf(s, opts)
	}
	return x, err
}

func runsUpTo(s *analysis.Sample, round int) (runs int) {
	for _, bin := range s.Histogram {
		if bin.T <= round {
			runs += bin.Count
		}
	}
	return runs
}

func fitOf(s *analysis.Sample, opts analysis.Options) (*fit, error) {
	exact, err := analysis.Exact(context.Background(), s.Params, opts) // it is cheap, and due even after Ctrl-C
	if err != nil || exact.Distribution == nil {
		return nil, err
	}
	d := exact.Distribution
	f := &fit{Mean: numberOf(d.Mean()), P: map[int]number{}}
	for _, bin := range s.Histogram {
		f.P[bin.T] = numberOf(d.PMF(bin.T))
	}
	test, err := s.ChiSquare(d)
	if errors.Is(err, analysis.ErrTooFewRuns) {
		return f, nil
	}
	f.ChiSquare = &test
	return f, err
}
