package pairs

import (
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
	Cost:     costOfAll,
	Run:      tryAll,
}

// Sampled tries seeded pairs of runs, for one claim at a time.
var Sampled = search.Method{
	Name:     "sampled",
	Subjects: []search.Subject{search.Pairs},
	Support:  support,
	Reach:    reachOfSamples,
	Cost:     costOfSamples,
	Parallel: true,
	Run:      trySamples,
}
