package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A solver is a [chain] in some arithmetic. It is good for one call.
type solver interface {
	totals(law *solve.Law) error
	list(law *solve.Law, exact bool) error
	curve() ([]*big.Rat, error)
}

// solver returns the fastest one that serves, given whether it has to sum over cycles.
func (g *graph) solver(exact, sums bool) solver {
	l := &ledger{job: g.job}
	switch {
	case !exact:
		return newChain[float](g, l, floats{})
	case sums && g.looping.is(open):
		return newChain[big.Rat](g, l, &rationals{ledger: l})
	}
	return newChain[scaled](g, l, newPowers(l, g.labels))
}

// A chain moves probability along the edges of a graph.
type chain[T any] struct {
	arithmetic[T]
	g       *graph
	memory  *ledger
	weights []T // by label
	one     T
	mass    []T // by vertex
	fetched T
}

func newChain[T any](g *graph, l *ledger, a arithmetic[T]) *chain[T] {
	c := &chain[T]{arithmetic: a, g: g, memory: l, one: a.of(big.NewRat(1, 1))}
	for _, label := range g.labels {
		c.weights = append(c.weights, a.of(label.weight))
	}
	return c
}

// begin puts all probability on the states of round 0.
func (c *chain[T]) begin() (err error) {
	if c.mass, err = allocate[T](c.memory, int(c.g.vertices.len)); err == nil {
		c.send(&c.g.start, &c.one)
	}
	return err
}

// send shares x among the vertices that v leads to.
func (c *chain[T]) send(v *vertex, x *T) {
	for i := v.first; i < v.end; i++ {
		e := c.g.edges.at(i)
		c.addProduct(&c.mass[e.to], x, &c.weights[e.label])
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

func integer(x int) *big.Rat { return big.NewRat(int64(x), 1) }

// totals fills in the figures that add up over whole runs.
//
// If T has no bound, its moments take two more passes. Each starts anew from every
// visit that the pass before paid to the beginning of a round. So a run of T rounds
// arrives once in the first pass, T times in the second, and T(T+1)/2 in the third.
func (c *chain[T]) totals(law *solve.Law) error {
	defer c.memory.close()
	if err := c.begin(); err != nil {
		return err
	}
	endless := c.g.looping.is(hopeful)
	restart := func(v *vertex, visits *T) {
		if !endless || !v.is(between) {
			c.drop(visits)
		}
	}
	// The visits to vertices by the labels of their edges, and the runs that
	// come to nothing by the nodes that they leave uninformed.
	taken, stuck := make([]T, len(c.g.labels)), make([]T, c.g.live)
	err := c.visit(open|closed, func(v *vertex, visits *T) {
		if v.is(closed) {
			c.add(&stuck[v.uninformed], visits)
		}
		for i := v.first; i < v.end; i++ {
			c.add(&taken[c.g.edges.at(i).label], visits)
		}
		restart(v, visits)
	})
	law.Never = c.weigh(stuck, func(int) *big.Rat { return integer(1) })
	law.Residue = c.weigh(stuck, func(left int) *big.Rat { return big.NewRat(int64(left), int64(c.g.live)) })
	if !c.g.looping.is(closed) {
		each := func(i, n int) *big.Rat { return new(big.Rat).Mul(integer(n), c.g.labels[i].weight) }
		law.Calls = c.weigh(taken, func(i int) *big.Rat { return each(i, c.g.labels[i].calls) })
		law.Picks = c.weigh(taken, func(i int) *big.Rat { return each(i, c.g.labels[i].picks) })
	}
	if err != nil || !endless {
		return err
	}

	reached := c.rat(&c.mass[goal])
	var means [2]*big.Rat
	for i := range means {
		c.drop(&c.mass[goal])
		if err := c.visit(hopeful, restart); err != nil {
			return err
		}
		means[i] = new(big.Rat).Quo(c.rat(&c.mass[goal]), reached)
	}
	square := new(big.Rat).Add(means[1], means[1])
	square.Sub(square, means[0])
	law.Mean, law.Variance = means[0], square.Sub(square, new(big.Rat).Mul(means[0], means[0]))
	return nil
}

// list fills in P(T = t). Floats also sum the tail, which fractions get by subtraction.
func (c *chain[T]) list(law *solve.Law, exact bool) error {
	defer c.memory.close()
	var listed T
	err := c.play(hopeful, func(arrived *T, _, _ []T) *big.Rat {
		law.PMF = append(law.PMF, c.rat(arrived))
		c.add(&listed, arrived)
		return c.rat(&listed)
	})
	if err == nil && !exact && c.g.looping.is(hopeful) {
		err = c.visit(hopeful, func(*vertex, *T) {})
		law.Tail = c.rat(&c.mass[goal])
	}
	return err
}

// curve lists the expected number of informed nodes. The goal is all live nodes.
func (c *chain[T]) curve() (curve []*big.Rat, err error) {
	defer c.memory.close()
	informed := func(left int) *big.Rat { return integer(c.g.live - left) }
	err = c.play(growing, func(_ *T, settled, going []T) *big.Rat {
		sum := c.weigh(settled, informed)
		curve = append(curve, sum.Add(sum, c.weigh(going, informed)))
		return c.weigh(settled, func(int) *big.Rat { return integer(1) })
	})
	return curve, err
}
