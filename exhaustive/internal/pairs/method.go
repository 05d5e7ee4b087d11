package pairs

import (
	"cmp"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

var support = model.Support{
	Protocols: []model.Protocol{model.Reversing, model.Hybrid},
	Settings:  []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies},
}

// All tries all pairs of runs, for one claim at a time.
var All = search.Method{
	Name:     "coupled",
	Subjects: []search.Subject{search.Pairs},
	Support:  support,
	Declines: func(t search.Task) bool { return t.N > reachOfAll(t) },
	Reach:    search.Task.FixedTies,
	Cost: func(t search.Task) model.Cost {
		states := coupling(t.Claims[0].Rivalry).forecast(t.Params, t.Options)
		return search.Loose.Cost(states*1e-5, states*float64(80+10*t.N))
	},
	Run: tryAll,
}

// Sampled tries seeded pairs of runs, for one claim at a time.
var Sampled = search.Method{
	Name:     "sampled",
	Subjects: []search.Subject{search.Pairs},
	Support:  support,
	// The limit keeps the default number of samples to some minutes.
	Reach: func(t search.Task) error { return cmp.Or(t.FixedTies(), t.Within(1024, "by sampling")) },
	Cost: func(t search.Task) model.Cost {
		seconds := 4e-6 * float64(t.N) * (1 + float64(min(t.R, t.N))/100)
		return search.Loose.Cost(seconds*float64(t.Samples), float64(t.Workers)*float64(sampleBytes(t.Params)))
	},
	Run: trySamples,
}

// reachOfAll returns the largest n for which all pairs of runs are tried. That takes
// up to a few minutes, and each further node about nine times as long.
func reachOfAll(t search.Task) int {
	c, p, opts := coupling(t.Claims[0].Rivalry), t.Params, t.Options
	switch {
	case p.R == 1 && !c.EveryNode:
		return model.MaxNodes // there is nothing to try
	case opts.Unreduced:
		return 8
	case !c.anonymous(p, opts), p.Timing == model.AnyTiming, p.Delay != 0 && c.EveryNode:
		return 9
	case c.EveryNode && p.R > 1:
		return 11
	}
	return 13
}

// forecast returns about how many states the search through all pairs has.
func (c coupling) forecast(p model.Params, opts search.Options) float64 {
	g := search.Growth{N: 10, States: 22e3, Factor: 9}
	switch anonymous := c.anonymous(p, opts); {
	case p.R == 1 && !c.EveryNode:
		return 0
	case !anonymous && c.EveryNode && p.R > 1:
		g = search.Growth{N: 8, States: 236e3, Factor: 21}
	case !anonymous:
		g = search.Growth{N: 8, States: 33e3, Factor: 13}
	case c.EveryNode:
		g = search.ByR(p, search.Growth{N: 10, States: 22e3, Factor: 4.8}, search.Growth{N: 10, States: 142e3, Factor: 8})
	}
	if p.Timing == model.AnyTiming && c.EveryNode {
		g.States *= 12
	}
	return g.At(p.N)
}

// sampleBytes returns about what one sample takes: its table of picks, and the
// calls and states of two runs.
func sampleBytes(p model.Params) int64 {
	return int64(p.N * (16*min(p.R, p.N) + 512*bits.Len(uint(p.N))))
}
