package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// totals fills in the figures that add up over whole runs.
func (c *chain[T]) totals(law *solve.Law, exact bool) error {
	defer c.memory.close()
	// Floats get the moments with the list, and a complete list gives them by itself.
	needsMoments := exact && c.g.unbounded()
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
		if needsMoments {
			c.restart(v, visits)
		} else {
			c.drop(visits)
		}
	})
	if err != nil {
		return err
	}
	law.Never = c.total(stuck)
	law.Residue = c.weigh(stuck, func(left int) *big.Rat { return big.NewRat(int64(left), int64(g.live)) })
	if !g.callsInVain() {
		law.Calls, law.Picks = made.means()
	}
	if !needsMoments {
		return nil
	}
	sums, err := c.powerSums()
	if err != nil {
		return err
	}
	law.Mean, law.Variance = sums.moments()
	return nil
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
