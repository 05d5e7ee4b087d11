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

// Method compares the undelayed with the delayed protocol, one claim at a time.
var Method = search.Method{
	Name:     "distributions",
	Subjects: []search.Subject{search.Laws},
	Support: model.Support{
		Protocols: []model.Protocol{model.Reversing},
		Settings:  []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies},
	},
	Reach:    reach,
	Cost:     cost,
	Parallel: true,
	Run:      run,
}

func exactOptions(opts search.Options) analysis.Options {
	return analysis.Options{Arith: analysis.Fraction, Workers: opts.Workers, MaxMemory: opts.MaxMemory}
}

func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	if t.R == 1 {
		return []search.Finding{search.NoSecondTrial}, nil
	}
	plain, delayed := t.Claims[0].Sides(t.Params)
	var laws [2]*analysis.Distribution
	for i, side := range []model.Params{plain, delayed} {
		opts := exactOptions(t.Options)
		opts.Progress = func(done, total int) {
			if total > 0 {
				t.Share((float64(i) + float64(done)/float64(total)) / 2) // each side counts for half
			}
		}
		exact, err := analysis.Exact(ctx, side, opts)
		switch {
		case errors.Is(err, analysis.ErrMemory):
			return t.CutShort(0, search.ErrMemory), nil
		case err != nil && ctx.Err() != nil:
			return t.CutShort(0, context.Cause(ctx)), nil
		case err != nil:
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
		without := plain.CDF(round)
		with := delayed.CDF(round)
		f.Cases++
		switch order := without.Rat().Cmp(with.Rat()); {
		case order == 0:
			f.Tight++
		case order < 0 && !f.Violated:
			f.Violated = true
			f.Note = fmt.Sprintf("P(T ≤ %d) is %s with the delay and %s without", round, with, without)
		}
	}
	return f
}
