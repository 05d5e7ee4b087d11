package search

import (
	"context"
	"errors"

	"github.com/rumorcheck/rumorcheck/model"
)

// ErrMemory says that the states do not fit in the memory budget.
var ErrMemory = errors.New("memory budget exhausted")

// IsLimit reports whether err comes from ctx or from the memory budget.
func IsLimit(ctx context.Context, err error) bool {
	return errors.Is(err, ErrMemory) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// The budget is for the whole process. What a search stores has to leave room
// for the program itself, and for garbage between two collections.
const (
	programBytes = 30e6
	// smallBudget is too small to be kept by the process, and goes to the search whole.
	smallBudget = 150e6
)

// A Storage is a way to keep states. Its value is the share of the budget that they may take.
type Storage float64

const (
	// Packed states have no pointers, and their search makes little garbage.
	Packed Storage = 0.9
	// Loose states are slow to mark, so the garbage needs more room meanwhile.
	Loose Storage = 0.65
)

// Allowance returns the bytes that a search may store within the budget.
func (s Storage) Allowance(budget int64) int64 {
	return max(min(budget, smallBudget), int64(float64(s)*float64(budget)-programBytes))
}

// Cost returns the cost of a search that visits so many states and stores so many bytes.
func (s Storage) Cost(states, stored float64) model.Cost {
	const stateWork = 6000
	return model.Cost{Work: states * stateWork, Bytes: int64((stored + programBytes) / float64(s))}
}

// A Meter watches the limits of a search that stores states in a Go map.
type Meter struct {
	States int64
	// Err is the reason to stop, if there is one.
	Err error

	ctx      context.Context
	opts     Options
	forecast float64
	// room is what is left of the allowance.
	room int64
}

// NewMeter returns a meter for a search of about so many states. With a
// forecast of 0, it tells no share.
func NewMeter(ctx context.Context, opts Options, forecast float64) Meter {
	return Meter{ctx: ctx, opts: opts, forecast: forecast, room: Loose.Allowance(opts.MaxMemory)}
}

// mapEntryBytes is about what a map entry with a string key takes besides the
// key's bytes and the value, with the room that a growing map keeps free.
const mapEntryBytes = 64

// Store books one more state, whose key and value take so many bytes.
func (m *Meter) Store(bytes int) {
	const batch = 1024
	if m.States%batch == 0 && m.Err == nil {
		m.Err = context.Cause(m.ctx)
		if m.States > 0 {
			m.opts.Progress(batch)
		}
		if m.forecast > 0 {
			m.opts.Share(Toward(m.States, m.forecast))
		}
	}
	m.States++
	m.Use(bytes + mapEntryBytes)
}

// Use books so many bytes.
func (m *Meter) Use(bytes int) {
	m.room -= int64(bytes)
	if m.room < 0 && m.Err == nil {
		m.Err = ErrMemory
	}
}
