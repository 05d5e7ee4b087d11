// Package slots computes the distribution of the broadcast time by the slot
// chain, which docs/exact.md describes and proves.
//
// Between the m uninformed nodes lie m slots, each of them plain or a whole
// informed run. Given how many runs there are of each kind, all arrangements
// are equally likely, so the chain keeps only those numbers. The general chain
// finds its states as it goes. For R=1 there are kernels on dense arrays.
//
// The same code runs in floats and modulo a prime. Fractions come from enough
// primes by the Chinese remainder theorem.
package slots

import (
	"errors"
	"math"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Applies reports whether the slot chain covers p.
func Applies(p model.Params) bool {
	switch {
	case p.Protocol == model.Quasirandom:
		return p.Lists == model.Identical
	case p.Protocol == model.Hybrid && p.R == 1:
		return true // the order of the calls makes no difference
	}
	return p.Protocol.Uses(model.SettingR) && p.Timing == model.RandomLast &&
		(p.Ties == model.ForwardFirst || p.Ties == model.BackwardFirst)
}

// hasKernel reports whether no node begins a second trial by round T.
func hasKernel(p model.Params) bool { return p.R <= 1 || p.Delay >= p.N }

// Law returns the distribution of T, in fractions if exact is set. The slot
// chain must apply to p.
func Law(job *solve.Job, p model.Params, exact bool) (*solve.Law, error) {
	return law(job, p, exact, hasKernel(p))
}

func law(job *solve.Job, p model.Params, exact, kernel bool) (*solve.Law, error) {
	if p.N == 1 {
		return &solve.Law{PMF: []*big.Rat{big.NewRat(1, 1)}, Calls: new(big.Rat), Picks: new(big.Rat)}, nil
	}
	var general *automaton
	if !kernel {
		general = newAutomaton(job, p)
	}
	compute := inFloats
	if exact {
		compute = inFractions
	}
	values, err := compute(job, p, general)
	if err != nil {
		return nil, err
	}
	return &solve.Law{PMF: values[:p.N], Calls: values[p.N], Picks: values[p.N+1]}, nil
}

// A tally is the answer in one field. Its pmf has an entry for each t below n.
type tally[T scalar] struct {
	pmf          []T
	calls, picks T
}

// evaluate returns the numbers of a tally in order. It uses a kernel if general is
// nil, and advances the job by n steps.
func evaluate[T scalar](job *solve.Job, p model.Params, general *automaton, f field[T]) ([]T, error) {
	var (
		t   tally[T]
		err error
		c   = newNumbers(f, p.N+3)
	)
	if general != nil {
		t, err = runGeneral(general, c)
	} else {
		t, err = runKernel(job, p, c)
	}
	return append(t.pmf, t.calls, t.picks), err
}

func inFloats(job *solve.Job, p model.Params, general *automaton) ([]*big.Rat, error) {
	job.Expect(p.N)
	floats, err := evaluate(job, p, general, field[float64]{})
	if err != nil {
		return nil, err
	}
	if underflowed(p, floats[:p.N]) {
		return nil, errors.New("some probabilities are too small for floats: use fractions")
	}
	unit := new(big.Rat).SetFloat64(math.Ldexp(1, -floatShift))
	values := make([]*big.Rat, len(floats))
	for i, x := range floats {
		values[i] = new(big.Rat).SetFloat64(x)
		values[i].Mul(values[i], unit)
	}
	return values, nil
}

// underflowed reports whether underflow may have touched a digit of the pmf,
// which is positive from ⌈log₂ n⌉ on. An operation loses at most 2^−1074, on
// behalf of all arrangements of the runs. Of those there are fewer than 2^0.7n
// with one kind of run, and 2^1.5n with the five of a reversing walk. The margin
// allows for 2^50 operations and 50 correct bits.
func underflowed(p model.Params, pmf []float64) bool {
	arrangements := 0.7 * float64(p.N)
	if p.Protocol == model.Reversing {
		arrangements = 1.5 * float64(p.N)
	}
	for t, x := range pmf {
		if float64(t) >= math.Log2(float64(p.N)) && math.Log2(x) < -1074+arrangements+100 {
			return true
		}
	}
	return false
}

// options returns the number of nodes that a random call picks from.
func options(p model.Params) int {
	if p.NoSelfCalls {
		return p.N - 1
	}
	return p.N
}

// mostPicks bounds the number of random calls up to round T. Every round informs
// a node, so the i-th node to be informed calls in at most n−i of them. A
// reversing node picks at most once in two rounds.
func mostPicks(p model.Params) int {
	trials, length := p.R, 1
	if hasKernel(p) {
		trials = 1
	}
	if p.Protocol == model.Reversing {
		length = 2
	}
	picks := 0
	for rounds := 1; rounds < p.N; rounds++ {
		picks += min(trials, (rounds+length-1)/length)
	}
	return picks
}

func inFractions(job *solve.Job, p model.Params, general *automaton) ([]*big.Rat, error) {
	// Every value is an integer over this denominator, and is below n².
	denominator := new(big.Int).Exp(big.NewInt(int64(options(p))), big.NewInt(int64(mostPicks(p))), nil)
	primes := primesFor(new(big.Int).Mul(denominator, big.NewInt(int64(p.N*p.N))))
	job.Expect(p.N * len(primes))

	numerators, modulus := make([]big.Int, p.N+2), big.NewInt(1)
	for _, prime := range primes {
		f := newField(prime.Uint64())
		residues, err := evaluate(job, p, general, f)
		if err != nil {
			return nil, err
		}
		// Add the multiple of the modulus that makes each right for this prime too.
		inverse := new(big.Int).ModInverse(modulus, prime)
		for i, residue := range residues {
			x := new(big.Int).SetUint64(f.mul(residue, 1)) // out of Montgomery form
			x.Mul(x, denominator).Sub(x, &numerators[i]).Mul(x, inverse).Mod(x, prime)
			numerators[i].Add(&numerators[i], x.Mul(x, modulus))
		}
		modulus.Mul(modulus, prime)
	}
	values := make([]*big.Rat, len(numerators))
	for i := range values {
		values[i] = new(big.Rat).SetFrac(&numerators[i], denominator)
	}
	return values, nil
}

// primesFor returns the largest primes of primeBits whose product exceeds bound.
func primesFor(bound *big.Int) []*big.Int {
	var primes []*big.Int
	product := big.NewInt(1)
	for candidate := int64(1<<primeBits - 1); product.Cmp(bound) <= 0; candidate -= 2 {
		if x := big.NewInt(candidate); x.ProbablyPrime(0) { // which is certain below 2^64
			primes = append(primes, x)
			product.Mul(product, x)
		}
	}
	return primes
}
