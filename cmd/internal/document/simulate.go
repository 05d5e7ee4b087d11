package document

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	// Incomplete says why runs are missing, other than for being in other shards.
	Incomplete string `json:"incomplete,omitzero"`

	Mean         Number     `json:"mean"`
	Interval     *Interval  `json:"interval,omitempty"`
	StdDev       Number     `json:"std_dev,omitzero"`
	Quantiles    []Quantile `json:"quantiles,omitzero"`
	MeanCalls    Number     `json:"mean_calls,omitzero"`
	MeanPicks    Number     `json:"mean_picks,omitzero"`
	MeanMessages Number     `json:"mean_messages,omitzero"`
	Exact        *Fit       `json:"exact,omitempty"`
	Formulas     []Formula  `json:"formulas,omitzero"`
}

// A Fit sets a sample beside the exact distribution.
type Fit struct {
	Mean Number `json:"mean"`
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
	if s.Runs == 0 {
		return x, nil
	}
	x.Mean, x.Interval, x.StdDev, x.Quantiles = FloatNumber(s.Mean()), intervalOf(s), FloatNumber(s.StdDev()), quantilesOf(s.Quantile)
	x.MeanCalls, x.MeanPicks = FloatNumber(s.MeanCalls()), FloatNumber(s.MeanPicks())
	if messages, ok := s.MeanMessages(); ok {
		x.MeanMessages = FloatNumber(messages)
	}
	// A quantile that no run lies beyond is only the largest time seen.
	x.Quantiles = slices.DeleteFunc(x.Quantiles, func(q Quantile) bool { return math.Round(1/(1-q.Q)) > float64(s.Runs) })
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
	f := &Fit{Mean: numberOf(d.Mean()), P: map[int]Number{}}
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

type SimulateReport []SimulateResult

func (r SimulateReport) validate() error {
	for _, x := range r {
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
