package countchain

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A spread is the ways to be in each state that is not an end, and to have just
// ended, out of a total.
type spread[T any] struct {
	ways         []T
	ended, total *T
}

// list steps the chain until the tail is small enough to leave unlisted. It
// returns the last spread, and shows each one to visit unless that is nil.
func list[T any, P number[T]](
	job *solve.Job, c chain[T], ratio func(x, y *T) *big.Rat, visit func(spread[T]),
) (*solve.Law, spread[T], error) {
	end := len(c.ways)
	at := make([]T, c.states())
	P(&at[0]).SetInt64(1)
	total := P(new(T))
	total.SetInt64(1)
	law := new(solve.Law)
	for {
		now := spread[T]{ways: at[:end], ended: sumOf[T, P](at[end:]), total: total}
		if visit != nil {
			visit(now)
		}
		law.PMF = append(law.PMF, ratio(now.ended, total))
		law.Tail = ratio(sumOf[T, P](now.ways), total)
		if law.Tail.Cmp(solve.Unlisted) < 0 {
			return law, now, nil
		}
		at = make([]T, len(at))
		err := step[T, P](job, c, now.ways, at)
		if err := cmp.Or(err, job.Look()); err != nil {
			return nil, now, err
		}
		total.Mul(total, c.total)
		job.Work(c.perRound)
	}
}

// states returns the number of states, with all ends that a round can lead to.
func (c chain[T]) states() int {
	states := 1
	for i, row := range c.ways {
		states = max(states, i+len(row))
	}
	return states
}

func sumOf[T any, P number[T]](terms []T) *T {
	x := P(new(T))
	for i := range terms {
		x.Add(x, &terms[i])
	}
	return x
}

// stripe is the number of states that one worker fills in at a time.
const stripe = 128

// step adds to next the ways to be in each state a round after now. Each sum has
// its terms in one order, whatever the number of workers.
func step[T any, P number[T]](job *solve.Job, c chain[T], now, next []T) error {
	order := slices.All[[][]T]
	if _, ok := any(next).([]doubleDouble); ok {
		order = slices.Backward // with the large terms first, most others can be skipped
	}
	stripes := (len(next)-1)/stripe + 1
	return job.Each(stripes, func(_, part int) error {
		low := part * stripe
		high := (part + 1) * stripe
		for i, row := range order(c.ways[:min(len(c.ways), high)]) {
			from := max(low, i)
			to := min(high, i+len(row))
			if from < to {
				addScaled(next[from:to], row[from-i:], P(&now[i]))
			}
			if err := job.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

// curve returns the expected state after each round, plus 1. The chain must have
// just one end.
func curve[T any, P number[T]](
	job *solve.Job, c chain[T], ratio func(x, y *T) *big.Rat,
) (values []*big.Rat, err error) {
	live := int64(len(c.ways) + 1)
	all := P(new(T)).SetInt64(live)
	ended := P(new(T)) // the ways to have ended in any round so far
	term := P(new(T))
	_, _, err = list[T, P](job, c, ratio, func(s spread[T]) {
		ended.Mul(ended, c.total)
		ended.Add(ended, s.ended)
		informed := P(P(new(T)).Mul(ended, all))
		mass := clone[T](ended)
		for i := range s.ways {
			term.SetInt64(int64(i + 1))
			term.Mul(&s.ways[i], term)
			informed.Add(informed, term)
			mass.Add(mass, &s.ways[i])
		}
		value := ratio(informed, mass)
		if most := big.NewRat(live, 1); value.Cmp(most) > 0 { // by rounding
			value = most
		}
		values = append(values, value)
	})
	return values, err
}
