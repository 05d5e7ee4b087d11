package analysis

import (
	"cmp"
	"fmt"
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
	// Coverage asks for [Sample.Coverage], and changes nothing else either.
	Coverage bool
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
	sharded := o.Shard != 0 || o.Shards != 0
	switch {
	case o.Runs < 1 || o.Runs > MaxRuns:
		return fmt.Errorf("the number of runs is %d, but must be from 1 to %d", o.Runs, MaxRuns)
	case sharded && (o.Shard < 0 || o.Shard >= o.Shards):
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
	each := o.Runs / o.Shards
	longer := o.Runs % o.Shards // the first so many shards have one run more
	start := func(shard int) int { return each*shard + min(shard, longer) }
	return Span{start(o.Shard), start(o.Shard + 1)}
}
