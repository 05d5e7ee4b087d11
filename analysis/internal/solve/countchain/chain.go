package countchain

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A number is a pointer to a big.Int, big.Rat, extendedFloat or doubleDouble.
type number[T any] interface {
	*T
	SetInt64(int64) *T
	Add(x, y *T) *T
	Mul(x, y *T) *T
	Quo(x, y *T) *T
}

// A float is a pointer to an extendedFloat or doubleDouble.
type float[T any] interface {
	number[T]
	widen() *doubleDouble
}

// clone returns a number that shares no digits with x.
func clone[T any, P number[T]](x P) P { return P(new(T)).Add(x, new(T)) }

// addScaled adds factor·terms[i] to each sums[i]. It goes from the last to the
// first, so the terms may begin just before the sums in one slice.
func addScaled[T any, P number[T]](sums, terms []T, factor P) {
	if sums, ok := any(sums).([]doubleDouble); ok {
		addScaledDoubleDouble(sums, any(terms).([]doubleDouble), *any(factor).(*doubleDouble))
		return
	}
	term := P(new(T))
	for i := len(sums) - 1; i >= 0; i-- {
		P(&sums[i]).Add(&sums[i], term.Mul(&terms[i], factor))
	}
}

// A chain is a Markov chain that starts in state 0, never goes to a lower
// state, and ends in state len(ways) or any above it. One step is one round.
type chain[T any] struct {
	// ways[i][j] of the total ways to play a round lead from state i to i+j.
	ways  [][]T
	total *T
	// calls[i] is the number of calls in such a round, all of them random.
	calls []int
	// These are the job's work for a round of the list, and for an entry of ways
	// in the moments.
	perRound, perEntry float64
}

// solveExact returns the law of the chain's number of steps, in fractions.
func solveExact(job *solve.Job, c chain[big.Int]) (*solve.Law, error) {
	law, _, err := list(job, c, intRatio, nil)
	if err != nil {
		return nil, err
	}
	from, err := moments(job, c, func(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) })
	if err != nil {
		return nil, err
	}
	setMoments(law, &from[0].mean, &from[0].square, &from[0].calls)
	return law, nil
}

func intRatio(x, y *big.Int) *big.Rat { return new(big.Rat).SetFrac(x, y) }

func floatRatio[T any, P float[T]](x, y *T) *big.Rat {
	quotient := P(new(T)).Quo(x, y)
	return P(quotient).widen().rat()
}

// leastSafeVariance is the least that floats may take as E[T²] − E[T]².
var leastSafeVariance = big.NewRat(1, 100)

// solveFloat is solveExact in floating point.
func solveFloat[T any, P float[T]](job *solve.Job, c chain[T]) (*solve.Law, error) {
	widen := func(x *T) *doubleDouble { return P(x).widen() }
	law, last, err := list[T, P](job, c, floatRatio[T, P], nil)
	if err != nil {
		return nil, err
	}
	from, err := moments(job, c, widen)
	if err != nil {
		return nil, err
	}
	setMoments(law, from[0].mean.rat(), from[0].square.rat(), from[0].calls.rat())
	if law.Variance.Cmp(leastSafeVariance) < 0 {
		var rest, restSquare doubleDouble
		for i := range last.ways {
			ways := widen(&last.ways[i])
			rest.Add(&rest, new(doubleDouble).Mul(ways, &from[i].mean))
			restSquare.Add(&restSquare, new(doubleDouble).Mul(ways, &from[i].square))
		}
		total := widen(last.total)
		law.Variance = smallVariance(law, floatRatio(&rest, total), floatRatio(&restSquare, total))
	}
	return law, nil
}

// setMoments takes E[T], E[T²] and the expected calls.
func setMoments(law *solve.Law, mean, square, calls *big.Rat) {
	law.Mean = mean
	law.Variance = new(big.Rat).Sub(square, new(big.Rat).Mul(mean, mean))
	law.Calls, law.Picks = calls, calls
}

// smallVariance returns the variance where E[T²] − E[T]² would cancel, as with a
// large fanout. It measures T from the round nearest the mean. The tail has the
// given sums of the rounds after the list, and of their squares.
func smallVariance(law *solve.Law, rest, restSquare *big.Rat) *big.Rat {
	mean, _ := law.Mean.Float64()
	offset := func(t int) *big.Rat { return big.NewRat(int64(t)-int64(mean+0.5), 1) }

	// These become the first two moments of the offset of T.
	first := new(big.Rat).Set(rest)
	second := new(big.Rat).Set(restSquare)
	add := func(d, p *big.Rat) {
		x := new(big.Rat).Mul(d, p)
		first.Add(first, x)
		x.Mul(x, d)
		second.Add(second, x)
	}
	for t, p := range law.PMF {
		add(offset(t), p)
	}
	// A run of the tail has the offset d+x, if d is that of the last round listed.
	// Its square is d² + 2dx + x², of which only the middle term is still missing.
	d := offset(len(law.PMF) - 1)
	add(d, law.Tail)
	cross := new(big.Rat).Mul(d, rest)
	second.Add(second, cross)
	second.Add(second, cross)

	first.Mul(first, first)
	return second.Sub(second, first)
}
