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
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// hasKernel reports whether no node begins a second trial by round T.
func hasKernel(p model.Params) bool { return p.R <= 1 || p.Delay >= p.N }

// mostLeft returns the most uninformed nodes with which the goal is reached.
func mostLeft(p model.Params) int { return p.N - p.Goal() }

func law(job *solve.Job, r solve.Request, kernel bool) (*solve.Law, error) {
	n := r.N
	if r.Goal() == 1 {
		done := &solve.Law{PMF: []*big.Rat{big.NewRat(1, 1)}, Calls: new(big.Rat), Picks: new(big.Rat), Curve: []*big.Rat{big.NewRat(1, 1)}}
		if r.Until = 0; r.Curve && n > 1 {
			whole, err := law(job, r, kernel)
			if err != nil {
				return nil, err
			}
			done.Curve = whole.Curve
		}
		return done, nil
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
	law := &solve.Law{PMF: values[:n], Calls: values[n], Picks: values[n+1], Curve: values[n+2:]}
	for _, x := range law.Curve {
		x.Sub(big.NewRat(int64(n), 1), x)
	}
	return law, nil
}

// A tally is the answer in one field.
type tally[T scalar] struct {
	// These have an entry for each t below n: P(T = t), and the expected number of
	// nodes uninformed after round t. The second is empty unless the curve is wanted.
	pmf, uninformed []T
	calls, picks    T
}

// evaluate returns the numbers of a tally: the pmf, the calls, the picks and the
// uninformed. It uses a kernel if general is nil, and does one unit of the job's work.
func evaluate[T scalar](job *solve.Job, r solve.Request, general *automaton, f field[T]) ([]T, error) {
	var (
		t   tally[T]
		err error
		c   = newNumbers(f, r.N+3)
	)
	if general != nil {
		t, err = runGeneral(general, c, r.Curve)
	} else {
		t, err = runKernel(job, r, c)
	}
	return slices.Concat(t.pmf, []T{t.calls, t.picks}, t.uninformed), err
}

func inFloats(job *solve.Job, r solve.Request, general *automaton) ([]*big.Rat, error) {
	job.ExpectWork(1)
	floats, err := evaluate(job, r, general, field[float64]{})
	if err != nil {
		return nil, err
	}
	if underflowed(r.Params, floats[:r.Goal()]) {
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
// which is positive from ⌈log₂ goal⌉ on. An operation loses at most 2^−1074, on
// behalf of all arrangements of the runs. Of those there are fewer than 2^0.7n
// with one kind of run, and 2^1.5n with the five of a reversing walk. The margin
// allows for 2^50 operations and 50 correct bits.
func underflowed(p model.Params, pmf []float64) bool {
	arrangements := 0.7 * float64(p.N)
	if p.Protocol == model.Reversing {
		arrangements = 1.5 * float64(p.N)
	}
	for t, x := range pmf {
		if float64(t) >= math.Log2(float64(p.Goal())) && math.Log2(x) < -1074+arrangements+100 {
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

func inFractions(job *solve.Job, r solve.Request, general *automaton) ([]*big.Rat, error) {
	p := r.Params
	// Every value is an integer over this denominator, and is below n².
	denominator := new(big.Int).Exp(big.NewInt(int64(options(p))), big.NewInt(int64(mostPicks(p))), nil)
	primes := primesFor(new(big.Int).Mul(denominator, big.NewInt(int64(p.N*p.N))))
	job.ExpectWork(float64(len(primes)))

	numerators, modulus := make([]big.Int, 2*p.N+2), big.NewInt(1)
	for _, prime := range primes {
		f := newField(prime.Uint64())
		residues, err := evaluate(job, r, general, f)
		if err != nil {
			return nil, err
		}
		numerators = numerators[:len(residues)]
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
