package analysis

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

func mustSimulate(t *testing.T, p model.Params, opts SimulateOptions) *Sample {
	t.Helper()
	s, err := Simulate(t.Context(), p, opts)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	if err := s.Validate(); err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return s
}

func exactInFloats(t *testing.T, p model.Params) *Result {
	t.Helper()
	r, err := Exact(t.Context(), p, Options{Arith: Float})
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return r
}

var (
	onEngine    = model.Params{Protocol: model.Reversing, N: 100, R: 2}
	onReference = model.Params{Protocol: model.Reversing, N: 12, R: 2, Ties: model.RandomTies}
)

func TestSimulateFitsExact(t *testing.T) {
	for sampler, all := range map[Sampler][]model.Params{
		EngineSampler: {
			{Protocol: model.Reversing, N: 1, R: 1},
			{Protocol: model.Reversing, N: 2, R: model.MaxR},
			{Protocol: model.Reversing, N: 10, R: 1},
			{Protocol: model.Reversing, N: 16, R: 1, Ties: model.BackwardFirst},
			{Protocol: model.Reversing, N: 33, R: 1},
			{Protocol: model.Reversing, N: 13, R: 2},
			{Protocol: model.Reversing, N: 10, R: 2, Delay: 1},
			{Protocol: model.Hybrid, N: 11, R: 3},
			{Protocol: model.Quasirandom, N: 21},
			{Protocol: model.Quasirandom, N: 6, NoSelfCalls: true},
			{Protocol: model.Push, N: 65},
			{Protocol: model.Pull, N: 30, NoSelfCalls: true},
			{Protocol: model.PushPull, N: 20},
		},
		ReferenceSampler: {
			{Protocol: model.Reversing, N: 6, R: 1, Ties: model.RandomTies},
			{Protocol: model.Hybrid, N: 6, R: 2, Timing: model.AnyTiming},
			{Protocol: model.Quasirandom, N: 4, Lists: model.Shuffled},
			{Protocol: model.Doubling, N: 5},
		},
	} {
		runs := map[Sampler]int{EngineSampler: 100_000, ReferenceSampler: 20_000}[sampler]
		for _, p := range all {
			s, exact := mustSimulate(t, p, SimulateOptions{Seed: 1, Runs: runs}), exactInFloats(t, p)
			if s.Sampler != sampler || !s.Complete() {
				t.Errorf("%v: %d runs on the %s, want %d on the %s", p, s.Runs, s.Sampler, runs, sampler)
			}
			if fit, err := s.ChiSquare(exact.Distribution); err != nil || fit.P < 1e-3 {
				t.Errorf("%v: the test gives %+v, %v", p, fit, err)
			}
			// One percent is more than five standard errors.
			for name, x := range map[string][2]float64{
				"calls": {s.MeanCalls(), exact.Calls.Float64()},
				"picks": {s.MeanPicks(), exact.Picks.Float64()},
			} {
				if x[0] < 0.99*x[1] || x[0] > 1.01*x[1] {
					t.Errorf("%v: %g %s a run, want about %g", p, x[0], name, x[1])
				}
			}
		}
	}
}

func TestChiSquareRejectsWrongProtocol(t *testing.T) {
	right := model.Params{Protocol: model.Reversing, N: 16, R: 1}
	d := exactInFloats(t, right).Distribution
	for _, wrong := range []model.Params{
		{Protocol: model.Hybrid, N: 16, R: 1},
		{Protocol: model.Reversing, N: 16, R: 2},
		{Protocol: model.Reversing, N: 17, R: 1},
		{Protocol: model.Reversing, N: 16, R: 1, Ties: model.BackwardFirst},
	} {
		fit, err := mustSimulate(t, wrong, SimulateOptions{Seed: 1, Runs: 100_000}).ChiSquare(d)
		if err != nil || fit.P > 1e-9 {
			t.Errorf("%v passes for %v: %+v, %v", wrong, right, fit, err)
		}
	}
}

