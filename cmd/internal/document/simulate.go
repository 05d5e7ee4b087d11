package document

import (
	"context"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A SimulateResult is a sample with what follows from it.
type SimulateResult struct {
	Protocol model.Protocol `json:"protocol"`
	N        int            `json:"n"`
	R        int            `json:"r"`
	analysis.Sample
	// These two stand for the sample's Calls and Picks, and have room for any total.
	TotalCalls *big.Int `json:"calls"`
	TotalPicks *big.Int `json:"picks"`
	// Coverage stands for that of the sample.
	Coverage *Coverage `json:"coverage,omitempty"`
	// Incomplete says why runs are missing, other than for being in other shards.
	Incomplete string `json:"incomplete,omitzero"`

	Mean         Number     `json:"mean"`
	Interval     *Interval  `json:"interval,omitempty"`
	StdDev       Number     `json:"std_dev,omitzero"`
	Quantiles    []Quantile `json:"quantiles,omitzero"`
	Enough       []Enough   `json:"enough,omitzero"`
	MeanCalls    Number     `json:"mean_calls,omitzero"`
	MeanPicks    Number     `json:"mean_picks,omitzero"`
	MeanMessages Number     `json:"mean_messages,omitzero"`
	Outcome
	// TooThin names the figures whose intervals are withheld.
	TooThin []string      `json:"too_thin,omitempty"`
	Exact   *Fit          `json:"exact,omitempty"`
	Limit   *LimitSummary `json:"limit,omitempty"`
	FormulaSet
}

// NewSimulate works out the figures of a sample. Only a whole one is worth the
// exact distribution.
func (j *Job) NewSimulate(s *analysis.Sample, incomplete string, whole bool) (x SimulateResult, err error) {
	p := s.Params
	x = SimulateResult{Protocol: p.Protocol, N: p.N, R: p.R, Sample: *s, Incomplete: incomplete}
	totals := s.Totals()
	x.TotalCalls, x.TotalPicks = totals.Calls, totals.Picks
	x.Coverage = sampledCoverage(s)
	if s.Runs == 0 {
		return x, nil
	}
	x.Mean = FloatNumber(s.Mean())
	x.StdDev = FloatNumber(s.StdDev())
	x.Interval = intervalOf(s)
	x.Outcome = sampledOutcome(s)
	x.TooThin = tooThin(s)
	x.Quantiles = j.sampledQuantiles(s)
	x.Enough = j.sampledEnough(s)
	x.Limit = summariseLimit(p)
	x.MeanCalls = FloatNumber(s.MeanCalls())
	x.MeanPicks = FloatNumber(s.MeanPicks())
	if messages, ok := s.MeanMessages(); ok {
		x.MeanMessages = FloatNumber(messages)
	}
	if x.FormulaSet, err = j.formulasFor(p); err != nil {
		return x, err
	}
	x.noteWithin(func(round int) (Number, string) {
		return FloatNumber(float64(runsUpTo(s, round)) / float64(s.Runs)), ""
	})
	// A sample must not be lost to a user's rules that cannot be solved. The law on a file's
	// graph could be neither confirmed nor given by a merge, which have no lists.
	solvable := p.Protocol.BuiltIn() && !isFromEdges(p.Graph)
	if whole && solvable && LawIsCheap(p, fitOptions) {
		x.Exact, err = fitOf(context.Background(), s, fitOptions) // it is due even after Ctrl-C
	}
	return x, err
}

func runsUpTo(s *analysis.Sample, round int) (runs int) {
	for _, bin := range s.Histogram {
		if bin.T <= round {
			runs += bin.Count
		}
	}
	return runs
}

// A SimulateReport has a result for each of [Job.Cells].
type SimulateReport []SimulateResult

// Status is Incomplete if any result is.
func (r SimulateReport) Status() Status {
	if slices.ContainsFunc(r, func(x SimulateResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}
