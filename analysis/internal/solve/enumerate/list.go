package enumerate

import (
	"iter"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// MostRounds is the last round of an endless list, however much is left.
const MostRounds = 10_000

// list fills in P(T = t). Floats also sum the tail, which fractions get by subtraction.
func (c *chain[T]) list(law *solve.Law, exact bool) error {
	defer c.memory.close()
	var listed T
	err := c.play(canFinish, func(arrived *T, _, _ []T) *big.Rat {
		law.PMF = append(law.PMF, c.rat(arrived))
		c.add(&listed, arrived)
		return c.rat(&listed)
	})
	if err != nil || exact || !c.g.mayCut(canFinish) {
		return err
	}
	return c.sumTail(law)
}

// sumTail lets the probability that a list has left run on, and fills in the tail and
// the moments. Those come from the list and the tail by exact operations, so the
// variance keeps its digits however small it is.
func (c *chain[T]) sumTail(law *solve.Law) error {
	if err := c.visit(canFinish, c.restart); err != nil {
		return err
	}
	law.Tail = c.rat(&c.mass[goal])
	if law.Tail.Sign() == 0 {
		return nil // the moments follow from the list, which is complete
	}
	sums, err := c.powerSums()
	if err != nil {
		return err
	}
	// Going back a round adds 1 to each run's time, and a new run at time 0.
	for t := len(law.PMF) - 1; t >= 0; t-- {
		sums.runs.Add(sums.runs, law.PMF[t])
		if t > 0 {
			sums.delay()
		}
		if err := c.g.job.Err(); err != nil {
			return err
		}
	}
	law.Mean, law.Variance = sums.moments()
	return nil
}

// curve lists the expected number of informed nodes. The goal is all live nodes.
func (c *chain[T]) curve() (curve []*big.Rat, err error) {
	defer c.memory.close()
	informed := func(left int) *big.Rat { return integer(c.g.live - left) }
	err = c.play(canInform, func(_ *T, settled, going []T) *big.Rat {
		sum := c.weigh(settled, informed)
		sum.Add(sum, c.weigh(going, informed))
		curve = append(curve, sum)
		return c.total(settled)
	})
	return curve, err
}

// play moves the probability on round by round, while it is at vertices with the
// trait. If the graph may cut that short, it stops once the probability of this is
// below [solve.Unlisted] times a scale, and leaves that at its vertices.
//
// After each round from 0 on it reports the probability of having come to the
// goal in that round. It also reports those of having lost the trait and of still
// having it, each by the number of uninformed nodes. The report returns the scale.
func (c *chain[T]) play(trait traits, report func(arrived *T, settled, going []T) (scale *big.Rat)) error {
	if err := c.begin(); err != nil {
		return err
	}
	g := c.g
	p := newPlayer(c, trait)
	for round := 0; ; round++ {
		p.takeStock()
		scale := report(&c.mass[goal], p.settled, p.going)
		c.drop(&c.mass[goal])
		left := p.drainGoing()
		if c.isZero(&left) {
			return g.job.Err()
		}
		if g.mayCut(trait) && cutOff(round, c.rat(&left), scale) {
			return g.job.Err()
		}
		c.drop(&left)

		p.beginRound()
		p.finishRound()
		g.job.Advance(1)
		if err := g.job.Err(); err != nil {
			return err
		}
	}
}

// cutOff reports whether an endless list ends with this round.
func cutOff(round int, left, scale *big.Rat) bool {
	limit := new(big.Rat).Mul(scale, solve.Unlisted)
	return round == MostRounds || left.Cmp(limit) < 0
}

// A player holds what [chain.play] keeps from round to round.
type player[T any] struct {
	*chain[T]
	trait traits
	// ends lists the vertices between two rounds, but for the goal.
	ends   paged[uint32]
	shares paged[share[T]]
	// The probabilities of having lost the trait and of still having it, by the
	// number of uninformed nodes.
	settled, going []T
}

// A share is the probability with which a round begins at a vertex.
type share[T any] struct {
	*vertex
	mass T
}

func newPlayer[T any](c *chain[T], trait traits) *player[T] {
	g := c.g
	p := &player[T]{chain: c, trait: trait, settled: make([]T, g.live), going: make([]T, g.live)}
	for v := range g.vertices.len {
		if v != goal && g.vertices.at(v).is(between) {
			p.ends.push(c.memory, v)
		}
	}
	return p
}

// settle takes the probability at v out of play, unless v has the trait. It
// reports whether any is left there.
func (p *player[T]) settle(v uint32) (left bool) {
	mass := &p.mass[v]
	if p.isZero(mass) {
		return false
	}
	at := p.g.vertices.at(v)
	if at.is(p.trait) {
		return true
	}
	p.add(&p.settled[at.uninformed], mass)
	p.drop(mass)
	return false
}

// takeStock brings settled and going up to date at the end of a round.
func (p *player[T]) takeStock() {
	for i := range p.ends.len {
		v := *p.ends.at(i)
		if left := p.settle(v); left {
			p.add(&p.going[p.g.vertices.at(v).uninformed], &p.mass[v])
		}
	}
	p.add(&p.settled[0], &p.mass[goal])
}

// drainGoing clears going, and returns its sum.
func (p *player[T]) drainGoing() (sum T) {
	for i := range p.going {
		p.add(&sum, &p.going[i])
		p.drop(&p.going[i])
	}
	return sum
}

// beginRound takes the first step of a round. It lifts all probability off the ends
// before it sends any, as one step can lead from an end to another.
func (p *player[T]) beginRound() {
	c := p.chain
	for i := range p.ends.len {
		v := *p.ends.at(i)
		if !c.isZero(&c.mass[v]) {
			p.shares.push(c.memory, share[T]{c.g.vertices.at(v), c.mass[v]})
			c.mass[v] = *new(T)
		}
	}
	for block := range blocks(c.g.job, p.shares.len) {
		for i := block.first; i < block.end; i++ {
			c.fetch(p.shares.at(i).vertex)
		}
		for i := block.first; i < block.end; i++ {
			s := p.shares.at(i)
			c.send(s.vertex, &s.mass)
			c.drop(&s.mass)
		}
	}
	p.shares.len = 0
}

// finishRound takes all other steps. It goes through the vertices within a round
// from the last to the first, so each has all its probability when its turn comes.
func (p *player[T]) finishRound() {
	c, g := p.chain, p.g
	last := g.within.len - 1
	for block := range blocks(g.job, g.within.len) {
		if g.looping.is(p.trait) { // else few vertices have any mass
			for i := block.first; i < block.end; i++ {
				c.fetch(g.vertices.at(*g.within.at(last - i)))
			}
		}
		for i := block.first; i < block.end; i++ {
			v := *g.within.at(last - i)
			if left := p.settle(v); left {
				c.send(g.vertices.at(v), &c.mass[v])
				c.drop(&c.mass[v])
			}
		}
	}
}

type block struct{ first, end uint32 }

// blocks cuts the numbers below n into pieces, until the job has a reason to stop.
func blocks(job *solve.Job, n uint32) iter.Seq[block] {
	return func(yield func(block) bool) {
		for i := uint32(0); i < n && job.Err() == nil; i += stride {
			if !yield(block{i, min(i+stride, n)}) {
				return
			}
		}
	}
}
