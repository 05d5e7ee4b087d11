package document

import "github.com/rumorcheck/rumorcheck/model"

// An Approximation marks the figures of the limit law, and says how good they are.
type Approximation struct {
	// Approximate is always true.
	Approximate bool `json:"approximate"`
	// Distance estimates the total variation from the true law at this n.
	Distance Number `json:"distance"`
	// Rough says that the distance is large enough to warn of.
	Rough bool `json:"rough"`
}

// A LimitResult is the approximate law of T for one n and R.
type LimitResult struct {
	model.Params
	Approximation
	Law
	Formulas []Formula `json:"formulas,omitzero"`
}

// A LimitReport has a result for each of [Job.Cells].
type LimitReport []LimitResult

func (r LimitReport) validate() error { return nil }

// Status is always Done.
func (r LimitReport) Status() Status { return Done }

// A LimitSummary is the limit law in brief, to stand beside the formulas.
type LimitSummary struct {
	Protocol model.Protocol `json:"protocol"`
	Approximation
	Mean   Number `json:"mean"`
	StdDev Number `json:"std_dev"`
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
