package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
)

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

// tooThin names the figures of s whose intervals are withheld. A mean of runs that
// do not differ has no interval to withhold.
func tooThin(s *analysis.Sample) (names []string) {
	if len(s.Histogram) > 1 && intervalOf(s) == nil {
		names = append(names, ThinMean)
	}
	if residue, _ := s.Residue(confidence); residue.Thin {
		names = append(names, ThinResidue)
	}
	if never, _ := s.NeverShare(confidence); never.Thin {
		names = append(names, ThinNever)
	}
	return names
}

// String returns the two ends, for a message.
func (i *Interval) String() string { return fmt.Sprintf("%.6g to %.6g", i.Low.Float(), i.High.Float()) }

// Margin returns half the interval's width.
func (i *Interval) Margin() Number {
	if i == nil {
		return ""
	}
	return FloatNumber((i.High.Float() - i.Low.Float()) / 2)
}
