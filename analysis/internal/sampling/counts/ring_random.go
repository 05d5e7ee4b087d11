package counts

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// callAtRandom makes the random calls. All that matters of those to one node is
// who is the first to inform it, and who is the first to fail there.
//
// A newcomer is a node that one of them informs. The trials call in turn. Once a
// call has failed at a node, later ones find nothing there, so it is set aside until
// all have called: a run moves to r.claimed, and a newcomer to r.failedAt.
func (r *ring[N]) callAtRandom() {
	r.newcomers.empty()
	r.claimed.empty()
	r.failedAt.empty()
	uninformed := r.plain + r.runs.size() // each slot has one
	var newcomers N
	for j, calls := range r.picks {
		if calls <= 0 {
			continue
		}
		hit := r.drawHits(calls, uninformed)
		r.applyHits(classOf(j), calls, hit)
		uninformed = uninformed - hit.newOnce - hit.newMore
		newcomers = newcomers + hit.newOnce + hit.newMore
	}
	r.runs = append(r.runs, r.claimed...)
	r.newcomers = append(r.newcomers, r.failedAt...)
	r.tidy(&r.runs)
	r.tidy(&r.newcomers)
	r.insertNewcomers(newcomers)
}

// hits counts the nodes at which the random calls of one trial can have an effect.
type hits[N draw.Number] struct {
	// These were uninformed, and are called once, or more often.
	newOnce, newMore N
	// These were informed: first nodes of runs, and newcomers of an earlier trial.
	firsts, earlier N
}

// drawHits draws where so many random calls go. They can have an effect on the nodes
// that are still uninformed and, in reversing, on the first nodes of runs and on
// newcomers that no call has failed at.
func (r *ring[N]) drawHits(calls, uninformed N) (hit hits[N]) {
	var firsts, earlier N
	if r.p.Protocol == model.Reversing {
		firsts = r.runs.size()
		earlier = r.newcomers.size()
	}
	targets := uninformed + firsts + earlier
	onTarget := r.Binomial(calls, targets, N(r.p.Partners())-targets)
	once, more := r.Occupy(onTarget, targets)

	hit.newOnce = r.Hypergeometric(once, uninformed, firsts+earlier)
	knownOnce := once - hit.newOnce
	hit.newMore = r.Hypergeometric(more, uninformed-hit.newOnce, firsts+earlier-knownOnce)
	known := knownOnce + more - hit.newMore
	hit.earlier = r.Hypergeometric(known, earlier, firsts)
	hit.firsts = known - hit.earlier
	return hit
}

// applyHits applies so many random calls of class c. Each informs a node, claims the
// gap before one, or is a miss.
func (r *ring[N]) applyHits(c class, calls N, hit hits[N]) {
	r.taken.empty()
	r.take(hit.firsts, r.runs, 0, &r.taken)
	calls -= r.claim(c, &r.claimed)

	// At a node that is called more than once, the second call fails.
	r.take(hit.earlier, r.newcomers, 0, &r.taken)
	r.taken.add(r.rules.New(c), hit.newMore)
	calls -= r.claim(c, &r.failedAt)
	r.newcomers.add(r.rules.New(c), hit.newOnce)

	r.rules.Miss(c)
	r.countFailing(calls - hit.newOnce - hit.newMore)
}

// claim moves the runs taken to a bag, after a random call of class c to the
// first node of each. It returns the calls that are not misses.
func (r *ring[N]) claim(c class, to *bag[N]) (claims N) {
	for _, g := range r.taken {
		x, ok := r.rules.Claim(g.run, c)
		if ok {
			claims += g.count
		}
		r.countFailing(g.count)
		to.add(x, g.count)
	}
	r.taken.empty()
	return claims
}

// insertNewcomers puts the newcomers, which are so many, in the ring. Each joins the
// slot on its right, and then both join the slot before.
func (r *ring[N]) insertNewcomers(count N) {
	r.merging.empty()
	plain := r.take(count, r.runs, r.plain, &r.tails)
	r.plain -= plain
	// A newcomer before a plain slot keeps its type. The others head a run.
	r.take(plain, r.newcomers, 0, &r.merging)
	r.heads, r.newcomers = r.newcomers, r.heads // the swap only reuses memory
	r.applyToAll(r.rules.CloseLeft, &r.tails)
	r.pair(&r.merging)
	r.absorb()
}
