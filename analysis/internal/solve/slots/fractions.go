package slots

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// inFractions returns the exact values of the tally. Each is an integer over a
// known denominator and is below n², so enough residues determine its numerator.
func inFractions(job *solve.Job, r solve.Request, general *automaton) ([]*big.Rat, error) {
	denominator := big.NewInt(int64(r.Partners()))
	denominator.Exp(denominator, big.NewInt(int64(mostPicks(r.Params))), nil)
	largestNumerator := new(big.Int).Mul(denominator, big.NewInt(int64(r.N*r.N)))
	primes := primesFor(largestNumerator)
	job.ExpectWork(float64(len(primes)))

	var numerators []big.Int
	modulus := big.NewInt(1) // the numerators are right modulo this
	for _, prime := range primes {
		f := newField(prime.Uint64())
		residues, err := evaluate(job, r, general, f)
		if err != nil {
			return nil, err
		}
		if numerators == nil {
			numerators = make([]big.Int, len(residues))
		}
		inverse := new(big.Int).ModInverse(modulus, prime)
		for i, residue := range residues {
			numerator := &numerators[i]
			x := new(big.Int).SetUint64(f.mul(residue, 1)) // out of Montgomery form
			x.Mul(x, denominator)                          // the numerator, modulo this prime

			// Add the multiple of the modulus that makes it right for this prime too.
			x.Sub(x, numerator)
			x.Mul(x, inverse)
			x.Mod(x, prime)
			x.Mul(x, modulus)
			numerator.Add(numerator, x)
		}
		modulus.Mul(modulus, prime)
	}
	values := make([]*big.Rat, len(numerators))
	for i := range values {
		values[i] = new(big.Rat).SetFrac(&numerators[i], denominator)
	}
	return values, nil
}

// mostPicks bounds the number of random calls up to round T. Every round informs
// a node, so the i-th node to be informed calls in at most n−i of them. A
// reversing node picks at most once in two rounds.
func mostPicks(p model.Params) int {
	trials := p.R
	if hasKernel(p) {
		trials = 1
	}
	length := newRules(p).TrialRounds // of the shortest trial
	picks := 0
	for rounds := 1; rounds < p.N; rounds++ {
		picks += min(trials, (rounds+length-1)/length)
	}
	return picks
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
