package reduced

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// The numbers of states come from real checks. The limits of reach are extrapolated.

func reach(t search.Task) error {
	most := t.Params
	most.N = search.ByR(most, 28, 26, 25)
	for !fits(most) {
		most.N--
	}
	return t.Within(most.N, "for "+string(t.Protocol))
}

// fits reports whether the states of p fit a key.
func fits(p model.Params) bool { return p.N <= MaxN && newMachine(p).classes <= maxClasses }

// measuredAt is the n for which the states are given.
const measuredAt = 16

// A growth is a number of states, and the factor by which each node multiplies it.
type growth struct{ states, factor float64 }

// growths has one for R = 1, 2, 3 and any larger R, and one for an R so large that
// no caller runs out of trials.
type growths struct {
	byR   [4]growth
	ample growth
}

var measured = map[model.Protocol]map[model.Timing]growths{
	model.Reversing: {
		model.RandomLast: {[4]growth{{28e3, 2.22}, {146e3, 2.82}, {121e3, 2.96}, {71e3, 2.85}}, growth{59e3, 2.4}},
		model.AnyTiming:  {[4]growth{{31e3, 2.22}, {501e3, 2.85}, {492e3, 3.3}, {163e3, 3.2}}, growth{80e3, 2.4}},
	},
	model.Hybrid: {
		model.RandomLast: {[4]growth{{7.6e3, 1.95}, {99e3, 2.45}, {326e3, 2.85}, {484e3, 3.25}}, growth{19e3, 2.05}},
		model.AnyTiming:  {[4]growth{{8.3e3, 1.95}, {283e3, 2.45}, {1.5e6, 2.85}, {3.3e6, 3.2}}, growth{21e3, 2.05}},
	},
}

// forecast returns about how many states there are.
func forecast(p model.Params) float64 {
	row := measured[p.Protocol][p.Timing]
	g := search.ByR(p, row.byR[:]...)
	if hasAmpleTrials(p) {
		g = row.ample
	}
	return search.Growth{N: measuredAt, States: g.states, Factor: g.factor}.At(p.N)
}

// hasAmpleTrials reports whether a caller's trials last for so nearly n rounds
// that their number ceases to matter.
func hasAmpleTrials(p model.Params) bool {
	const leastR, spareRounds = 4, 7
	return p.R >= leastR && p.R*newMachine(p).failures >= p.N-spareRounds
}

const (
	// A state has a record and a place in the index.
	bytesPerRecordWord = 4.2
	indexBytesPerState = 9
	// Each of the n² layers has blocks that are not yet full.
	spareBytesPerState     = 1e3
	spareBytesPerLayerWord = 1e4
)

func cost(t search.Task) model.Cost {
	states := forecast(t.Params)
	n := float64(t.N)
	words := float64(newLayout(newMachine(t.Params)).record)
	used := states * (bytesPerRecordWord*words + indexBytesPerState)
	spare := min(states*spareBytesPerState, spareBytesPerLayerWord*words*n*n)
	return search.Packed.Cost(states, used+spare)
}
