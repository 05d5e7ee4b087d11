package reduced

import (
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method decides claims about views and endings. Every call order is tried,
// which covers any tie rule.
var Method = search.Method{
	Name:     "reduced",
	Subjects: []search.Subject{search.Views, search.Endings},
	Support: model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid},
		Settings:  []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies},
	},
	Declines: func(t search.Task) bool { return t.Unreduced },
	Reach:    reach,
	Cost:     cost,
	Run:      run,
}

func reach(t search.Task) error {
	most := t.Params
	for most.N = search.ByR(most, 28, 26, 25); !fits(most); {
		most.N--
	}
	return t.Within(most.N, "for "+string(t.Protocol))
}

// fits reports whether the states of p fit a key.
func fits(p model.Params) bool { return p.N <= MaxN && newMachine(p).classes <= maxClasses }

// forecast returns about how many states there are.
func forecast(p model.Params) float64 {
	// The states at n=16 and their factor for each node: at R = 1, 2, 3, at a
	// larger R, and at one so large that no caller runs out of trials.
	type row [5][2]float64
	measured := map[model.Protocol]map[model.Timing]row{
		model.Reversing: {
			model.RandomLast: {{28e3, 2.22}, {146e3, 2.82}, {121e3, 2.96}, {71e3, 2.85}, {59e3, 2.4}},
			model.AnyTiming:  {{31e3, 2.22}, {501e3, 2.85}, {492e3, 3.3}, {163e3, 3.2}, {80e3, 2.4}},
		},
		model.Hybrid: {
			model.RandomLast: {{7.6e3, 1.95}, {99e3, 2.45}, {326e3, 2.85}, {484e3, 3.25}, {19e3, 2.05}},
			model.AnyTiming:  {{8.3e3, 1.95}, {283e3, 2.45}, {1.5e6, 2.85}, {3.3e6, 3.2}, {21e3, 2.05}},
		},
	}[p.Protocol][p.Timing]
	g := search.ByR(p, measured[:4]...)
	if p.R >= 4 && p.R*newMachine(p).failures >= p.N-7 {
		g = measured[4]
	}
	return search.Growth{N: 16, States: g[0], Factor: g[1]}.At(p.N)
}

func cost(t search.Task) model.Cost {
	states, n := forecast(t.Params), float64(t.N)
	// A step has more successors on a larger ring, and with any timing.
	seconds := states * 3e-6 * math.Pow(1.1, n-16)
	if t.Timing == model.AnyTiming {
		seconds *= 1.6
	}
	// A state has a record and a place in the index, and each layer has blocks
	// that are not yet full.
	record := float64(newLayout(newMachine(t.Params)).record)
	return search.Packed.Cost(seconds, states*(4.2*record+9)+min(states*1e3, 1e4*record*n*n))
}
