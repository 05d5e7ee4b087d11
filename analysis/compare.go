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

// Rivals returns what p is to be measured against, under the same settings.
// Reversing with R trials has the randomness of hybrid with R trials, and without
// faults the messages of hybrid with 2R. No other protocol has rivals.
func Rivals(p model.Params) []Rival {
	if p.Protocol != model.Reversing {
		return nil
	}
	return []Rival{
		{adapt(p, model.Hybrid, p.R), EqualRandomness},
		{adapt(p, model.Hybrid, 2*p.R), EqualMessages},
	}
}

// papersProtocols are those that the paper compares.
var papersProtocols = []model.Protocol{
	model.Reversing, model.Hybrid, model.Quasirandom, model.Push, model.Pull, model.PushPull, model.Doubling,
}

// usualProtocols returns the paper's, or on a graph those of them that run on it, and flood.
func usualProtocols(graph model.Graph) []model.Protocol {
	if graph == "" {
		return papersProtocols
	}
	return slices.DeleteFunc(append(slices.Clone(papersProtocols), model.Flood), func(p model.Protocol) bool {
		return !p.BuiltIn() || !p.Uses(model.SettingGraph)
	})
}

// Contenders returns what to compare: each protocol in turn, with each of the
// ascending numbers of trials if it has trials, and with the n and those settings
// of like that it uses. Beside reversing, hybrid has the trials of its [Rivals].
// No protocols stand for the paper's, or on a graph for those of them that run on it,
// and [model.Flood]. Every contender has the graph of like, so one that cannot is not valid.
func Contenders(like model.Params, protocols []model.Protocol, trials []int) (all []model.Params) {
	if len(protocols) == 0 {
		protocols = usualProtocols(like.Graph)
	}
	for _, protocol := range protocols {
		own := slices.Clone(trials)
		switch {
		case !protocol.Uses(model.SettingR):
			own = []int{0}
		case protocol == model.Hybrid && slices.Contains(protocols, model.Reversing):
			for _, r := range trials {
				own = append(own, 2*r)
			}
			slices.Sort(own)
		}
		for _, r := range slices.Compact(own) {
			all = append(all, adapt(like, protocol, r))
		}
	}
	return all
}

// adapt returns p for another protocol, without the settings that it has no use for.
// The graph stays, as figures from different graphs do not compare.
func adapt(p model.Params, protocol model.Protocol, r int) model.Params {
	p.Protocol = protocol
	p.R = r
	for _, d := range model.Descriptions() {
		if !protocol.Uses(d.Setting) && d.Setting != model.SettingGraph {
			p = d.Reset(p)
		}
	}
	return p
}

// A MeanTime is an expected broadcast time, exact or sampled.
type MeanTime struct {
	Value float64
	// Runs is the number of sampled runs that reached the goal, or 0 if Value is exact.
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

// GainOver returns what a protocol with the mean own gains over its rival. The
// interval is Welch's, for a difference of independent means. It errs on the
// wide side for samples whose errors are positively correlated, as a shared seed
// makes them.
func GainOver(own, rival MeanTime) Gain {
	gain := Gain{Saved: rival.Value - own.Value, Margin: math.NaN(), Share: math.NaN()}
	if math.Abs(gain.Saved) < roundingError { // which has no sign
		gain.Saved = 0
	}
	if rival.Value > 0 {
		gain.Share = gain.Saved / rival.Value
	}
	// The variance of the difference, and the divisor in Satterthwaite's degrees of freedom.
	var variance, divisor float64
	for _, m := range []MeanTime{own, rival} {
		if m.Runs == 0 {
			continue
		}
		if m.Runs < 2 || !(m.Margin > 0) {
			return gain
		}
		freedom := float64(m.Runs - 1)
		v := math.Pow(m.Margin/studentQuantile(freedom, gainLevel), 2)
		variance += v
		divisor += v * v / freedom
	}
	if variance > 0 {
		gain.Margin = studentQuantile(variance*variance/divisor, gainLevel) * math.Sqrt(variance)
	}
	return gain
}

const (
	gainLevel = 0.95
	// roundingError is the difference of means, in rounds, below which they are equal.
	roundingError = 1e-9
)
