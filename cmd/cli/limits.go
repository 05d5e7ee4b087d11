package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// limits are the flags that bound a computation and never change its results.
type limits struct {
	workers int
	memory  int64
	timeout time.Duration
}

const maxWorkers = 1024

func (l *limits) flags(cmd *cobra.Command) {
	cmd.Flags().Var(countValue(&l.workers, 1), "workers", "threads to use (default one for each core)")
	cmd.Flags().Var(&value{"size", "", func(text string) error {
		bytes, err := humanize.ParseBytes(text)
		if l.memory = int64(min(bytes, math.MaxInt64/4)); err != nil || bytes == 0 {
			return errors.New("write an amount of memory like 512MiB or 8GB")
		}
		return nil
	}}, "max-memory", "memory budget, such as 8GB (default 60% of the machine's)")
	cmd.Flags().Var(&value{"duration", "", func(text string) (err error) {
		if l.timeout, err = time.ParseDuration(text); err != nil || l.timeout <= 0 {
			return errors.New("write a time like 90s, 5m or 2h")
		}
		return nil
	}}, "timeout", "stop after this long, such as 5m, and print what is finished")
}

// begin starts a computation. It fills in the defaults of l, and returns a
// context that ends at the timeout, a progress display, and what releases both.
func (a *app) begin(ctx context.Context, l *limits) (context.Context, *progress, func()) {
	l.workers = min(l.workers, maxWorkers)
	if l.memory == 0 {
		l.memory = machineMemory() / 10 * 6
	}
	// The budget counts live data. This keeps garbage from doubling it.
	debug.SetMemoryLimit(l.memory + l.memory/8 + 64<<20)
	bar := startProgress(a.stderr)
	if l.timeout == 0 {
		return ctx, bar, bar.stop
	}
	ctx, cancel := context.WithTimeoutCause(ctx, l.timeout, fmt.Errorf("timed out after %v", l.timeout))
	return ctx, bar, func() {
		cancel()
		bar.stop()
	}
}

// conclude clears the progress display, and returns the computation's document.
// Results that were all finished in time do not count as stopped.
func conclude(ctx context.Context, bar *progress, command string, j document.Job, results document.Report) *document.Document {
	bar.stop()
	d := document.New(command, j, results)
	if results.Status() != document.Done {
		d.Stopped = stopped(ctx)
	}
	return d
}

// limitReached returns why a limit ended the computation that failed with err,
// or "" if none did.
func limitReached(ctx context.Context, err error) string {
	switch {
	case errors.Is(err, analysis.ErrMemory):
		return err.Error()
	case err != nil:
		return stopped(ctx)
	}
	return ""
}

// machineMemory returns the bytes that the machine, or its container or batch
// job, has.
func machineMemory() int64 {
	total, err := memlimit.FromSystem()
	if err != nil {
		total = 4 << 30
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		total = min(total, limit)
	}
	return int64(total)
}

// stopped returns why ctx has ended, or "".
func stopped(ctx context.Context) string {
	if err := context.Cause(ctx); err != nil {
		return err.Error()
	}
	return ""
}
