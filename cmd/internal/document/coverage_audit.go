package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// coverageIfAsked lets a result have a coverage unasked, as a picture may have needed one.
func (a *audit) coverageIfAsked(j *Job, c *Coverage) {
	a.require(c != nil || !j.Coverage, "it lacks the coverage that its parameters ask for")
}

// exactCoverage checks a coverage that is not sampled, if there is one.
func (a *audit) exactCoverage(j *Job, p model.Params, c *Coverage, o Outcome) {
	a.coverageIfAsked(j, c)
	if c == nil {
		return
	}
	a.bins(p, c.Final, o)
	if a.err != nil {
		return
	}
	derived := &Coverage{}
	for _, row := range c.Final {
		derived.Final = append(derived.Final, CoverageRow{From: row.From, To: row.To, P: row.P, Fraction: row.Fraction})
	}
	derived.accumulate()
	a.agree("coverage", c, derived)
}

// comparedCoverage checks the coverage of a sampled row of compare, if there is one.
func (a *audit) comparedCoverage(j *Job, x *CompareResult) {
	c := x.Coverage
	a.coverageIfAsked(j, c)
	if c == nil {
		return
	}
	a.bins(x.Params, c.Final, x.Outcome)
	left := x.Runs
	previous := -1
	for _, bin := range c.LastNews {
		fits := bin.T > previous && bin.Count > 0 && bin.Count <= left
		a.require(fits, "%d runs with their last news in round %d are out of order, or too many", bin.Count, bin.T)
		left -= bin.Count
		previous = bin.T
	}
	a.require(left == 0, "the last news is counted for %d runs, but it has %d", x.Runs-left, x.Runs)
	if a.err != nil {
		return
	}
	derived := sampledCoverage(&analysis.Sample{Params: x.Params, Runs: x.Runs, Coverage: c.counts()})
	if a.format < widenedFormat && x.Runs < fewRuns { // like the row's other intervals, it is kept and doubted
		derived.LastNewsInterval = c.LastNewsInterval
	}
	a.agree("coverage", c, derived)
}

// bins checks that the bins of a coverage make a law, and that this fits the outcome.
// As a bin may hold several counts, it only confines never and the residue.
func (a *audit) bins(p model.Params, rows []CoverageRow, o Outcome) {
	live := p.Live()
	total := whole(0)
	never := bracket{whole(0), whole(0)}
	left := bracket{whole(0), whole(0)}
	previous := 0
	for _, row := range rows {
		from, to := analysis.CoverageBinOf(min(max(row.From, 1), live), live)
		a.require(row.From == from && row.To == to && from > previous,
			"its coverage has a bin from %d to %d, which is out of order or no bin of %d live nodes", row.From, row.To, live)
		name := fmt.Sprintf("the coverage from %d to %d", from, to)
		share := a.read(name, row.P, row.Fraction)
		a.require(share.sign() > 0, "%s is 0; most tools turn a probability below 1e-308 into 0, so use the original file", name)
		if a.err != nil {
			return
		}
		total = total.plus(share)
		if to < p.Goal() {
			never.least = never.least.plus(share)
		}
		if from < p.Goal() {
			never.greatest = never.greatest.plus(share)
		}
		left.least = left.least.plus(share.times(whole(live - to)))
		left.greatest = left.greatest.plus(share.times(whole(live - from)))
		previous = to
	}
	a.require(total.near(whole(1)), "its coverage adds up to %v, not 1", total)
	a.between("never", a.read("never", o.Never, o.NeverFraction), never.least, never.greatest)
	if p.Goal() == live {
		residue := a.read("the residue", o.Residue, o.ResidueFraction)
		a.between("the residue", residue, left.least.over(whole(live)), left.greatest.over(whole(live)))
	}
}
