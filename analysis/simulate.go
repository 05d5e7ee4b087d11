package analysis

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rumorcheck/rumorcheck/model"
)

const (
	progressInterval = 100 * time.Millisecond
	// windDown is how long Simulate waits for its workers once the context has
	// ended.
	windDown = 250 * time.Millisecond
)

// Simulate samples the broadcast time, on the engine where that plays p and else
// on the reference. Run i depends only on p, opts.Seed and i.
//
// It fails at once with the error of [CheckSimulate]. If ctx ends first, it
// returns the runs that were finished, perhaps none, together with the context's
// error. It does so within a quarter of a second, even if a worker needs longer
// to reach a point where it can stop and release its memory.
func Simulate(ctx context.Context, p model.Params, opts SimulateOptions) (*Sample, error) {
	if err := CheckSimulate(p, opts); err != nil {
		return nil, err
	}
	sim := newSimulation(p, opts)
	sim.report()

	workers, workCtx := errgroup.WithContext(ctx)
	for range sim.workers() {
		workers.Go(func() error { return sim.work(workCtx) })
	}
	finished := make(chan error, 1)
	go func() { finished <- workers.Wait() }()
	err := await(ctx, finished, func() { sim.report() })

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
	params model.Params
	opts   SimulateOptions
	runs   Span
	// batch is the number of runs that a worker takes at once, and dealt the
	// number that have been taken.
	batch int
	dealt atomic.Int64

	mu    sync.Mutex
	tally *Sample
}

func newSimulation(p model.Params, opts SimulateOptions) *simulation {
	sim := &simulation{params: p, opts: opts, runs: opts.span()}
	sim.tally = sim.emptySample()
	// A batch takes about a millisecond, or else is a single run.
	nodes := 1 << 16
	if sim.tally.Sampler == ReferenceSampler {
		nodes = 1 << 10
	}
	sim.batch = max(nodes/p.N, 1)
	return sim
}

func (sim *simulation) emptySample() *Sample {
	return newSample(sim.params, sim.opts.Seed, sim.opts.Runs)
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
		workers = min(workers, int(sim.opts.MaxMemory/workerMemory(sim.params)))
	}
	return workers
}

// work plays batches until none is left or ctx ends.
func (sim *simulation) work(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	play, err := newPlayer(sim.params, sim.opts.Seed)
	for err == nil {
		from := sim.runs.From + int(sim.dealt.Add(int64(sim.batch))) - sim.batch
		if from >= sim.runs.To {
			break
		}
		err = sim.playBatch(ctx, play, Span{from, min(from+sim.batch, sim.runs.To)})
	}
	return err
}

// playBatch tallies the runs of batch, or those before the first that fails.
func (sim *simulation) playBatch(ctx context.Context, play player, batch Span) error {
	part, stops := sim.emptySample(), sim.params.Protocol.Stops()
	err := ctx.Err()
	for run := batch.From; run < batch.To && err == nil; run++ {
		var o outcome
		if o, err = play(ctx, run); err != nil {
			break
		}
		part.Runs++
		part.Calls += o.calls
		part.Picks += o.picks
		part.addTime(o.time, 1)
		if stops {
			part.addMessages(o.messages, 1)
		}
	}
	if part.Runs > 0 {
		part.Spans = []Span{{batch.From, batch.From + part.Runs}}
		sim.mu.Lock()
		defer sim.mu.Unlock()
		sim.tally.join(part)
	}
	return err
}

// report returns a copy of the tally so far, and tells Progress its size.
func (sim *simulation) report() *Sample {
	s := sim.emptySample()
	sim.mu.Lock()
	s.join(sim.tally)
	sim.mu.Unlock()
	if sim.opts.Progress != nil {
		sim.opts.Progress(s.Runs, sim.total())
	}
	return s
}
