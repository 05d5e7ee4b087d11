package analysis

import (
	"cmp"
	"context"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	progressInterval = 100 * time.Millisecond
	// windDown is how long Simulate waits for its workers once the context has
	// ended.
	windDown = 250 * time.Millisecond
)

// Simulate samples the broadcast time. Run i depends only on p, the sampler,
// opts.Seed and i.
//
// It fails at once with the error of [CheckSimulate], and later with that of
// the first run that has a [model.State.Err]. If ctx ends first, it
// returns the runs that were finished, perhaps none, together with the context's
// error. It does so within a quarter of a second, even if a worker needs longer
// to reach a point where it can stop and release its memory.
func Simulate(ctx context.Context, p model.Params, opts SimulateOptions) (*Sample, error) {
	sampler, err := planSimulation(p, opts)
	if err != nil {
		return nil, err
	}
	sim := newSimulation(p, opts, sampler)
	sim.report()

	var workers errgroup.Group
	for range sim.workers() {
		workers.Go(func() error { return sim.work(ctx) })
	}
	finished := make(chan error, 1)
	go func() { finished <- cmp.Or(workers.Wait(), sim.failure) }()
	err = await(ctx, finished, func() { sim.report() })

	sample := sim.report()
	if sample.Runs == sim.total() {
		return sample, nil
	}
	return sample, err
}

// await returns what comes from finished or, a while after ctx has ended, the
// context's error. Meanwhile it calls tick at regular intervals.
func await(ctx context.Context, finished <-chan error, tick func()) error {
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case err := <-finished:
			return err
		case <-ticker.C:
			tick()
		case <-ctx.Done():
			select {
			case <-finished:
			case <-time.After(windDown):
			}
			return ctx.Err()
		}
	}
}

// A simulation deals out the runs of a shard in batches, and collects them.
type simulation struct {
	params  model.Params
	opts    SimulateOptions
	sampler *sampling.Sampler
	runs    Span
	// batch is the number of runs that a worker takes at once, and dealt the
	// number that have been taken.
	batch int
	dealt atomic.Int64

	mu     sync.Mutex
	sample *Sample
	// failure is the error of failedRun. Batches under way are finished, so that
	// it is the first run that fails, however many workers there are.
	failure   error
	failedRun int
}

func newSimulation(p model.Params, opts SimulateOptions, sampler *sampling.Sampler) *simulation {
	sim := &simulation{params: p, opts: opts, sampler: sampler, runs: opts.Span()}
	like := Sample{Params: p, Seed: opts.Seed, Sampler: Sampler(sampler.Name), Planned: opts.Runs}
	if opts.Curve {
		like.Curve = []*big.Int{}
	}
	sim.sample = like.empty()
	// A batch takes about a millisecond, or else is a single run.
	sim.batch = int(min(max(1e-3/sampler.Cost(p).Seconds, 1), 1<<12))
	return sim
}

func (sim *simulation) total() int { return sim.runs.To - sim.runs.From }

// workers returns how many workers are allowed, fit in memory, and have a core
// and a batch each.
func (sim *simulation) workers() int {
	workers := min(runtime.GOMAXPROCS(0), (sim.total()-1)/sim.batch+1)
	if sim.opts.Workers > 0 {
		workers = min(workers, sim.opts.Workers)
	}
	if sim.opts.MaxMemory > 0 {
		workers = min(workers, int(sim.opts.MaxMemory/max(sim.sampler.Cost(sim.params).Bytes, 1)))
	}
	return workers
}

// work plays batches until none is left, a run fails or ctx ends.
func (sim *simulation) work(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	player, err := sim.sampler.New(sim.params, sim.opts.Seed, sim.opts.Curve)
	for err == nil {
		from := sim.runs.From + int(sim.dealt.Add(int64(sim.batch))) - sim.batch
		if from >= sim.runs.To {
			break
		}
		sim.playBatch(ctx, player, Span{from, min(from+sim.batch, sim.runs.To)})
		err = ctx.Err()
	}
	return err
}

// playBatch tallies the runs of batch, or those before the first that fails.
func (sim *simulation) playBatch(ctx context.Context, player sampling.Player, batch Span) {
	part, stops := newTally(), sim.params.Protocol.Stops()
	var err error
	for run := batch.From; run < batch.To && err == nil; run++ {
		var o sampling.Outcome
		if o, err = player(ctx, run); err == nil {
			part.add(o, stops)
		}
	}
	sim.mu.Lock()
	defer sim.mu.Unlock()
	part.addTo(sim.sample, batch.From)
	if run := batch.From + part.runs; err != nil && (sim.failure == nil || run < sim.failedRun) {
		sim.failure, sim.failedRun = err, run
		sim.dealt.Store(int64(sim.total()))
	}
}

// report returns a copy of the sample so far, and tells Progress its size.
func (sim *simulation) report() *Sample {
	sim.mu.Lock()
	s := sim.sample.empty()
	s.join(sim.sample)
	sim.mu.Unlock()
	if sim.opts.Progress != nil {
		sim.opts.Progress(s.Runs, sim.total())
	}
	return s
}
