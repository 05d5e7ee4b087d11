package exhaustive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/symmetric"
	"github.com/rumorcheck/rumorcheck/model"
	reductions "github.com/rumorcheck/rumorcheck/model/symmetric"
)

// DefaultSamples is the number of samples if [Options] names none.
const DefaultSamples = 200_000

// Options say how to check. The zero value is ready for use.
type Options struct {
	// Unreduced explores the reference itself, with no reduction. It is refused for a machine.
	Unreduced bool
	// Workers is the number of goroutines; 0 means one for each core. It has no
	// effect on the results.
	Workers int
	// MaxMemory is the budget in bytes; 0 means no limit. From 200 MB on, what is
	// stored leaves room for the program and its garbage, so that a process whose
	// soft limit is the budget keeps to it: see [runtime/debug.SetMemoryLimit].
	MaxMemory int64
	// Samples and Seed steer the search that stands in for a claim on pairs of
	// runs where n is too large to try them all.
	Samples int
	Seed    uint64
	// Progress, if not nil, is told of each batch of states that is done. It may
	// be called concurrently.
	Progress func(states int)
	// Share, if not nil, is told now and then about how much of the work of
	// [Check] is done, from 0 to 1. The calls come one at a time, and the
	// share never falls. With a user's protocol it is not called, as nothing is known.
	Share func(done float64)
}

// Check decides the claims for the protocol and the settings in p, and returns
// one result for each. It tries every call order that the timing allows; only
// the two forms of Corollary 8 look at p.Ties. A user's protocol is checked
// in the one order that it has if it does not use ties, and without reductions
// unless it is [model.Definition.Symmetric].
//
// If ctx ends or the memory budget runs out, the undecided claims are
// [Incomplete], and so are those that runs without an end leave open. That is no
// error: errors are for what [Feasible] refuses, and for a bug in a protocol or rule.
func Check(ctx context.Context, p model.Params, claims []Claim, opts Options) ([]Result, error) {
	steps, err := plan(p, claims, opts)
	if err != nil {
		return nil, err
	}
	total, _ := Estimate(p, claims, opts)
	results := make([]Result, len(claims))
	over := 0.0 // the work of the steps that are done
	tell := rising(opts.Share)
	for _, s := range steps {
		cost := s.method.Cost(s.task)
		if opts.Share != nil && total.Work > 0 {
			s.task.Share = func(done float64) { tell((over + done*cost.Work) / total.Work) }
		}
		own, err := s.run(ctx, p, claims, opts)
		if err != nil {
			return nil, err
		}
		over += cost.Work
		for k, i := range s.claims {
			results[i] = own[k]
		}
	}
	return results, nil
}

// run returns the results of the step's claims, given the arguments of [Check].
func (s step) run(ctx context.Context, p model.Params, all []Claim, opts Options) ([]Result, error) {
	var claims []Claim
	for _, i := range s.claims {
		if err := all[i].testLateCensus(p); err != nil {
			return nil, err
		}
		claims = append(claims, all[i])
	}
	findings, err := s.method.Run(ctx, s.task)
	if s.method == &symmetric.Method && errors.Is(err, reductions.ErrDeclined) {
		return checkUnreduced(ctx, p, claims, opts, err)
	}
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(claims))
	for k, c := range claims {
		results[k], err = s.result(c, p, findings[k])
		if err != nil {
			return nil, err
		}
	}
	return results, nil
}

// checkUnreduced stands in for a search that has declined, and says so where it falls short.
func checkUnreduced(ctx context.Context, p model.Params, claims []Claim, opts Options, why error) ([]Result, error) {
	opts.Unreduced = true
	opts.Share = nil
	if err := Feasible(p, claims, opts); err != nil {
		return nil, fmt.Errorf("%v, and %w", why, err)
	}
	results, err := Check(ctx, p, claims, opts)
	for i := range results {
		if results[i].Verdict == Incomplete {
			results[i].Note += "; " + why.Error()
		}
	}
	return results, err
}

// result returns what the step has found about one of its claims.
func (s step) result(c Claim, p model.Params, f search.Finding) (Result, error) {
	if f.OutOfMemory {
		f.Note += ": " + needed(s.task, s.method.Cost(s.task)) + " would be needed"
	}
	gainsBySymmetry := slices.Contains(symmetric.Method.Subjects, c.subject)
	if f.Limited && gainsBySymmetry {
		f.Note += reductions.Hint(p.Protocol)
	}
	r, err := c.result(s.task.Params, Method(s.method.Name), f)
	if err != nil {
		return r, err
	}
	// The chance is worked out for the paper's rules, and not for a user's.
	if c.chance != nil && r.Verdict != Incomplete && p.Protocol.BuiltIn() {
		r.Probability = c.chance(p)
	}
	return r, nil
}

// rising passes on the shares that are higher than all before, one at a time.
func rising(share func(float64)) func(float64) {
	var mu sync.Mutex
	var highest float64
	return func(done float64) {
		mu.Lock()
		defer mu.Unlock()
		done = min(done, 1)
		if done > highest {
			highest = done
			share(done)
		}
	}
}

// needed describes the budget for a task that has just exceeded its own.
func needed(t search.Task, cost model.Cost) string {
	if !t.Protocol.HasForecast() {
		return "more than " + humanize.Bytes(uint64(t.MaxMemory))
	}
	// A forecast within the budget has been proved too low.
	return "about " + humanize.Bytes(uint64(max(cost.Bytes, t.MaxMemory+t.MaxMemory/4)))
}

func (o Options) withDefaults() search.Options {
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	o.MaxMemory = cmp.Or(o.MaxMemory, math.MaxInt64)
	o.Samples = cmp.Or(o.Samples, DefaultSamples)
	o.Share = func(float64) {} // Check gives each step its own
	if o.Progress == nil {
		o.Progress = func(int) {}
	}
	return search.Options(o)
}
