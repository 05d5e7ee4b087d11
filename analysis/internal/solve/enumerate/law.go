package enumerate

import (
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// solveWith meets a request with the graphs that build makes.
func solveWith(build func(model.Params) (*graph, error), r solve.Request) (*solve.Law, error) {
	g, err := build(r.Params)
	if err != nil {
		return nil, err
	}
	defer func() { g.close() }()
	law, err := g.solve(r.Exact)
	if err != nil {
		return nil, err
	}
	if needsWholeRun(r) && r.Goal() < r.Live() {
		g.close()
		r.Until = 0
		whole, err := build(r.Params)
		if err != nil {
			return nil, err
		}
		g = whole
	}
	if r.Curve {
		if law.Curve, err = g.solver(r.Exact, false).curve(); err != nil {
			return nil, err
		}
	}
	if r.Coverage {
		law.Left, err = g.solver(r.Exact, true).left()
	}
	return law, err
}

// needsWholeRun reports whether r asks for a figure that goes on beyond the goal.
func needsWholeRun(r solve.Request) bool { return r.Curve || r.Coverage }

// solve returns all of the law that ends with the goal.
func (g *graph) solve(exact bool) (*solve.Law, error) {
	law := new(solve.Law)
	// These fill in different fields, so they can run side by side.
	tasks := []func() error{
		func() error { return g.solver(exact, false).list(law, exact) },
		func() error { return g.solver(exact, true).totals(law, exact) },
	}
	err := g.job.Each(len(tasks), func(_, i int) error { return tasks[i]() })
	if err != nil {
		return nil, err
	}
	if g.certain(law) { // in floats, it may have come out a little less
		law.PMF[len(law.PMF)-1] = integer(1)
	}
	if !exact || !g.unbounded() {
		return law, nil
	}
	law.Tail = new(big.Rat).Sub(integer(1), law.Never)
	for i := 0; i < len(law.PMF) && g.job.Err() == nil; i++ {
		law.Tail.Sub(law.Tail, law.PMF[i])
	}
	return law, g.job.Err()
}

// certain reports whether every run ends in the last round listed, so that the
// variance is exactly 0.
func (g *graph) certain(law *solve.Law) bool {
	first := slices.IndexFunc(law.PMF, func(p *big.Rat) bool { return p.Sign() > 0 })
	complete := !g.unbounded() && (law.Tail == nil || law.Tail.Sign() == 0)
	return first == len(law.PMF)-1 && law.Never.Sign() == 0 && complete
}
