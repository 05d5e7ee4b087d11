package document

import (
	"context"
	"errors"
	"time"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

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

var fitOptions = analysis.Options{Arith: analysis.Float, NeedsTime: true}

// LawIsCheap reports whether the law of T is known to take about a second. That takes
// measurements, or for a machine the forecast that its states allow.
func LawIsCheap(p model.Params, opts analysis.Options) bool {
	if p.Protocol.IsMachine() {
		opts.Method = analysis.CensusChain
		return analysis.Cheap(p, opts)
	}
	return p.Protocol.HasForecast() && analysis.Cheap(p, opts)
}

func fitOf(ctx context.Context, s *analysis.Sample, opts analysis.Options) (*Fit, error) {
	exact, err := analysis.Exact(ctx, s.Params, opts)
	if err != nil || exact.Distribution == nil {
		return nil, err
	}
	d := exact.Distribution
	f := &Fit{
		Mean:    numberOf(d.Mean()),
		Never:   numberOf(exact.Never),
		Residue: numberOf(exact.Residue),
		P:       map[int]Number{},
	}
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

// A fit is saved only where its law takes about a second. These bound the work on
// a file that has one elsewhere.
const (
	maxFitTime  = 30 * time.Second
	maxFitBytes = 1 << 30
)

// fit returns what the fit of x should be. What counts as cheap or within reach
// differs between releases, so the file alone says whether there is one, and one
// that cannot be solved again stands as it was saved.
func (a *audit) fit(x *SimulateResult, solve bool) *Fit {
	if x.Exact == nil || x.Runs == 0 || !x.Params.Protocol.BuiltIn() {
		return nil
	}
	if solve {
		ctx, cancel := context.WithTimeout(context.Background(), maxFitTime)
		defer cancel()
		opts := fitOptions
		opts.MaxMemory = maxFitBytes
		fit, err := fitOf(ctx, &x.Sample, opts)
		if err == nil {
			return fit
		}
		a.warn("the exact figures beside the sample are as saved, and not confirmed: %v", err)
	}
	a.require(len(x.Exact.P) == len(x.Histogram), "exact.p must have the rounds of the histogram")
	for _, bin := range x.Histogram {
		p, ok := x.Exact.P[bin.T]
		a.require(ok && p.Float() >= 0 && p.Float() <= 1, "exact.p lacks a probability for t=%d", bin.T)
	}
	return new(*x.Exact)
}
