package pairs

import (
	"context"
	"fmt"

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

// TrySamples tries samples for the task's one claim in order of their numbers,
// up to the first violation, which it shrinks.
func TrySamples(ctx context.Context, t search.Task) ([]search.Finding, error) {
	found, err := coupling(t.Claims[0].Rivalry).trySamples(ctx, t.Params, t.Options)
	if search.IsLimit(ctx, err) {
		return t.CutShort(0, err), nil
	}
	if !found.Violated {
		found.Unfinished = true
		found.Note = fmt.Sprintf("no violation in %d samples of seed %d, which proves nothing", t.Samples, t.Seed)
	}
	return []search.Finding{found}, err
}

func (c coupling) trySamples(ctx context.Context, p model.Params, opts search.Options) (search.Finding, error) {
	var found search.Finding
	const batchLen = 1024
	for start := 0; start < opts.Samples; start += batchLen {
		batch := make([]sample, min(batchLen, opts.Samples-start))
		var group errgroup.Group
		for worker := range opts.Workers {
			group.Go(func() (err error) {
				for i := worker; i < len(batch) && err == nil; i += opts.Workers {
					if err = context.Cause(ctx); err == nil {
						batch[i], err = c.try(p, randomPicks(p, opts.Seed, start+i), opts.Seed, start+i)
					}
				}
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return found, err
		}
		opts.Progress(len(batch))
		for i, s := range batch {
			if found.Cases++; s.tight {
				found.Tight++
			}
			if s.violation != nil {
				s, err := c.shrink(ctx, p, s, opts.Seed, start+i)
				found.Violated, found.Witness = true, &s.violation.Witness
				found.Note = fmt.Sprintf("found in sample %d of seed %d, then shrunk; a shorter counterexample may exist", found.Cases, opts.Seed)
				return found, err
			}
		}
	}
	return found, nil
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

// shrink lowers one pick after another while the claim fails no later, until
// none can be lowered. A pick of 0 or 1 is a call that plays no part.
func (c coupling) shrink(ctx context.Context, p model.Params, s sample, seed uint64, number int) (sample, error) {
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
