package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Law returns the distribution of T, in fractions. With reduced set it merges
// states that have the same future, and not only those that are equal.
func Law(job *solve.Job, p model.Params, reduced bool) (*solve.Law, error) {
	if counts.Endless(p) {
		chain, err := roundChain(job, p)
		if err != nil {
			return nil, err
		}
		return counts.Solve(job, chain)
	}
	g, err := build(job, p, reduced)
	if err != nil {
		return nil, err
	}
	s := sweeper{g, g.denominator(p.N, true), average}
	cdf, err := s.cdf()
	if err != nil {
		return nil, err
	}
	law, before := &solve.Law{}, new(big.Rat)
	for _, upTo := range cdf {
		law.PMF, before = append(law.PMF, new(big.Rat).Sub(upTo, before)), upTo
	}
	if law.Calls, err = s.expect(func(_ vertex, e edge) bool { return e.call }); err != nil {
		return nil, err
	}
	law.Picks, err = s.expect(func(_ vertex, e edge) bool { return e.pick })
	return law, err
}

// Bounds hold the least and the greatest value of each figure, in that order.
type Bounds struct {
	Mean [2]*big.Rat
	// CDF[t] is for P(T ≤ t). It ends with the first t at which both are 1.
	CDF [][2]*big.Rat
}

// Extremes returns what the schedulers of [model.AnyTies] can bring about, in
// fractions. It merges states as [Law] does.
func Extremes(job *solve.Job, p model.Params, reduced bool) (*Bounds, error) {
	g, err := build(job, p, reduced)
	if err != nil {
		return nil, err
	}
	var (
		bounds Bounds
		cdfs   [2][]*big.Rat
		one    = g.denominator(p.N, false)
	)
	for i, goal := range []goal{least, greatest} {
		s := sweeper{g, one, goal}
		if cdfs[i], err = s.cdf(); err != nil {
			return nil, err
		}
		if bounds.Mean[i], err = s.expect(func(v vertex, _ edge) bool { return v.newRound }); err != nil {
			return nil, err
		}
	}
	for t, low := range cdfs[0] {
		bounds.CDF = append(bounds.CDF, [2]*big.Rat{low, cdfs[1][min(t, len(cdfs[1])-1)]})
	}
	return &bounds, nil
}

// A goal says how the values of tied callers combine. Those of a scheduler are
// the sign of a comparison that it prefers.
type goal int

const (
	least    goal = -1
	average  goal = 0
	greatest goal = 1
)

// A sweeper computes values by backward induction. They are integers, in units
// of which one make 1.
type sweeper struct {
	*graph
	one  *big.Int
	goal goal
}

// sweep sets the value of every vertex but 0, in ascending order. It calls add
// to add the worth of an edge to a sum.
func (s sweeper) sweep(values []big.Int, add func(sum *big.Int, v vertex, e edge)) (*big.Rat, error) {
	var sum, ways big.Int
	for v := 1; v < len(values); v++ {
		if v%stride == 1 {
			if err := s.job.Err(); err != nil {
				return nil, err
			}
		}
		value, ties := values[v].SetInt64(0), int64(0)
		for tie, rest := []edge(nil), s.out(v); len(rest) > 0; ties++ {
			tie, rest = nextTie(rest)
			sum.SetInt64(0)
			for _, e := range tie {
				add(&sum, s.vertices[v], e)
			}
			sum.Quo(&sum, ways.SetInt64(int64(len(tie))))
			if s.goal == average {
				value.Add(value, &sum)
			} else if ties == 0 || sum.Cmp(value) == int(s.goal) {
				value.Set(&sum)
			}
		}
		if s.goal == average && ties > 1 {
			value.Quo(value, ways.SetInt64(ties))
		}
	}
	return new(big.Rat).SetFrac(&values[len(values)-1], s.one), nil
}

// expect returns the expected number of steps that count.
func (s sweeper) expect(counts func(vertex, edge) bool) (*big.Rat, error) {
	values := make([]big.Int, len(s.vertices))
	return s.sweep(values, func(sum *big.Int, v vertex, e edge) {
		if sum.Add(sum, &values[e.to]); counts(v, e) {
			sum.Add(sum, s.one)
		}
	})
}

// cdf returns P(T ≤ t), from t = 0 until it is 1. The value of a vertex in
// sweep t is the probability of ending with at most t more rounds begun.
func (s sweeper) cdf() ([]*big.Rat, error) {
	now, before := make([]big.Int, len(s.vertices)), make([]big.Int, len(s.vertices))
	var cdf []*big.Rat
	for {
		now[0].Set(s.one)
		p, err := s.sweep(now, func(sum *big.Int, v vertex, e edge) {
			if v.newRound {
				sum.Add(sum, &before[e.to])
			} else {
				sum.Add(sum, &now[e.to])
			}
		})
		if err != nil {
			return nil, err
		}
		if cdf = append(cdf, p); p.IsInt() && p.Sign() > 0 {
			return cdf, nil
		}
		now, before = before, now
	}
}
