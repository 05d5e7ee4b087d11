// Package counts solves the protocols whose state is the number of informed
// nodes: push, pull, push-pull and doubling. docs/exact.md derives the formulas.
package counts

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Endless reports whether a round can inform nobody, so that T has no bound.
func Endless(p model.Params) bool {
	return p.Protocol == model.Push || p.Protocol == model.Pull || p.Protocol == model.PushPull
}

func law(job *solve.Job, r solve.Request) (*solve.Law, error) {
	switch {
	case r.Protocol == model.Doubling:
		return doubling(r.Params), nil
	case r.Exact:
		return epidemic(job, r, func(x *big.Int) *big.Int { return x }, intRatio, Solve)
	}
	return epidemic(job, r, newWide, wideRatio, solveFloat)
}

// doubling plays the one run there is.
func doubling(p model.Params) *solve.Law {
	law := &solve.Law{Picks: new(big.Rat)}
	for informed := 1; ; informed += min(informed, p.N-informed) {
		law.Curve = append(law.Curve, big.NewRat(int64(informed), 1))
		if informed < p.Goal() {
			law.PMF = append(law.PMF, new(big.Rat))
		} else if law.Calls == nil {
			law.PMF, law.Calls = append(law.PMF, big.NewRat(1, 1)), big.NewRat(int64(informed-1), 1)
		}
		if informed == p.N {
			return law
		}
	}
}

func epidemic[T any, P number[T]](
	job *solve.Job, r solve.Request,
	convert func(*big.Int) *T, ratio func(x, y *T) *big.Rat, finish func(*solve.Job, Chain[T]) (*solve.Law, error),
) (*solve.Law, error) {
	f := forecast(r)
	job.ExpectWork(f.seconds())
	if err := job.Use(int(f.bytes)); err != nil {
		return nil, err
	}
	c, err := newRounds[T, P](job, r.Params, convert).chain(rowsFor(r), f)
	if err != nil {
		return nil, err
	}
	var informed []*big.Rat
	if r.Curve {
		if informed, err = curve[T, P](job, c, ratio); err != nil {
			return nil, err
		}
	}
	c.Ways = c.Ways[:r.Goal()-1]
	law, err := finish(job, c)
	if err != nil {
		return nil, err
	}
	law.Curve = informed
	return law, nil
}

// rowsFor returns the most informed nodes from which a round has to be played.
func rowsFor(r solve.Request) int {
	if r.Curve {
		return r.Live() - 1
	}
	return r.Goal() - 1
}

// rounds counts the ways to play a round. Every live node has its calls, and
// those of a node that does not call have no effect. A call has equally likely
// outcomes: a partner, and then as many fates as the denominator of the loss.
type rounds[T any, P number[T]] struct {
	job *solve.Job
	model.Params
	convert func(*big.Int) *T
	// Of the outcomes of a call, so many arrive at one given node.
	outcomes, arrivals *big.Int
	ints               []T
}

func newRounds[T any, P number[T]](job *solve.Job, p model.Params, convert func(*big.Int) *T) rounds[T, P] {
	loss := p.Loss.Rat()
	r := rounds[T, P]{
		job: job, Params: p, convert: convert, ints: make([]T, p.Live()+1),
		outcomes: new(big.Int).Mul(big.NewInt(int64(partners(p))), loss.Denom()),
		arrivals: new(big.Int).Sub(loss.Denom(), loss.Num()),
	}
	for i := range r.ints {
		P(&r.ints[i]).SetInt64(int64(i))
	}
	return r
}

// partners returns the number of nodes that one may call.
func partners(p model.Params) int {
	if p.NoSelfCalls {
		return max(1, p.N-1)
	}
	return p.N
}

// avoiding returns the ways in which so many calls arrive at none of some given nodes.
func (r rounds[T, P]) avoiding(nodes, calls int) *big.Int {
	x := new(big.Int).Mul(r.arrivals, big.NewInt(int64(nodes)))
	return x.Exp(x.Sub(r.outcomes, x), big.NewInt(int64(calls)), nil)
}

func (r rounds[T, P]) power(base *T, exponent int) *T {
	x := P(P(new(T)).SetInt64(1))
	for square := P(P(new(T)).Mul(x, base)); exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			x.Mul(x, square)
		}
		square.Mul(square, square)
	}
	return x
}

