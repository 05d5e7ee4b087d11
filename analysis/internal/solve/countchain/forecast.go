package countchain

import (
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// This file forecasts the work and memory of the count chain. It counts the steps of
// each stage, and gives each a weight.

// longestList is the most rounds that a list may be expected to have.
const longestList = 200_000

// A limit is the most live nodes, and the most work that they may take.
type limit struct {
	live int
	work float64
}

// The limits of the [solve.Sizes]. Those on the nodes are enough for [plain] parameters.
var (
	cheapFractions = limit{live: 44, work: solve.CheapWork}
	mostFractions  = limit{live: 150, work: solve.ReachWork}
	cheapFloats    = limit{live: 700, work: solve.CheapWork}
	mostFloats     = limit{live: 8192, work: 2 * solve.ReachWork}
)

func reach(r solve.Request) solve.Reach {
	if r.Protocol == model.Doubling {
		all := solve.Sizes{Cheap: math.MaxInt, Most: math.MaxInt}
		return solve.Reach{Fraction: all, Float: all}
	}
	reach := solve.Reach{FloatsFaster: true}
	r.Exact = true
	reach.Fraction = solve.Sizes{Cheap: largest(r, cheapFractions), Most: largest(r, mostFractions)}
	r.Exact = false
	reach.Float = solve.Sizes{Cheap: largest(r, cheapFloats), Most: largest(r, mostFloats)}
	return reach
}

// largest returns the largest n within the limit, or 0 if there is none.
func largest(r solve.Request, l limit) int {
	if plain(r.Params) {
		return l.live
	}
	fits := func(live int) bool {
		q := r
		q.N = r.Crashed + live
		q.Until = min(r.Until, live)
		f := forecast(q)
		return f.rounds <= longestList && f.total() <= l.work
	}
	live := min(l.live, math.MaxInt-r.Crashed)
	// Few live nodes among many crashed ones are slow too, so if the request is,
	// the answer stays below it.
	if r.Live() <= live && !fits(r.Live()) {
		live = r.Live()
	}
	for ; live > 1 || live == r.Live(); live-- {
		if fits(live) {
			return r.Crashed + live
		}
	}
	return 0
}

func cost(r solve.Request) model.Cost {
	if r.Protocol == model.Doubling {
		return model.Cost{}
	}
	f := forecast(r)
	return model.Cost{Work: f.total(), Bytes: solve.ProcessBytes(f.bytes)}
}

// A work is a forecast: how many things each stage does, and the weight of each.
type work struct {
	pushes, perPush   float64 // entries of the rows of pushes, or their terms if plain
	pulls, perPull    float64 // terms in Pascal's scheme
	rounds, perRound  float64 // of the lists
	entries, perEntry float64 // of the chain, in the moments
	bytes             float64
}

func (f work) total() float64 {
	return f.pushes*f.perPush + f.pulls*f.perPull + f.rounds*f.perRound + f.entries*f.perEntry
}

// pascalTerms is about the terms that turn so many pushes into a row for m nodes.
func pascalTerms(pushed, m float64) float64 { return pushed * (m - pushed/2 + 1) }

func forecast(r solve.Request) (f work) {
	if rowsFor(r) == 0 {
		return f
	}
	f.countTerms(r)
	rounds := listedRounds(r.Params)
	f.rounds = rounds
	if r.Curve { // which is a second list
		f.rounds *= 2
	}
	switch {
	case r.Exact:
		f.priceFractions(r.Params, rounds)
	case plain(r.Params):
		f.priceExtendedFloats()
	default:
		f.priceDoubleDoubles(r.Params)
	}
	return f
}

// countTerms estimates the entries, pushes and pulls from evenly spaced rows.
func (f *work) countTerms(r solve.Request) {
	const samples = 16
	rows := rowsFor(r)
	share := float64(rows) / samples
	for i := range samples {
		k := 1 + (2*i+1)*rows/(2*samples)
		m := float64(r.Live()) - float64(k)
		pushed := float64(mostPushed(r.Params, k))
		f.entries += share * (m + 1)
		if plain(r.Params) {
			f.pushes += share * pascalTerms(pushed, float64(k))
		} else {
			f.pushes += share * pushed
		}
		if r.Protocol != model.Push {
			f.pulls += share * pascalTerms(pushed+1, m)
		}
	}
}

// listedRounds is about the length of a list.
func listedRounds(p model.Params) float64 {
	const (
		leastArrival = 1e-18 // for a loss that rounds to 1
		logUnlisted  = 35    // about −ln [solve.Unlisted]
	)
	live := float64(p.Live())
	arrival := max(1-p.Loss.Float64(), leastArrival)
	// At the start the informed nodes grow at this rate, and the tail shrinks at it.
	rate := float64(p.CallsPerRound()) * arrival * (live - 1) / float64(p.Partners())
	if p.Protocol == model.PushPull {
		rate *= 2
	}
	growing := math.Log(live) / math.Log1p(rate)
	shrinking := (math.Log(live) + logUnlisted) / rate
	return 1 + growing + shrinking
}

// In floats, an entry takes so much work in the moments, and so many times its bytes.
const (
	floatEntryWork = 100
	floatSlack     = 1.1
)

func (f *work) priceExtendedFloats() {
	f.perPush = 8
	f.perPull = 6
	f.perRound = 6 * f.entries
	f.perEntry = floatEntryWork
	f.bytes = extendedFloatBytes * f.entries * floatSlack
}

func (f *work) priceDoubleDoubles(p model.Params) {
	const roundBytes = 1200
	f.perPush = 8 * (2 + float64(p.CallsPerRound()))
	f.perPull = 3.5
	f.perRound = 10_000 + 2*f.entries
	f.perEntry = floatEntryWork
	f.bytes = doubleDoubleBytes*f.entries*floatSlack + roundBytes*f.rounds
}

// priceFractions takes the rounds of one list.
func (f *work) priceFractions(p model.Params, rounds float64) {
	const (
		wordBits  = 64
		wordBytes = 8
		intBytes  = 32 // a big.Int without its words
	)
	live := float64(p.Live())
	fanout := float64(p.CallsPerRound())
	callBits := math.Log2(float64(p.Partners())) + float64(p.Loss.Rat().Denom().BitLen()-1)
	// An entry has so many words. A listed fraction has those of all its rounds, and
	// a moment those of all states. Reducing a fraction takes quadratic time.
	words := 1 + live*fanout*callBits/wordBits
	listed := rounds * words
	moment := float64(p.Goal()) * words

	f.perPush = 5 * words * (2 + fanout)
	f.perPull = 5 * words * fanout
	f.perRound = 0.5*f.entries*listed*words + 5*listed*listed
	f.perEntry = 15 * moment * moment

	chainBytes := 2 * f.entries * (intBytes + wordBytes*words)
	listBytes := wordBytes * listed * (4*live + 8*f.rounds)
	momentBytes := 100 * live * moment
	f.bytes = chainBytes + listBytes + momentBytes
}
