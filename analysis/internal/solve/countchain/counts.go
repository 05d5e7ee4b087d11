// Package countchain solves the protocols whose state is the number of informed
// nodes: push, pull, push-pull and doubling. docs/exact.md derives the formulas.
package countchain

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

func law(job *solve.Job, r solve.Request) (*solve.Law, error) {
	switch {
	case r.Protocol == model.Doubling:
		return doubling(r.Params), nil
	case r.Exact:
		return epidemic(job, r, func(x *big.Int) *big.Int { return x }, intRatio, solveExact)
	case plain(r.Params):
		return inFloats(job, r, newNarrow, narrowRatio, (*narrow).widen)
	}
	return inFloats(job, r, newWide, wideRatio, func(x *wide) *wide { return x })
}

// plain reports whether every caller makes one call, which is answered. The
// floats for such parameters are held to those of the release in every digit,
// so the order of their operations must stay.
func plain(p model.Params) bool { return !p.Faulty() && p.CallsPerRound() == 1 }

func inFloats[T any, P number[T]](
	job *solve.Job, r solve.Request, convert func(*big.Int) *T, ratio func(x, y *T) *big.Rat, widen func(*T) *wide,
) (*solve.Law, error) {
	return epidemic[T, P](job, r, convert, ratio, func(job *solve.Job, c chain[T]) (*solve.Law, error) {
		return solveFloat[T, P](job, c, ratio, widen)
	})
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
	convert func(*big.Int) *T, ratio func(x, y *T) *big.Rat, finish func(*solve.Job, chain[T]) (*solve.Law, error),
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
	c.ways = c.ways[:r.Goal()-1]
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

// power returns the ways in which so many callers reach none of some given nodes.
func (r rounds[T, P]) power(nodes, callers int) *T {
	if plain(r.Params) {
		return r.convert(r.avoiding(nodes, callers)) // which rounds only once
	}
	x := P(P(new(T)).SetInt64(1))
	for square := P(r.convert(r.avoiding(nodes, r.CallsPerRound()))); callers > 0; callers /= 2 {
		if callers%2 == 1 {
			x.Mul(x, square)
		}
		square.Mul(square, square)
	}
	return x
}

// chain returns the first rows of the chain in which state i has i+1 informed nodes.
func (r rounds[T, P]) chain(rows int, f work) (chain[T], error) {
	c := chain[T]{make([][]T, rows), r.power(0, r.Live()), make([]int, rows), f.perRound, f.perEntry}
	for i := range c.calls {
		if r.Protocol != model.Pull {
			c.calls[i] += (i + 1) * r.CallsPerRound()
		}
		if r.Protocol != model.Push {
			c.calls[i] += (r.Live() - i - 1) * r.CallsPerRound()
		}
		c.ways[i] = make([]T, r.Live()-i)
	}
	if r.Protocol != model.Pull && !plain(r.Params) {
		if err := r.allPushes(c.ways, f.perPush); err != nil {
			return c, err
		}
	}
	return c, r.job.Each(rows, func(_, i int) (err error) {
		if r.Protocol == model.Pull {
			c.ways[i][0] = *r.power(0, i+1)
		} else if plain(r.Params) {
			err = r.plainPushes(c.ways[i], i+1, f.perPush)
		}
		if err == nil {
			c.ways[i], err = r.finishRow(c.ways[i], i+1, f.perPull)
		}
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

// plainPushes sets row[j] to the ways in which k informed nodes can push so that
// they inform a given set of j nodes and no others.
func (r rounds[T, P]) plainPushes(row []T, k int, perTerm float64) error {
	most, informed, term := mostPushed(r.Params, k), partners(r.Params)-(r.N-k), P(new(T))
	P(&row[0]).SetInt64(1)
	for call := range k {
		for j := min(call+1, most); j >= 0; j-- {
			w := P(&row[j])
			if w.Mul(w, &r.ints[informed+j]); j > 0 {
				w.Add(w, term.Mul(&row[j-1], &r.ints[j]))
			}
		}
		if err := r.job.Err(); err != nil {
			return err
		}
	}
	r.job.Work(perTerm * pascalTerms(float64(most), float64(k)))
	return nil
}

// allPushes does the same for every k and any parameters. Each row follows from
// the one before. For that it counts the ways to inform j given nodes in a given
// order, and leaves out the factor arrivals^j.
func (r rounds[T, P]) allPushes(rows [][]T, perTerm float64) error {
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
		term.SetInt64(1)
		for j := range most + 1 {
			P(&row[j]).Mul(&ways[j], term)
			term.Mul(term.Mul(term, arrivals), &r.ints[j+1])
		}
		r.job.Work(perTerm * float64(most))
	}
	return nil
}

// finishRow turns the pushes of k informed nodes into the ways to go to k+j.
func (r rounds[T, P]) finishRow(row []T, k int, perTerm float64) ([]T, error) {
	m, pushed := len(row)-1, mostPushed(r.Params, k)+1
	// The calls of a node that was pushed to are free.
	factor, free := P(P(new(T)).SetInt64(1)), r.power(0, 1)
	for j := range pushed {
		P(&row[j]).Mul(&row[j], factor)
		factor.Mul(factor, free)
	}
	misses, pullable := free, 0
	if r.Protocol != model.Push {
		// Any other node pulls the rumor in hits ways. Pascal's scheme turns row[j]
		// into Σ C(j,i)·row[i]·hits^(j−i).
		all, none := r.avoiding(0, r.CallsPerRound()), r.avoiding(k, r.CallsPerRound())
		hits := P(r.convert(all.Sub(all, none)))
		misses, pullable = r.convert(none), k
		for j := 1; j <= m; j++ {
			addScaled(row[j:min(j+pushed, m+1)], row[j-1:], hits)
			if err := r.job.Err(); err != nil {
				return nil, err
			}
		}
		r.job.Work(perTerm * pascalTerms(float64(pushed), float64(m)))
	}
	// Choose the j nodes, and let the other m−j miss.
	factor.SetInt64(1)
	for j := m; j >= 0; j-- {
		P(&row[j]).Mul(&row[j], factor)
		factor.Quo(factor.Mul(factor.Mul(factor, misses), &r.ints[j]), &r.ints[m-j+1])
	}
	// A late round repeats dozens of times, and so would the rounding errors in
	// row[0]. Its closed form has next to none.
	if r.Protocol == model.Pull {
		P(&row[0]).Mul(r.power(0, k), r.power(k, m))
	} else {
		P(&row[0]).Mul(r.power(m, k), r.power(pullable, m))
	}
	if r.Protocol == model.Push {
		return row[:pushed], nil
	}
	return row, nil
}
