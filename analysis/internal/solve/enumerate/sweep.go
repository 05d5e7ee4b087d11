package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// alwaysEnds reports whether every path leads to the goal in a bounded number of steps.
func (g *graph) alwaysEnds() bool {
	for v := range g.vertices.len {
		if at := g.vertices.at(v); at.is(cyclic) || !at.is(canFinish) {
			return false
		}
	}
	return true
}

// What a scheduler prefers, as the result of comparing two values.
const (
	lesser  = -1
	greater = 1
)

// bounds returns the extremes over all ways to decide the ties. The graph must
// always end, and have one start. The edges of a tie must be equally likely, and
// no more than mostWays.
func (g *graph) bounds(mostWays int) (*solve.Bounds, error) {
	s, err := newSweeper(g, mostWays)
	if err != nil {
		return nil, err
	}
	var (
		bounds solve.Bounds
		cdfs   [2][]*big.Rat
	)
	for i, prefers := range []int{lesser, greater} {
		s.prefers = prefers
		if cdfs[i], err = s.cdf(); err != nil {
			return nil, err
		}
		if bounds.Mean[i], err = s.mean(); err != nil {
			return nil, err
		}
	}
	lows, highs := cdfs[0], cdfs[1]
	for t, low := range lows {
		high := highs[min(t, len(highs)-1)] // which comes to 1 first, and stays there
		bounds.CDF = append(bounds.CDF, [2]*big.Rat{low, high})
	}
	return &bounds, nil
}

// onlyStart returns the vertex of round 0, in a graph that has just one.
func (g *graph) onlyStart() uint32 { return g.edges.at(g.start.first).to }

// denominator returns a multiple of the denominator of every path's picks, so
// that sweeps can work in integers.
func (g *graph) denominator(mostWays int) (*big.Int, error) {
	most, err := allocate[uint32](&g.memoryAccount, len(g.order))
	if err != nil {
		return nil, err
	}
	result := big.NewInt(1)
	for ways := 2; ways <= mostWays; ways++ {
		g.countBranchings(most, uint32(ways))
		times := most[g.onlyStart()]
		power := new(big.Int).Exp(big.NewInt(int64(ways)), big.NewInt(int64(times)), nil)
		result.Mul(result, power)
		if err := g.job.Err(); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// countBranchings sets most[v] to how often a path from v can branch in so many ways.
func (g *graph) countBranchings(most []uint32, ways uint32) {
	for _, v := range g.order {
		most[v] = 0
		from := g.vertices.at(v)
		for first := from.first; first < from.end; {
			end := g.tieEnd(first)
			here := uint32(count(end-first == ways))
			for i := first; i < end; i++ {
				most[v] = max(most[v], here+most[g.edges.at(i).to])
			}
			first = end
		}
	}
}

// A sweeper computes values by backward induction. They are integers, in units
// of which one make 1.
type sweeper struct {
	*graph
	one *big.Int
	// prefers is lesser or greater.
	prefers int
	// now holds the values of this sweep, and before those of the one before.
	now, before []big.Int
}

func newSweeper(g *graph, mostWays int) (*sweeper, error) {
	one, err := g.denominator(mostWays)
	if err != nil {
		return nil, err
	}
	now, err := allocate[big.Int](&g.memoryAccount, len(g.order))
	if err != nil {
		return nil, err
	}
	before, err := allocate[big.Int](&g.memoryAccount, len(g.order))
	if err != nil {
		return nil, err
	}
	return &sweeper{graph: g, one: one, now: now, before: before}, nil
}

// sweep sets the value of every vertex but the goal, and returns that of the
// start. It calls add to add the worth of an edge to a sum.
func (s *sweeper) sweep(add func(sum *big.Int, from *vertex, to uint32)) (*big.Rat, error) {
	var sum, ways big.Int
	for _, v := range s.order[1:] {
		from := s.vertices.at(v)
		value := &s.now[v]
		held := intBytes(value)
		// A tie is worth the average of its edges, and the scheduler takes the best tie.
		for first := from.first; first < from.end; {
			end := s.tieEnd(first)
			sum.SetInt64(0)
			for i := first; i < end; i++ {
				add(&sum, from, s.edges.at(i).to)
			}
			ways.SetInt64(int64(end - first))
			average := sum.Quo(&sum, &ways)
			if first == from.first || average.Cmp(value) == s.prefers {
				value.Set(average)
			}
			first = end
		}
		s.note(intBytes(value) - held)
		if err := s.job.Err(); err != nil {
			return nil, err
		}
	}
	return new(big.Rat).SetFrac(&s.now[s.onlyStart()], s.one), nil
}

// mean returns the expected number of rounds.
func (s *sweeper) mean() (*big.Rat, error) {
	s.now[goal].SetInt64(0)
	return s.sweep(func(sum *big.Int, from *vertex, to uint32) {
		sum.Add(sum, &s.now[to])
		if from.is(between) {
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
		cdf = append(cdf, p)
		if p.Cmp(integer(1)) == 0 {
			return cdf, nil
		}
		s.now, s.before = s.before, s.now
	}
}
