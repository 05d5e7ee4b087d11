package counts

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/letter"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// A ring plays reversing, hybrid and quasirandom on the counts of the slot chain.
type ring[N draw.Number] struct {
	draw.Source[N]
	p     model.Params
	rules letter.Rules[class]
	ringState[N]

	// picks[j] counts the random calls of this round that begin trial j+1. It is
	// as long as there are trial numbers in use.
	picks []N
	// The rest is scratch space.
	sticky, newcomers, claimed, taken, heads, tails bag[N]
	places                                          []int32 // all 0 between calls of tidy
}

// A ringState is all that the future depends on, between two rounds.
type ringState[N draw.Number] struct {
	// The slots are the runs and so many plain ones.
	runs  bag[N]
	plain N
	// news counts the nodes informed in the last round, and informed all of them.
	news, informed N
	// doomed[i][j] counts the doomed callers in trial j+1 whose last call in that
	// trial is i rounds after the last round.
	doomed [3][]N
	// waiting counts those who sit out the delay, by the end of their first trial.
	waiting []N
}

func (r *ring[N]) start() {
	r.runs, r.plain = append(r.runs[:0], heap[N]{r.rules.New(0), 1}), N(r.p.N-2)
	r.news, r.informed, r.waiting, r.picks = 0, 1, r.waiting[:0], append(r.picks[:0], 0)
	for i := range r.doomed {
		r.doomed[i] = append(r.doomed[i][:0], 0)
	}
}

func (r *ring[N]) progress() (informed, gaps N) { return r.informed, r.runs.size() }

func (r *ring[N]) round() (calls, picks sampling.Count) {
	all, random := r.begin()
	if r.p.Protocol == model.Quasirandom { // doomed callers never stop
		all = r.informed
	}
	if r.p.Ties == model.BackwardFirst {
		r.callBackward()
		r.callForward()
	} else {
		r.callForward()
		r.callBackward()
	}
	r.callAtRandom()
	r.informed += r.news
	return sampling.CountOf(int(all)), sampling.CountOf(int(random))
}

// begin moves all callers on to a new round, and counts the calls that it has.
func (r *ring[N]) begin() (calls, picks N) {
	if classes := len(r.picks); classes < r.p.R && (r.doomed[0][classes-1] > 0 || classes == 1) {
		r.picks = append(r.picks, 0)
		for i := range r.doomed {
			r.doomed[i] = append(r.doomed[i], 0)
		}
	}
	ended := r.doomed[0]
	if r.p.Delay > 0 {
		r.waiting = append(r.waiting, ended[0])
		if ended[0] = 0; len(r.waiting) > r.p.Delay {
			ended[0] = r.waiting[0]
			r.waiting = slices.Delete(r.waiting, 0, 1)
		}
	}
	r.picks[0], r.news = r.news, 0
	copy(r.picks[1:], ended)
	clear(ended)
	r.doomed = [3][]N{r.doomed[1], r.doomed[2], ended}
	for j, count := range r.picks {
		picks += count
		calls += r.doomed[0][j] + r.doomed[1][j]
	}
	for i := range r.runs {
		h := &r.runs[i]
		h.Begin()
		if calls += h.count; h.HasBack() { // it calls backward, or fails forward first
			calls += h.count
		}
	}
	return calls + picks, picks
}

// callForward lets every run join the slot after it.
func (r *ring[N]) callForward() {
	r.sticky, r.runs = r.runs, r.sticky[:0]
	for i := range r.sticky {
		r.sticky[i].Due = false
	}
	r.absorb()
}

// callBackward lets every run with a back caller due join the slot before it.
func (r *ring[N]) callBackward() {
	r.sticky.empty()
	others := r.runs[:0]
	for _, h := range r.runs {
		if h.Left == letter.ThisRound {
			h.Left = letter.NextRound
			r.sticky = append(r.sticky, h)
		} else {
			others = append(others, h)
		}
	}
	r.runs = others
	r.absorb()
}

