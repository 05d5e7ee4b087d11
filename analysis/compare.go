package analysis

import (
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Resource is what two protocols are given equally much of, to compare them.
type Resource string

// The resources.
const (
	EqualRandomness Resource = "randomness"
	EqualMessages   Resource = "messages"
)

// A Rival is a protocol that uses as much of a resource as another.
type Rival struct {
	Params model.Params
	Equal  Resource
}

// Rivals returns what p is to be measured against. Reversing with R trials has
// the randomness of hybrid with R trials, and the messages of hybrid with 2R.
// No other protocol has rivals.
func Rivals(p model.Params) []Rival {
	if p.Protocol != model.Reversing {
		return nil
	}
	p.Protocol = model.Hybrid
	twice := p
	twice.R *= 2
	return []Rival{{p, EqualRandomness}, {twice, EqualMessages}}
}

// Contenders returns what to compare on n nodes: reversing with each number of
// trials, its [Rivals] by ascending R, and the protocols without trials.
func Contenders(n int, trials []int) (all []model.Params) {
	var rivals []model.Params
	for _, r := range trials {
		p := model.Params{Protocol: model.Reversing, N: n, R: r}
		all = append(all, p)
		for _, rival := range Rivals(p) {
			rivals = append(rivals, rival.Params)
		}
	}
	slices.SortFunc(rivals, func(a, b model.Params) int { return a.R - b.R })
	all = append(all, slices.Compact(rivals)...)
	for _, protocol := range []model.Protocol{model.Quasirandom, model.Push, model.Pull, model.PushPull, model.Doubling} {
		all = append(all, model.Params{Protocol: protocol, N: n})
	}
	return all
}

// A MeanTime is an expected broadcast time, exact or sampled.
type MeanTime struct {
	Value float64
	// Runs is the size of the sample, or 0 if Value is exact.
	Runs int
	// Margin is half the width of the sample's 95% [Sample.ConfidenceInterval],
	// or 0 if it has none.
	Margin float64
}

// A Gain is how much sooner one protocol is done than its rival.
type Gain struct {
	// Saved is the difference of the means, in rounds.
	Saved float64
	// Margin is half the width of a 95% confidence interval for Saved. It is NaN
	// if both means are exact, or if a sampled one has no interval.
	Margin float64
	// Share is Saved divided by the rival's mean, or NaN if that is 0.
	Share float64
}

// GainOver returns what a protocol with the mean own gains over its rival.
func GainOver(own, rival MeanTime) Gain {
	gain := Gain{Saved: rival.Value - own.Value, Margin: math.NaN(), Share: math.NaN()}
	if math.Abs(gain.Saved) < 1e-9 { // rounding error has no sign
		gain.Saved = 0
	}
	if rival.Value > 0 {
		gain.Share = gain.Saved / rival.Value
	}
	bounded := func(m MeanTime) bool { return m.Runs == 0 || m.Margin > 0 }
	if own.Runs+rival.Runs > 0 && bounded(own) && bounded(rival) {
		gain.Margin = own.Margin + rival.Margin // samples that share a seed need not be independent
	}
	return gain
}
