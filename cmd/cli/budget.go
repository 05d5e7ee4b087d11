package cli

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// limits are the flags that bound a computation and never change its results.
type limits struct {
	workers int
	memory  int64
	timeout time.Duration
}

func (l *limits) flags(cmd *cobra.Command) {
	cmd.Flags().Var(countValue(&l.workers, 1, math.MaxInt), "workers", "threads to use (default one for each core)")
	cmd.Flags().Var(parsedValue("size", "", &l.memory, sizes.Bytes), "max-memory", "memory budget, such as 8GB (default 60% of the machine's)")
	cmd.Flags().Var(parsedValue("duration", "", &l.timeout, parseTimeout), "timeout", "stop after this long, such as 5m, and print what is finished")
}

func parseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout <= 0 {
		return 0, errors.New("write a time like 90s, 5m or 2h")
	}
	return timeout, nil
}

// budget returns the memory budget in bytes.
func (l *limits) budget() int64 {
	if l.memory == 0 {
		l.memory = machineMemory() / 10 * 6
	}
	return l.memory
}

// cores returns how many workers can run at once.
func (l *limits) cores() int {
	if l.workers == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(l.workers, runtime.GOMAXPROCS(0))
}

// assumedMemory is for a system that does not tell.
const assumedMemory = 4 << 30

// machineMemory returns the bytes that the machine, or its container or batch
// job, has.
func machineMemory() int64 {
	total, err := memlimit.FromSystem()
	if err != nil {
		total = assumedMemory
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		total = min(total, limit)
	}
	return int64(total)
}

// neededMemory describes the budget for a task that has just exceeded its own.
func neededMemory(p model.Params, cost model.Cost, budget int64) string {
	const kibibyte, mebibyte = 1 << 10, 1 << 20
	switch {
	case hasForecast(p):
	case budget < mebibyte:
		return fmt.Sprintf("more than %d KiB", budget/kibibyte)
	default:
		return fmt.Sprintf("more than %d MiB", budget/mebibyte)
	}
	// A forecast within the budget has been proved too low.
	bytes := max(cost.Bytes, budget+budget/4)
	return fmt.Sprintf("about %d MiB", bytes/mebibyte+1)
}

// hasForecast reports whether the cost of solving p is more than a guess.
func hasForecast(p model.Params) bool { return p.Protocol.HasForecast() && p.Overlay() == "" }
