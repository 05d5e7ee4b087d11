package document

import (
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// usualQuantiles are given without being asked for.
var usualQuantiles = []float64{0.5, 0.9, 0.99, 0.999}

const maxQuantiles = 100

// A Quantile is the least round T by which the broadcast is done with probability Q.
type Quantile struct {
	Q float64 `json:"q"`
	T int     `json:"t"`
}

// An Enough says how many rounds are enough for the probability Q, which is one
// of [Job.Quantiles]. Unlike a [Quantile], it counts the runs that never finish.
type Enough struct {
	Q float64 `json:"q"`
	// T is nil if there is no such round, or if the result cannot tell: the round
	// is in a law's unlisted tail, or the sample is too small.
	T *int `json:"t"`
	// Unreachable says that no number of rounds is enough. A sample says so only
	// with its Confidence.
	Unreachable bool `json:"unreachable,omitzero"`
	// In a sample, T is enough with this Confidence, which takes RunsNeeded runs
	// if all of them reach the goal, and more if some do not.
	Confidence float64 `json:"confidence,omitzero"`
	RunsNeeded int     `json:"runs_needed,omitzero"`
}

// levels returns the usual quantiles and those asked for, in ascending order.
func (j *Job) levels() []float64 {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(usualQuantiles, j.Quantiles))))
}

func (j *Job) quantilesOf(at func(q float64) (int, bool)) (list []Quantile) {
	for _, q := range j.levels() {
		if t, ok := at(q); ok {
			list = append(list, Quantile{q, t})
		}
	}
	return list
}

func (j *Job) enoughOf(at func(q float64) (int, bool), unreachable func(q float64) bool) (list []Enough) {
	for _, q := range j.Quantiles {
		enough := Enough{Q: q, Unreachable: unreachable(q)}
		if t, ok := at(q); ok {
			enough.T = &t
		}
		list = append(list, enough)
	}
	return list
}

func (j *Job) sampledEnough(s *analysis.Sample) []Enough {
	never, _ := s.NeverShare(confidence)
	bound := func(q float64) (int, bool) { return s.Enough(q, confidence) }
	unreachable := func(q float64) bool { return never.Low > 1-q }
	list := j.enoughOf(bound, unreachable)
	for i, x := range list {
		list[i].Confidence = confidence
		list[i].RunsNeeded = analysis.RunsForQuantile(x.Q, confidence)
	}
	return list
}

func (j *Job) sampledQuantiles(s *analysis.Sample) []Quantile {
	return j.quantilesOf(func(q float64) (int, bool) {
		// A quantile that no run lies beyond is only the largest time seen.
		tooFewRuns := math.Round(1/(1-q)) > float64(s.Runs-s.Never)
		// One that was asked for is given only if the sample can bound it too.
		_, bounded := s.QuantileBound(q, confidence)
		asked := slices.Contains(j.Quantiles, q)
		if tooFewRuns || asked && !bounded {
			return 0, false
		}
		return s.Quantile(q)
	})
}