func TestSimulateCountsMessages(t *testing.T) {
	for p, want := range map[model.Params]map[int]int{
		{Protocol: model.Reversing, N: 50, R: 2, Delay: model.MaxDelay}:  {50*5 - 1: 10},
		{Protocol: model.Reversing, N: 50, R: model.MaxR}:                {50*(2*model.MaxR+1) - 1: 10},
		{Protocol: model.Hybrid, N: 50, R: model.MaxR, Ties: model.ByID}: {50*(model.MaxR+1) - 1: 10},
		{Protocol: model.Quasirandom, N: 50, Lists: model.Shuffled}:      nil,
		{Protocol: model.Push, N: 50}:                                    nil,
		{Protocol: model.Doubling, N: 50}:                                {49: 10},
	} {
		if diff := cmp.Diff(want, mustSimulate(t, p, SimulateOptions{Runs: 10}).Messages); diff != "" {
			t.Errorf("%v (-want +got):\n%s", p, diff)
		}
	}
}

func TestRunsDependOnlyOnSeedAndNumber(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	for _, p := range []model.Params{onEngine, onReference} {
		const runs = 3001
		whole := mustSimulate(t, p, SimulateOptions{Seed: 9, Runs: runs, Workers: 1})
		if diff := cmp.Diff(whole, mustSimulate(t, p, SimulateOptions{Seed: 9, Runs: runs, Workers: 5})); diff != "" {
			t.Errorf("%v (-1 worker +5 workers):\n%s", p, diff)
		}
		var shards []*Sample
		for _, shard := range []int{3, 0, 1, 5, 2, 6, 4} {
			shards = append(shards, mustSimulate(t, p, SimulateOptions{Seed: 9, Runs: runs, Shard: shard, Shards: 7}))
		}
		merged, err := MergeSamples(shards...)
		if diff := cmp.Diff(whole, merged); diff != "" || err != nil {
			t.Errorf("%v: %v (-whole +merged):\n%s", p, err, diff)
		}
		if other := mustSimulate(t, p, SimulateOptions{Seed: 10, Runs: runs}); other.Calls == whole.Calls {
			t.Errorf("%v: two seeds both give %d calls", p, whole.Calls)
		}
	}
}

func TestSimulateReportsProgress(t *testing.T) {
	var done []int
	mustSimulate(t, onEngine, SimulateOptions{Runs: 100, Shard: 2, Shards: 4, Progress: func(d, total int) {
		if done = append(done, d); total != 25 {
			t.Errorf("the total is %d, want 25", total)
		}
	}})
	if done[0] != 0 || done[len(done)-1] != 25 || !slices.IsSorted(done) {
		t.Errorf("progress went %v, want from 0 up to 25", done)
	}
}

