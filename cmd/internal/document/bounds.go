package document

import (
	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A BoundsResult is what the formulas and the limit law say of one n and R.
type BoundsResult struct {
	N int64 `json:"n"`
	R int   `json:"r"`
	FormulaSet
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
	result.FormulaSet, err = formulasOf(analysis.Formulas(args))
	if err != nil {
		return result, err
	}
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		r, rounds, err := analysis.BestR(protocol, args)
		if err != nil {
			return result, err
		}
		result.BestR = append(result.BestR, BestR{protocol, r, FloatNumber(rounds)})
		enough, err := enoughR(protocol, p.N)
		if err != nil {
			return result, err
		}
		result.EnoughR = append(result.EnoughR, enough)
	}
	result.Limits = limitsAt(p.N, p.R)
	gains, err := analysis.Improvements(args)
	for _, gain := range gains {
		improvement := Improvement{Over: gain.Over, Ratio: FloatNumber(gain.Ratio), Limit: FloatNumber(gain.Limit)}
		result.Improvements = append(result.Improvements, improvement)
	}
	return result, err
}

// limitsAt returns the limit law of each protocol that has one at this n and R.
func limitsAt(n, r int) (limits []LimitSummary) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: n, R: r},
		{Protocol: model.Hybrid, N: n, R: r},
		{Protocol: model.Quasirandom, N: n},
		{Protocol: model.Push, N: n},
	} {
		if limit := summariseLimit(p); limit != nil {
			limits = append(limits, *limit)
		}
	}
	return limits
}

// A BoundsReport has a result for each of [Job.Cells].
type BoundsReport []BoundsResult

func (r BoundsReport) validate(d *Document) error {
	name := func(x *BoundsResult) row {
		return row{Params: model.Params{Protocol: model.Reversing, N: int(x.N), R: x.R}}
	}
	return auditRows(d, r, rowsOf(d.Job.Cells()), name, func(x *BoundsResult, a *audit, d *Document) {
		derived, err := d.Job.NewBounds(name(x).Params)
		a.fail(err)
		derived.FormulaSet = derived.FormulaSet.asSaved(x.FormulaSet)
		if x.Limits == nil && x.EnoughR == nil { // the first release had no limit law
			derived.Limits, derived.EnoughR = nil, nil
		}
		x.Limits, x.EnoughR = derived.Limits, derived.EnoughR
		a.agree("", x, derived)
	})
}

// Status is always Done.
func (r BoundsReport) Status() Status { return Done }
