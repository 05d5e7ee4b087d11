package counts

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A number is a pointer to a big.Int, big.Rat, big.Float or wide.
type number[T any] interface {
	*T
	SetInt64(int64) *T
	Add(x, y *T) *T
	Mul(x, y *T) *T
	Quo(x, y *T) *T
}

// A Chain is a Markov chain that starts in state 0, never goes to a lower
// state, and ends in state len(Ways). One step is one round.
type Chain[T any] struct {
	// Ways[i][j] of the Total ways to play a round lead from state i to i+j.
	Ways  [][]T
	Total *T
	// Calls[i] is the number of calls in such a round, all of them random.
	Calls []int
}

// Solve returns the law of the chain's number of steps, in fractions.
func Solve(job *solve.Job, c Chain[big.Int]) (*solve.Law, error) {
	law, err := list(job, c, func(x, y *big.Int) *big.Rat { return new(big.Rat).SetFrac(x, y) })
	if err != nil {
		return nil, err
	}
	mean, square, calls, err := moments(job, c, func(x *big.Int) *big.Rat { return new(big.Rat).SetInt(x) })
	if err != nil {
		return nil, err
	}
	return complete(law, mean, square, calls), nil
}

// solveFloat is Solve in floating point.
func solveFloat(job *solve.Job, c Chain[wide]) (*solve.Law, error) {
	law, err := list(job, c, wideRatio)
	if err != nil {
		return nil, err
	}
	mean, square, calls, err := moments(job, c, (*wide).float)
	if err != nil {
		return nil, err
	}
	rat := func(x *big.Float) *big.Rat {
		r, _ := x.Rat(nil)
		return r
	}
	return complete(law, rat(mean), rat(square), rat(calls)), nil
}

func complete(law *solve.Law, mean, square, calls *big.Rat) *solve.Law {
	law.Mean, law.Calls, law.Picks = mean, calls, calls
	law.Variance = new(big.Rat).Sub(square, new(big.Rat).Mul(mean, mean))
	return law
}

// list steps the chain until the tail is small enough to leave unlisted.
func list[T any, P number[T]](job *solve.Job, c Chain[T], ratio func(x, y *T) *big.Rat) (*solve.Law, error) {
	end := len(c.Ways)
	at, total, term := make([]T, end+1), P(new(T)), P(new(T))
	P(&at[0]).SetInt64(1)
	total.SetInt64(1)
	law := new(solve.Law)
	for {
		tail := P(new(T))
		for i := range end {
			tail.Add(tail, &at[i])
		}
		law.PMF, law.Tail = append(law.PMF, ratio(&at[end], total)), ratio(tail, total)
		if law.Tail.Cmp(solve.Unlisted) < 0 {
			return law, nil
		}
		next := make([]T, end+1)
		for i, row := range c.Ways {
			if err := job.Err(); err != nil {
				return nil, err
			}
			for j := range row {
				P(&next[i+j]).Add(&next[i+j], term.Mul(&at[i], &row[j]))
			}
		}
		at = next
		total.Mul(total, c.Total)
	}
}

// moments returns E[T], E[T²] and the expected calls. Conditioning on the first
// step gives a triangular system for each, which is solved from the last state.
func moments[T, F any, P number[F]](job *solve.Job, c Chain[T], convert func(*T) P) (mean, square, calls P, err error) {
	type triple struct{ mean, square, calls F }
	from, term := make([]triple, len(c.Ways)+1), P(new(F))
	for i := len(c.Ways) - 1; i >= 0; i-- {
		mean, square, calls = &from[i].mean, &from[i].square, &from[i].calls
		leave := P(new(F))
		for j := 1; j < len(c.Ways[i]); j++ {
			if err := job.Err(); err != nil {
				return nil, nil, nil, err
			}
			ways, to := convert(&c.Ways[i][j]), &from[i+j]
			leave.Add(leave, ways)
			mean.Add(mean, term.Mul(ways, &to.mean))
			square.Add(square, term.Mul(ways, &to.square))
			calls.Add(calls, term.Mul(ways, &to.calls))
		}
		// Taking the total from the row keeps a rounded chain stochastic.
		stay := convert(&c.Ways[i][0])
		total := P(new(F)).Add(stay, leave)
		calls.Quo(calls.Add(calls, term.Mul(total, P(new(F)).SetInt64(int64(c.Calls[i])))), leave)
		// With T = 1+T′, T² = 1+2T′+T′². Here rest becomes total·E[T′].
		rest := P(P(new(F)).Add(mean, new(F)))
		mean.Quo(mean.Add(mean, total), leave)
		rest.Add(rest, term.Mul(stay, mean))
		square.Quo(square.Add(square.Add(square, total), rest.Add(rest, rest)), leave)
		job.Advance(1)
	}
	return &from[0].mean, &from[0].square, &from[0].calls, nil
}
