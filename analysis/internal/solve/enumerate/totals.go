package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// totals fills in the figures that add up over whole runs.
func (c *chain[T]) totals(law *solve.Law) error {
	defer c.memory.close()
	if err := c.begin(); err != nil {
		return err
	}
	g := c.g
	// The visits to vertices, by the labels of their edges.
	taken := make([]T, len(g.labels))
	// The runs that come to nothing, by the nodes that they leave uninformed.
	stuck := make([]T, g.live)
	err := c.visit(open|closed, func(v *vertex, visits *T) {
		if v.is(closed) {
			c.add(&stuck[v.uninformed], visits)
		}
		for i := v.first; i < v.end; i++ {
			c.add(&taken[g.edges.at(i).label], visits)
		}
		c.restart(v, visits)
	})
	if err != nil {
		return err
	}
	law.Never = c.total(stuck)
	law.Residue = c.weigh(stuck, func(left int) *big.Rat { return big.NewRat(int64(left), int64(g.live)) })
	if !g.callsInVain() {
		each := func(i, n int) *big.Rat { return new(big.Rat).Mul(integer(n), g.labels[i].weight) }
		law.Calls = c.weigh(taken, func(i int) *big.Rat { return each(i, g.labels[i].calls) })
		law.Picks = c.weigh(taken, func(i int) *big.Rat { return each(i, g.labels[i].picks) })
	}
	if !g.unbounded() {
		return nil // the moments follow from the list, which is complete
	}
	return c.moments(law)
}

// restart leaves the visits to the beginning of a round as the mass for another
// pass, if [chain.moments] is going to make one.
func (c *chain[T]) restart(v *vertex, visits *T) {
	if !c.g.unbounded() || !v.is(between) {
		c.drop(visits)
	}
}

// moments fills in the mean and the variance, by two more passes. Each starts anew
// from every visit that the pass before paid to the beginning of a round. So a run
// of T rounds arrives once in the first pass, T times in the second, and T(T+1)/2
// times in the third.
func (c *chain[T]) moments(law *solve.Law) error {
	reached := c.rat(&c.mass[goal])
	pass := func() (*big.Rat, error) {
		c.drop(&c.mass[goal])
		if err := c.visit(hopeful, c.restart); err != nil {
			return nil, err
		}
		return new(big.Rat).Quo(c.rat(&c.mass[goal]), reached), nil
	}
	mean, err := pass()
	if err != nil {
		return err
	}
	triangle, err := pass()
	if err != nil {
		return err
	}
	square := new(big.Rat).Add(triangle, triangle) // T² = 2·T(T+1)/2 − T
	square.Sub(square, mean)
	law.Mean = mean
	law.Variance = square.Sub(square, new(big.Rat).Mul(mean, mean))
	return nil
}
