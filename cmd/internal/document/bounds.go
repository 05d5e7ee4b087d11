package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A BoundsResult is what the formulas and the limit law say of one n and R.
type BoundsResult struct {
	N            int64         `json:"n"`
	R            int           `json:"r"`
	Formulas     []Formula     `json:"formulas"`
	BestR        []BestR       `json:"best_r"`
	Improvements []Improvement `json:"improvements"`
	// Limits has the limit law of each protocol that has one.
	Limits  []LimitSummary `json:"limits,omitzero"`
	EnoughR []EnoughR      `json:"enough_r,omitzero"`
}

// A BestR is the R that makes the upper bound on the rounds least.
type BestR struct {
	Protocol model.Protocol `json:"protocol"`
	R        int            `json:"r"`
	Rounds   Number         `json:"rounds"`
}

// An Improvement is an [analysis.Improvement].
type Improvement struct {
	Over  model.Protocol `json:"over"`
	Ratio Number         `json:"ratio"`
	Limit Number         `json:"limit"`
}

// NewBounds evaluates the formulas at the n and R of p.
func (j *Job) NewBounds(p model.Params) (result BoundsResult, err error) {
	args := j.FormulaArgs(p)
	result.N, result.R = args.N, args.R
	if result.Formulas, err = formulasOf(analysis.Formulas(args)); err != nil {
		return result, err
	}
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		r, rounds, err := analysis.BestR(protocol, args)
		if err != nil {
			return result, err
		}
		result.BestR = append(result.BestR, BestR{protocol, r, FloatNumber(rounds)})
	}
	gains, err := analysis.Improvements(args)
	for _, gain := range gains {
		result.Improvements = append(result.Improvements, Improvement{gain.Over, FloatNumber(gain.Ratio), FloatNumber(gain.Limit)})
	}
	return result, err
}

// A BoundsReport has a result for each of [Job.Cells].
type BoundsReport []BoundsResult

func (r BoundsReport) validate() error {
	for _, x := range r {
		if slices.ContainsFunc(x.BestR, func(b BestR) bool { return b.Protocol == "" }) ||
			slices.ContainsFunc(x.Improvements, func(i Improvement) bool { return i.Over == "" }) {
			return fmt.Errorf("the result for n=%d, R=%d has a best R or an improvement without a protocol", x.N, x.R)
		}
	}
	return nil
}

func (r BoundsReport) Status() Status { return Done }
