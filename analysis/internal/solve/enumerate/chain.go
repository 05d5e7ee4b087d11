package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A solver is a [chain] in some arithmetic. It is good for one call.
type solver interface {
	totals(law *solve.Law, exact bool) error
	list(law *solve.Law, exact bool) error
	curve() ([]*big.Rat, error)
	left() ([]*big.Rat, error)
}

// solver returns the fastest one that serves, given whether it has to sum over cycles.
func (g *graph) solver(exact, sums bool) solver {
	l := &memoryAccount{job: g.job}
	switch {
	case !g.hasFractions():
		c := newChain[float](g, l, floats{})
		c.weights = g.rounded
		return c
	case !exact:
		return newChain[float](g, l, floats{})
	case sums && g.looping.is(open):
		return newChain[big.Rat](g, l, &rationals{memoryAccount: l})
	}
	return newChain[scaled](g, l, newPowers(l, g.labels))
}

// A chain moves probability along the edges of a graph.
type chain[T any] struct {
	arithmetic[T]
	g       *graph
	memory  *memoryAccount
	weights paged[T] // by label
	one     T
	mass    []T // by vertex
	fetched T   // keeps the compiler from dropping [chain.fetch]
}

func newChain[T any](g *graph, l *memoryAccount, a arithmetic[T]) *chain[T] {
	c := &chain[T]{arithmetic: a, g: g, memory: l, one: a.of(big.NewRat(1, 1))}
	for _, label := range g.labels {
		c.weights.push(l, a.of(label.weight))
	}
	return c
}

// begin puts all probability on the states of round 0.
func (c *chain[T]) begin() (err error) {
	c.mass, err = allocate[T](c.memory, int(c.g.vertices.len))
	if err != nil {
		return err
	}
	c.send(&c.g.start, &c.one)
	return nil
}

// send shares x among the vertices that v leads to.
func (c *chain[T]) send(v *vertex, x *T) {
	for i := v.first; i < v.end; i++ {
		e := c.g.edges.at(i)
		c.addProduct(&c.mass[e.to], x, c.weights.at(e.label))
	}
}

func (c *chain[T]) add(sum, x *T) { c.addProduct(sum, x, &c.one) }

// weigh returns the sum of xs[i]·factor(i).
func (c *chain[T]) weigh(xs []T, factor func(i int) *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i := range xs {
		if f := factor(i); f.Sign() != 0 && !c.isZero(&xs[i]) {
			sum.Add(sum, f.Mul(f, c.rat(&xs[i])))
		}
	}
	return sum
}

// total returns the sum of xs.
func (c *chain[T]) total(xs []T) *big.Rat {
	return c.weigh(xs, func(int) *big.Rat { return integer(1) })
}

func integer(x int) *big.Rat { return big.NewRat(int64(x), 1) }

// fetch brings the masses that v leads to into the cache. In a loop that does
// nothing else, the processor waits for many of them at once.
func (c *chain[T]) fetch(v *vertex) {
	if !c.g.hasFractions() { // such a graph has few vertices for its edges
		return
	}
	for i := v.first; i < v.end; i++ {
		c.fetched = c.mass[c.g.edges.at(i).to]
	}
}
