// Package symmetric decides claims on the states of package model/symmetric, whose
// README.md has the argument. It takes any definition that is Symmetric, as long as
// every run comes to an end.
package symmetric

import (
	"context"
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/unreduced"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// Method decides claims about views and endings. Its Run fails with
// [symmetric.ErrDeclined] if it finds on the way that the reductions do not fit.
var Method = search.Method{
	Name:     "symmetric",
	Subjects: []search.Subject{search.Views, search.Endings},
	Support: model.Support{
		AnyProtocol: true,
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingCrashed,
		},
	},
	Declines: declines,
	Mixes:    true,
	Reach:    reach,
	Cost:     cost,
	Run:      run,
}

func declines(t search.Task) bool {
	tooLarge := t.N > symmetric.MaxNodes && !t.Protocol.HasForecast() // it may have few states all the same
	return t.Unreduced || !t.Protocol.Symmetric() || tooLarge || smallUnreduced(t)
}

// smallUnreduced reports whether t is a check of a built-in protocol with a delay that has
// few states even without reductions. It stays with that search, whose counts of cases and
// states are those that the releases give.
func smallUnreduced(t search.Task) bool {
	const mostStates = 1_666_666
	if !t.Protocol.BuiltIn() || t.Crashed > 0 || unreduced.Method.Reach(t) != nil {
		return false
	}
	return unreduced.States(t) <= mostStates
}

// A detail is what a pass keeps of the past. Each multiplies the states, so a claim
// gets it only once its rule has been seen to ask.
type detail uint8

const (
	informers detail = 1 << iota
	rounds

	allDetails = informers | rounds
)

// askedBy returns the details that a claim's rule has asked for.
func askedBy(c search.Claim, tally search.Tally) (d detail) {
	if tally.Informers {
		d |= informers
	}
	if tally.Timed && c.Subject == search.Views {
		d |= rounds
	}
	return d
}

// run decides each claim in the first pass that shows all that it asks for. Up to its
// first such question, a rule cannot tell the passes apart.
func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	findings := make([]search.Finding, len(t.Claims))
	needs := make([]detail, len(t.Claims))
	for d := range allDetails + 1 {
		var due []int
		pass := t
		pass.Claims = nil
		for i, c := range t.Claims {
			if needs[i] == d {
				due = append(due, i)
				pass.Claims = append(pass.Claims, c)
			}
		}
		if due == nil {
			continue
		}
		x, limit := explore(ctx, pass, d)
		if limit != nil && !search.IsLimit(ctx, limit) {
			return nil, limit
		}
		for k, i := range due {
			needs[i] |= x.asked(k)
			if needs[i] != d {
				continue
			}
			if limit != nil {
				findings[i] = pass.CutShort(x.States, limit)[k]
				continue
			}
			f, err := x.finding(k)
			if err != nil {
				return nil, err
			}
			findings[i] = f
		}
	}
	return findings, nil
}

// measuredReach has the largest n by R, for a protocol with a forecast.
var measuredReach = []int{22, 17, 16}

func reach(t search.Task) error {
	if !t.Protocol.HasForecast() { // the budget decides
		return nil
	}
	if max(t.R, t.Delay) > maxTrials {
		return fmt.Errorf("with a delay or crashed nodes, R and the delay can be at most %d", maxTrials)
	}
	return t.Within(search.ByR(t.Params, measuredReach...), "with a delay or crashed nodes")
}

// maxTrials bounds R and the delay, as all rounds up to the last call are explored one by one.
const maxTrials = 1000

// cost is fitted to runs of reversing. It takes a user's protocol to be like that, as
// far as that reaches.
func cost(t search.Task) model.Cost {
	const stateBytes = 160
	const perCrash, anyTiming = 6, 10
	growth := search.ByR(t.Params,
		search.Growth{N: 12, States: 4500, Factor: 2.6},
		search.Growth{N: 12, States: 5e4, Factor: 3.5})
	if t.Timing == model.AnyTiming {
		growth.States *= anyTiming
	}
	n := min(t.N, search.ByR(t.Params, measuredReach...))
	states := growth.At(n) * math.Pow(perCrash, float64(min(t.Crashed, n/3)))
	return search.Loose.Cost(states, states*stateBytes)
}
