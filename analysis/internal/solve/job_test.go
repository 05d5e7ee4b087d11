package solve

import (
	"errors"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

func TestDeclaredBytes(t *testing.T) {
	job := NewJob(t.Context(), 1, 1000, nil)
	job.Note(600)
	job.Free(600)
	if first, second := job.Use(600), job.Use(600); first != nil || !errors.Is(second, ErrMemory) {
		t.Errorf("got %v and then %v", first, second)
	}
}

// The job declares a quarter of what it takes.
func TestTheRealHeapCounts(t *testing.T) {
	const budget, piece = leastWatched, 1 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for _, c := range []struct {
		limit int64
		keep  bool
		want  error
	}{{budget, true, ErrMemory}, {2 * budget, false, nil}, {10 * budget, true, nil}} {
		debug.SetMemoryLimit(c.limit)
		job, kept := NewJob(t.Context(), 1, budget, nil), [][]byte(nil)
		for i := 0; i < 2*budget/piece && job.Use(piece/4) == nil; i++ {
			if kept = append(kept, make([]byte, piece)); !c.keep {
				kept = nil
			}
			if c.want != nil && held() > budget+budget/10 {
				t.Fatalf("the process holds %d bytes", held())
			}
		}
		if runtime.KeepAlive(kept); job.Err() != c.want {
			t.Errorf("%+v: got %v", c, job.Err())
		}
	}
}

func TestWorkersFitTheBudget(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(16))
	for budget, want := range map[int64]int{0: 16, 100: 2, 4000: 5, 1 << 30: 16} {
		job := NewJob(t.Context(), 0, budget, nil)
		if job.LimitWorkers(100); job.Workers() != want {
			t.Errorf("a budget of %d leaves %d workers, want %d", budget, job.Workers(), want)
		}
	}
}

func TestWorkEndsOnlyWithFinish(t *testing.T) {
	var got []int
	job := NewJob(t.Context(), 1, 0, func(done, total int) { got = append(got, 1000*done/total) })
	job.ExpectWork(4)
	for _, work := range []float64{1, 0, 2, 5, 5} {
		job.Work(work)
	}
	if job.Finish(); !slices.Equal(got, []int{0, 250, 750, 999, 1000}) {
		t.Errorf("got %v", got)
	}
}
