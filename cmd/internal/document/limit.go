package document

import (
	"sync"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Approximation marks the figures of the limit law, and says how good they are.
type Approximation struct {
	// Approximate is always true.
	Approximate bool `json:"approximate"`
	// Distance estimates the total variation from the true law at this n.
	Distance Number `json:"distance"`
	// Rough says that the distance is large enough to warn of.
	Rough bool `json:"rough"`
}

func approximationOf(law *analysis.LimitLaw) Approximation {
	return Approximation{true, FloatNumber(law.Distance), law.Rough}
}

// A LimitResult is the approximate law of T for one n and R.
type LimitResult struct {
	model.Params
	Approximation
	Law
	FormulaSet
}

// NewLimit sets the limit law beside the formulas. Its errors are those of [analysis.Limit].
func (j *Job) NewLimit(p model.Params) (x LimitResult, err error) {
	law, err := analysis.Limit(p)
	if err != nil {
		return x, err
	}
	x = LimitResult{Params: p, Approximation: approximationOf(law)}
	x.FormulaSet, err = j.formulasFor(p)
	x.Law = j.lawOf(law.Distribution, x.FormulaSet)
	return x, err
}

// A LimitReport has a result for each of [Job.Cells].
type LimitReport []LimitResult

func (r LimitReport) validate(d *Document) error {
	name := func(x *LimitResult) row { return row{Params: x.Params} }
	return auditRows(d, r, rowsOf(d.Job.Cells()), name, func(x *LimitResult, a *audit, d *Document) {
		derived, err := d.Job.NewLimit(x.Params)
		a.fail(err)
		x.Approximation = derived.Approximation
		a.law(&d.Job, x.Params, &x.Law, whole(0), x.FormulaSet)
	})
}

// Status is always Done.
func (r LimitReport) Status() Status { return Done }

// A LimitSummary is the limit law in brief, to stand beside the formulas.
type LimitSummary struct {
	Protocol model.Protocol `json:"protocol"`
	Approximation
	Mean   Number `json:"mean"`
	StdDev Number `json:"std_dev"`
}

// summariseLimit returns nil if p has no limit law.
func summariseLimit(p model.Params) *LimitSummary {
	law, err := analysis.Limit(p)
	if err != nil {
		return nil
	}
	return &LimitSummary{
		Protocol:      p.Protocol,
		Approximation: approximationOf(law),
		Mean:          numberOf(law.Distribution.Mean()),
		StdDev:        FloatNumber(law.Distribution.StdDev()),
	}
}

// An EnoughR is the R from which more trials stop helping: by the limit law,
// unlimited trials would save less than Margin rounds of its Mean.
type EnoughR struct {
	Protocol model.Protocol `json:"protocol"`
	R        int            `json:"r"`
	Approximation
	Mean   Number `json:"mean"`
	Margin Number `json:"margin"`
}

// enoughRs remembers an EnoughR for each protocol and n, as a job asks again for each R.
var enoughRs sync.Map

func enoughR(protocol model.Protocol, n int) (EnoughR, error) {
	p := model.Params{Protocol: protocol, N: n}
	if known, ok := enoughRs.Load(p); ok {
		return known.(EnoughR), nil
	}
	r, err := analysis.EnoughTrials(p)
	if err != nil {
		return EnoughR{}, err
	}
	limit := summariseLimit(model.Params{Protocol: protocol, N: n, R: r})
	enough := EnoughR{protocol, r, limit.Approximation, limit.Mean, FloatNumber(analysis.TrialsMargin)}
	enoughRs.Store(p, enough)
	return enough, nil
}
