package pairs

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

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
	c, workers := coupling(t.Claims[0].Rivalry), min(int64(t.Workers), search.Loose.Allowance(t.MaxMemory)/sampleBytes(t.Params))
	if workers == 0 {
		return t.CutShort(0, search.ErrMemory), nil
	}
	const batchLen = 1024
	var f search.Finding
	var err error
	for int(f.Cases) < t.Samples && err == nil && !f.Violated {
		var batch []outcome
		batch, err = c.tryBatch(ctx, t, int(workers), int(f.Cases), min(batchLen, t.Samples-int(f.Cases)))
		for i := 0; i < len(batch) && batch[i].finished && !f.Violated; i++ {
			if f.Cases, f.Violated = f.Cases+1, batch[i].violated; batch[i].tight {
				f.Tight++
			}
		}
		t.Progress(len(batch))
		t.Share(float64(f.Cases) / float64(t.Samples))
	}
	f.Note = fmt.Sprintf("no violation in %d samples of seed %d, which proves nothing", f.Cases, t.Seed)
	if f.Unfinished = !f.Violated; f.Violated {
		var s sample
		if s, err = c.shrink(ctx, t.Params, t.Seed, int(f.Cases-1)); s.violation != nil {
			f.Witness = &s.violation.Witness
		}
		f.Note = fmt.Sprintf("found in sample %d of seed %d, then shrunk; a shorter counterexample may exist", f.Cases, t.Seed)
	}
	if search.IsLimit(ctx, err) {
		f.Note, err = fmt.Sprintf("%v; %s", err, f.Note), nil
	}
	return []search.Finding{f}, err
}

// An outcome is all that is kept of a sample.
type outcome struct{ finished, tight, violated bool }

// tryBatch tries so many samples, from the number first on.
func (c coupling) tryBatch(ctx context.Context, t search.Task, workers, first, count int) ([]outcome, error) {
	batch := make([]outcome, count)
	var next atomic.Int64
	var group errgroup.Group
	for range min(workers, count) {
		group.Go(func() error {
			for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
				if err := context.Cause(ctx); err != nil {
					return err
				}
				s, err := c.try(t.Params, randomPicks(t.Params, t.Seed, first+i), t.Seed, first+i)
				if err != nil {
					return err
				}
				batch[i] = outcome{true, s.tight, s.violation != nil}
			}
			return nil
		})
	}
	err := group.Wait()
	return batch, err
}

// randomPicks returns uniform picks, except that node 1 misses in three samples
// of four. It then restarts early, and only restarts set the delayed run apart.
func randomPicks(p model.Params, seed uint64, number int) pickTable {
	table, ch := newPickTable(p), model.Seeded(seed, 2*uint64(number))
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
	run, rival, err := c.playBoth(p, picks, model.Seeded(seed, 2*uint64(number)+1))
	if err != nil {
		return sample{}, err
	}
	return sample{picks, run.Time() == rival.Time(), c.judge(run, rival)}, nil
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