// callAtRandom makes the random calls. All that matters of those to one node is
// who is the first to inform it, and who is the first to fail there.
func (r *ring[N]) callAtRandom() {
	r.newcomers.empty()
	r.claimed.empty()
	r.sticky.empty()
	// Calls can have an effect on the nodes that are still uninformed and, in
	// reversing, on the first nodes of runs and on newcomers that no call has failed at.
	uninformed, informed := r.plain+r.runs.size(), N(0)
	for j, calls := range r.picks {
		if calls <= 0 {
			continue
		}
		c := class(-j)
		var old, fresh N
		if r.p.Protocol == model.Reversing {
			old, fresh = r.runs.size(), r.newcomers.size()
		}
		targets := uninformed + old + fresh
		once, more := r.Occupy(r.Binomial(calls, targets, N(options(r.p))-targets), targets)
		newOnce := r.Hypergeometric(once, uninformed, old+fresh)
		newMore := r.Hypergeometric(more, uninformed-newOnce, old+fresh-(once-newOnce))
		known := once - newOnce + more - newMore
		knownFresh := r.Hypergeometric(known, fresh, old)

		r.taken.empty()
		r.take(known-knownFresh, r.runs, 0, &r.taken)
		calls -= r.claim(c, &r.claimed)
		r.take(knownFresh, r.newcomers, 0, &r.taken)
		r.taken.add(r.rules.New(c), newMore)
		calls -= r.claim(c, &r.sticky)
		r.newcomers.add(r.rules.New(c), newOnce)

		uninformed, informed = uninformed-newOnce-newMore, informed+newOnce+newMore
		r.rules.Miss(c)
		r.doom(calls - newOnce - newMore)
	}
	r.runs, r.newcomers = append(r.runs, r.claimed...), append(r.newcomers, r.sticky...)
	r.tidy(&r.runs)
	r.tidy(&r.newcomers)

	// Each newcomer joins the slot on its right, and then both join the slot before.
	r.sticky.empty()
	plain := r.take(informed, r.runs, r.plain, &r.tails)
	r.plain -= plain
	r.take(plain, r.newcomers, 0, &r.sticky)
	r.heads, r.newcomers = r.newcomers, r.heads
	r.closeLeft(&r.tails)
	r.pair(&r.sticky)
	r.absorb()
}

// claim moves the runs taken to a bag, after a random call of class c to the
// first node of each. It returns the calls that are not misses.
func (r *ring[N]) claim(c class, to *bag[N]) (claims N) {
	for _, h := range r.taken {
		x, ok := r.rules.Claim(h.run, c)
		if ok {
			claims += h.count
		}
		r.doom(h.count)
		to.add(x, h.count)
	}
	r.taken.empty()
	return claims
}

// absorb informs the node on one side of each sticky run, so that every other
// slot swallows the block of sticky ones next to it. The side is the left one,
// or else all other slots are plain and it makes no difference.
func (r *ring[N]) absorb() {
	k, others := r.sticky.size(), r.plain+r.runs.size()
	if r.news += k; k <= 0 || others <= 0 {
		return
	}
	blocks := r.Nonempty(k, others)
	plain := r.take(blocks, r.runs, r.plain, &r.heads)
	r.plain -= plain
	// A block begins with the run that swallows it, or else with its first sticky
	// one. That may be all there is to it.
	long := r.Nonempty(k-blocks, blocks)
	long = r.Hypergeometric(plain, long, blocks-long)
	r.take(plain-long, r.sticky, 0, &r.runs)
	r.take(long, r.sticky, 0, &r.heads)
	// The other sticky runs end a block, or lie inside one.
	r.closeLeft(&r.sticky)
	r.take(r.heads.size(), r.sticky, 0, &r.tails)
	r.closeRight(&r.sticky)
	r.pair(&r.runs)
}

// pair matches the heads with the tails, whose left is closed, uniformly at
// random. It moves the joined runs to a bag.
func (r *ring[N]) pair(to *bag[N]) {
	r.closeRight(&r.heads)
	for _, tail := range r.tails {
		from := len(*to)
		r.take(tail.count, r.heads, 0, to)
		for i := from; i < len(*to); i++ {
			h := &(*to)[i]
			h.run = letter.Glue(h.run, tail.run)
		}
	}
	r.heads.empty()
	r.tails.empty()
	r.tidy(to)
}

func (r *ring[N]) closeLeft(b *bag[N]) {
	for i := range *b {
		h := &(*b)[i]
		h.run = r.rules.CloseLeft(h.run)
		r.doom(h.count)
	}
	r.tidy(b)
}

func (r *ring[N]) closeRight(b *bag[N]) {
	for i := range *b {
		h := &(*b)[i]
		h.run = r.rules.CloseRight(h.run)
		r.doom(h.count)
	}
	r.tidy(b)
}

// doom counts the callers that the rules have just doomed, so many times each.
func (r *ring[N]) doom(times N) {
	for _, d := range r.rules.Dooms {
		r.doomed[d.Rounds][-d.Class] += times
	}
	r.rules.Dooms = r.rules.Dooms[:0]
}
