package document

import "github.com/rumorcheck/rumorcheck/analysis"

// A Law is the distribution of T. The fields that end in Fraction are set only
// if the arithmetic was exact.
type Law struct {
	// These three, and the quantiles, are given that the goal is reached. They
	// are missing if it never is.
	Mean             Number `json:"mean,omitzero"`
	MeanFraction     string `json:"mean_fraction,omitzero"`
	Variance         Number `json:"variance,omitzero"`
	VarianceFraction string `json:"variance_fraction,omitzero"`
	StdDev           Number `json:"std_dev,omitzero"`
	// PMF is empty if the goal is never reached. It adds up to 1 with Tail, which
	// is for the rounds after it, and with [Outcome.Never].
	PMF          []ExactRow `json:"pmf,omitzero"`
	Tail         Number     `json:"tail,omitzero"`
	TailFraction string     `json:"tail_fraction,omitzero"`
	Quantiles    []Quantile `json:"quantiles,omitzero"`
	Enough       []Enough   `json:"enough,omitzero"`
}

// An ExactRow is a round of a law. Survival is 1 − CDF.
type ExactRow struct {
	T           int    `json:"t"`
	P           Number `json:"p"`
	Fraction    string `json:"fraction,omitzero"`
	CDF         Number `json:"cdf"`
	CDFFraction string `json:"cdf_fraction,omitzero"`
	Survival    Number `json:"survival"`
}

// lawOf also notes in each formula about rounds how likely T is to be within it.
func (j *Job) lawOf(d *analysis.Distribution, formulas FormulaSet) Law {
	x := Law{
		StdDev:    FloatNumber(d.StdDev()),
		PMF:       []ExactRow{},
		Quantiles: j.quantilesOf(d.Quantile),
		Enough:    j.enoughOf(d.Enough, d.Unreachable),
	}
	x.Mean, x.MeanFraction = both(d.Mean())
	x.Variance, x.VarianceFraction = both(d.Variance())
	x.Tail, x.TailFraction = both(d.Tail())
	for t, last := d.Range(); t <= last; t++ {
		row := ExactRow{T: t, Survival: numberOf(d.Survival(t))}
		row.P, row.Fraction = both(d.PMF(t))
		row.CDF, row.CDFFraction = both(d.CDF(t))
		x.PMF = append(x.PMF, row)
	}
	formulas.noteWithin(func(round int) (Number, string) { return both(d.CDF(round)) })
	return x
}
