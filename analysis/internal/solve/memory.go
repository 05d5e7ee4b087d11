package solve

import (
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

// ErrMemory says that a job needs more memory than it may use.
var ErrMemory = errors.New("the memory budget is used up")

// An account keeps a job within its budget. It adds up the bytes that the method
// declares. Those leave out garbage and what the allocator rounds up, so in a
// process that is given over to the job it also watches what the runtime holds.
type account struct {
	budget int64 // or 0 for no limit
	used   atomic.Int64
	spent  atomic.Bool // the budget has been exceeded

	watched bool
	unseen  atomic.Int64 // the bytes declared since the last look
	looking sync.Mutex
}

// leastWatched is the least budget that leaves room for the runtime's own needs.
const leastWatched = 64 << 20

// MostBytes caps a forecast of memory, so that it fits an int64.
const MostBytes = 1 << 62

// ProcessBytes returns a budget that is enough for a process with so many live bytes.
func ProcessBytes(live float64) int64 {
	const (
		withGarbage  = 1.15
		runtimeBytes = 16 << 20
	)
	return int64(min(withGarbage*live+runtimeBytes, MostBytes))
}

// open sets the budget. A soft memory limit near it is the sign that the budget
// is meant for the whole process.
func (a *account) open(budget int64) {
	softLimit := debug.SetMemoryLimit(-1) // which only reads it
	a.budget = budget
	a.watched = budget >= leastWatched && softLimit/2 <= budget
}

// Note notes that the job takes so many more bytes.
func (a *account) Note(bytes int) { a.declare(int64(bytes), 0) }

// Free notes that the job has given up so many bytes.
func (a *account) Free(bytes int) { a.Note(-bytes) }

// looksPerBudget is how often the real heap is looked at while a budget's worth of
// bytes is declared.
const looksPerBudget = 256

// declare notes bytes, of which some are yet to come.
func (a *account) declare(bytes, coming int64) {
	if a.budget == 0 {
		return
	}
	used := a.used.Add(bytes)
	if used > a.budget {
		a.spent.Store(true)
		return
	}
	if !a.watched || bytes <= 0 {
		return
	}
	unseen := a.unseen.Add(bytes)
	if unseen > a.budget/looksPerBudget {
		a.look(coming)
	}
}

// look returns garbage to the system if the process is about to outgrow the
// budget. It gives up unless that frees a tenth of the budget, as the job would
// then do little but collect garbage. Other workers wait here meanwhile.
func (a *account) look(coming int64) {
	a.looking.Lock()
	defer a.looking.Unlock()
	if !a.spent.Load() && held()+coming > a.budget {
		debug.FreeOSMemory()
		if held()+coming > a.budget-a.budget/10 {
			a.spent.Store(true)
		}
	}
	a.unseen.Store(0)
}

// held returns the bytes that the runtime has from the system.
func held() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
