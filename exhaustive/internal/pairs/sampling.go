package pairs

import (
	"context"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/parallel"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A sample is a pair of runs on random picks.
type sample struct {
	picks pickTable
	// tight says that both runs take equally long.
	tight     bool
	violation *Lag
}

// trySamples tries samples in order of their numbers, up to the first violation,
// which it shrinks. If ctx ends, it keeps those up to the first unfinished one.
func trySamples(ctx context.Context, t search.Task) ([]search.Finding, error) {
	affordable := search.Loose.Allowance(t.MaxMemory) / sampleBytes(t.Params)
	workers := int(min(int64(t.Workers), affordable))
	if workers == 0 {
		return t.CutShort(0, search.ErrMemory), nil
	}
	c := coupling(t.Claims[0].Rivalry)
	f, err := c.tryBatches(ctx, t, workers)
	f.Unfinished = !f.Violated
	f.Note = fmt.Sprintf("no violation in %d samples of seed %d, which proves nothing", f.Cases, t.Seed)
	if f.Violated {
		var s sample
		s, err = c.shrink(ctx, t.Params, t.Seed, int(f.Cases-1))
		if s.violation != nil {
			f.Witness = &s.violation.Witness
		}
		f.Note = fmt.Sprintf("found in sample %d of seed %d, then shrunk; a shorter counterexample may exist", f.Cases, t.Seed)
	}
	if search.IsLimit(ctx, err) {
		f.Note = fmt.Sprintf("%v; %s", err, f.Note)
		err = nil
	}
	return []search.Finding{f}, err
}

// tryBatches counts samples up to the first that is a violation or unfinished.
func (c coupling) tryBatches(ctx context.Context, t search.Task, workers int) (f search.Finding, err error) {
	const batchLen = 1024
	for int(f.Cases) < t.Samples && err == nil && !f.Violated {
		first := int(f.Cases)
		var batch []outcome
		batch, err = c.tryBatch(ctx, t, workers, first, min(batchLen, t.Samples-first))
		for _, o := range batch {
			if !o.finished || f.Violated {
				break
			}
			f.Cases++
			f.Violated = o.violated
			if o.tight {
				f.Tight++
			}
		}
		t.Progress(len(batch))
		t.Share(float64(f.Cases) / float64(t.Samples))
	}
	return f, err
}

// An outcome is all that is kept of a sample.
type outcome struct{ finished, tight, violated bool }

// tryBatch tries so many samples, from the number first on.
func (c coupling) tryBatch(ctx context.Context, t search.Task, workers, first, count int) ([]outcome, error) {
	batch := make([]outcome, count)
	// Each sample looks at ctx itself, so that the error is the cause of its end.
	err := parallel.Each(context.WithoutCancel(ctx), workers, count, func(_, i int) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		number := first + i
		s, err := c.try(t.Params, randomPicks(t.Params, t.Seed, number), t.Seed, number)
		if err != nil {
			return err
		}
		batch[i] = outcome{finished: true, tight: s.tight, violated: s.violation != nil}
		return nil
	})
	return batch, err
}

// Each sample has two random streams of its own.
func pickStream(number int) uint64 { return 2 * uint64(number) }
func tieStream(number int) uint64  { return 2*uint64(number) + 1 }

// randomPicks returns uniform picks, except that node 1 misses in three samples
// of four. It then restarts early, and only restarts set the delayed run apart.
func randomPicks(p model.Params, seed uint64, number int) pickTable {
	table := newPickTable(p)
	ch := model.Seeded(seed, pickStream(number))
	for v, row := range table {
		for i := range row {
			row[i] = ch.Pick(v, p.N)
		}
	}
	if number%4 != 0 {
		table[1][0] = missTarget
	}
	return table
}

// try plays both runs on the picks, with the ties of sample number.
func (c coupling) try(p model.Params, picks pickTable, seed uint64, number int) (sample, error) {
	run, rival, err := c.playBoth(p, picks, model.Seeded(seed, tieStream(number)))
	if err != nil {
		return sample{}, err
	}
	return sample{picks: picks, tight: run.Time() == rival.Time(), violation: c.judge(run, rival)}, nil
}

// shrink lowers one pick of a violating sample after another while the claim
// fails no later, until none can be lowered. A pick of 0 or 1 is a call that
// plays no part.
func (c coupling) shrink(ctx context.Context, p model.Params, seed uint64, number int) (sample, error) {
	s, err := c.try(p, randomPicks(p, seed, number), seed, number)
	if err != nil {
		return s, err
	}
	for lowered := true; lowered; {
		lowered = false
		for _, row := range s.picks {
			for i := range row {
				for pick, old := 0, row[i]; pick < old; pick++ {
					row[i] = pick
					next, err := c.try(p, s.picks, seed, number)
					if err == nil {
						err = context.Cause(ctx)
					}
					if err != nil {
						return s, err
					}
					if next.violation != nil && next.violation.Deadline <= s.violation.Deadline {
						s, lowered = next, true
						break
					}
					row[i] = old
				}
			}
		}
	}
	return s, nil
}
