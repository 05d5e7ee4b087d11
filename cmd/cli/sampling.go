package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// A sampling plans the samples of simulate and compare.
type sampling struct {
	job    *document.Job
	limits *limits
	shard  document.Shard
	// nodes is about how many the engine plays for one sample, and batchRuns the
	// runs of counts at R=1, unless the job gives the number of runs.
	nodes, batchRuns int
	// coverage says that the job or its picture needs one.
	coverage bool
	// byChoice is the work of the samples that counts could play but is not
	// chosen for, and byCounts what it would take for them.
	byChoice, byCounts float64
	// countsRefuses says that the job has a sample which counts cannot play.
	countsRefuses bool
}

func samplingFlags(j *document.Job, cmd *cobra.Command) {
	cmd.Flags().Var(countValue(&j.Runs, 1, analysis.MaxRuns), "runs", "number of runs (default from 100000 for small n down to 8)")
	seedFlag(cmd, &j.Seed, "seed of the runs")
	nameFlag(cmd, &j.Sampler, "sampler", "what plays the runs", "auto", "engine", "counts", "reference")
}

// runs depends on the job and p alone, as the sample of a seed does.
func (s *sampling) runs(p model.Params) int {
	sampler := s.job.Sampler.Recorded(p)
	if sampler == analysis.AutoSampler {
		sampler = analysis.ChooseSampler(p)
	}
	switch {
	case s.job.Runs > 0:
		return s.job.Runs
	case sampler == analysis.EngineSampler:
		return usualRuns(s.nodes / p.N)
	case sampler == analysis.ReferenceSampler:
		return usualRuns(s.nodes / referenceSlowness / p.N)
	case p.Protocol.IsMachine():
		return machineRuns(s.batchRuns, p)
	case p.R <= 1:
		return s.batchRuns
	case p.R <= 4:
		return s.batchRuns / 5
	}
	return s.batchRuns / 25
}

// machineRuns goes by the rounds in which a node makes R calls. They count for little
// until they outnumber those in which the rumor spreads.
func machineRuns(batchRuns int, p model.Params) int {
	const fewRounds = 100
	rounds := max(p.R/p.CallsPerRound(), fewRounds)
	return usualRuns(batchRuns * fewRounds / rounds)
}

// referenceSlowness is the factor by which the reference gets fewer runs than the engine.
// It decides a seed's default sample, so it does not follow their speeds.
const referenceSlowness = 64

// usualRuns keeps a number of runs that goes by n from being useless or needless.
func usualRuns(runs int) int { return min(max(runs, 8), 100_000) }

func (s *sampling) options(p model.Params) analysis.SimulateOptions {
	return analysis.SimulateOptions{
		Seed: s.job.Seed, Runs: s.runs(p), Sampler: s.job.Sampler, Curve: s.job.Curve, Coverage: s.coverage,
		Shard: s.shard.Index, Shards: s.shard.Count, Workers: s.limits.cores(), MaxMemory: s.limits.budget(),
	}
}

// check returns why p cannot be sampled, or nil.
func (s *sampling) check(p model.Params) error { return analysis.CheckSimulate(p, s.options(p)) }

// task returns the task that samples p. It hands keep the sample, and why that
// is incomplete if it is.
func (s *sampling) task(p model.Params, keep func(sample *analysis.Sample, incomplete string) error) (task, error) {
	opts := s.options(p)
	cost, err := analysis.EstimateSimulate(p, opts)
	if err != nil {
		return task{}, err
	}
	span := opts.Span()
	runs := span.To - span.From
	room := int(opts.MaxMemory / max(cost.Bytes, 1))
	workers := max(min(opts.Workers, runs, room), 1)
	if opts.Sampler == analysis.AutoSampler && analysis.ChooseSampler(p) != analysis.CountsSampler {
		counts := opts
		counts.Sampler = analysis.CountsSampler
		if other, err := analysis.EstimateSimulate(p, counts); err == nil {
			s.byChoice += cost.Work
			s.byCounts += other.Work
		} else {
			s.countsRefuses = true
		}
	}
	do := func(ctx context.Context, bar *progress) error {
		opts.Progress = bar.setSteps
		sample, err := analysis.Simulate(ctx, p, opts)
		if err == nil {
			return keep(sample, "")
		}
		if why := stopped(ctx); why != "" {
			return keep(sample, why)
		}
		return err
	}
	return task{name: p.String(), bytes: cost.Bytes * int64(workers), runsPerWorker: runs / workers, do: do}, nil
}

// suggestCounts says so if counts would take the job and save much work.
func (a *app) suggestCounts(s *sampling) {
	const muchWork = 20e9
	if !s.countsRefuses && s.byChoice > muchWork && s.byChoice > 3*s.byCounts {
		a.note("--sampler counts would be faster, for other runs from the same law")
	}
}
