package document

import (
	"context"
	"errors"
	"fmt"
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
	Exact    *Fit          `json:"exact,omitempty"`
	Limit    *LimitSummary `json:"limit,omitempty"`
	Formulas []Formula     `json:"formulas,omitzero"`
}

// A Fit sets a sample beside the exact distribution.
type Fit struct {
	Mean    Number `json:"mean"`
	Never   Number `json:"never,omitzero"`
	Residue Number `json:"residue,omitzero"`
	// P holds the probabilities of the histogram's rounds.
	P map[int]Number `json:"p"`
	// ChiSquare is nil if there are too few runs.
	ChiSquare *analysis.Fit `json:"chi_square,omitempty"`
}

// NewSimulate works out the figures of a sample. Only a whole one is worth the
// exact distribution.
func (j *Job) NewSimulate(s *analysis.Sample, incomplete string, whole bool) (x SimulateResult, err error) {
	p := s.Params
	x = SimulateResult{Protocol: p.Protocol, N: p.N, R: p.R, Sample: *s, Incomplete: incomplete}
	totals := s.Totals()
	if x.TotalCalls, x.TotalPicks = totals.Calls, totals.Picks; s.Runs == 0 {
		return x, nil
	}
	x.Mean, x.Interval, x.StdDev, x.Outcome = FloatNumber(s.Mean()), intervalOf(s), FloatNumber(s.StdDev()), sampledOutcome(s)
	x.Quantiles, x.Enough = j.sampledQuantiles(s)
	x.MeanCalls, x.MeanPicks = FloatNumber(s.MeanCalls()), FloatNumber(s.MeanPicks())
	if messages, ok := s.MeanMessages(); ok {
		x.MeanMessages = FloatNumber(messages)
	}
	if x.Formulas, err = j.formulasFor(p); err != nil {
		return x, err
	}
	for i, f := range x.Formulas {
		if f.Quantity == analysis.Rounds {
			x.Formulas[i].Within = FloatNumber(float64(runsUpTo(s, f.lastRound())) / float64(s.Runs))
		}
	}
	if opts := (analysis.Options{Arith: analysis.Float}); whole && analysis.Cheap(p, opts) {
		x.Exact, err = fitOf(s, opts)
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

func fitOf(s *analysis.Sample, opts analysis.Options) (*Fit, error) {
	exact, err := analysis.Exact(context.Background(), s.Params, opts) // it is cheap, and due even after Ctrl-C
	if err != nil || exact.Distribution == nil {
		return nil, err
	}
	d := exact.Distribution
	f := &Fit{Mean: numberOf(d.Mean()), Never: numberOf(exact.Never), Residue: numberOf(exact.Residue), P: map[int]Number{}}
	for _, bin := range s.Histogram {
		f.P[bin.T] = numberOf(d.PMF(bin.T))
	}
	test, err := s.ChiSquare(d)
	if errors.Is(err, analysis.ErrTooFewRuns) {
		return f, nil
	}
	f.ChiSquare = &test
	return f, err
}

// A SimulateReport has a result for each of [Job.Cells].
type SimulateReport []SimulateResult

func (r SimulateReport) validate() error {
	for i := range r {
		x := &r[i]
		if x.TotalCalls == nil || x.TotalPicks == nil {
			return errors.New(`a result lacks the totals "calls" and "picks"`)
		}
		if x.Calls, x.Picks = -1, -1; x.Wide == nil {
			x.Calls, x.Picks = int(x.TotalCalls.Int64()), int(x.TotalPicks.Int64())
		}
		if err := x.Validate(); err != nil {
			return err
		}
		if p := x.Params; x.Protocol != p.Protocol || x.N != p.N || x.R != p.R {
			return fmt.Errorf(`a result has the protocol %q, n=%d and R=%d, but its "params" say %v`, x.Protocol, x.N, x.R, p)
		}
	}
	return nil
}

func (r SimulateReport) Status() Status {
	if slices.ContainsFunc(r, func(x SimulateResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}
