package document

import (
	"cmp"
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
	TooThin  []string      `json:"too_thin,omitempty"`
	Exact    *Fit          `json:"exact,omitempty"`
	Limit    *LimitSummary `json:"limit,omitempty"`
	Formulas []Formula     `json:"formulas,omitzero"`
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
	x.Mean, x.StdDev = FloatNumber(s.Mean()), FloatNumber(s.StdDev())
	x.Interval = intervalOf(s)
	x.Outcome = sampledOutcome(s)
	x.TooThin = tooThin(s)
	x.Quantiles = j.sampledQuantiles(s)
	x.Enough = j.sampledEnough(s)
	x.Limit = summariseLimit(p)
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
	if whole && p.Protocol.BuiltIn() && analysis.Cheap(p, fitOptions) { // a user's protocol may have any number of states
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

func (r SimulateReport) validate(d *Document) error {
	name := func(x *SimulateResult) row { return row{Params: x.Params} }
	return validateRows(&d.Job, r, rowsOf(d.Job.Cells()), name, func(x *SimulateResult) error { return d.audit(x.Params, x.validate) })
}

func (x *SimulateResult) validate(a *audit, d *Document) {
	a.require(x.TotalCalls != nil && x.TotalPicks != nil, `it lacks the totals "calls" and "picks"`)
	if a.err != nil {
		return
	}
	x.Calls, x.Picks = -1, -1
	if x.Wide == nil {
		x.Calls, x.Picks = int(x.TotalCalls.Int64()), int(x.TotalPicks.Int64())
	}
	j := &d.Job
	a.err = cmp.Or(x.Sample.Validate(), x.validatePlan(j, d.Shard))
	if a.err != nil {
		return
	}
	derived, err := j.NewSimulate(&x.Sample, x.Incomplete, false)
	if err != nil {
		a.err = err
		return
	}
	derived.Exact = a.fit(x, !d.justMade)
	if x.Outcome.predates(j, x.Params) {
		derived.Outcome = Outcome{}
		if derived.Exact != nil {
			derived.Exact.Never, derived.Exact.Residue = "", ""
		}
	}
	if x.Limit == nil { // the first release had no limit law
		derived.Limit = nil
	}
	x.Limit = derived.Limit
	derived.Formulas = asSaved(derived.Formulas, x.Formulas)
	if a.released && x.TooThin == nil && !anyUnreachable(x.Enough) {
		a.correctSample(x, &derived, j, d.Shard)
	}
	a.agree("", x, derived)
}

// validatePlan checks that the sample holds the runs that the job gave to the shard.
func (x *SimulateResult) validatePlan(j *Job, shard Shard) error {
	var a audit
	count := max(shard.Count, 1)
	end := func(i int) int { return x.Planned/count*i + min(i, x.Planned%count) }
	from, to := end(shard.Index), end(shard.Index+1)
	a.require(x.Seed == j.Seed, "it has the seed %d, but its parameters have %d", x.Seed, j.Seed)
	a.require(x.Sampler == cmp.Or(j.Sampler, x.Sampler), "its parameters do not call for the sampler %s", x.Sampler)
	a.require(x.Planned == cmp.Or(j.Runs, x.Planned), "it plans %d runs, but its parameters call for %d", x.Planned, j.Runs)
	a.require(j.Curve == (x.Sample.Curve != nil), "it must have a curve if and only if its parameters ask for one")
	a.require(len(x.Spans) == 0 || x.Spans[0].From >= from && x.Spans[len(x.Spans)-1].To <= to, "it has runs that are not those of shard %v", shard)
	a.require(x.Runs == to-from || x.Incomplete != "", "it has %d of %d runs, but is not marked incomplete", x.Runs, to-from)
	return a.err
}

// Status is Incomplete if any result is.
func (r SimulateReport) Status() Status {
	if slices.ContainsFunc(r, func(x SimulateResult) bool { return x.Incomplete != "" }) {
		return Incomplete
	}
	return Done
}
