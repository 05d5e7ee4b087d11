package document

import (
	"math"
	"slices"
	"strconv"

	"github.com/rumorcheck/rumorcheck/model"
)

// A share within 1e-16 of 1 can be 1 in a float, and so in a saved file. The
// figures beside it tell whether it truly is, and what is printed goes by them.

// lastBelowOne is the greatest float64 below 1.
const lastBelowOne Number = "0.9999999999999999"

// BelowOne returns x for a share that is known to be below 1.
func (x Number) BelowOne() Number {
	if x.Float() >= 1 {
		return lastBelowOne
	}
	return x
}

// Shown returns o for printing. The mean is that of T, which is known if any run
// reaches the goal. The residue is never 1, as the source is informed.
func (o Outcome) Shown(mean Number) Outcome {
	if mean != "" {
		o.Never = o.Never.BelowOne()
	}
	o.Residue = o.Residue.BelowOne()
	if i := o.ResidueInterval; i != nil {
		o.ResidueInterval = &Interval{Level: i.Level, Low: i.Low.BelowOne(), High: i.High}
	}
	return o
}

// ShownCurve returns the curve for printing, in which all live nodes are informed
// only if they truly are.
func (x ExactResult) ShownCurve() []CurvePoint {
	return x.shownCurve(x.Live(), x.Tail.Positive() || neverSure(x.Params))
}

// ShownCurve is [ExactResult.ShownCurve] for a row of a comparison.
func (x CompareResult) ShownCurve() []CurvePoint {
	return x.shownCurve(x.Live(), x.Source == "exact" && neverSure(x.Params))
}

// ShownCurve is [ExactResult.ShownCurve] for a sample.
func (x SimulateResult) ShownCurve() []CurvePoint {
	return x.Outcome.shownCurve(x.Params.Live(), false)
}

// shownCurve goes by the fractions if it has them. Otherwise only the last point can
// have all nodes, as a curve ends there, and only if no run is known to fall short.
func (o Outcome) shownCurve(live int, endless bool) []CurvePoint {
	fallsShort := endless || o.Never.Positive() || o.Residue.Positive()
	curve := slices.Clone(o.Curve)
	for t, point := range curve {
		lacksNodes := fallsShort || t < len(curve)-1
		if point.Fraction != "" {
			lacksNodes = point.Fraction != strconv.Itoa(live)
		}
		if lacksNodes && point.Informed.Float() >= float64(live) {
			curve[t].Informed = FloatNumber(math.Nextafter(float64(live), 0))
		}
	}
	return curve
}

// neverSure reports whether the rules alone show that no round is sure to have informed
// everyone. In an epidemic, two uninformed nodes can call each other for ever, while
// two informed ones do the same. Lists can rule that out: on a star, pull takes one round.
func neverSure(p model.Params) bool {
	const twoPairs = 4
	anyPairs := p.Graph == "" || p.Graph == model.Complete
	return p.Protocol.Epidemic() && anyPairs && p.Live() >= twoPairs
}

// Shown returns l for printing, with its formulas.
func (l Law) Shown(formulas []Formula) (Law, []Formula) {
	if len(l.PMF) == 0 {
		return l, formulas
	}
	last := l.PMF[len(l.PMF)-1]
	// unsureAfter reports whether some runs are not done after round t.
	unsureAfter := func(t int) bool { return t < last.T || !last.Survival.EqualsZero() }

	l.Tail = l.Tail.BelowOne()
	l.PMF = slices.Clone(l.PMF)
	for i := range l.PMF {
		row := &l.PMF[i]
		row.Survival = row.Survival.BelowOne() // the first round listed can end a run
		if unsureAfter(row.T) {
			row.CDF = row.CDF.BelowOne()
		}
		if unsureAfter(l.PMF[0].T) {
			row.P = row.P.BelowOne()
		}
	}
	formulas = slices.Clone(formulas)
	for i, f := range formulas {
		if unsureAfter(f.lastRound()) {
			formulas[i].Within = f.Within.BelowOne()
		}
	}
	return l, formulas
}
