package countchain

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A number is a pointer to a big.Int, big.Rat, narrow or wide.
type number[T any] interface {
	*T
	SetInt64(int64) *T
	Add(x, y *T) *T
	Mul(x, y *T) *T
	Quo(x, y *T) *T
}

// addScaled adds factor·terms[i] to each sums[i]. It goes from the last to the
// first, so the terms may begin just before the sums in one slice.
func addScaled[T any, P number[T]](sums, terms []T, factor P) {
	if sums, ok := any(sums).([]wide); ok {
		addScaledWide(sums, any(terms).([]wide), *any(factor).(*wide))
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
	return complete(law, &from[0].mean, &from[0].square, &from[0].calls), nil
}

func intRatio(x, y *big.Int) *big.Rat { return new(big.Rat).SetFrac(x, y) }

// solveFloat is solveExact in floating point.
func solveFloat[T any, P number[T]](job *solve.Job, c chain[T], ratio func(x, y *T) *big.Rat, widen func(*T) *wide) (*solve.Law, error) {
	law, last, err := list[T, P](job, c, ratio, nil)
	if err != nil {
		return nil, err
	}
	from, err := moments(job, c, widen)
	if err != nil {
		return nil, err
	}
	complete(law, from[0].mean.rat(), from[0].square.rat(), from[0].calls.rat())
	if law.Variance.Cmp(big.NewRat(1, 100)) < 0 {
		var mean, square wide
		for i := range last.ways {
			mean.Add(&mean, new(wide).Mul(widen(&last.ways[i]), &from[i].mean))
			square.Add(&square, new(wide).Mul(widen(&last.ways[i]), &from[i].square))
		}
		law.Variance = smallVariance(law, wideRatio(&mean, widen(last.total)), wideRatio(&square, widen(last.total)))
	}
	return law, nil
}

func complete(law *solve.Law, mean, square, calls *big.Rat) *solve.Law {
	law.Mean, law.Calls, law.Picks = mean, calls, calls
	law.Variance = new(big.Rat).Sub(square, new(big.Rat).Mul(mean, mean))
	return law
}

// smallVariance returns the variance where E[T²] − E[T]² would cancel, as with a
// large fanout. It measures T from the round nearest the mean. The tail has the
// given sums of the rounds after the list, and of their squares.
func smallVariance(law *solve.Law, rest, restSquare *big.Rat) *big.Rat {
	mean, _ := law.Mean.Float64()
	first, second := new(big.Rat).Set(rest), new(big.Rat).Set(restSquare)
	var offset *big.Rat
	add := func(p *big.Rat) {
		x := new(big.Rat).Mul(offset, p)
		first.Add(first, x)
		second.Add(second, x.Mul(x, offset))
	}
	for t, p := range law.PMF {
		offset = big.NewRat(int64(t)-int64(mean+0.5), 1)
		add(p)
	}
	add(law.Tail)
	offset.Mul(offset, rest)
	second.Add(second, offset.Add(offset, offset))
	return second.Sub(second, first.Mul(first, first))
}

// A spread is the ways to be in each state that is not an end, and to have just
// ended, out of a total.
type spread[T any] struct {
	ways         []T
	ended, total *T
}

// stripe is the number of states that one worker fills in at a time.
const stripe = 128

// list steps the chain until the tail is small enough to leave unlisted. It
// returns the last spread, and shows each one to visit unless that is nil.
func list[T any, P number[T]](job *solve.Job, c chain[T], ratio func(x, y *T) *big.Rat, visit func(spread[T])) (*solve.Law, spread[T], error) {
	end, states := len(c.ways), 1
	for i, row := range c.ways {
		states = max(states, i+len(row))
	}
	sum := func(terms []T) *T {
		x := P(new(T))
		for i := range terms {
			x.Add(x, &terms[i])
		}
		return x
	}
	at, total := make([]T, states), P(new(T))
	P(&at[0]).SetInt64(1)
	total.SetInt64(1)
	order := slices.All[[][]T]
	if _, ok := any(at).([]wide); ok {
		order = slices.Backward // with the large terms first, most others can be skipped
	}
	law := new(solve.Law)
	for {
		now := spread[T]{at[:end], sum(at[end:]), total}
		if visit != nil {
			visit(now)
		}
		law.PMF, law.Tail = append(law.PMF, ratio(now.ended, total)), ratio(sum(now.ways), total)
		if law.Tail.Cmp(solve.Unlisted) < 0 {
			return law, now, nil
		}
		at = make([]T, states)
		err := job.Each((states-1)/stripe+1, func(_, part int) error {
			low, high := part*stripe, (part+1)*stripe
			for i, row := range order(c.ways[:min(end, high)]) {
				if from, to := max(low, i), min(high, i+len(row)); from < to {
					addScaled(at[from:to], row[from-i:], P(&now.ways[i]))
				}
				if err := job.Err(); err != nil {
					return err
				}
			}
			return nil
		})
		if err = cmp.Or(err, job.Look()); err != nil {
			return nil, now, err
		}
		total.Mul(total, c.total)
		job.Work(c.perRound)
	}
}

// curve returns the expected state after each round, plus 1. The chain must have
// just one end.
func curve[T any, P number[T]](job *solve.Job, c chain[T], ratio func(x, y *T) *big.Rat) (values []*big.Rat, err error) {
	ended, term := P(new(T)), P(new(T))
	all := P(new(T)).SetInt64(int64(len(c.ways) + 1))
	_, _, err = list[T, P](job, c, ratio, func(s spread[T]) {
		ended.Add(ended.Mul(ended, c.total), s.ended)
		informed, mass := P(P(new(T)).Mul(ended, all)), P(P(new(T)).Add(ended, new(T)))
		for i := range s.ways {
			informed.Add(informed, term.Mul(&s.ways[i], term.SetInt64(int64(i+1))))
			mass.Add(mass, &s.ways[i])
		}
		// Rounding must not lift the value above all.
		values = append(values, slices.MinFunc([]*big.Rat{ratio(informed, mass), big.NewRat(int64(len(c.ways)+1), 1)}, (*big.Rat).Cmp))
	})
	return values, err
}

// A triple is E[T], E[T²] and the expected calls.
type triple[F any] struct{ mean, square, calls F }

// moments returns the triple for a start in each state. Conditioning on the first
// step gives a triangular system for each, which is solved from the last state.
func moments[T, F any, P number[F]](job *solve.Job, c chain[T], convert func(*T) P) ([]triple[F], error) {
	end := len(c.ways)
	from, term := make([]triple[F], end+1), P(new(F))
	for i, row := range slices.Backward(c.ways) {
		mean, square, calls := P(&from[i].mean), P(&from[i].square), P(&from[i].calls)
		leave := P(new(F))
		for j := 1; j < len(row); j++ {
			if err := job.Err(); err != nil {
				return nil, err
			}
			ways, to := convert(&row[j]), &from[min(i+j, end)]
			leave.Add(leave, ways)
			mean.Add(mean, term.Mul(ways, &to.mean))
			square.Add(square, term.Mul(ways, &to.square))
			calls.Add(calls, term.Mul(ways, &to.calls))
		}
		// Taking the total from the row keeps a rounded chain stochastic.
		stay := convert(&row[0])
		total := P(new(F)).Add(stay, leave)
		calls.Quo(calls.Add(calls, term.Mul(total, P(new(F)).SetInt64(int64(c.calls[i])))), leave)
		// With T = 1+T′, T² = 1+2T′+T′². Here rest becomes total·E[T′].
		rest := P(P(new(F)).Add(mean, new(F)))
		mean.Quo(mean.Add(mean, total), leave)
		rest.Add(rest, term.Mul(stay, mean))
		square.Quo(square.Add(square.Add(square, total), rest.Add(rest, rest)), leave)
		job.Work(c.perEntry * float64(len(row)))
		if err := job.Look(); err != nil {
			return nil, err
		}
	}
	return from, nil
}
