package pairs

import (
	"cmp"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// reachOfAll returns the largest n for which all pairs of runs are tried. That takes
// up to a few minutes, and each further node about nine times as long.
func reachOfAll(t search.Task) int {
	c := coupling(t.Claims[0].Rivalry)
	switch {
	case c.nothingToTry(t.Params):
		return model.MaxNodes
	case t.Unreduced:
		return 8
	case !c.anonymous(t.Params, t.Options), t.Timing == model.AnyTiming, t.Delay != 0 && c.EveryNode:
		return 9
	case c.EveryNode && t.R > 1:
		return 11
	}
	return 13
}

// nothingToTry reports whether the claim is about the delay of a second trial,
// and there is none.
func (c coupling) nothingToTry(p model.Params) bool { return p.R == 1 && !c.EveryNode }

// forecast returns about how many states the search through all pairs has.
func (c coupling) forecast(p model.Params, opts search.Options) float64 {
	const anyTimingFactor = 12
	g := search.Growth{N: 10, States: 22e3, Factor: 9}
	anonymous := c.anonymous(p, opts)
	switch {
	case c.nothingToTry(p):
		return 0
	case !anonymous && c.EveryNode && p.R > 1:
		g = search.Growth{N: 8, States: 236e3, Factor: 21}
	case !anonymous:
		g = search.Growth{N: 8, States: 33e3, Factor: 13}
	case c.EveryNode && p.R > 1:
		g = search.Growth{N: 10, States: 142e3, Factor: 8}
	case c.EveryNode:
		g = search.Growth{N: 10, States: 22e3, Factor: 4.8}
	}
	if p.Timing == model.AnyTiming && c.EveryNode {
		g.States *= anyTimingFactor
	}
	return g.At(p.N)
}

func costOfAll(t search.Task) model.Cost {
	const (
		entryBytes      = 80
		keyBytesPerNode = 10
	)
	states := coupling(t.Claims[0].Rivalry).forecast(t.Params, t.Options)
	bytesPerState := float64(entryBytes + keyBytesPerNode*t.N)
	return search.Loose.Cost(states, states*bytesPerState)
}

// mostSampledNodes keeps the default number of samples to some minutes.
const mostSampledNodes = 1024

func reachOfSamples(t search.Task) error {
	return cmp.Or(t.FixedTies(), t.Within(mostSampledNodes, "by sampling"))
}

// costOfSamples counts each node of a sample as a state.
func costOfSamples(t search.Task) model.Cost {
	bytes := float64(t.Workers) * float64(sampleBytes(t.Params))
	return search.Loose.Cost(float64(t.N)*float64(t.Samples), bytes)
}

// sampleBytes returns about what one sample takes: its table of picks, and the
// calls and states of two runs, which have some log n rounds.
func sampleBytes(p model.Params) int64 {
	const bytesPerPick, bytesPerRound = 16, 512
	perNode := bytesPerPick*min(p.R, p.N) + bytesPerRound*bits.Len(uint(p.N))
	return int64(p.N * perNode)
}
