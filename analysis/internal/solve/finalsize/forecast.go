package finalsize

import (
	"math"
	"sort"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// mostLive keeps the rounding errors, which grow like its root, out of 12 digits.
const mostLive = 1 << 18

// The work for a term of the inner loop, an entry of the kernel, a call in an entry
// of a first row, and a term in fractions with its words and their square.
const (
	termWork       = 4.5
	entryWork      = 1000
	callWork       = 3000
	fractionWork   = 1000
	wordWork       = 600
	wordSquareWork = 8
)

// A profile is what the cost takes from a machine.
type profile struct {
	// calls is the most that a node makes if it spends one round in each state.
	calls float64
	// rounds is the mean stay in the longest-lived state that calls and can be left.
	rounds float64
	// fanout is the most calls of a round.
	fanout float64
	// coinBits is the size of the chances of all moves.
	coinBits float64
	// endless says that some node can make any number of calls, and trivial that node 0 does.
	endless, trivial bool
}

func profileOf(p model.Params) profile {
	s, _ := sendersOf(p)
	f := profile{calls: 1, rounds: 1, trivial: !s.source.canFallSilent()}
	for _, l := range []life{s.source, s.fresh} {
		calls := 0.0
		for _, stage := range l {
			calls += float64(stage.Calls)
			f.fanout = max(f.fanout, float64(stage.Calls))
			leave := 0.0
			for _, m := range stage.moves {
				chance, _ := m.chance.Float64()
				leave += chance
				f.coinBits += float64(m.chance.Denom().BitLen() - 1)
			}
			repeats := stage.Calls > 0 && stage.stay.Sign() > 0
			f.endless = f.endless || repeats
			if repeats && leave > 0 {
				f.rounds = max(f.rounds, 1/leave)
			}
		}
		f.calls = max(f.calls, calls)
	}
	return f
}

func cost(r solve.Request) model.Cost { return profileOf(r.Params).cost(r) }

func reach(r solve.Request) solve.Reach {
	f := profileOf(r.Params)
	largest := func(exact bool, work float64) int {
		live := sort.Search(min(mostLive, math.MaxInt-r.Crashed), func(fewer int) bool {
			q := r
			q.Exact = exact
			q.N = r.Crashed + fewer + 1
			c := f.cost(q)
			return c.Work > work || c.Bytes > solve.ReachBytes
		})
		return r.Crashed + live
	}
	return solve.Reach{
		Fraction:     solve.Sizes{Cheap: largest(true, solve.CheapWork), Most: largest(true, solve.ReachWork)},
		Float:        solve.Sizes{Cheap: largest(false, solve.CheapWork), Most: largest(false, solve.ReachWork)},
		FloatsFaster: true,
	}
}

func (f profile) cost(r solve.Request) model.Cost {
	if f.trivial {
		return model.Cost{}
	}
	live := float64(r.Live())
	width := min(f.calls+1, live)
	rowTerms := f.calls * width
	if f.endless {
		width = live
		rowTerms = f.calls * f.fanout * live
	}
	price := f.priceFloats
	if r.Exact {
		price = f.priceFractions
	}
	work, bytes := price(r, width)
	work += callWork * rowTerms
	return model.Cost{Work: work, Bytes: solve.ProcessBytes(bytes)}
}

func (f profile) priceFractions(r solve.Request, width float64) (work, bytes float64) {
	const wordBits, wordBytes, ratBytes = 64, 8, 128
	live := float64(r.Live())
	callBits := math.Log2(float64(r.N)) + float64(r.Loss.Rat().Denom().BitLen()-1)
	senderBits := f.calls*callBits + f.coinBits
	if f.endless { // each number of nodes reached has a denominator of its own
		senderBits *= live / 4
	}
	words := live * senderBits / wordBits / 2
	terms := live * live * width / 2
	work = terms * (fractionWork + wordWork*words + wordSquareWork*words*words)
	bytes = live*width*(ratBytes+2*wordBytes*senderBits/wordBits) + 8*live*wordBytes*words
	return work, bytes
}

func (f profile) priceFloats(r solve.Request, width float64) (work, bytes float64) {
	live := float64(r.Live())
	window := live / 2
	meanCalls := f.calls * f.rounds
	if depth := f.depth(r); !math.IsInf(depth, 1) {
		// The window spans √(2·depth) standard deviations each way, which shrink once most
		// nodes are informed.
		deviation := math.Sqrt(live) * min(0.5, math.Pi/2/(meanCalls*reachesLive(r.Params)))
		window = min(window, 2*math.Sqrt(2*depth)*deviation+depth/4)
		if f.endless && f.rounds > 1 {
			width = min(width, meanCalls*depth)
		}
	}
	work = live * width * (termWork*window + entryWork)
	bytes = live * (width*extendedFloatBytes + 4*bigFloatBytes)
	return work, bytes
}

// reachesLive returns about the chance that a call arrives at a live node.
func reachesLive(p model.Params) float64 {
	return (1 - p.Loss.Float64()) * float64(p.Live()) / float64(p.N)
}

// depth returns about −ln of [floorFor].
func (f profile) depth(r solve.Request) float64 {
	if r.Coverage || r.Until == 1 {
		return math.Inf(1)
	}
	live := float64(r.Live())
	wasted := 1 - reachesLive(r.Params)
	if !r.NoSelfCalls {
		wasted += 1 / float64(r.N)
	}
	never := -f.calls*math.Log(min(wasted, 1)) + math.Log(f.rounds)
	if r.Until == 0 || r.Until >= r.Live() {
		never = min(never, f.calls*f.rounds)
	}
	return never + 3*math.Log(live) - math.Log(negligible)
}
