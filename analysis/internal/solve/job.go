package solve

import (
	"context"
	"runtime"
	"sync"

	"github.com/rumorcheck/rumorcheck/analysis/parallel"
)

// A Job is the means of one computation. Its methods are safe for concurrent use.
type Job struct {
	ctx     context.Context
	workers int
	account

	mu          sync.Mutex
	progress    func(done, total int)
	done, total int
	// worked is the part done of the work that was expected.
	worked, expected float64
}

// NewJob returns a job. A zero or nil argument stands for all cores, no memory
// limit and no reports of progress.
func NewJob(ctx context.Context, workers int, budget int64, progress func(done, total int)) *Job {
	if cores := runtime.GOMAXPROCS(0); workers == 0 || workers > cores {
		workers = cores
	}
	j := &Job{ctx: ctx, workers: workers, progress: progress}
	j.open(budget)
	return j
}

// Workers returns the number of goroutines that [Job.Each] uses.
func (j *Job) Workers() int { return j.workers }

// Err returns the reason to stop, if there is one. It never returns nil after that.
func (j *Job) Err() error {
	if j.spent.Load() {
		return ErrMemory
	}
	return j.ctx.Err()
}

// Use is Note and then Err, for bytes that are yet to be allocated.
func (j *Job) Use(bytes int) error {
	j.declare(int64(bytes), int64(bytes))
	return j.Err()
}

// Look is Err after a look at the real heap, for a method whose numbers grow by
// amounts that it does not declare.
func (j *Job) Look() error {
	if j.watched {
		j.look(0)
	}
	return j.Err()
}

// LimitWorkers keeps the workers' own tables, of so many bytes each, to an eighth
// of the budget. It leaves two workers, which is what a [Method.Cost] allows for.
func (j *Job) LimitWorkers(bytes int) {
	if j.budget > 0 {
		j.workers = min(j.workers, max(2, int(j.budget/8)/bytes))
	}
}

// Expect sets the number of steps of the whole job, before the first is done.
// The steps should take about equally long.
func (j *Job) Expect(total int) { j.total = total }

// Advance reports that more steps are done.
func (j *Job) Advance(steps int) {
	if j.progress != nil {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.done += steps
		j.progress(j.done, j.total)
	}
}

// workSteps is the number of steps that a forecast of work is cut into.
const workSteps = 10_000

// ExpectWork is Expect for a job that has only a forecast of its work, in any unit.
func (j *Job) ExpectWork(work float64) {
	j.total, j.expected = workSteps, work
	j.Advance(0)
}

// Work reports that more of that work is done. However wrong the forecast, the
// last step is left for [Job.Finish].
func (j *Job) Work(work float64) {
	if j.progress == nil || j.expected == 0 {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.worked += work
	done := int(min(workSteps*j.worked/j.expected, workSteps-1))
	if done > j.done {
		j.done = done
		j.progress(j.done, j.total)
	}
}

// Finish reports the steps that are left as done.
func (j *Job) Finish() {
	if j.done < j.total {
		j.Advance(j.total - j.done)
	}
}

// Each runs do for every i from 0 to n−1, in parallel, and stops at the first
// error. Calls with the same worker, from 0 to Workers()−1, do not overlap.
func (j *Job) Each(n int, do func(worker, i int) error) error {
	return parallel.Each(j.ctx, j.workers, n, do)
}
