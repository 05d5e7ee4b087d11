package analysis

import (
	"errors"
	"fmt"
	"sort"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// MaxRuns is the most runs that a simulation takes.
const MaxRuns = 1 << 48

// SimulateOptions say which runs [Simulate] plays, and with what means. Only
// Runs is required.
type SimulateOptions struct {
	Seed uint64
	// Runs is the number of runs of the whole simulation, over all shards.
	Runs int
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
	return Options{Workers: o.Workers, MaxMemory: o.MaxMemory}.validate()
}

// span returns the runs of the shard. Shards differ in size by at most one run.
func (o SimulateOptions) span() Span {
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
	cause := fmt.Sprintf("%v is too large for the %s", e.Params, e.Sampler)
	if e.Memory > 0 {
		cause = fmt.Sprintf("%v needs %s on the %s, which is over the memory budget", e.Params, roundUpBytes(e.Memory), e.Sampler)
	}
	if e.MaxN == 0 {
		return cause + ": no n fits in the budget"
	}
	return fmt.Sprintf("%s: the largest n that works is %d", cause, e.MaxN)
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
	if err := p.Validate(); err != nil {
		return err
	}
	if p.Ties == model.AnyTies {
		return errors.New(`ties "any" stand for every scheduler, which cannot be sampled: choose one rule, such as "random"`)
	}
	if err := opts.validate(); err != nil {
		return err
	}
	sampler, limit := samplerFor(p), engine.MaxNodes
	if sampler == ReferenceSampler {
		limit = model.MaxNodes
	}
	tooLarge := func(n int) bool {
		q := p
		q.N = n
		return n > limit || opts.MaxMemory > 0 && workerMemory(q) > opts.MaxMemory
	}
	if !tooLarge(p.N) {
		return nil
	}
	err := &SizeError{Params: p, Sampler: sampler, MaxN: sort.Search(limit, func(n int) bool { return tooLarge(n + 1) })}
	if p.N <= limit {
		err.Memory = workerMemory(p)
	}
	return err
}

func samplerFor(p model.Params) Sampler {
	if engine.Supports(p) {
		return EngineSampler
	}
	return ReferenceSampler
}

// workerMemory returns the bytes that one worker needs.
func workerMemory(p model.Params) int64 {
	if engine.Supports(p) {
		return engine.Memory(p)
	}
	// The reference allocates as it goes. These are its measured peaks with a
	// margin, and include the garbage that the collector allows by default.
	perNode := int64(320)
	if p.Lists == model.Shuffled {
		perNode = 1536
	}
	return 32<<10 + perNode*int64(p.N)
}
