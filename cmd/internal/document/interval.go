package document

import "github.com/rumorcheck/rumorcheck/analysis"

// confidence is the level of every interval.
const confidence = 0.95

// The figures that a sample can be too thin for, as "too_thin" names them.
const (
	ThinMean    = "mean"
	ThinResidue = "residue"
	ThinNever   = "never"
)

// An Interval is a confidence interval for a sampled figure.
type Interval struct {
	Level float64 `json:"level"`
	Low   Number  `json:"low"`
	High  Number  `json:"high"`
}

func intervalOf(s *analysis.Sample) *Interval {
	low, high, ok := s.ConfidenceInterval(confidence)
	if !ok {
		return nil
	}
	return &Interval{confidence, FloatNumber(low), FloatNumber(high)}
}

// Margin returns half the interval's width.
func (i *Interval) Margin() Number {
	if i == nil {
		return ""
	}
	return FloatNumber((i.High.Float() - i.Low.Float()) / 2)
}
