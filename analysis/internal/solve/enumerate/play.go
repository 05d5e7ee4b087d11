package enumerate

import (
	"iter"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// mostRounds is the last round of an endless list, however much is left.
const mostRounds = 10_000

// play moves the probability on round by round, while it is at vertices with the
// trait. If that can go on for ever, it stops once the probability of this is
// below [solve.Unlisted] times a scale, and leaves that at its vertices.
//
// After each round from 0 on it reports the probability of having come to the
// goal in that round. It also reports those of having lost the trait and of still
// having it, each by the number of uninformed nodes. The report returns the scale.
func (c *chain[T]) play(trait traits, report func(arrived *T, settled, going []T) (scale *big.Rat)) error {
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
	)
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
		limit := new(big.Rat).Mul(report(&c.mass[goal], settled, going), solve.Unlisted)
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
		for block := range blocks(g.job, shares.len) {
			for i := block.first; i < block.end; i++ {
				c.fetch(shares.at(i).vertex)
			}
			for i := block.first; i < block.end; i++ {
				s := shares.at(i)
				c.send(s.vertex, &s.mass)
				c.drop(&s.mass)
			}
		}
		shares.len = 0
		for block := range blocks(g.job, g.within.len) {
			for i := block.first; i < block.end && g.looping.is(trait); i++ { // else few vertices have any mass
				c.fetch(g.vertices.at(*g.within.at(g.within.len - 1 - i)))
			}
			for i := block.first; i < block.end; i++ {
				if v := *g.within.at(g.within.len - 1 - i); proceed(v) {
					c.send(g.vertices.at(v), &c.mass[v])
					c.drop(&c.mass[v])
				}
			}
		}
		if g.job.Advance(1); g.job.Err() != nil {
			return g.job.Err()
		}
	}
}

type block struct{ first, end uint32 }

// blocks cuts the numbers below n into pieces, until the job has a reason to stop.
func blocks(job *solve.Job, n uint32) iter.Seq[block] {
	return func(yield func(block) bool) {
		for i := uint32(0); i < n && job.Err() == nil && yield(block{i, min(i+stride, n)}); {
			i += stride
		}
	}
}

// fetch brings the masses that v leads to into the cache. In a loop that does
// nothing else, the processor waits for many of them at once.
func (c *chain[T]) fetch(v *vertex) {
	for i := v.first; i < v.end; i++ {
		c.fetched = c.mass[c.g.edges.at(i).to]
	}
}
