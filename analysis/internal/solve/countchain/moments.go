package countchain

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A triple is E[T], E[T²] and the expected calls.
type triple[F any] struct{ mean, square, calls F }

// moments returns the triple for a start in each state. Conditioning on the first
// step gives a triangular system for each, which is solved from the last state.
func moments[T, F any, P number[F]](job *solve.Job, c chain[T], convert func(*T) P) ([]triple[F], error) {
	end := len(c.ways)
	from := make([]triple[F], end+1)
	term := P(new(F))
	for i, row := range slices.Backward(c.ways) {
		// Sum the triples of the later states, each times the ways to go there.
		mean := P(&from[i].mean)
		square := P(&from[i].square)
		calls := P(&from[i].calls)
		leave := P(new(F))
		for j := 1; j < len(row); j++ {
			if err := job.Err(); err != nil {
				return nil, err
			}
			ways := convert(&row[j])
			to := &from[min(i+j, end)]
			leave.Add(leave, ways)
			mean.Add(mean, term.Mul(ways, &to.mean))
			square.Add(square, term.Mul(ways, &to.square))
			calls.Add(calls, term.Mul(ways, &to.calls))
		}
		// Taking the total from the row keeps a rounded chain stochastic.
		stay := convert(&row[0])
		total := P(new(F)).Add(stay, leave)

		// Each figure x has total·x = total·(this round's part) + stay·x + its sum.
		roundCalls := P(new(F)).SetInt64(int64(c.calls[i]))
		calls.Add(calls, term.Mul(total, roundCalls))
		calls.Quo(calls, leave)

		rest := clone[F](mean)
		mean.Add(mean, total)
		mean.Quo(mean, leave)

		// With T = 1+T′, T² = 1+2T′+T′². Here rest becomes total·E[T′], and then twice that.
		rest.Add(rest, term.Mul(stay, mean))
		rest.Add(rest, rest)
		square.Add(square, total)
		square.Add(square, rest)
		square.Quo(square, leave)

		job.Work(c.perEntry * float64(len(row)))
		if err := job.Look(); err != nil {
			return nil, err
		}
	}
	return from, nil
}
