package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// outcome checks what a law or a row of compare says beside T, and returns the
// probability of missing the goal.
func (a *audit) outcome(j *Job, p model.Params, o Outcome) figure {
	if o.predates(j, p) {
		a.agree("", o, Outcome{})
		return whole(0)
	}
	never := a.read("never", o.Never, o.NeverFraction)
	a.between("never", never, whole(0), whole(1))
	a.require(never.sign() == 0 || !p.AlwaysReachesGoal(), "never is %v, but without faults the goal is always reached", never)
	a.interval("the residue", o.Residue, o.ResidueInterval)
	a.require(j.Curve == (len(o.Curve) > 0), "it must have a curve if and only if its parameters ask for one")
	informed := a.curve(p, o.Curve)
	if p.Goal() < p.Live() {
		a.require(o.Residue == "" && o.ResidueFraction == "", "it has a residue, but its goal is not all live nodes")
		return never
	}

	// A run that falls short leaves from 1 to all but 1 of the live nodes.
	live := whole(p.Live())
	residue := a.read("the residue", o.Residue, o.ResidueFraction)
	a.between("the residue", residue, never.over(live), never.times(whole(p.Live()-1)).over(live))

	// Each live node is informed when the curve ends, or later, or never.
	if j.Curve {
		accountedFor := informed.rounded().over(live).plus(residue)
		restMayComeLater := accountedFor.atMost(whole(1)) && !fades(p, len(o.Curve)-1)
		a.require(accountedFor.near(whole(1)) || restMayComeLater,
			"its curve ends at %v informed nodes, which does not fit the residue of %v", informed, residue)
	}
	return never
}

// curve checks that the informed nodes never get fewer, nor more than are live,
// and returns their last number.
func (a *audit) curve(p model.Params, curve []CurvePoint) figure {
	informed := whole(1)
	for t, point := range curve {
		if a.err != nil {
			break
		}
		name := fmt.Sprintf("the curve at t=%d", t)
		before := informed
		informed = a.read(name, point.Informed, point.Fraction)
		most := whole(p.Live())
		if t == 0 && p.Protocol.BuiltIn() { // these begin with node 0 alone informed
			most = whole(1)
		}
		a.require(point.T == t, "its curve has t=%d where t=%d belongs", point.T, t)
		a.between(name, informed, before, most)
	}
	return informed
}

// interval checks a confidence interval, if there is one, around a sampled figure.
func (a *audit) interval(name string, x Number, i *Interval) {
	if i == nil {
		return
	}
	a.require(i.Level == confidence, "the interval of %s has the level %g, not %g", name, i.Level, confidence)
	known := x != "" && i.Low != "" && i.High != ""
	inOrder := func(low, high Number) bool { return low.Float() <= high.Float()*(1+tolerance) }
	a.require(known && inOrder(i.Low, x) && inOrder(x, i.High), "%s is not within its interval", name)
}

// effort checks the mean calls and picks against the mean of T. A call informs at
// most one node, and a node makes at most its fanout of calls in a round, unless
// it is of a user's machine, whose states say how many to make.
func (a *audit) effort(p model.Params, calls, picks, mean, never figure) {
	perRound := p.CallsPerRound()
	if p.Protocol.IsMachine() && !p.Protocol.BuiltIn() {
		perRound = model.MaxFanout
	}
	most := calls // the runs that miss the goal have no T to bound them
	if never.sign() == 0 {
		most = mean.rounded().times(whole(p.Live())).times(whole(perRound))
	}
	least := whole(1).minus(never.rounded()).times(whole(p.Goal() - 1))
	a.between("the mean number of calls", calls, least, most)
	a.between("the mean number of picks", picks, whole(0), calls)
}