func TestCancelledSimulationKeepsFinishedRuns(t *testing.T) {
	for _, p := range []model.Params{onEngine, onReference} {
		ctx, cancel := context.WithCancel(t.Context())
		s, err := Simulate(ctx, p, SimulateOptions{Seed: 3, Runs: MaxRuns, Workers: 1, Progress: func(done, _ int) {
			if done > 0 {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || s.Runs == 0 || s.Complete() {
			t.Fatalf("%v: got %+v, %v", p, s, err)
		}
		want := mustSimulate(t, p, SimulateOptions{Seed: 3, Runs: s.Runs})
		want.Planned = MaxRuns
		if diff := cmp.Diff(want, s); diff != "" {
			t.Errorf("%v (-first runs +cancelled):\n%s", p, diff)
		}
	}
}

func TestCancellationEndsOneLongRun(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.PushPull, N: 1 << 27},
		{Protocol: model.Quasirandom, N: 1 << 20, Lists: model.Shuffled},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		s, err := Simulate(ctx, p, SimulateOptions{Runs: 1, Progress: func(int, int) {
			if reports++; reports == 2 {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || s.Runs != 0 || s.Validate() != nil {
			t.Errorf("%v: got %+v, %v", p, s, err)
		}
	}
}

func TestAwaitDoesNotWaitForStuckWorkers(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := await(ctx, nil, cancel); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestWorkersFitInMemory(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	p := model.Params{Protocol: model.Reversing, N: 1 << 24, R: 1}
	for _, test := range []struct {
		opts SimulateOptions
		want int
	}{
		{SimulateOptions{Runs: 100}, 8},
		{SimulateOptions{Runs: 2}, 2},
		{SimulateOptions{Runs: 100, Workers: 5}, 5},
		{SimulateOptions{Runs: 100, MaxMemory: 4*engine.Memory(p) - 1}, 3},
		{SimulateOptions{Runs: 100, MaxMemory: engine.Memory(p)}, 1},
	} {
		if got := newSimulation(p, test.opts, &nodewise.Engine).workers(); got != test.want {
			t.Errorf("%+v: %d workers, want %d", test.opts, got, test.want)
		}
	}
}

func TestSizeErrorNamesLargestN(t *testing.T) {
	for _, test := range []struct {
		p      model.Params
		budget int64
		want   string
	}{
		{model.Params{Protocol: model.Reversing, N: 1<<32 + 1, R: 1}, 0, "too large for the engine: the largest n that works is 4294967296"},
		{model.Params{Protocol: model.Doubling, N: 1 << 62}, 0, "too large for the reference: the largest n that works is 16777216"},
		{model.Params{Protocol: model.Hybrid, N: 1 << 62, R: 2}, 1 << 20, "too large for the engine"},
		{model.Params{Protocol: model.Push, N: 1 << 32}, 1 << 30, "needs 1537 MiB on the engine"},
		{model.Params{Protocol: model.Doubling, N: 1 << 20}, 1 << 20, "on the reference, which is over the memory budget"},
		{model.Params{Protocol: model.Push, N: 1}, 1, "no n fits"},
	} {
		opts := SimulateOptions{Runs: 1, MaxMemory: test.budget}
		if engine.Supports(test.p) {
			opts.Sampler = EngineSampler
		}
		s, err := Simulate(t.Context(), test.p, opts)
		size, ok := errors.AsType[*SizeError](err)
		if s != nil || !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v: got %v, want %q", test.p, err, test.want)
			continue
		}
		largest, next := test.p, test.p
		largest.N, next.N = size.MaxN, size.MaxN+1
		if size.MaxN > 0 && CheckSimulate(largest, opts) != nil || CheckSimulate(next, opts) == nil {
			t.Errorf("%v: %d is not the largest n that works", test.p, size.MaxN)
		}
	}
}

func TestSimulateRefusesBadInput(t *testing.T) {
	for _, test := range []struct {
		p    model.Params
		opts SimulateOptions
		want string
	}{
		{model.Params{Protocol: model.Push}, SimulateOptions{Runs: 1}, "n is 0"},
		{model.Params{Protocol: model.Hybrid, N: 4, R: 1, Ties: model.AnyTies}, SimulateOptions{Runs: 1}, "cannot be sampled"},
		{onEngine, SimulateOptions{Runs: 1, Sampler: "dice"}, `unknown sampler "dice"`},
		{onReference, SimulateOptions{Runs: 1, Sampler: EngineSampler}, "the sampler reference plays"},
		{onEngine, SimulateOptions{}, "number of runs is 0"},
		{onEngine, SimulateOptions{Runs: MaxRuns + 1}, "number of runs"},
		{onEngine, SimulateOptions{Runs: 5, Shard: -1, Shards: 2}, "no shard -1 of 2"},
		{onEngine, SimulateOptions{Runs: 5, Shard: 2, Shards: 2}, "no shard 2 of 2"},
		{onEngine, SimulateOptions{Runs: 5, Shard: 1}, "no shard 1 of 0"},
		{onEngine, SimulateOptions{Runs: 5, Shard: 1, Shards: 6}, "only 5 runs"},
		{onEngine, SimulateOptions{Runs: 5, Workers: -1}, "workers"},
		{onEngine, SimulateOptions{Runs: 5, MaxMemory: -1}, "memory budget"},
	} {
		if _, err := Simulate(t.Context(), test.p, test.opts); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v, %+v: got %v, want %q", test.p, test.opts, err, test.want)
		}
	}
}
