package enumerate

import (
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// extremes returns what the schedulers of [model.AnyTies] can bring about, in
// fractions. It merges states as [law] does.
func extremes(job *solve.Job, r solve.Request, reduced bool) (*solve.Bounds, error) {
	g, err := build(job, r.Params, reduced)
	if err != nil {
		return nil, err
	}
	for v := range g.vertices.len {
		if at := g.vertices.at(v); at.is(cyclic) || !at.is(hopeful) {
			return nil, fmt.Errorf("%v can stop short of its goal or go on for ever, so it has no extremes: take another tie rule", r.Params)
		}
	}
	one, err := g.denominator(r.N)
	if err != nil {
		return nil, err
	}
	s := sweeper{graph: g, one: one}
	if s.now, err = allocate[big.Int](&g.ledger, len(g.order)); err != nil {
		return nil, err
	}
	if s.before, err = allocate[big.Int](&g.ledger, len(g.order)); err != nil {
		return nil, err
	}
	var (
		bounds solve.Bounds
		cdfs   [2][]*big.Rat
	)
	for i, prefers := range []int{-1, 1} {
		s.prefers = prefers
		if cdfs[i], err = s.cdf(); err != nil {
			return nil, err
		}
		if bounds.Mean[i], err = s.mean(); err != nil {
			return nil, err
		}
	}
	for t, low := range cdfs[0] {
		bounds.CDF = append(bounds.CDF, [2]*big.Rat{low, cdfs[1][min(t, len(cdfs[1])-1)]})
	}
	return &bounds, nil
}

// tieEnd returns where the edges of the tie end that begin with edge i.
func (g *graph) tieEnd(i uint32) uint32 {
	for !g.labels[g.edges.at(i).label].last {
		i++
	}
	return i + 1
}

// denominator returns a multiple of the denominator of every path's picks, so
// that sweeps can work in integers.
func (g *graph) denominator(n int) (*big.Int, error) {
	most, err := allocate[uint32](&g.ledger, len(g.order))
	result := big.NewInt(1)
	for ways := uint32(2); int(ways) <= n && err == nil; ways++ {
		// most[v] is how often a path from v can branch in that many ways.
		for _, v := range g.order {
			most[v] = 0
			for i, end := g.vertices.at(v).first, g.vertices.at(v).end; i < end; {
				for first, next := i, g.tieEnd(i); i < next; i++ {
					most[v] = max(most[v], most[g.edges.at(i).to]+uint32(count(next-first == ways)))
				}
			}
		}
		times := most[g.edges.at(g.start.first).to]
		result.Mul(result, new(big.Int).Exp(big.NewInt(int64(ways)), big.NewInt(int64(times)), nil))
		err = g.job.Err()
	}
	return result, err
}

// A sweeper computes values by backward induction. They are integers, in units
// of which one make 1.
type sweeper struct {
	*graph
	one *big.Int
	// prefers is the sign of a comparison that the scheduler likes better.
	prefers int
	// now holds the values of this sweep, and before those of the one before.
	now, before []big.Int
}

// sweep sets the value of every vertex but the goal, and returns that of the
// start. It calls add to add the worth of an edge to a sum.
func (s *sweeper) sweep(add func(sum *big.Int, from *vertex, to uint32)) (*big.Rat, error) {
	var sum, ways big.Int
	for _, v := range s.order[1:] {
		from, value := s.vertices.at(v), &s.now[v]
		held := intBytes(value)
		for i := from.first; i < from.end; {
			first, next := i, s.tieEnd(i)
			for sum.SetInt64(0); i < next; i++ {
				add(&sum, from, s.edges.at(i).to)
			}
			if sum.Quo(&sum, ways.SetInt64(int64(next-first))); first == from.first || sum.Cmp(value) == s.prefers {
				value.Set(&sum)
			}
		}
		if s.note(intBytes(value) - held); s.job.Err() != nil {
			return nil, s.job.Err()
		}
	}
	return new(big.Rat).SetFrac(&s.now[s.edges.at(s.start.first).to], s.one), nil
}

// mean returns the expected number of rounds.
func (s *sweeper) mean() (*big.Rat, error) {
	s.now[goal].SetInt64(0)
	return s.sweep(func(sum *big.Int, from *vertex, to uint32) {
		if sum.Add(sum, &s.now[to]); from.is(between) {
			sum.Add(sum, s.one)
		}
	})
}

// cdf returns P(T ≤ t), from t = 0 until it is 1. The value of a vertex in
// sweep t is the probability of ending with at most t more rounds begun.
func (s *sweeper) cdf() (cdf []*big.Rat, err error) {
	for {
		s.now[goal].Set(s.one)
		p, err := s.sweep(func(sum *big.Int, from *vertex, to uint32) {
			if !from.is(between) {
				sum.Add(sum, &s.now[to])
			} else if len(cdf) > 0 {
				sum.Add(sum, &s.before[to])
			}
		})
		if err != nil {
			return nil, err
		}
		if cdf = append(cdf, p); p.IsInt() && p.Sign() > 0 {
			return cdf, nil
		}
		s.now, s.before = s.before, s.now
	}
}
