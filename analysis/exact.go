package analysis

import (
	"context"

	"github.com/rumorcheck/rumorcheck/analysis/internal/enumerate"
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
	if p.Ties == model.AnyTies {
		e, err := enumerate.Extremes(job, p, plan.method == ReducedEnumeration)
		if err != nil {
			return nil, err
		}
		result.Extremes = &Extremes{exact, e.Mean, e.CDF}
		return result, nil
	}
	law, err := enumerate.Law(job, p, plan.method == ReducedEnumeration)
	if err != nil {
		return nil, err
	}
	if result.Distribution, err = newDistribution(law, exact); err != nil {
		return nil, err
	}
	result.Calls, result.Picks = number(law.Calls, exact), number(law.Picks, exact)
	return result, nil
}
