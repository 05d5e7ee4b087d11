package engine

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func TestNewRefuses(t *testing.T) {
	for p, want := range map[model.Params]string{
		{Protocol: model.Reversing, N: 4}:                             "R is 0",
		{Protocol: model.Push, N: MaxNodes + 1}:                       "at most 4294967296 nodes",
		{Protocol: model.Doubling, N: 4}:                              "does not play",
		{Protocol: model.Reversing, N: 4, R: 1, Ties: model.ByID}:     "does not play",
		{Protocol: model.Hybrid, N: 4, R: 1, Timing: model.AnyTiming}: "does not play",
		{Protocol: model.Quasirandom, N: 4, Lists: model.Shuffled}:    "does not play",
	} {
		if _, err := New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", p, err, want)
		}
	}
}

func TestMessagesWaitForTheBroadcast(t *testing.T) {
	if messages, ok := mustNew(t, model.Params{Protocol: model.Hybrid, N: 2, R: 1}).Messages(); ok {
		t.Errorf("%d messages before the first round", messages)
	}
}

// A canceller is a Stream that ends a context once it has given some full batches.
type canceller struct {
	Stream
	batches int
	cancel  func()
}

func (c *canceller) Fill(picks []uint32, options int) {
	c.Stream.Fill(picks, options)
	if c.batches -= len(picks) / batchSize; c.batches == 0 {
		c.cancel()
	}
}

func TestResetRecoversFromAnUnfinishedRound(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 20_000, R: 2},
		{Protocol: model.PushPull, N: 5000},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		e, src := mustNew(t, p), &canceller{batches: 3, cancel: cancel}
		src.Seed(1, 1)
		if _, err := e.Run(ctx, src); !errors.Is(err, context.Canceled) || src.batches != 0 {
			t.Errorf("%v: got %v, %d batches after the context ended", p, err, -src.batches)
		}
		if err := e.Step(t.Context(), src); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: a step after the unfinished round gives %v", p, err)
		}
		checkRun(t, e, p, 0)
	}
}

func TestRunsDoNotAllocate(t *testing.T) {
	for _, p := range variants(64) {
		e, stream := mustNew(t, p), new(Stream)
		// AllocsPerRun makes one call first, in which the engine grows.
		allocations := testing.AllocsPerRun(1, func() {
			for run := range uint64(50) {
				stream.Seed(1, run)
				if _, err := e.Run(t.Context(), stream); err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocations != 0 {
			t.Errorf("%v: %g allocations in 50 runs", p, allocations)
		}
	}
}

func TestMemoryCoversWhatRunsAllocate(t *testing.T) {
	for _, n := range []int{1, 1000, 1 << 18} {
		huge := []model.Params{{Protocol: model.Reversing, N: n, R: model.MaxR}, {Protocol: model.Hybrid, N: n, R: model.MaxR}}
		for _, p := range append(variants(n), huge...) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			e, stream := mustNew(t, p), new(Stream)
			for run := range uint64(2) {
				stream.Seed(1, run)
				if _, err := e.Run(t.Context(), stream); err != nil {
					t.Fatal(err)
				}
			}
			runtime.ReadMemStats(&after)
			if used := int64(after.TotalAlloc - before.TotalAlloc); used > Memory(p) {
				t.Errorf("%v: allocated %d bytes, but Memory is %d", p, used, Memory(p))
			}
		}
	}
	if p := (model.Params{Protocol: model.Reversing, N: 1 << 28, R: 1}); Memory(p) > int64(p.N) {
		t.Errorf("%v needs %d bytes, which is more than one a node", p, Memory(p))
	}
}
