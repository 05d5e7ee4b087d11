// Package countchain solves the protocols whose state is the number of informed
// nodes: push, pull, push-pull and doubling. README.md derives the formulas.
package countchain

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// An arithmetic is what differs between the kinds of number.
type arithmetic[T any] struct {
	convert func(*big.Int) *T
	ratio   func(x, y *T) *big.Rat
	// solve returns the law of a chain's number of steps.
	solve func(*solve.Job, chain[T]) (*solve.Law, error)
}

var (
	inFractions      = arithmetic[big.Int]{func(x *big.Int) *big.Int { return x }, intRatio, solveExact}
	inExtendedFloats = arithmetic[extendedFloat]{newExtendedFloat, floatRatio[extendedFloat], solveFloat[extendedFloat]}
	inDoubleDoubles  = arithmetic[doubleDouble]{newDoubleDouble, floatRatio[doubleDouble], solveFloat[doubleDouble]}
)

func law(job *solve.Job, r solve.Request) (*solve.Law, error) {
	switch {
	case r.Protocol == model.Doubling:
		return doubling(r.Params), nil
	case r.Exact:
		return epidemic(job, r, inFractions)
	case plain(r.Params):
		return epidemic(job, r, inExtendedFloats)
	}
	return epidemic(job, r, inDoubleDoubles)
}

// plain reports whether every caller makes one call, which is answered. The
// floats for such parameters are held to those of the release in every digit,
// so the order of their operations must stay.
func plain(p model.Params) bool { return !p.Faulty() && p.CallsPerRound() == 1 }

// doubling plays the one run there is.
func doubling(p model.Params) *solve.Law {
	law := &solve.Law{Picks: new(big.Rat)}
	for informed := 1; ; informed += min(informed, p.N-informed) {
		law.Curve = append(law.Curve, big.NewRat(int64(informed), 1))
		if informed < p.Goal() {
			law.PMF = append(law.PMF, new(big.Rat))
		} else if law.Calls == nil { // this is round T
			law.PMF = append(law.PMF, big.NewRat(1, 1))
			law.Calls = big.NewRat(int64(informed-1), 1)
		}
		if informed == p.N {
			return law
		}
	}
}

// epidemic builds the chain of push, pull or push-pull, and solves it.
func epidemic[T any, P number[T]](job *solve.Job, r solve.Request, a arithmetic[T]) (*solve.Law, error) {
	f := forecast(r)
	job.ExpectWork(f.total())
	if err := job.Use(int(f.bytes)); err != nil {
		return nil, err
	}
	c, err := newRounds[T, P](job, r.Params, a.convert).chain(rowsFor(r), f)
	if err != nil {
		return nil, err
	}
	var informed []*big.Rat
	if r.Curve {
		informed, err = curve[T, P](job, c, a.ratio)
		if err != nil {
			return nil, err
		}
	}
	c.ways = c.ways[:r.Goal()-1] // T ends at the goal, though the curve does not
	law, err := a.solve(job, c)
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
