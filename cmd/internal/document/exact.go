package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// An ExactResult is the law of T for one n and R. The fields that end in
// Fraction are set only if the arithmetic was exact.
type ExactResult struct {
	model.Params
	// Incomplete says why there is no result, if there is none.
	Incomplete string `json:"incomplete,omitzero"`

	Method           analysis.Method `json:"method,omitzero"`
	Arith            analysis.Arith  `json:"arith,omitzero"`
	Mean             Number          `json:"mean,omitzero"`
	MeanFraction     string          `json:"mean_fraction,omitzero"`
	Variance         Number          `json:"variance,omitzero"`
	VarianceFraction string          `json:"variance_fraction,omitzero"`
	StdDev           Number          `json:"std_dev,omitzero"`
	PMF              []ExactRow      `json:"pmf,omitzero"`
	Tail             Number          `json:"tail,omitzero"`
	TailFraction     string          `json:"tail_fraction,omitzero"`
	Quantiles        []Quantile      `json:"quantiles,omitzero"`
	Calls            Number          `json:"mean_calls,omitzero"`
	CallsFraction    string          `json:"mean_calls_fraction,omitzero"`
	Picks            Number          `json:"mean_picks,omitzero"`
	PicksFraction    string          `json:"mean_picks_fraction,omitzero"`
	// Under --ties any, these two stand in place of all from Mean on.
	MeanRange *Extent     `json:"mean_range,omitempty"`
	CDFRange  []ExtentRow `json:"cdf_range,omitzero"`

	Formulas []Formula `json:"formulas,omitzero"`
}

type ExactRow struct {
	T           int    `json:"t"`
	P           Number `json:"p"`
	Fraction    string `json:"fraction,omitzero"`
	CDF         Number `json:"cdf"`
	CDFFraction string `json:"cdf_fraction,omitzero"`
	Survival    Number `json:"survival"`
}

// An Extent is the least and the greatest value over all schedulers.
type Extent struct {
	Least            Number `json:"least"`
	LeastFraction    string `json:"least_fraction,omitzero"`
	Greatest         Number `json:"greatest"`
	GreatestFraction string `json:"greatest_fraction,omitzero"`
}

type ExtentRow struct {
	T int `json:"t"`
	Extent
}

func extentOf(least, greatest analysis.Number) Extent {
	return Extent{numberOf(least), fractionOf(least), numberOf(greatest), fractionOf(greatest)}
}

// NewExact sets a law beside the formulas that are about it.
func (j *Job) NewExact(exact *analysis.Result) (x ExactResult, err error) {
	p := exact.Params
	x = ExactResult{Params: p, Method: exact.Method, Arith: exact.Arith}
	if x.Formulas, err = j.formulasFor(p); err != nil {
		return x, err
	}
	if e := exact.Extremes; e != nil {
		x.MeanRange = new(extentOf(e.Mean()))
		for t, last := e.Range(); t <= last; t++ {
			x.CDFRange = append(x.CDFRange, ExtentRow{t, extentOf(e.CDF(t))})
		}
		return x, nil
	}
	both := func(x analysis.Number) (Number, string) { return numberOf(x), fractionOf(x) }
	d := exact.Distribution
	x.Mean, x.MeanFraction = both(d.Mean())
	x.Variance, x.VarianceFraction = both(d.Variance())
	x.Tail, x.TailFraction = both(d.Tail())
	x.Calls, x.CallsFraction = both(exact.Calls)
	x.Picks, x.PicksFraction = both(exact.Picks)
	x.StdDev, x.Quantiles = FloatNumber(d.StdDev()), quantilesOf(d.Quantile)
	for t, last := d.Range(); t <= last; t++ {
		row := ExactRow{T: t, Survival: numberOf(d.Survival(t))}
		row.P, row.Fraction = both(d.PMF(t))
		row.CDF, row.CDFFraction = both(d.CDF(t))
		x.PMF = append(x.PMF, row)
	}
	for i, f := range x.Formulas {
		if f.Quantity == analysis.Rounds {
			x.Formulas[i].Within, x.Formulas[i].WithinFraction = both(d.CDF(f.lastRound()))
		}
	}
	return x, nil
}

type ExactReport []ExactResult

func (r ExactReport) validate() error {
	for _, x := range r {
		if err := x.Validate(); err != nil {
			return err
		}
		if x.Incomplete == "" && (len(x.PMF) == 0 || x.Mean == "") && x.MeanRange == nil {
			return fmt.Errorf("the result for %v has no distribution", x.Params)
		}
	}
	return nil
}

func (r ExactReport) Status() Status {
	if slices.ContainsFunc(r, func(x ExactResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}
