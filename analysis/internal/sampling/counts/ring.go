package counts

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// A ring plays reversing, hybrid and quasirandom on the counts of the slot chain.
type ring[N draw.Number] struct {
	draw.Source[N]
	p     model.Params
	rules runtype.Rules[class]
	ringState[N]

	// picks[j] counts the random calls of this round that begin trial j+1. It is
	// as long as there are trial numbers in use.
	picks []N
	// The rest is scratch space.
	merging, newcomers, claimed, failedAt, taken, heads, tails bag[N]
	places                                                     []int32 // all 0 between calls of tidy
}

// failingRounds is the number of rounds in which a failing caller can make its last
// call: this one and the next two.
const failingRounds = 3

// A ringState is all that the future depends on, between two rounds.
type ringState[N draw.Number] struct {
	// The slots are the runs and so many plain ones.
	runs  bag[N]
	plain N
	// news counts the nodes informed in the last round, and informed all of them.
	news, informed N
	// failing[i][j] counts the failing callers in trial j+1 whose last call in that
	// trial is i rounds after the last round.
	failing [failingRounds][]N
	// waiting counts those who sit out the delay, by the end of their first trial.
	waiting []N
}

func (r *ring[N]) start() {
	r.runs.empty()
	r.runs.add(r.rules.New(0), 1)
	r.plain = N(r.p.N - 2)
	r.news = 0
	r.informed = 1
	r.waiting = r.waiting[:0]
	r.picks = append(r.picks[:0], 0)
	for i := range r.failing {
		r.failing[i] = append(r.failing[i][:0], 0)
	}
}

func (r *ring[N]) progress() (informed, gaps N) { return r.informed, r.runs.size() }

func (r *ring[N]) round() (calls, picks sampling.Count) {
	all, random := r.begin()
	if r.p.Protocol == model.Quasirandom { // failing callers never stop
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
	if r.needsAnotherClass() {
		r.picks = append(r.picks, 0)
		for i := range r.failing {
			r.failing[i] = append(r.failing[i], 0)
		}
	}
	r.beginTrials()
	for j, count := range r.picks {
		picks += count
		calls += r.failing[0][j] + r.failing[1][j]
	}
	for i := range r.runs {
		g := &r.runs[i]
		g.Begin()
		calls += g.count // its walker
		if g.HasBack() { // its back caller calls backward, or fails forward first
			calls += g.count
		}
	}
	return calls + picks, picks
}

// needsAnotherClass reports whether a caller may be about to begin a trial whose
// number is not in use yet. The second trial has its class from the start, as its
// callers may come out of the delay.
func (r *ring[N]) needsAnotherClass() bool {
	classes := len(r.picks)
	lastTrialEnded := r.failing[0][classes-1] > 0
	return classes < r.p.R && (lastTrialEnded || classes == 1)
}

// beginTrials sets the picks of the new round. The nodes informed in the last round
// begin their first trial, and those who ended one begin the next, or stop after R.
func (r *ring[N]) beginTrials() {
	ended := r.failing[0]
	if r.p.Delay > 0 {
		ended[0] = r.wait(ended[0])
	}
	r.picks[0] = r.news
	r.news = 0
	copy(r.picks[1:], ended)

	clear(ended)
	r.failing = [failingRounds][]N{r.failing[1], r.failing[2], ended}
}

// wait lets so many callers begin the delay, and returns how many have sat it out.
func (r *ring[N]) wait(callers N) (released N) {
	r.waiting = append(r.waiting, callers)
	if len(r.waiting) > r.p.Delay {
		released = r.waiting[0]
		r.waiting = slices.Delete(r.waiting, 0, 1)
	}
	return released
}

// callForward lets every run join the slot after it.
func (r *ring[N]) callForward() {
	r.merging, r.runs = r.runs, r.merging
	r.runs.empty()
	for i := range r.merging {
		r.merging[i].Due = false
	}
	r.absorb()
}

// callBackward lets every run with a back caller due join the slot before it.
func (r *ring[N]) callBackward() {
	r.merging.empty()
	others := r.runs[:0]
	for _, g := range r.runs {
		if g.Left == runtype.ThisRound {
			g.Left = runtype.NextRound
			r.merging = append(r.merging, g)
		} else {
			others = append(others, g)
		}
	}
	r.runs = others
	r.absorb()
}

// absorb informs the node on one side of each merging run, so that every other
// slot swallows the block of merging ones next to it. The side is the left one,
// or else all other slots are plain and it makes no difference.
func (r *ring[N]) absorb() {
	k := r.merging.size()
	r.news += k
	others := r.plain + r.runs.size()
	if k <= 0 || others <= 0 {
		return
	}
	blocks := r.Nonempty(k, others)
	plain := r.take(blocks, r.runs, r.plain, &r.heads)
	r.plain -= plain
	// A block begins with the run that swallows it, or else with its first merging
	// one. That is all there is to it, unless it is long: of two merging runs or more.
	long := r.Nonempty(k-blocks, blocks)
	longPlain := r.Hypergeometric(plain, long, blocks-long)
	r.take(plain-longPlain, r.merging, 0, &r.runs)
	r.take(longPlain, r.merging, 0, &r.heads)
	// The other merging runs end a block, or lie inside one.
	r.applyToAll(r.rules.CloseLeft, &r.merging)
	r.take(r.heads.size(), r.merging, 0, &r.tails)
	r.applyToAll(r.rules.CloseRight, &r.merging)
	r.pair(&r.runs)
}

// pair matches the heads with the tails, whose left is closed, uniformly at
// random. It moves the joined runs to a bag.
func (r *ring[N]) pair(to *bag[N]) {
	r.applyToAll(r.rules.CloseRight, &r.heads)
	for _, tail := range r.tails {
		from := len(*to)
		r.take(tail.count, r.heads, 0, to)
		for i := from; i < len(*to); i++ {
			g := &(*to)[i]
			g.run = runtype.Glue(g.run, tail.run)
		}
	}
	r.heads.empty()
	r.tails.empty()
	r.tidy(to)
}

// applyToAll applies a rule to each run in a bag.
func (r *ring[N]) applyToAll(rule func(run) run, b *bag[N]) {
	for i := range *b {
		g := &(*b)[i]
		g.run = rule(g.run)
		r.countFailing(g.count)
	}
	r.tidy(b)
}

// countFailing books the callers that the last rule has marked as failing, for so many calls
// to which that rule applies. It may have marked none.
func (r *ring[N]) countFailing(times N) {
	for _, d := range r.rules.Failing {
		r.failing[d.Rounds][trialIndex(d.Class)] += times
	}
	r.rules.Failing = r.rules.Failing[:0]
}
