package document

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Gain is what reversing with the Params saves over hybrid with HybridR trials.
type Gain struct {
	model.Params `json:"-"`
	Equal        analysis.Resource `json:"equal"`
	HybridR      int               `json:"hybrid_r"`
	// Saved is in rounds, and Share is of hybrid's mean.
	Saved Number `json:"saved"`
	// Margin is half the confidence interval of Saved, if it has one.
	Margin Number `json:"margin_95,omitzero"`
	// TooThin says that Margin is withheld, as a sampled mean has no interval.
	TooThin bool   `json:"too_thin,omitzero"`
	Share   Number `json:"share,omitzero"`
	// Source is "exact" if both means are, and else "sampled".
	Source string `json:"source"`
}

// Gains returns the gain of each row over each of its rivals, where both have a mean.
func (r CompareReport) Gains() []Gain { return slices.Concat(r.gainsByRow()...) }

func (r CompareReport) gainsByRow() [][]Gain {
	rows := map[model.Params]*CompareResult{}
	for i, x := range r {
		rows[x.Params] = &r[i]
	}
	gains := make([][]Gain, len(r))
	for i, x := range r {
		for _, rival := range analysis.Rivals(x.Params) {
			y := rows[rival.Params]
			if y != nil && x.Mean != "" && y.Mean != "" {
				gains[i] = append(gains[i], x.gainOver(*y, rival.Equal))
			}
		}
	}
	return gains
}

// gainOver returns what x saves over y, which has as much of the equal resource.
func (x CompareResult) gainOver(y CompareResult, equal analysis.Resource) Gain {
	gain := analysis.GainOver(x.meanTime(), y.meanTime())
	source := "exact"
	if x.Sampled() || y.Sampled() {
		source = "sampled"
	}
	return Gain{
		Params:  x.Params,
		Equal:   equal,
		HybridR: y.R,
		Saved:   FloatNumber(gain.Saved),
		Margin:  FloatNumber(gain.Margin),
		TooThin: x.thin(ThinMean) || y.thin(ThinMean),
		Share:   FloatNumber(gain.Share),
		Source:  source,
	}
}

func (x CompareResult) meanTime() analysis.MeanTime {
	return analysis.MeanTime{Value: x.Mean.Float(), Runs: x.Runs - x.missed(), Margin: x.Interval.Margin().Float()}
}
