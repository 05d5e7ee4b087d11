package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// outcome checks what a law or a row of compare says beside T, and returns the
// probability of missing the goal.
func (a *audit) outcome(j *Job, p model.Params, o Outcome) figure {
	if o.predates(j, p) {
		a.agree("", o, Outcome{})
		return whole(0)
	}
	live := whole(p.Live())
	never := a.within("never", o.Never, o.NeverFraction, whole(0), whole(1))
	a.require(j.Curve == (len(o.Curve) > 0), "it must have a curve if and only if its parameters ask for one")
	informed := whole(1)
	for t, point := range o.Curve {
		a.require(point.T == t, "its curve has t=%d where t=%d belongs", point.T, t)
		informed = a.within(fmt.Sprintf("the curve at t=%d", t), point.Informed, point.Fraction, informed, live)
	}
	if p.Goal() < p.Live() {
		a.require(o.Residue == "" && o.ResidueFraction == "", "it has a residue, but its goal is not all live nodes")
		return never
	}

	// A run that falls short leaves from 1 to all but 1 of the live nodes.
	residue := a.within("the residue", o.Residue, o.ResidueFraction, never.over(live), never.times(whole(p.Live()-1)).over(live))
	accountedFor := informed.rounded().over(live).plus(residue)
	if j.Curve && !CurveMayBeCut(o.Curve) && !accountedFor.near(whole(1)) {
		a.warn("its curve ends at %v informed nodes, which is not where the residue of %v has it level off", informed, residue)
	}
	return never
}

// coverage checks that the bins of c make a law that fits the outcome, and that the rest
// of c follows from them. So many runs were sampled for it. A result may have a coverage
// unasked, as a picture may have needed one.
func (a *audit) coverage(j *Job, p model.Params, c *Coverage, o Outcome, runs int) {
	a.require(c != nil || !j.Coverage, "it lacks the coverage that its parameters ask for")
	if c == nil {
		return
	}
	a.bins(p, c.Final, o)
	left := runs
	previous := -1
	for _, bin := range c.LastNews {
		a.require(bin.T > previous && bin.Count > 0 && bin.Count <= left, "its last_news is out of order, or has too many runs")
		left -= bin.Count
		previous = bin.T
	}
	a.require(left == 0, "the last news is counted for %d runs, but it has %d", runs-left, runs)
	if a.err != nil {
		return
	}
	derived := &Coverage{}
	if runs > 0 {
		derived = sampledCoverage(&analysis.Sample{Params: p, Runs: runs, Coverage: c.counts()})
	} else {
		for _, row := range c.Final {
			derived.Final = append(derived.Final, CoverageRow{From: row.From, To: row.To, P: row.P, Fraction: row.Fraction})
		}
		derived.accumulate()
	}
	if a.format < widenedFormat && runs > 0 && runs < fewRuns { // like the row's other intervals, it is kept and doubted
		derived.LastNewsInterval = c.LastNewsInterval
	}
	a.agree("coverage", c, derived)
}

// bins checks that the bins of a coverage add up to 1. As one may hold several counts,
// they only confine never and the residue.
func (a *audit) bins(p model.Params, rows []CoverageRow, o Outcome) {
	live := p.Live()
	total := whole(0)
	previous := 0
	for _, row := range rows {
		from, to := analysis.CoverageBinOf(min(max(row.From, 1), live), live)
		a.require(row.From == from && row.To == to && from > previous,
			"its coverage has a bin from %d to %d, which is out of order or no bin of %d live nodes", row.From, row.To, live)
		name := fmt.Sprintf("the coverage from %d to %d", from, to)
		share := a.read(name, row.P, row.Fraction)
		a.require(share.sign() > 0, "%s is 0; %s", name, underflowHint)
		total = total.plus(share)
		previous = to
	}
	a.require(total.near(whole(1)), "its coverage adds up to %v, not 1", total)

	// confine checks the mean of a function that falls as more nodes are informed.
	confine := func(name string, number Number, fraction string, of func(informed int) figure) {
		least := whole(0)
		most := whole(0)
		for _, row := range rows {
			share := a.read(name, row.P, row.Fraction)
			least = least.plus(share.times(of(row.To)))
			most = most.plus(share.times(of(row.From)))
		}
		a.within(name, number, fraction, least, most)
	}
	confine("never", o.Never, o.NeverFraction, func(informed int) figure {
		if informed < p.Goal() {
			return whole(1)
		}
		return whole(0)
	})
	if p.Goal() == live {
		confine("the residue", o.Residue, o.ResidueFraction, func(informed int) figure { return whole(live - informed).over(whole(live)) })
	}
}
