// Package counts solves the protocols whose state is the number of informed
// nodes: push, pull, push-pull and doubling.
package counts

import (
	"math/big"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Endless reports whether a round can inform nobody, so that T has no bound.
func Endless(p model.Params) bool {
	return p.Protocol == model.Push || p.Protocol == model.Pull || p.Protocol == model.PushPull
}

// Law returns the distribution of T, in fractions if exact is set.
func Law(job *solve.Job, p model.Params, exact bool) (*solve.Law, error) {
	if p.Protocol == model.Doubling {
		return doubling(p.N), nil
	}
	job.Expect(2 * (p.N - 1))
	if exact {
		c, err := newChain(job, p, func(x *big.Int) *big.Int { return x }, 64+p.N*bits.Len(uint(p.N))/8)
		if err != nil {
			return nil, err
		}
		return Solve(job, c)
	}
	c, err := newChain(job, p, newWide, 16)
	if err != nil {
		return nil, err
	}
	return solveFloat(job, c)
}

// doubling plays the one run there is.
func doubling(n int) *solve.Law {
	var pmf []*big.Rat
	calls := 0
	for ; 1+calls < n; calls += min(1+calls, n-1-calls) {
		pmf = append(pmf, new(big.Rat))
	}
	return &solve.Law{PMF: append(pmf, big.NewRat(1, 1)), Calls: big.NewRat(int64(calls), 1), Picks: new(big.Rat)}
}

// newChain returns the chain in which state i has i+1 informed nodes. An entry
// takes about entryBytes.
func newChain[T any, P number[T]](job *solve.Job, p model.Params, convert func(*big.Int) *T, entryBytes int) (Chain[T], error) {
	n := p.N
	if err := job.Use(n * n / 2 * entryBytes); err != nil {
		return Chain[T]{}, err
	}
	r := rounds[T, P]{job: job, Params: p, options: n, convert: convert, ints: make([]T, n+1)}
	if p.NoSelfCalls {
		r.options--
	}
	for i := range r.ints {
		P(&r.ints[i]).SetInt64(int64(i))
	}
	c := Chain[T]{Ways: make([][]T, n-1), Total: r.power(r.options, n), Calls: make([]int, n-1)}
	return c, job.Each(n-1, func(_, i int) (err error) {
		defer job.Advance(1)
		if p.Protocol != model.Pull {
			c.Calls[i] += i + 1
		}
		if p.Protocol != model.Push {
			c.Calls[i] += n - i - 1
		}
		c.Ways[i], err = r.row(i + 1)
		return err
	})
}

// rounds counts the ways to play a round. Every node picks one of its options,
// and the pick of a node that does not call has no effect.
type rounds[T any, P number[T]] struct {
	job *solve.Job
	model.Params
	options int
	convert func(*big.Int) *T
	ints    []T
}

// power rounds only once.
func (r rounds[T, P]) power(base, exponent int) *T {
	return r.convert(new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil))
}

// pushes returns, for each j, the ways in which k informed nodes can call so
// that they inform a given set of j nodes and no others.
func (r rounds[T, P]) pushes(k int) ([]T, error) {
	if r.Protocol == model.Pull {
		return []T{*r.power(r.options, k)}, nil
	}
	ways, term := make([]T, min(k, r.N-k)+1), P(new(T))
	P(&ways[0]).SetInt64(1)
	informed := r.options - (r.N - k)
	for call := range k {
		for j := min(call+1, len(ways)-1); j >= 0; j-- {
			w := P(&ways[j])
			if w.Mul(w, &r.ints[informed+j]); j > 0 {
				w.Add(w, term.Mul(&ways[j-1], &r.ints[j]))
			}
		}
		if err := r.job.Err(); err != nil {
			return nil, err
		}
	}
	return ways, nil
}

// row returns, for each j, the ways to go from k informed nodes to k+j.
func (r rounds[T, P]) row(k int) ([]T, error) {
	ways, err := r.pushes(k)
	if err != nil {
		return nil, err
	}
	// The pick of a node that was pushed to is free. Any other uninformed node
	// pulls the rumor in hits of its options.
	factor := P(P(new(T)).SetInt64(1))
	for i := range ways {
		P(&ways[i]).Mul(&ways[i], factor)
		factor.Mul(factor, &r.ints[r.options])
	}
	m, hits, row := r.N-k, 0, ways
	if r.Protocol != model.Push {
		// Pascal's scheme gives row[j] = Σ C(j,i)·ways[i]·hits^(j−i).
		hits, row = k, make([]T, m+1)
		for j := range row {
			P(&row[j]).Add(&row[j], &ways[0])
			for i := range min(len(ways), m-j) {
				w := P(&ways[i])
				if w.Mul(w, &r.ints[hits]); i+1 < len(ways) {
					w.Add(w, &ways[i+1])
				}
			}
			if err := r.job.Err(); err != nil {
				return nil, err
			}
		}
	}
	// Choose the j nodes, and let the other m−j miss.
	factor.SetInt64(1)
	for j := m; j >= 0; j-- {
		if j < len(row) {
			P(&row[j]).Mul(&row[j], factor)
		}
		factor.Mul(factor, &r.ints[r.options-hits])
		factor.Quo(factor.Mul(factor, &r.ints[j]), &r.ints[m-j+1])
	}
	// A late round repeats dozens of times, and so would the rounding errors
	// in row[0]. Its closed form has next to none.
	pushMisses := r.options - m
	if r.Protocol == model.Pull {
		pushMisses = r.options
	}
	P(&row[0]).Mul(r.power(pushMisses, k), r.power(r.options-hits, m))
	return row, nil
}
