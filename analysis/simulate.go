package analysis

import (
	"cmp"
	"context"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/parallel"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	progressInterval = 100 * time.Millisecond
	// windDown is how long Simulate waits for its workers once the context has
	// ended.
	windDown = 250 * time.Millisecond

	// The runs are dealt out in so many batches, or in more if those would be too large.
	usualBatches = 256
	maxBatch     = 1 << 12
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

	finished := make(chan error, 1)
	go func() { finished <- sim.play(ctx) }()
	err = await(ctx, finished, sim.report)

	sample := sim.snapshot()
	sim.tell(sample.Runs)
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
	// batch is the number of runs that a worker takes at once.
	batch int
	// reports counts those of progress. After each, the workers hand in what they have.
	reports atomic.Int64

	mu     sync.Mutex
	sample *Sample
	// failure is the error of failedRun. Batches under way are finished, so that
	// it is the first run that fails, however many workers there are.
	failure   error
	failedRun int
}

func newSimulation(p model.Params, opts SimulateOptions, sampler *sampling.Sampler) *simulation {
	sim := &simulation{params: p, opts: opts, sampler: sampler, runs: opts.Span()}
	like := Sample{Params: p, Seed: opts.Seed, Sampler: Sampler(sampler.Name).Recorded(p), Planned: opts.Runs}
	if opts.Curve {
		like.Curve = []*big.Int{}
	}
	if opts.Coverage {
		like.Coverage = new(SampleCoverage)
	}
	sim.sample = like.empty()
	sim.batch = min(max(sim.total()/usualBatches, 1), maxBatch)
	return sim
}

func (sim *simulation) total() int { return sim.runs.To - sim.runs.From }

func (sim *simulation) batches() int { return (sim.total()-1)/sim.batch + 1 }

// workers returns how many workers are allowed, fit in memory, and have a core
// and a batch each.
func (sim *simulation) workers() int {
	workers := min(runtime.GOMAXPROCS(0), sim.batches())
	if sim.opts.Workers > 0 {
		workers = min(workers, sim.opts.Workers)
	}
	if sim.opts.MaxMemory > 0 {
		bytesEach := max(sim.sampler.Cost(sim.params).Bytes, 1)
		workers = min(workers, int(sim.opts.MaxMemory/bytesEach))
	}
	return workers
}

// play plays batches until none is left, a run fails or ctx ends.
func (sim *simulation) play(ctx context.Context) error {
	extras := sampling.Extras{Curve: sim.opts.Curve, Coverage: sim.opts.Coverage}
	players := make([]sampling.Player, sim.workers())
	err := parallel.Each(ctx, len(players), sim.batches(), func(worker, i int) error {
		if players[worker] == nil {
			player, err := sim.sampler.New(sim.params, sim.opts.Seed, extras)
			if err != nil {
				return err
			}
			players[worker] = player
		}
		from := sim.runs.From + i*sim.batch
		to := min(from+sim.batch, sim.runs.To)
		return sim.playBatch(ctx, players[worker], Span{from, to})
	})
	return cmp.Or(ctx.Err(), sim.failure, err)
}

// playBatch tallies the runs of batch, or those before the first that fails.
func (sim *simulation) playBatch(ctx context.Context, player sampling.Player, batch Span) error {
	// The first run is handed in alone, so that a report of none is true.
	runs := Span{batch.From, batch.From + 1}
	for runs.From < batch.To {
		part := newTally()
		next, err := sim.playUntilReport(ctx, player, runs, part)
		sim.collect(part, runs.From)
		if err != nil {
			sim.fail(next, err)
			return err
		}
		runs = Span{next, batch.To}
	}
	return nil
}

// playUntilReport adds runs to part until a report of progress has been made, so that
// slow runs are counted one by one. It returns the first run that it has not added.
func (sim *simulation) playUntilReport(ctx context.Context, player sampling.Player, runs Span, part *tally) (int, error) {
	stops := sim.params.Protocol.Stops()
	reports := sim.reports.Load()
	next := runs.From
	for ; next < runs.To && sim.reports.Load() == reports; next++ {
		outcome, err := player(ctx, next)
		if err != nil {
			return next, err
		}
		part.add(outcome, stops)
		if sim.opts.Coverage {
			part.addCoverage(outcome, sim.params.Live())
		}
	}
	return next, nil
}

// collect adds runs, which are numbered from the one given, to the sample.
func (sim *simulation) collect(part *tally, from int) {
	sim.mu.Lock()
	defer sim.mu.Unlock()
	part.addTo(sim.sample, from)
}

// fail keeps the error of a run, unless an earlier run has failed.
func (sim *simulation) fail(run int, err error) {
	sim.mu.Lock()
	defer sim.mu.Unlock()
	if sim.failure == nil || run < sim.failedRun {
		sim.failure, sim.failedRun = err, run
	}
}

// snapshot returns a copy of the sample so far.
func (sim *simulation) snapshot() *Sample {
	sim.mu.Lock()
	defer sim.mu.Unlock()
	s := sim.sample.empty()
	s.join(sim.sample)
	return s
}

// report tells Progress the size of the sample so far.
func (sim *simulation) report() {
	sim.reports.Add(1)
	sim.mu.Lock()
	runs := sim.sample.Runs
	sim.mu.Unlock()
	sim.tell(runs)
}

func (sim *simulation) tell(runs int) {
	if sim.opts.Progress != nil {
		sim.opts.Progress(runs, sim.total())
	}
}
