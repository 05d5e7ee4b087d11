package enumerate

import (
	"math/big"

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
	reached, err := g.solver(exact, true).totals(law)
	if err != nil {
		return err
	}
	return g.job.Each(2, func(_, task int) (err error) {
		if task == 0 {
			law.PMF, law.Tail, err = g.solver(exact, false).pmf(reached, exact)
		} else if g.looping.is(hopeful) {
			law.Mean, law.Variance, err = g.moments(exact)
		}
		return err
	})
}

// moments returns the mean and the variance of T, given that there is a T. The
// variance is a difference, so floats give way to fractions if too much cancels.
func (g *graph) moments(exact bool) (mean, variance *big.Rat, err error) {
	mean, square, err := g.solver(exact, true).moments()
	if err != nil {
		return nil, nil, err
	}
	variance = new(big.Rat).Sub(square, new(big.Rat).Mul(mean, mean))
	if !exact && variance.Cmp(square.Mul(square, big.NewRat(1, 1<<24))) < 0 {
		return g.moments(true)
	}
	return mean, variance, nil
}

// A solver is a [chain] in some arithmetic. It is good for one call.
type solver interface {
	totals(law *solve.Law) (reached *big.Rat, err error)
	moments() (mean, square *big.Rat, err error)
	pmf(reached *big.Rat, exact bool) (pmf []*big.Rat, tail *big.Rat, err error)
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

// totals fills in the figures that add up over whole runs, and returns the
// probability of reaching the goal.
func (c *chain[T]) totals(law *solve.Law) (reached *big.Rat, err error) {
	defer c.memory.close()
	if err := c.begin(); err != nil {
		return nil, err
	}
	// The visits to vertices by the labels of their edges, and the runs that
	// come to nothing by the nodes that they leave uninformed.
	taken, stuck := make([]T, len(c.g.labels)), make([]T, c.g.live)
	err = c.visit(open|closed, func(v *vertex, x *T) {
		if v.is(closed) {
			c.add(&stuck[v.uninformed], x)
		}
		for i := v.first; i < v.end; i++ {
			c.add(&taken[c.g.edges.at(i).label], x)
		}
		c.drop(x)
	})
	if err != nil {
		return nil, err
	}
	law.Never = c.weigh(stuck, func(int) *big.Rat { return integer(1) })
	law.Residue = c.weigh(stuck, func(left int) *big.Rat { return big.NewRat(int64(left), int64(c.g.live)) })
	if !c.g.looping.is(closed) {
		each := func(i, n int) *big.Rat { return new(big.Rat).Mul(integer(n), c.g.labels[i].weight) }
		law.Calls = c.weigh(taken, func(i int) *big.Rat { return each(i, c.g.labels[i].calls) })
		law.Picks = c.weigh(taken, func(i int) *big.Rat { return each(i, c.g.labels[i].picks) })
	}
	return c.rat(&c.mass[goal]), nil
}

// moments returns the means of T and of T², given that there is a T. Each pass
// starts anew from every visit that the pass before paid to the beginning of a
// round. So a run of T rounds arrives once in the first pass, T times in the
// second, and T(T+1)/2 times in the third.
func (c *chain[T]) moments() (mean, square *big.Rat, err error) {
	defer c.memory.close()
	if err := c.begin(); err != nil {
		return nil, nil, err
	}
	var arrived [3]*big.Rat
	for pass := range arrived {
		err := c.visit(hopeful, func(v *vertex, x *T) {
			if !v.is(between) {
				c.drop(x)
			}
		})
		if err != nil {
			return nil, nil, err
		}
		arrived[pass] = c.rat(&c.mass[goal])
		c.drop(&c.mass[goal])
	}
	mean, square = new(big.Rat).Quo(arrived[1], arrived[0]), new(big.Rat).Quo(arrived[2], arrived[0])
	return mean, square.Sub(square.Add(square, square), mean), nil
}

// pmf lists P(T = t). The tail is nil if T has a bound.
func (c *chain[T]) pmf(reached *big.Rat, exact bool) (pmf []*big.Rat, tail *big.Rat, err error) {
	defer c.memory.close()
	err = c.play(hopeful, reached, func(arrived *T, _, _ []T) { pmf = append(pmf, c.rat(arrived)) })
	if err != nil || !c.g.looping.is(hopeful) {
		return pmf, nil, err
	}
	if exact {
		tail = new(big.Rat)
		for _, p := range pmf {
			if tail.Add(tail, p); c.g.job.Err() != nil {
				return nil, nil, c.g.job.Err()
			}
		}
		return pmf, tail.Sub(reached, tail), nil
	}
	err = c.visit(hopeful, func(*vertex, *T) {})
	return pmf, c.rat(&c.mass[goal]), err
}

// curve lists the expected number of informed nodes. The goal is all live nodes.
func (c *chain[T]) curve() (curve []*big.Rat, err error) {
	defer c.memory.close()
	informed := func(left int) *big.Rat { return integer(c.g.live - left) }
	err = c.play(growing, integer(1), func(_ *T, settled, going []T) {
		sum := c.weigh(settled, informed)
		curve = append(curve, sum.Add(sum, c.weigh(going, informed)))
	})
	return curve, err
}
