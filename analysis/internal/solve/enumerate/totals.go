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
	made := callCounter[T]{chain: c, taken: make([]T, len(g.labels))}
	// The runs that come to nothing, by the nodes that they leave uninformed.
	stuck := make([]T, g.live)
	err := c.visit(open|closed, func(v uint32, visits *T) {
		c.noteStuck(stuck, v, visits)
		made.count(v, visits)
		c.restart(v, visits)
	})
	if err != nil {
		return err
	}
	law.Never = c.total(stuck)
	law.Residue = c.weigh(stuck, func(left int) *big.Rat { return big.NewRat(int64(left), int64(g.live)) })
	if !g.callsInVain() {
		law.Calls, law.Picks = made.means()
	}
	if !g.unbounded() {
		return nil // the moments follow from the list, which is complete
	}
	return c.moments(law)
}

// noteStuck adds the arrivals at v to stuck, if no run gets any further from there.
func (c *chain[T]) noteStuck(stuck []T, v uint32, arrivals *T) {
	if at := c.g.vertices.at(v); at.is(closed) {
		c.add(&stuck[at.uninformed], arrivals)
	}
}

// left returns the law of the number of nodes that are never informed. The goal is
// all live nodes.
func (c *chain[T]) left() ([]*big.Rat, error) {
	defer c.memory.close()
	if err := c.begin(); err != nil {
		return nil, err
	}
	stuck := make([]T, c.g.live)
	err := c.visit(open|closed, func(v uint32, visits *T) {
		c.noteStuck(stuck, v, visits)
		c.drop(visits)
	})
	if err != nil {
		return nil, err
	}
	c.add(&stuck[0], &c.mass[goal])
	left := make([]*big.Rat, len(stuck))
	for k := range stuck {
		left[k] = c.rat(&stuck[k])
	}
	return left, nil
}

// A callCounter adds up the calls that visits to vertices make.
type callCounter[T any] struct {
	*chain[T]
	// taken has the visits by the labels of their edges, unless the graph has
	// roundCalls. Those are summed in inRounds.
	taken    []T
	inRounds T
}

func (c *callCounter[T]) count(v uint32, visits *T) {
	g := c.g
	if g.roundCalls.len > 0 {
		if calls := *g.roundCalls.at(v); calls > 0 {
			factor := c.of(integer(calls))
			c.addProduct(&c.inRounds, visits, &factor)
		}
		return
	}
	from := g.vertices.at(v)
	for i := from.first; i < from.end; i++ {
		c.add(&c.taken[g.edges.at(i).label], visits)
	}
}

func (c *callCounter[T]) means() (calls, picks *big.Rat) {
	g := c.g
	if g.roundCalls.len > 0 {
		return c.rat(&c.inRounds), c.rat(&c.inRounds)
	}
	each := func(i, n int) *big.Rat { return new(big.Rat).Mul(integer(n), g.labels[i].weight) }
	calls = c.weigh(c.taken, func(i int) *big.Rat { return each(i, g.labels[i].calls) })
	picks = c.weigh(c.taken, func(i int) *big.Rat { return each(i, g.labels[i].picks) })
	return calls, picks
}

// restart leaves the visits to the beginning of a round as the mass for another
// pass, if [chain.moments] is going to make one.
func (c *chain[T]) restart(v uint32, visits *T) {
	if !c.g.unbounded() || !c.g.vertices.at(v).is(between) {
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
