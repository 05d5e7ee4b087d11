package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// mostRounds is the last round of an endless list, however much is left.
const mostRounds = 10_000

// play moves the probability on round by round, while it is at vertices with the
// trait. If that can go on for ever, it stops once the probability of this is
// below [solve.Unlisted] times the scale, and leaves that at its vertices.
//
// After each round from 0 on it reports the probability of having come to the
// goal in that round. It also reports those of having lost the trait and of still
// having it, each by the number of uninformed nodes.
func (c *chain[T]) play(trait traits, scale *big.Rat, report func(arrived *T, settled, going []T)) error {
	if err := c.begin(); err != nil {
		return err
	}
	type share struct {
		*vertex
		mass T
	}
	var (
		g              = c.g
		shares         paged[share]
		ends           paged[uint32]
		settled, going = make([]T, g.live), make([]T, g.live)
		// The margin keeps floats from ending the list where just the limit is left.
		limit = big.NewRat(1<<60-1, 1<<60)
	)
	limit.Mul(limit, solve.Unlisted).Mul(limit, scale)
	for v := range g.vertices.len {
		if v != goal && g.vertices.at(v).is(between) {
			ends.push(c.memory, v)
		}
	}
	// proceed reports whether some probability is at v and is to be moved on.
	proceed := func(v uint32) bool {
		if c.isZero(&c.mass[v]) {
			return false
		}
		at := g.vertices.at(v)
		if !at.is(trait) {
			c.add(&settled[at.uninformed], &c.mass[v])
			c.drop(&c.mass[v])
		}
		return at.is(trait)
	}
	for round := 0; ; round++ {
		for i := range ends.len {
			if v := *ends.at(i); proceed(v) {
				c.add(&going[g.vertices.at(v).uninformed], &c.mass[v])
			}
		}
		c.add(&settled[0], &c.mass[goal])
		report(&c.mass[goal], settled, going)
		c.drop(&c.mass[goal])
		var sum T
		for i := range going {
			c.add(&sum, &going[i])
			c.drop(&going[i])
		}
		if c.isZero(&sum) || g.looping.is(trait) && (round == mostRounds || c.rat(&sum).Cmp(limit) < 0) {
			return g.job.Err()
		}
		c.drop(&sum)

		for i := range ends.len {
			if v := *ends.at(i); !c.isZero(&c.mass[v]) {
				shares.push(c.memory, share{g.vertices.at(v), c.mass[v]})
				c.mass[v] = *new(T)
			}
		}
		for shares.len > 0 && g.job.Err() == nil {
			s := shares.at(shares.len - 1)
			c.send(s.vertex, &s.mass)
			c.drop(&s.mass)
			shares.len--
		}
		for i := g.within.len; i > 0 && (i%stride != 0 || g.job.Err() == nil); i-- {
			if v := *g.within.at(i - 1); proceed(v) {
				c.send(g.vertices.at(v), &c.mass[v])
				c.drop(&c.mass[v])
			}
		}
		if g.job.Advance(1); g.job.Err() != nil {
			return g.job.Err()
		}
	}
}
