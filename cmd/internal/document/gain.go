package document

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Gain is what reversing with the Params saves over hybrid with HybridR trials.
type Gain struct {
	model.Params
	Equal   analysis.Resource
	HybridR int
	// Saved is in rounds, Margin is half its confidence interval, and Share is of hybrid's mean.
	Saved, Margin, Share Number
	// Source is "exact" if both means are, and else "sampled".
	Source string
}

// Gains returns the gain of each row over each of its rivals, where both have a mean.
func (r CompareReport) Gains() (gains []Gain) {
	for _, x := range r {
		for _, rival := range analysis.Rivals(x.Params) {
			i := slices.IndexFunc(r, func(y CompareResult) bool { return y.Params == rival.Params })
			if i < 0 || x.Mean == "" || r[i].Mean == "" {
				continue
			}
			gain, source := analysis.GainOver(x.meanTime(), r[i].meanTime()), "exact"
			if x.Sampled() || r[i].Sampled() {
				source = "sampled"
			}
			gains = append(gains, Gain{
				x.Params, rival.Equal, rival.Params.R, FloatNumber(gain.Saved), FloatNumber(gain.Margin), FloatNumber(gain.Share), source,
			})
		}
	}
	return gains
}

func (x CompareResult) meanTime() analysis.MeanTime {
	return analysis.MeanTime{Value: x.Mean.Float(), Runs: x.Runs, Margin: x.Interval.Margin().Float()}
}
