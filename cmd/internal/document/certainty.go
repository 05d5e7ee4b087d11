package document

import "slices"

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
