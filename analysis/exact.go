package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/enumerate"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// ErrMemory says that [Exact] stopped, as it would have exceeded
// [Options.MaxMemory]. For a built-in protocol, [EstimateExact] says about how
// much it needs. A user's protocol may need far less with [model.Definition.Symmetric].
var ErrMemory = solve.ErrMemory

// A Result is what [Exact] found. It can be written with package encoding/json.
type Result struct {
	Params model.Params
	// Method and Arith are those that were used, and never automatic.
	Method Method
	Arith  Arith
	// Distribution is the law of T. Under [model.AnyTies] it is nil, and
	// Extremes is set instead. Both are nil for [FinalSize], which does not compute T.
	Distribution *Distribution
	Extremes     *Extremes
	// Calls is the expected number of calls in the rounds from 1 to T, and
	// Picks that of the random calls among them. In a run that never reaches
	// its goal, all calls count. They are not known if such a run can call for
	// ever, under [model.AnyTies], or by [FinalSize].
	Calls, Picks Number
	// Never is the probability that the goal is never reached.
	Never Number
	// Residue is the expected share of live nodes that are never informed. It is
	// known only if the goal is all of them.
	Residue Number
	// Curve is nil unless [Options.Curve] is set.
	Curve *Curve
	// Coverage is nil unless [Options.Coverage] is set.
	Coverage *Coverage `json:",omitempty"`
}

// A Curve tells how the rumor grows. It does not depend on the goal.
type Curve struct {
	// Informed[t] is the expected number of live nodes informed after round t. It
	// ends with the last round in which it can change, or if there is none, once
	// a change has a probability below 1e-15, or at [LastEnumeratedRound].
	Informed []Number
}

// LastEnumeratedRound is where the enumerations and [CensusChain] end a list that
// has no last round, however much is left.
const LastEnumeratedRound = enumerate.MostRounds

// Exact computes the distribution of the broadcast time, dropping no
// probability. The result depends only on p, opts.Arith, opts.Method,
// opts.Curve, opts.Coverage and opts.NeedsTime.
//
// It fails at once with the error of [CheckReach], and later with [ErrMemory]
// or the context's error, which it may wrap.
func Exact(ctx context.Context, p model.Params, opts Options) (*Result, error) {
	plan, err := choosePlan(p, opts)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	job := solve.NewJob(ctx, opts.Workers, opts.MaxMemory, opts.Progress)
	result, err := plan.solve(ctx, job)
	if errors.Is(err, symmetric.ErrDeclined) {
		result, err = plan.solveUnreduced(ctx, job, opts, err)
	}
	if err == nil {
		job.Finish()
	}
	return result, err
}

// solveUnreduced goes on to plain enumeration after the reductions have declined,
// unless they were asked for by name. If it fails, the error says why they declined.
func (plan plan) solveUnreduced(ctx context.Context, job *solve.Job, opts Options, declined error) (*Result, error) {
	p := plan.request.Params
	idsBreakTies := !p.Ties.Open()
	if idsBreakTies && p.Protocol.Uses(model.SettingTies) {
		declined = fmt.Errorf("%w (ids break no ties under --ties random)", declined)
	}
	if opts.Method != AutoMethod {
		return nil, fmt.Errorf("the method %v gives up on %v: %w", plan.method, p, declined)
	}
	var result *Result
	plain, err := planWith(Enumeration, plan.request, opts)
	if err == nil {
		result, err = plain.solve(ctx, job)
	}
	if err != nil {
		return nil, fmt.Errorf("%v; without them, %w", declined, err)
	}
	return result, err
}

func (plan plan) solve(ctx context.Context, job *solve.Job) (*Result, error) {
	method, r := methods[plan.method], plan.request
	result := &Result{Params: r.Params, Method: plan.method, Arith: plan.arith}
	setFailures := func(never, residue *big.Rat) {
		result.Never = number(cmp.Or(never, new(big.Rat)), r.Exact)
		if r.Goal() == r.Live() {
			result.Residue = number(cmp.Or(residue, new(big.Rat)), r.Exact)
		}
	}
	if r.Ties == model.AnyTies && method.Extremes != nil {
		bounds, err := method.Extremes(job, r)
		if err != nil {
			return nil, err
		}
		result.Extremes = &Extremes{r.Exact, bounds.Mean, bounds.CDF}
		setFailures(nil, nil)
		result.Coverage, err = plan.coverage(nil)
		return result, err
	}

	law, err := method.Law(job, r)
	if err != nil {
		return nil, err
	}
	result.Coverage, err = plan.coverage(law.Left)
	if err != nil {
		return nil, err
	}
	if law.Untimed {
		setFailures(law.Never, law.Residue)
		return result, nil
	}
	d, err := newDistribution(ctx, law, r.Exact)
	if err != nil {
		return nil, err
	}
	setFailures(d.never, law.Residue)
	if r.Curve {
		result.Curve = new(Curve)
		for _, informed := range law.Curve {
			result.Curve.Informed = append(result.Curve.Informed, number(informed, r.Exact))
		}
	}
	if r.Ties == model.AnyTies {
		result.Extremes = d.asExtremes()
		return result, nil
	}
	result.Distribution = d
	result.Calls = number(law.Calls, r.Exact)
	result.Picks = number(law.Picks, r.Exact)
	return result, nil
}
