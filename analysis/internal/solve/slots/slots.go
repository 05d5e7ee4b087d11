// Package slots computes the distribution of the broadcast time by the slot
// chain, which README.md describes and proves.
//
// Between the m uninformed nodes lie m slots, each of them plain or a whole
// informed run. Given how many runs there are of each type, all arrangements
// are equally likely, so the chain keeps only those numbers. The general chain
// finds its states as it goes. For R=1 there are kernels on dense arrays.
//
// The same code runs in floats and modulo a prime. Fractions come from enough
// primes by the Chinese remainder theorem.
package slots

import (
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// hasKernel reports whether no node begins a second trial by round T.
func hasKernel(p model.Params) bool { return p.R <= 1 || p.Delay >= p.N }

// mostLeft returns the most uninformed nodes with which the goal is reached.
func mostLeft(p model.Params) int { return p.N - p.Goal() }

// law answers a request by a kernel, or else by the general chain.
func law(job *solve.Job, r solve.Request, kernel bool) (*solve.Law, error) {
	if r.Goal() == 1 {
		return lawOfRoundZero(job, r, kernel)
	}
	var general *automaton
	if !kernel {
		general = newAutomaton(job, r.Params)
	}
	compute := inFloats
	if r.Exact {
		compute = inFractions
	}
	values, err := compute(job, r, general)
	if err != nil {
		return nil, err
	}
	t := tallyOf(values, r.N)
	informed := t.uninformed
	for _, x := range informed {
		x.Sub(big.NewRat(int64(r.N), 1), x)
	}
	return &solve.Law{PMF: t.pmf, Calls: t.calls, Picks: t.picks, Curve: informed}, nil
}

// lawOfRoundZero is law for a goal that node 0 meets alone. The curve does not
// stop at the goal, so it is that of a whole broadcast.
func lawOfRoundZero(job *solve.Job, r solve.Request, kernel bool) (*solve.Law, error) {
	done := &solve.Law{
		PMF:   []*big.Rat{big.NewRat(1, 1)},
		Calls: new(big.Rat),
		Picks: new(big.Rat),
		Curve: []*big.Rat{big.NewRat(1, 1)},
	}
	if r.Curve && r.N > 1 {
		r.Until = 0
		whole, err := law(job, r, kernel)
		if err != nil {
			return nil, err
		}
		done.Curve = whole.Curve
	}
	return done, nil
}

// A tally is the answer in one field.
type tally[T any] struct {
	// These have an entry for each t below n: P(T = t), and the expected number of
	// nodes uninformed after round t. The second is empty unless the curve is wanted.
	pmf, uninformed []T
	calls, picks    T
}

// values lists the numbers of a tally, so that all can be converted alike.
func (t tally[T]) values() []T { return slices.Concat(t.pmf, []T{t.calls, t.picks}, t.uninformed) }

// tallyOf is the inverse of values, for n nodes.
func tallyOf[T any](values []T, n int) tally[T] {
	return tally[T]{pmf: values[:n], calls: values[n], picks: values[n+1], uninformed: values[n+2:]}
}

// evaluate returns the values of the tally in one field. It uses a kernel if
// general is nil, and does one unit of the job's work.
func evaluate[T scalar](job *solve.Job, r solve.Request, general *automaton, f field[T]) ([]T, error) {
	c := newNumbers(f, r.N+padding)
	if general != nil {
		t, err := runGeneral(general, c, r.Curve)
		return t.values(), err
	}
	t, err := runKernel(job, r, c)
	return t.values(), err
}
