// Package laws compares the exact distributions of two protocols.
package laws

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// ExactOptions returns how the distributions are computed.
func ExactOptions(opts search.Options) analysis.Options {
	return analysis.Options{Arith: analysis.Fraction, Workers: opts.Workers, MaxMemory: opts.MaxMemory}
}

// Run compares the undelayed with the delayed protocol, for the task's one claim.
func Run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	if t.R == 1 {
		return []search.Finding{search.NoSecondTrial}, nil
	}
	plain, delayed := t.Claims[0].Sides(t.Params)
	var laws [2]*analysis.Distribution
	for i, side := range []model.Params{plain, delayed} {
		exact, err := analysis.Exact(ctx, side, ExactOptions(t.Options))
		if search.IsLimit(ctx, err) || errors.Is(err, analysis.ErrMemory) {
			return t.CutShort(0, err), nil
		} else if err != nil {
			return nil, err
		}
		laws[i] = exact.Distribution
	}
	return []search.Finding{dominates(laws[0], laws[1])}, nil
}

// dominates has a case for each round by which either protocol can be done. The
// note tells of the first one in which the delayed protocol is ahead.
func dominates(plain, delayed *analysis.Distribution) (f search.Finding) {
	first, last := plain.Range()
	otherFirst, otherLast := delayed.Range()
	for round := min(first, otherFirst); round <= max(last, otherLast); round++ {
		a, b := plain.CDF(round), delayed.CDF(round)
		f.Cases++
		switch order := a.Rat().Cmp(b.Rat()); {
		case order == 0:
			f.Tight++
		case order < 0 && !f.Violated:
			f.Violated = true
			f.Note = fmt.Sprintf("P(T ≤ %d) is %s with the delay and %s without", round, b, a)
		}
	}
	return f
}
