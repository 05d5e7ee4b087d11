package enumerate

import (
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// law returns the distribution of T. With reduced set it merges states that have
// the same future, and not only those that are equal.
func law(job *solve.Job, r solve.Request, reduced bool) (*solve.Law, error) {
	g, err := build(job, r.Params, reduced)
	if err != nil {
		return nil, err
	}
	// Elsewhere fractions cost little more than the graph does.
	exact := r.Exact || r.Loss.IsZero() && r.Protocol.BuiltIn()
	law := new(solve.Law)
	if err := g.solve(law, exact); err != nil || !r.Curve {
		return law, err
	}
	if r.Goal() < r.Live() {
		g.close()
		r.Until = 0
		if g, err = build(job, r.Params, reduced); err != nil {
			return nil, err
		}
	}
	law.Curve, err = g.solver(exact, false).curve()
	return law, err
}

// solve fills in all of the law but its curve.
func (g *graph) solve(law *solve.Law, exact bool) error {
	err := g.job.Each(2, func(_, task int) error {
		if task == 0 {
			return g.solver(exact, false).list(law, exact)
		}
		err := g.solver(exact, true).totals(law)
		if err == nil && !exact && cancels(law) {
			return g.solver(true, true).totals(law)
		}
		return err
	})
	if err == nil && g.certain(law) { // in floats, it may have come out a little less
		law.PMF[len(law.PMF)-1] = integer(1)
	}
	if err != nil || !exact || !g.looping.is(hopeful) {
		return err
	}
	law.Tail = new(big.Rat).Sub(integer(1), law.Never)
	for i := 0; i < len(law.PMF) && g.job.Err() == nil; i++ {
		law.Tail.Sub(law.Tail, law.PMF[i])
	}
	return g.job.Err()
}

// certain reports whether every run ends in the last round listed, so that the
// variance is exactly 0.
func (g *graph) certain(law *solve.Law) bool {
	first := slices.IndexFunc(law.PMF, func(p *big.Rat) bool { return p.Sign() > 0 })
	return first == len(law.PMF)-1 && law.Never.Sign() == 0 && !g.looping.is(hopeful)
}

// cancels reports whether the variance, which is a difference, is so small that
// floats may have lost its twelfth digit.
func cancels(law *solve.Law) bool {
	return law.Mean != nil && new(big.Rat).Mul(law.Variance, integer(1<<24)).Cmp(new(big.Rat).Mul(law.Mean, law.Mean)) < 0
}
