package cli

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// A task is one part of a long command, which has been found feasible.
type task struct {
	name string
	// bytes is the forecast of its memory, and guessed says that it is not worth telling.
	bytes   int64
	guessed bool
	// runsPerWorker is 0 unless the task samples.
	runsPerWorker int
	// do adds the task's results to the command's. A limit that ends it is no error.
	do func(context.Context, *progress) error
}

const (
	// muchMemory is the bytes from which a job announces them.
	muchMemory = 1e9
	// outsideHeap is what the binary's own pages take, beyond the runtime's count.
	outsideHeap = 10 << 20
	// leastHeap keeps a tiny budget from leaving the runtime nothing but collecting.
	leastHeap = 64 << 20
)

// isLarge reports whether the task's tables could matter to the budget.
func (t task) isLarge(budget int64) bool {
	const share, least = 32, 4 << 20
	return t.bytes > max(budget/share, least)
}

// work does the tasks in turn within the limits, and returns the document of the
// results that they fill in.
func (a *app) work(cmd *cobra.Command, l *limits, tasks []task, j *document.Job, results document.Report) (*document.Document, error) {
	if a.dryRun {
		return nil, errDryRun
	}
	ctx := cmd.Context()
	bar := &progress{}
	if l.timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, l.timeout, fmt.Errorf("timed out after %v", l.timeout))
		defer cancel()
		bar.deadline, _ = ctx.Deadline()
	}
	a.announceMemory(tasks, l.budget())
	debug.SetMemoryLimit(max(l.budget()-outsideHeap, leastHeap))
	stop := bar.show(a.stderr, a.warn)
	defer stop()
	for i, t := range tasks {
		t.name = asTyped(cmd, t.name)
		bar.begin(t, len(tasks)-1-i)
		// The limit is soft: it does not keep a large table from joining the last task's garbage.
		if t.isLarge(l.budget()) {
			debug.FreeOSMemory()
		}
		if err := t.do(ctx, bar); err != nil {
			return nil, err
		}
	}
	d := document.New(cmd.Name(), *j, results)
	if results.Status() != document.Done { // results that were all finished in time do not count as stopped
		d.Stopped = stopped(ctx)
	}
	return d, nil
}

// announceMemory says so if the job is likely to take much memory.
func (a *app) announceMemory(tasks []task, budget int64) {
	var bytes int64
	for _, t := range tasks {
		if !t.guessed {
			bytes = max(bytes, t.bytes)
		}
	}
	forecast := "this may take about " + humanize.Bytes(uint64(bytes))
	switch {
	case bytes > max(budget, leastHeap):
		a.note("%s, but the memory budget is %s", forecast, humanize.Bytes(uint64(budget)))
	case bytes > muchMemory:
		a.note("%s of memory", forecast)
	}
}

// stopped returns why ctx has ended, or "".
func stopped(ctx context.Context) string {
	if err := context.Cause(ctx); err != nil {
		return err.Error()
	}
	return ""
}
