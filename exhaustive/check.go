package exhaustive

import (
	"context"
	"errors"
	"math"
	"runtime"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// DefaultSamples is the number of samples if [Options] names none.
const DefaultSamples = 200_000

// Options say how to check. The zero value is ready for use.
type Options struct {
	// Unreduced explores the reference itself, with no reduction.
	Unreduced bool
	// Workers is the number of goroutines; 0 means one for each core. It has no
	// effect on the results.
	Workers int
	// MaxMemory is the budget in bytes for stored states; 0 means no limit.
	MaxMemory int64
	// Samples and Seed steer the search that stands in for a claim on pairs of
	// runs where n is too large to try them all.
	Samples int
	Seed    uint64
	// Progress, if not nil, is told of each batch of states that is done. It may
	// be called concurrently.
	Progress func(states int)
}

// Check decides the claims for the protocol, n, R, timing and delay in p, and
// returns one result for each. It tries every call order that the timing
// allows; only the two forms of Corollary 8 look at p.Ties.
//
// If ctx ends or the memory budget runs out, the undecided claims are
// [Incomplete]. That is no error: errors are for what [Feasible] refuses.
func Check(ctx context.Context, p model.Params, claims []Claim, opts Options) ([]Result, error) {
	if err := Feasible(p, claims, opts); err != nil {
		return nil, err
	}
	opts = opts.withDefaults()
	results := make([]Result, len(claims))
	// Claims about single runs share one exploration for each method.
	groups := map[Method][]int{}
	for i, c := range claims {
		var err error
		switch method := c.method(p, opts); method {
		case Coupled, Sampled:
			results[i], err = checkCoupled(ctx, p, c, method, opts)
		case Distributions:
			results[i], err = checkDominance(ctx, p, c, opts)
		default:
			groups[method] = append(groups[method], i)
		}
		if err != nil {
			return nil, err
		}
	}
	p.Ties = model.AnyTies
	for method, indices := range groups {
		var group []Claim
		for _, i := range indices {
			group = append(group, claims[i])
		}
		check := checkReduced
		if method == Unreduced {
			check = checkUnreduced
		}
		decided, err := check(ctx, p, group, opts)
		if err != nil {
			return nil, err
		}
		for k, i := range indices {
			results[i] = decided[k]
		}
	}
	for i, c := range claims {
		if c.chance != nil && results[i].Verdict != Incomplete {
			results[i].Probability = c.chance(p)
		}
	}
	return results, nil
}

func (o Options) withDefaults() Options {
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.MaxMemory == 0 {
		o.MaxMemory = math.MaxInt64
	}
	if o.Samples == 0 {
		o.Samples = DefaultSamples
	}
	if o.Progress == nil {
		o.Progress = func(int) {}
	}
	return o
}

// isLimit reports whether err comes from ctx or from the memory budget.
func isLimit(ctx context.Context, err error) bool {
	return errors.Is(err, reduced.ErrMemory) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// allIncomplete returns the results of an exploration that a limit ended.
func allIncomplete(claims []Claim, p model.Params, method Method, states int64, err error) []Result {
	var results []Result
	for _, c := range claims {
		results = append(results, incomplete(c, p, method, states, err))
	}
	return results
}

// A meter watches the limits of a search that stores states in a Go map.
type meter struct {
	ctx           context.Context
	opts          Options
	states, bytes int64
	// err is the limit that was reached, if any.
	err error
}

// mapEntryBytes is about what a map entry with a string key takes besides the
// key's bytes and the value, with the room that a growing map keeps free.
const mapEntryBytes = 64

// store books one more state of so many bytes.
func (m *meter) store(bytes int) {
	const batch = 1024
	if m.states%batch == 0 && m.err == nil {
		if m.err = context.Cause(m.ctx); m.states > 0 {
			m.opts.Progress(batch)
		}
	}
	m.states++
	if m.bytes += int64(bytes + mapEntryBytes); m.bytes > m.opts.MaxMemory {
		m.err = reduced.ErrMemory
	}
}
