package finalsize

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A row is the law of the number of nodes that one sender reaches in its whole life, out
// of a given set of live nodes other than itself. This file computes rows.

// A caller computes the row for all Live()−1 other nodes.
type caller[T any, P scalar[T]] struct {
	arithmetic[T, P]
	model.Params
}

// row returns the row of a life. The caller may change it.
func (c caller[T, P]) row(job *solve.Job, l life) ([]P, error) {
	var row []P
	// entering has the law of the nodes reached by those lives that come to a state.
	entering := map[*model.MachineState][]P{l[0].MachineState: {c.whole(1)}}
	for _, s := range l {
		if err := job.Look(); err != nil {
			return nil, err
		}
		reached := entering[s.MachineState]
		delete(entering, s.MachineState)
		switch {
		case s.silent():
		case s.stay.Sign() == 0:
			reached = c.afterRound(reached, 0, s.Calls)
		case len(s.moves) == 0: // it calls for ever
			reached = c.allReached(reached)
		default:
			reached = c.afterRounds(job, reached, s)
		}
		if len(s.moves) == 0 {
			row = c.addScaled(row, c.whole(1), reached)
		}
		for _, m := range s.moves {
			entering[m.to] = c.addScaled(entering[m.to], c.arithmetic(m.chance), reached)
		}
	}
	return row, job.Err()
}

// allReached moves all of a law to its last possible value.
func (c caller[T, P]) allReached(reached []P) []P {
	all := c.zeros(c.Live())
	last := all[len(all)-1]
	for _, chance := range reached {
		last.Add(last, chance)
	}
	return all
}

// afterRounds sums the laws after each round that is spent in a stage with a way out.
// It stops early if the job has an error.
func (c caller[T, P]) afterRounds(job *solve.Job, entering []P, s *stage) []P {
	size := c.Live()
	if s.Calls == 0 {
		size = len(entering)
	}
	stay := c.arithmetic(s.stay)
	leave := new(big.Rat).Sub(big.NewRat(1, 1), s.stay)
	arriving := c.addScaled(c.zeros(size), c.whole(1), entering)
	after := c.zeros(size)
	for d := 0; d < size && job.Err() == nil; d++ {
		round := c.afterRound([]P{c.whole(1)}, d, s.Calls)
		// The node begins rounds with d reached until it leaves or reaches more.
		escape := c.arithmetic(leave)
		for _, chance := range round[1:] {
			c.addProduct(escape, stay, chance)
		}
		rounds := P(new(T)).Quo(arriving[d], escape)
		c.addScaled(after[d:], rounds, round)
		c.addScaled(arriving[d+1:], P(new(T)).Mul(rounds, stay), round[1:])
	}
	return after
}

// afterRound returns a law after a round with so many calls. In both laws, entry i is
// for first+i nodes reached.
func (c caller[T, P]) afterRound(reached []P, first, calls int) []P {
	loss := c.Loss.Rat()
	arrival := new(big.Rat).Sub(big.NewRat(1, 1), loss)
	if !c.Distinct {
		for range calls {
			reached = c.afterCall(reached, first, c.Partners(), loss)
		}
		return reached
	}
	// The calls that arrive go to a uniform set of partners.
	arrivals := []P{c.whole(1)}
	for range calls {
		lost := c.addScaled(c.zeros(len(arrivals)+1), c.arithmetic(loss), arrivals)
		c.addScaled(lost[1:], c.arithmetic(arrival), arrivals)
		arrivals = lost
	}
	sum := c.addScaled(nil, arrivals[0], reached)
	for made := range calls {
		reached = c.afterCall(reached, first, c.Partners()-made, new(big.Rat))
		sum = c.addScaled(sum, arrivals[made+1], reached)
	}
	return sum
}

// afterCall is afterRound for one call to one of so many options, among which are all
// nodes not yet reached.
func (c caller[T, P]) afterCall(reached []P, first, options int, loss *big.Rat) []P {
	others := c.Live() - 1
	after := c.zeros(min(len(reached)+1, others-first+1))
	arrival := c.arithmetic(new(big.Rat).Sub(big.NewRat(1, 1), loss))
	lost := c.arithmetic(loss)
	all := c.whole(options)
	for i, chance := range reached {
		if chance.Sign() == 0 {
			continue
		}
		unreached := others - first - i
		eachOption := P(new(T)).Mul(chance, arrival)
		P(eachOption).Quo(eachOption, all)
		c.addProduct(after[i], chance, lost)
		c.addProduct(after[i], eachOption, c.whole(options-unreached))
		if unreached > 0 {
			c.addProduct(after[i+1], eachOption, c.whole(unreached))
		}
	}
	return after
}

// thin turns the row for a set of so many nodes into that for one node fewer, in place.
// The node that is taken out is one of d that are reached with the chance d/nodes.
func thin[T any, P scalar[T]](row []P, nodes int) []P {
	factor := P(new(T))
	term := P(new(T))
	size := P(new(T)).SetInt64(int64(nodes))
	for d, chance := range row {
		chance.Mul(chance, factor.SetInt64(int64(nodes-d)))
		if d+1 < len(row) {
			term.Mul(row[d+1], factor.SetInt64(int64(d+1)))
			chance.Add(chance, term)
		}
		chance.Quo(chance, size)
	}
	return row[:min(len(row), nodes)]
}
