package document

import "github.com/rumorcheck/rumorcheck/analysis"

func (r SimulateReport) validate(d *Document) error {
	name := func(x *SimulateResult) row { return row{Params: x.Params} }
	return auditRows(d, r, rowsOf(d.Job.Cells()), name, (*SimulateResult).audit)
}

// audit checks the sample, and that all else in x follows from it.
func (x *SimulateResult) audit(a *audit, d *Document) {
	a.require(x.TotalCalls != nil && x.TotalPicks != nil, `it lacks the totals "calls" and "picks"`)
	if a.err != nil {
		return
	}
	x.restoreTotals()
	x.Sample.Coverage = x.Coverage.counts()
	j := &d.Job
	a.fail(x.Sample.Validate())
	a.plan(j, x, d.Shard)
	if a.err != nil {
		return
	}
	derived, err := j.NewSimulate(&x.Sample, x.Incomplete, false)
	a.fail(err)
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
	derived.FormulaSet = derived.FormulaSet.asSaved(x.FormulaSet)
	a.correctSample(x, &derived, j, d.Shard)
	a.agree("", x, derived)
}

// restoreTotals gives the sample the totals that JSON keeps beside it. They are
// -1 in a sample that holds them in Wide.
func (x *SimulateResult) restoreTotals() {
	if x.Wide != nil {
		x.Calls, x.Picks = -1, -1
		return
	}
	x.Calls = int(x.TotalCalls.Int64())
	x.Picks = int(x.TotalPicks.Int64())
}

// plan checks that the sample holds the runs that the job gave to the shard.
func (a *audit) plan(j *Job, x *SimulateResult, shard Shard) {
	due := analysis.SimulateOptions{Runs: x.Planned, Shard: shard.Index, Shards: shard.Count}.Span()
	dueRuns := due.To - due.From
	a.require(x.Seed == j.Seed, "it has the seed %d, but its parameters have %d", x.Seed, j.Seed)
	a.require(allows(j.Sampler.Recorded(x.Params), x.Sampler), "its parameters do not call for the sampler %s", x.Sampler)
	a.require(allows(j.Runs, x.Planned), "it plans %d runs, but its parameters call for %d", x.Planned, j.Runs)
	a.require(j.Curve == (x.Sample.Curve != nil), "it must have a curve if and only if its parameters ask for one")
	a.require(x.Coverage != nil || !j.Coverage, "it lacks the coverage that its parameters ask for")
	withinShard := len(x.Spans) == 0 || x.Spans[0].From >= due.From && x.Spans[len(x.Spans)-1].To <= due.To
	a.require(withinShard, "it has runs that are not those of shard %v", shard)
	a.require(x.Runs == dueRuns || x.Incomplete != "", "it has %d of %d runs, but is not marked incomplete", x.Runs, dueRuns)
}
