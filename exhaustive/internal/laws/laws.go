// Package laws compares the exact distributions of two protocols.
package laws

import (
	"cmp"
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
	Reach: func(t search.Task) error {
		_, err := costs(t)
		return cmp.Or(t.FixedTies(), err)
	},
	Cost: func(t search.Task) model.Cost {
		if t.R == 1 {
			return model.Cost{}
		}
		c, _ := costs(t)
		return model.Cost{Seconds: c[0].Seconds + c[1].Seconds, Bytes: max(c[0].Bytes, c[1].Bytes)}
	},
	Run: run,
}

// costs returns those of the two sides.
func costs(t search.Task) (c [2]model.Cost, err error) {
	plain, delayed := t.Claims[0].Sides(t.Params)
	for i, side := range []model.Params{plain, delayed} {
		if c[i], err = analysis.EstimateExact(side, exactOptions(t.Options)); err != nil {
			return c, fmt.Errorf("%s: %w", t.Claims[0].Name, err)
		}
	}
	return c, nil
}

func exactOptions(opts search.Options) analysis.Options {
	return analysis.Options{Arith: analysis.Fraction, Workers: opts.Workers, MaxMemory: opts.MaxMemory}
}

func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	if t.R == 1 {
		return []search.Finding{search.NoSecondTrial}, nil
	}
	plain, delayed := t.Claims[0].Sides(t.Params)
	c, _ := costs(t)
	// Side i takes the task from shares[i] to shares[i+1].
	shares := [...]float64{0, c[0].Seconds / max(c[0].Seconds+c[1].Seconds, 1e-9), 1}
	var laws [2]*analysis.Distribution
	for i, side := range []model.Params{plain, delayed} {
		opts := exactOptions(t.Options)
		opts.Progress = func(done, total int) {
			if total > 0 {
				t.Share(shares[i] + (shares[i+1]-shares[i])*float64(done)/float64(total))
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
