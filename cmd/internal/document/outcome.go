package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Outcome says how far the rumor gets. A file of the first release has none
// of it, as its runs always inform everyone.
type Outcome struct {
	// Never is the probability, or the share of the runs, of missing the goal.
	// Where it is not 0, the figures about T are given that the goal is reached.
	Never         Number `json:"never,omitzero"`
	NeverFraction string `json:"never_fraction,omitzero"`
	// A sampled figure has an interval, unless the rules fix it at 0 or the sample
	// is too thin.
	NeverInterval *Interval `json:"never_interval,omitempty"`
	// Residue is the mean share of the live nodes that are never informed. It is
	// given only if the goal is all of them.
	Residue         Number    `json:"residue,omitzero"`
	ResidueFraction string    `json:"residue_fraction,omitzero"`
	ResidueInterval *Interval `json:"residue_interval,omitempty"`
	// Curve begins with round 0. It is given only if the job asks for it.
	Curve []CurvePoint `json:"curve,omitzero"`
}

// A CurvePoint is the mean number of live nodes that are informed after round T.
type CurvePoint struct {
	T        int    `json:"t"`
	Informed Number `json:"informed"`
	Fraction string `json:"fraction,omitzero"`
}

// CutCurveNote goes with a curve for which [CurveMayBeCut].
var CutCurveNote = fmt.Sprintf("A curve that ends in round %d may still be rising: the list is cut off there.", analysis.LastEnumeratedRound)

// CurveMayBeCut reports whether the curve is as long as an enumeration lets it get.
func CurveMayBeCut(curve []CurvePoint) bool { return len(curve) == analysis.LastEnumeratedRound+1 }

// MayFail reports whether some runs miss the goal, or in a sample could have.
func (o Outcome) MayFail() bool {
	someMiss := o.Never != "" && o.Never != "0"
	return someMiss || o.NeverInterval != nil
}

// predates reports whether o is missing as it is in a file of the first release.
func (o Outcome) predates(j *Job, p model.Params) bool {
	return o.Never == "" && o.Residue == "" && !laterParams(p) && !j.Curve
}

func (o Outcome) withoutIntervals() Outcome {
	o.NeverInterval, o.ResidueInterval = nil, nil
	return o
}

func exactOutcome(exact *analysis.Result) (o Outcome) {
	o.Never, o.NeverFraction = both(exact.Never)
	o.Residue, o.ResidueFraction = both(exact.Residue)
	if exact.Curve != nil {
		for t, informed := range exact.Curve.Informed {
			o.Curve = append(o.Curve, CurvePoint{t, numberOf(informed), fractionOf(informed)})
		}
	}
	return o
}

func sampledOutcome(s *analysis.Sample) (o Outcome) {
	o.Never, o.NeverInterval = estimateOf(s.NeverShare(confidence))
	o.Residue, o.ResidueInterval = estimateOf(s.Residue(confidence))
	for t, informed := range s.MeanCurve() {
		o.Curve = append(o.Curve, CurvePoint{T: t, Informed: FloatNumber(informed)})
	}
	return o
}

func estimateOf(x analysis.Interval, ok bool) (Number, *Interval) {
	switch {
	case !ok:
		return "", nil
	case x.Thin:
		return FloatNumber(x.Value), nil
	case x.High == 0:
		return "0", nil
	}
	return FloatNumber(x.Value), &Interval{confidence, FloatNumber(x.Low), FloatNumber(x.High)}
}
