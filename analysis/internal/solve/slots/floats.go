package slots

import (
	"errors"
	"math"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// inFloats returns the values of the tally, computed in floats.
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

// These are logarithms to base 2.
const (
	// An operation that underflows loses at most the smallest float.
	smallestFloat = -1074
	// The margin allows for 2^50 operations and 50 correct bits.
	underflowMargin = 100
	// These bound the arrangements of the runs, for each node: with one kind of
	// run, and with the five of a reversing walk.
	oneWayArrangements    = 0.7
	reversingArrangements = 1.5
)

// underflowed reports whether underflow may have touched a digit of the pmf.
// What an operation loses, it loses on behalf of all arrangements of the runs.
func underflowed(p model.Params, pmf []float64) bool {
	arrangements := oneWayArrangements * float64(p.N)
	if p.Protocol == model.Reversing {
		arrangements = reversingArrangements * float64(p.N)
	}
	leastTrusted := smallestFloat + arrangements + underflowMargin
	// The pmf is truly 0 before this time, and positive from it on.
	earliest := math.Log2(float64(p.Goal()))
	for t, x := range pmf {
		if float64(t) >= earliest && math.Log2(x) < leastTrusted {
			return true
		}
	}
	return false
}