// chain returns the first rows of the chain in which state i has i+1 informed nodes.
func (r rounds[T, P]) chain(rows int, f work) (Chain[T], error) {
	node := r.convert(r.avoiding(0, r.CallsPerRound())) // the outcomes of one node's calls
	c := Chain[T]{make([][]T, rows), r.power(node, r.Live()), make([]int, rows), f.perRound, f.perEntry}
	for i := range c.Calls {
		if r.Protocol != model.Pull {
			c.Calls[i] += (i + 1) * r.CallsPerRound()
		}
		if r.Protocol != model.Push {
			c.Calls[i] += (r.Live() - i - 1) * r.CallsPerRound()
		}
		c.Ways[i] = make([]T, r.Live()-i)
	}
	if r.Protocol == model.Pull {
		for i, row := range c.Ways {
			row[0] = *r.power(node, i+1)
		}
	} else if err := r.pushes(c.Ways, f.perPush); err != nil {
		return c, err
	}
	return c, r.job.Each(rows, func(_, i int) (err error) {
		c.Ways[i], err = r.finishRow(c.Ways[i], i+1, node, f.perPull)
		return err
	})
}

// mostPushed returns the most nodes that the pushes of k informed nodes can inform.
func mostPushed(p model.Params, k int) int {
	if p.Protocol == model.Pull {
		return 0
	}
	return min(k*p.CallsPerRound(), p.Live()-k)
}

// pushes sets rows[k−1][j] to the ways in which k informed nodes can push so that
// they inform j given nodes in a given order and no others. It leaves out the
// factor arrivals^j. Each row follows from the one before.
func (r rounds[T, P]) pushes(rows [][]T, steps float64) error {
	idle := make([]T, r.Live()) // the ways for a call to miss so many uninformed nodes
	for m := range idle {
		idle[m] = *r.convert(r.avoiding(m, 1))
	}
	ways, arrivals, term := make([]T, r.Live()+1), r.convert(r.arrivals), P(new(T))
	P(&ways[0]).SetInt64(1)
	for i, row := range rows {
		m, most := len(row)-1, mostPushed(r.Params, i+1)
		// One node that was uninformed is not: it may have been called, at any place in the order.
		for j := range most + 1 {
			term.Mul(term.Mul(arrivals, &r.ints[j+1]), &ways[j+1])
			P(&ways[j]).Add(&ways[j], term)
		}
		// Its own calls each inform the last of the j nodes, or nobody.
		for range r.CallsPerRound() {
			for j := most; j >= 0; j-- {
				w := P(&ways[j])
				if w.Mul(w, &idle[m-j]); j > 0 {
					w.Add(w, &ways[j-1])
				}
			}
			if err := r.job.Err(); err != nil {
				return err
			}
		}
		for j := range most + 1 {
			P(&row[j]).Add(&row[j], &ways[j])
		}
		r.job.Work(steps * float64(most))
	}
	return nil
}

// finishRow turns the pushes of k informed nodes into the ways to go to k+j.
func (r rounds[T, P]) finishRow(row []T, k int, node *T, steps float64) ([]T, error) {
	m, pushed := len(row)-1, mostPushed(r.Params, k)+1
	// The order is free, and so are the calls of a node that was pushed to.
	factor, perNode := P(P(new(T)).SetInt64(1)), P(new(T)).Mul(node, r.convert(r.arrivals))
	for j := range pushed {
		P(&row[j]).Mul(&row[j], factor)
		factor.Mul(factor.Mul(factor, perNode), &r.ints[j+1])
	}
	misses := node
	if r.Protocol != model.Push {
		// Any other node pulls the rumor in hits ways. Pascal's scheme turns row[j]
		// into Σ C(j,i)·row[i]·hits^(j−i).
		all, none := r.avoiding(0, r.CallsPerRound()), r.avoiding(k, r.CallsPerRound())
		hits := P(r.convert(all.Sub(all, none)))
		misses = r.convert(none)
		for j := 1; j <= m; j++ {
			addScaled(row[j:min(j+pushed, m+1)], row[j-1:], hits)
			if err := r.job.Err(); err != nil {
				return nil, err
			}
		}
		r.job.Work(steps * pascalTerms(float64(pushed), float64(m)))
	}
	// Choose the j nodes, and let the other m−j miss.
	factor.SetInt64(1)
	for j := m; j >= 0; j-- {
		P(&row[j]).Mul(&row[j], factor)
		factor.Quo(factor.Mul(factor.Mul(factor, misses), &r.ints[j]), &r.ints[m-j+1])
	}
	if r.Protocol == model.Push {
		return row[:pushed], nil
	}
	return row, nil
}
