package exhaustive

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func exactOptions(opts Options) analysis.Options {
	return analysis.Options{Arith: analysis.Fraction, Workers: opts.Workers, MaxMemory: opts.MaxMemory}
}

// checkDominance compares the distributions of the undelayed and the delayed protocol.
func checkDominance(ctx context.Context, p model.Params, c Claim, opts Options) (Result, error) {
	plain, delayed := againstDelayed(p)
	if p.R == 1 {
		return noSecondTrial(c, p, Distributions), nil
	}
	var laws [2]*analysis.Distribution
	for i, side := range []model.Params{plain, delayed} {
		exact, err := analysis.Exact(ctx, side, exactOptions(opts))
		if isLimit(ctx, err) || errors.Is(err, analysis.ErrMemory) {
			return incomplete(c, p, Distributions, 0, err), nil
		} else if err != nil {
			return Result{}, err
		}
		laws[i] = exact.Distribution
	}
	t, note := dominates(laws[0], laws[1])
	r := t.result(c, p, Distributions, 0)
	r.Note = note
	return r, nil
}

// dominates has a case for each round by which either protocol can be done. The
// note tells of the first one in which the delayed protocol is ahead.
func dominates(plain, delayed *analysis.Distribution) (t tally, note string) {
	first, last := plain.Range()
	otherFirst, otherLast := delayed.Range()
	for round := min(first, otherFirst); round <= max(last, otherLast); round++ {
		a, b := plain.CDF(round), delayed.CDF(round)
		t.cases++
		switch order := a.Rat().Cmp(b.Rat()); {
		case order == 0:
			t.tight++
		case order < 0 && !t.violated:
			t.violated = true
			note = fmt.Sprintf("P(T ≤ %d) is %s with the delay and %s without", round, b, a)
		}
	}
	return t, note
}

// noSecondTrial is the result on Corollary 8 at R=1, where nothing is delayed.
func noSecondTrial(c Claim, p model.Params, method Method) Result {
	r := tally{}.result(c, p, method, 0)
	r.Note = "at R=1 there is no second trial to delay"
	return r
}
