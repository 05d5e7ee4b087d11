package search

import (
	"context"
	"errors"
)

// ErrMemory says that the states do not fit in the memory budget.
var ErrMemory = errors.New("memory budget exhausted")

// IsLimit reports whether err comes from ctx or from the memory budget.
func IsLimit(ctx context.Context, err error) bool {
	return errors.Is(err, ErrMemory) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// A Meter watches the limits of a search that stores states in a Go map.
type Meter struct {
	States int64
	// Err is the limit that was reached, if any.
	Err error

	ctx   context.Context
	opts  Options
	bytes int64
}

// NewMeter returns a meter that has booked nothing.
func NewMeter(ctx context.Context, opts Options) Meter { return Meter{ctx: ctx, opts: opts} }

// mapEntryBytes is about what a map entry with a string key takes besides the
// key's bytes and the value, with the room that a growing map keeps free.
const mapEntryBytes = 64

// Store books one more state of so many bytes.
func (m *Meter) Store(bytes int) {
	const batch = 1024
	if m.States%batch == 0 && m.Err == nil {
		if m.Err = context.Cause(m.ctx); m.States > 0 {
			m.opts.Progress(batch)
		}
	}
	m.States++
	if m.bytes += int64(bytes + mapEntryBytes); m.bytes > m.opts.MaxMemory {
		m.Err = ErrMemory
	}
}
