package analysis

import (
	"context"

	"github.com/rumorcheck/rumorcheck/analysis/internal/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/enumerate"
	"github.com/rumorcheck/rumorcheck/analysis/internal/slots"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// ErrMemory says that [Exact] stopped, as it would have exceeded
// [Options.MaxMemory].
var ErrMemory = solve.ErrMemory

// A Result is what [Exact] found.
type Result struct {
	Params model.Params
	// Method and Arith are those that were used, and never automatic.
	Method Method
	Arith  Arith
	// Distribution is the law of T. Under [model.AnyTies] it is nil, and
	// Extremes is set instead.
	Distribution *Distribution
	Extremes     *Extremes
	// Calls is the expected number of calls in the rounds from 1 to T, and
	// Picks that of the random calls among them. They are not known under
	// [model.AnyTies].
	Calls, Picks Number
}

// Exact computes the distribution of the broadcast time, dropping no
// probability. The result depends only on p, opts.Arith and opts.Method.
//
// It fails at once with the error of [CheckReach], and later with [ErrMemory]
// or the context's error.
func Exact(ctx context.Context, p model.Params, opts Options) (*Result, error) {
	plan, err := choosePlan(p, opts)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	job := solve.NewJob(ctx, opts.Workers, opts.MaxMemory, opts.Progress)
	result := &Result{Params: p, Method: plan.method, Arith: plan.arith}
	exact := plan.arith == Fraction
	reduced := plan.method == ReducedEnumeration
	if p.Ties == model.AnyTies && plan.method != SlotChain {
		bounds, err := enumerate.Extremes(job, p, reduced)
		if err != nil {
			return nil, err
		}
		result.Extremes = &Extremes{exact, bounds.Mean, bounds.CDF}
		return result, nil
	}

	var law *solve.Law
	switch plan.method {
	case SlotChain:
		law, err = slots.Law(job, p, exact)
	case CountChain:
		law, err = counts.Law(job, p, exact)
	default:
		law, err = enumerate.Law(job, p, reduced)
	}
	if err != nil {
		return nil, err
	}
	d, err := newDistribution(ctx, law, exact)
	if err != nil {
		return nil, err
	}
	if p.Ties == model.AnyTies { // the slot chain applies only if the order is of no account
		result.Extremes = d.asExtremes()
		return result, nil
	}
	result.Distribution, result.Calls, result.Picks = d, number(law.Calls, exact), number(law.Picks, exact)
	return result, nil
}
