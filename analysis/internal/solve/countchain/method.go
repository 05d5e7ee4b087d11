package countchain

import (
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the count chain.
var Method = solve.Method{Name: "count-chain", Supports: supports, Reach: reach, Cost: cost, Law: law}

func supports(r solve.Request) error {
	if r.Protocol == model.Doubling {
		return model.Support{Protocols: []model.Protocol{model.Doubling}, Settings: []model.Setting{model.SettingUntil}}.Check(r.Params)
	}
	return model.Support{
		Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull},
		Settings: []model.Setting{
			model.SettingSelfCalls, model.SettingLoss, model.SettingCrashed, model.SettingFanout, model.SettingUntil,
		},
	}.Check(r.Params)
}

// longestList is the most rounds that a list may be expected to have.
const longestList = 200_000

func reach(r solve.Request) solve.Reach {
	if r.Protocol == model.Doubling {
		all := solve.Sizes{Cheap: math.MaxInt, Most: math.MaxInt}
		return solve.Reach{Fraction: all, Float: all}
	}
	// largest returns the largest n, with up to so many live nodes, that takes no
	// more than the seconds. Few live nodes among many crashed ones are slow too,
	// so if the request is, the answer stays below it.
	largest := func(exact bool, live int, seconds float64) int {
		if plain(r.Params) {
			return live
		}
		fits := func(live int) bool {
			q := r
			q.N, q.Until, q.Exact = r.Crashed+live, min(r.Until, live), exact
			f := forecast(q)
			return f.rounds <= longestList && f.seconds() <= seconds
		}
		if live = min(live, math.MaxInt-r.Crashed); r.Live() <= live && !fits(r.Live()) {
			live = r.Live()
		}
		for ; live > 1 || live == r.Live(); live-- {
			if fits(live) {
				return r.Crashed + live
			}
		}
		return 0
	}
	const twoCoreHour = 7200
	return solve.Reach{
		Fraction:     solve.Sizes{Cheap: largest(true, 44, 1), Most: largest(true, 150, twoCoreHour/2)},
		Float:        solve.Sizes{Cheap: largest(false, 700, 1), Most: largest(false, 8192, twoCoreHour)},
		FloatsFaster: true,
	}
}

func cost(r solve.Request) model.Cost {
	if r.Protocol == model.Doubling {
		return model.Cost{}
	}
	f := forecast(r)
	return model.Cost{Seconds: f.seconds(), Bytes: solve.ProcessBytes(f.bytes)}
}

// A work is a forecast: how many things each stage does, and the seconds for each.
type work struct {
	pushes, perPush   float64 // entries of the rows of pushes, or their terms if plain
	pulls, perPull    float64 // terms in Pascal's scheme
	rounds, perRound  float64 // of the lists
	entries, perEntry float64 // of the chain, in the moments
	bytes             float64
}

func (f work) seconds() float64 {
	return f.pushes*f.perPush + f.pulls*f.perPull + f.rounds*f.perRound + f.entries*f.perEntry
}

// pascalTerms is about the terms that turn so many pushes into a row for m nodes.
func pascalTerms(pushed, m float64) float64 { return pushed * (m - pushed/2 + 1) }

func forecast(r solve.Request) (f work) {
	rows, live, fanout := rowsFor(r), float64(r.Live()), float64(r.CallsPerRound())
	if rows == 0 {
		return f
	}
	const samples = 16 // of the rows
	for i := range samples {
		k, share := 1+(2*i+1)*rows/(2*samples), float64(rows)/samples
		pushed, m := float64(mostPushed(r.Params, k)), live-float64(k)
		if f.entries += share * (m + 1); plain(r.Params) {
			f.pushes += share * pascalTerms(pushed, float64(k))
		} else {
			f.pushes += share * pushed
		}
		if r.Protocol != model.Push {
			f.pulls += share * pascalTerms(pushed+1, m)
		}
	}

	// At the start the informed nodes grow at this rate, and the tail shrinks at it.
	loss := r.Loss.Float64()
	rate := fanout * max(1-loss, 1e-18) * (live - 1) / float64(partners(r.Params))
	if r.Protocol == model.PushPull {
		rate *= 2
	}
	rounds := 1 + math.Log(live)/math.Log1p(rate) + (math.Log(live)+35)/rate
	if f.rounds = rounds; r.Curve {
		f.rounds *= 2
	}

	if !r.Exact {
		f.perPush, f.perPull, f.perRound, f.perEntry = 8e-9*(2+fanout), 3.5e-9, 1e-5+2e-9*f.entries, 1e-7
		f.bytes = wideBytes*f.entries*1.1 + 1200*f.rounds
		if plain(r.Params) {
			f.perPush, f.perPull, f.perRound, f.bytes = 8e-9, 6e-9, 6e-9*f.entries, narrowBytes*f.entries*1.1
		}
		return f
	}
	// An entry has so many words. A listed fraction has those of all its rounds, and
	// a moment those of all states. Reducing a fraction takes quadratic time.
	words := 1 + live*fanout*(math.Log2(float64(partners(r.Params)))+float64(r.Loss.Rat().Denom().BitLen()-1))/64
	listed, moment := rounds*words, float64(r.Goal())*words
	f.perPush, f.perPull = 5e-9*words*(2+fanout), 5e-9*words*fanout
	f.perRound = 5e-10*f.entries*listed*words + 5e-9*listed*listed
	f.perEntry = 1.5e-8 * moment * moment
	f.bytes = 2*f.entries*(32+8*words) + 8*listed*(4*live+8*f.rounds) + 100*live*moment
	return f
}
