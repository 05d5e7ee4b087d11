package analysis

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// MaxRuns is the most runs that a simulation takes.
const MaxRuns = 1 << 48

// SimulateOptions say which runs [Simulate] plays, and with what means. Only
// Runs is required.
type SimulateOptions struct {
	Seed uint64
	// Runs is the number of runs of the whole simulation, over all shards.
	Runs int
	// Sampler plays the runs, and is refused if it does not take the parameters.
	Sampler Sampler
	// Curve asks for [Sample.Curve]. It changes nothing else in the sample.
	Curve bool
	// Shard, from 0 to Shards−1, selects one of so many consecutive parts of the
	// runs. If both are 0, all runs are played.
	Shard, Shards int
	// Workers is the most runs to play at once, or 0 for one on each core. It
	// never changes the result.
	Workers int
	// MaxMemory is the most bytes that the workers may take together, or 0 for
	// no limit. Only as many work as fit.
	MaxMemory int64
	// Progress, unless nil, is told how many runs of the shard are finished: at
	// the start, ten times a second, and at the end. It is called on the
	// goroutine that called Simulate.
	Progress func(done, total int)
}

func (o SimulateOptions) validate() error {
	switch {
	case o.Runs < 1 || o.Runs > MaxRuns:
		return fmt.Errorf("the number of runs is %d, but must be from 1 to %d", o.Runs, MaxRuns)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 0 || o.Shard >= o.Shards):
		return fmt.Errorf("there is no shard %d of %d: shards are numbered from 0", o.Shard, o.Shards)
	case o.Shards > o.Runs:
		return fmt.Errorf("there are %d shards, but only %d runs", o.Shards, o.Runs)
	}
	return cmp.Or(o.Sampler.validate(), Options{Workers: o.Workers, MaxMemory: o.MaxMemory}.validate())
}

// Span returns the runs of the shard, for valid options. Shards differ in size by at most one run.
func (o SimulateOptions) Span() Span {
	if o.Shards == 0 {
		return Span{0, o.Runs}
	}
	end := func(shard int) int { return o.Runs/o.Shards*shard + min(shard, o.Runs%o.Shards) }
	return Span{end(o.Shard), end(o.Shard + 1)}
}

// A SizeError says that n is too large for [Simulate].
type SizeError struct {
	Params  model.Params
	Sampler Sampler
	// MaxN is the largest n that works with all else unchanged, or 0 if none does.
	MaxN int
	// Memory is the bytes that one run needs, if more memory is all it takes. It
	// is 0 if n is past the sampler's limit.
	Memory int64
}

func (e *SizeError) Error() string {
	cause := fmt.Sprintf("%v is too large for the %s", e.Params, e.Sampler.noun())
	if e.Memory > 0 {
		cause = fmt.Sprintf("%v needs %s on the %s, which is over the memory budget", e.Params, roundUpBytes(e.Memory), e.Sampler.noun())
	}
	advice := fmt.Sprintf("the largest n that works is %d", e.MaxN)
	if e.MaxN == 0 {
		advice = "no n fits in the budget"
	}
	if counts, err := CountsSampler.resolve(e.Params); e.Sampler != CountsSampler && err == nil && e.Params.N <= counts.MaxN {
		advice += "; the sampler counts needs next to no memory, at any n"
	}
	return cause + ": " + advice
}

func roundUpBytes(bytes int64) string {
	if bytes < 10<<20 {
		return fmt.Sprintf("%d KiB", (bytes-1)>>10+1)
	}
	return fmt.Sprintf("%d MiB", (bytes-1)>>20+1)
}

// CheckSimulate says at once whether [Simulate] takes on the request. It returns
// a [*SizeError] if n is past the sampler's limit or one run does not fit in
// opts.MaxMemory, and another error if p or opts is not valid.
func CheckSimulate(p model.Params, opts SimulateOptions) error {
	_, err := planSimulation(p, opts)
	return err
}

// EstimateSimulate returns roughly what [Simulate] would take: the time for all
// runs of the shard, and the memory of one worker. Its errors are those of
// [CheckSimulate].
func EstimateSimulate(p model.Params, opts SimulateOptions) (model.Cost, error) {
	sampler, err := planSimulation(p, opts)
	if err != nil {
		return model.Cost{}, err
	}
	cost, runs := sampler.Cost(p), opts.Span()
	cost.Seconds *= float64(runs.To - runs.From)
	return cost, nil
}

func planSimulation(p model.Params, opts SimulateOptions) (*sampling.Sampler, error) {
	if err := cmp.Or(p.Validate(), opts.validate()); err != nil {
		return nil, err
	}
	sampler, err := opts.Sampler.resolve(p)
	if err != nil {
		return nil, err
	}
	tooLarge := func(n int) bool {
		q := p
		q.N, q.Crashed, q.Until = n, min(p.Crashed, n-1), 0
		return n > sampler.MaxN || opts.MaxMemory > 0 && sampler.Cost(q).Bytes > opts.MaxMemory
	}
	if !tooLarge(p.N) {
		return sampler, nil
	}
	size := &SizeError{Params: p, Sampler: Sampler(sampler.Name), MaxN: sort.Search(sampler.MaxN, func(n int) bool { return tooLarge(n + 1) })}
	if p.N <= sampler.MaxN {
		size.Memory = sampler.Cost(p).Bytes
	}
	return nil, size
}
