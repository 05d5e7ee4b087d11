package countchain

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// rounds counts the ways to play a round. Every live node has its calls, and
// those of a node that does not call have no effect. A call has equally likely
// outcomes: a partner, and then as many fates as the denominator of the loss.
type rounds[T any, P number[T]] struct {
	job *solve.Job
	model.Params
	convert func(*big.Int) *T
	// Of the outcomes of a call, so many arrive at one given node.
	outcomes, arrivals *big.Int
	ints               []T // 0, 1, 2 and so on
}

func newRounds[T any, P number[T]](job *solve.Job, p model.Params, convert func(*big.Int) *T) rounds[T, P] {
	loss := p.Loss.Rat()
	r := rounds[T, P]{
		job: job, Params: p, convert: convert, ints: make([]T, p.Live()+1),
		outcomes: new(big.Int).Mul(big.NewInt(int64(p.Partners())), loss.Denom()),
		arrivals: new(big.Int).Sub(loss.Denom(), loss.Num()),
	}
	for i := range r.ints {
		P(&r.ints[i]).SetInt64(int64(i))
	}
	return r
}

// avoiding returns the ways in which so many calls arrive at none of some given nodes.
func (r rounds[T, P]) avoiding(nodes, calls int) *big.Int {
	x := new(big.Int).Mul(r.arrivals, big.NewInt(int64(nodes)))
	x.Sub(r.outcomes, x)
	return x.Exp(x, big.NewInt(int64(calls)), nil)
}

// power returns the ways in which so many callers reach none of some given nodes.
func (r rounds[T, P]) power(nodes, callers int) *T {
	if plain(r.Params) {
		return r.convert(r.avoiding(nodes, callers)) // which rounds only once
	}
	x := P(P(new(T)).SetInt64(1))
	square := P(r.convert(r.avoiding(nodes, r.CallsPerRound())))
	for ; callers > 0; callers /= 2 {
		if callers%2 == 1 {
			x.Mul(x, square)
		}
		square.Mul(square, square)
	}
	return x
}

// chain returns the first rows of the chain in which state i has i+1 informed nodes.
func (r rounds[T, P]) chain(rows int, f work) (chain[T], error) {
	c := chain[T]{
		ways:     make([][]T, rows),
		total:    r.power(0, r.Live()),
		calls:    make([]int, rows),
		perRound: f.perRound,
		perEntry: f.perEntry,
	}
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
	err := r.job.Each(rows, func(_, i int) (err error) {
		k := i + 1
		if r.Protocol == model.Pull {
			c.ways[i][0] = *r.power(0, k)
		} else if plain(r.Params) {
			if err := r.plainPushes(c.ways[i], k, f.perPush); err != nil {
				return err
			}
		}
		c.ways[i], err = r.finishRow(c.ways[i], k, f.perPull)
		return err
	})
	return c, err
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
	most := mostPushed(r.Params, k)
	informed := r.Partners() - (r.N - k) // among a caller's partners
	term := P(new(T))
	P(&row[0]).SetInt64(1)
	for call := range k {
		for j := min(call+1, most); j >= 0; j-- {
			w := P(&row[j])
			// The call goes to a node that has the rumor, or is the first to one of the j.
			w.Mul(w, &r.ints[informed+j])
			if j > 0 {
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
	arrivals := r.convert(r.arrivals)
	term := P(new(T))
	ways := make([]T, r.Live()+1)
	P(&ways[0]).SetInt64(1)
	for i, row := range rows {
		m := len(row) - 1 // the uninformed nodes
		most := mostPushed(r.Params, i+1)
		// One node that was uninformed is not: it may have been called, at any place in the order.
		for j := range most + 1 {
			term.Mul(arrivals, &r.ints[j+1])
			term.Mul(term, &ways[j+1])
			P(&ways[j]).Add(&ways[j], term)
		}
		// Its own calls each inform the last of the j nodes, or nobody.
		for range r.CallsPerRound() {
			for j := most; j >= 0; j-- {
				w := P(&ways[j])
				w.Mul(w, &idle[m-j])
				if j > 0 {
					w.Add(w, &ways[j-1])
				}
			}
			if err := r.job.Err(); err != nil {
				return err
			}
		}
		// Put back what was left out, which is j!·arrivals^j.
		term.SetInt64(1)
		for j := range most + 1 {
			P(&row[j]).Mul(&ways[j], term)
			term.Mul(term, arrivals)
			term.Mul(term, &r.ints[j+1])
		}
		r.job.Work(perTerm * float64(most))
	}
	return nil
}

// finishRow turns the pushes of k informed nodes into the ways to go to k+j.
func (r rounds[T, P]) finishRow(row []T, k int, perTerm float64) ([]T, error) {
	m := len(row) - 1                     // the uninformed nodes
	pushed := mostPushed(r.Params, k) + 1 // the entries that pushes fill
	// The calls of a node that was pushed to are free.
	free := r.power(0, 1)
	factor := P(P(new(T)).SetInt64(1))
	for j := range pushed {
		P(&row[j]).Mul(&row[j], factor)
		factor.Mul(factor, free)
	}
	// A node that is not pushed to stays uninformed in misses ways.
	misses, pullable := free, 0
	if r.Protocol != model.Push {
		// Any other node pulls the rumor in hits ways. Pascal's scheme turns row[j]
		// into Σ C(j,i)·row[i]·hits^(j−i).
		all := r.avoiding(0, r.CallsPerRound())
		none := r.avoiding(k, r.CallsPerRound())
		hits := P(r.convert(all.Sub(all, none)))
		misses = r.convert(none)
		pullable = k
		for j := 1; j <= m; j++ {
			addScaled(row[j:min(j+pushed, m+1)], row[j-1:], hits)
			if err := r.job.Err(); err != nil {
				return nil, err
			}
		}
		r.job.Work(perTerm * pascalTerms(float64(pushed), float64(m)))
	}
	// Choose the j nodes, and let the other m−j miss: the factor is C(m,j)·misses^(m−j).
	factor.SetInt64(1)
	for j := m; j >= 0; j-- {
		P(&row[j]).Mul(&row[j], factor)
		factor.Mul(factor, misses)
		factor.Mul(factor, &r.ints[j])
		factor.Quo(factor, &r.ints[m-j+1])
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
