package exhaustive

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Two of the paper's claims fail with F crashed nodes by more and more as n grows,
// so that no margin repairs them. These take their place, and are the paper's at F=0.
var (
	// Lemma7Crashed counts only the gaps that hold a live node. A gap of crashed
	// nodes alone does not show that a second caller is at work.
	Lemma7Crashed = Claim{
		name:      "lemma7-crashed",
		statement: "two or more gaps with live nodes are gone within ⌈(ℓ₁+ℓ₂+1+F)/2⌉ rounds, for the longest consecutive pair of those",
		reversal:  true,
		subject:   search.Views,
		onView:    lemma7Crashed,
	}
	// MessagesCrashed allows each trial of a live node one call to each crashed
	// node, besides those that fail.
	MessagesCrashed = Claim{
		name:      "messages-crashed",
		statement: "a run makes at most n+(n−F)R(F+2) calls, or n+(n−F)R(F+1) in the hybrid protocol",
		subject:   search.Endings,
		needs:     []need{stops, trials},
		onEnding:  messagesCrashed,
		finding:   tooManyMessagesCrashed,
	}
)

func lemma7Crashed(v View, e *Expect) {
	if !v.FollowsGap() || crashedIn(v, v.Gap(-1)) == v.Gap(-1).Len() {
		return
	}
	// lengths are those of the gaps with live nodes, from the one that the origin follows.
	var lengths []int
	crashed := 0
	for k := range v.Gaps() {
		gap := v.Gap(k - 1)
		dead := crashedIn(v, gap)
		crashed += dead
		if dead < gap.Len() {
			lengths = append(lengths, gap.Len())
		}
	}
	if len(lengths) < 2 {
		return
	}
	pair := func(k int) int { return lengths[k] + lengths[(k+1)%len(lengths)] }
	for k := range lengths {
		if pair(k) > pair(0) {
			return
		}
	}
	e.Done(halfUp(pair(0) + 1 + crashed))
}

func crashedIn(v View, gap Gap) (count int) {
	for u := gap.First; u <= gap.Last; u++ {
		if v.Crashed(u) {
			count++
		}
	}
	return count
}

func messageBoundCrashed(p model.Params) int {
	failures := 2 // in a trial
	if p.Protocol == model.Hybrid {
		failures = 1
	}
	return p.N + p.Live()*p.R*(p.Crashed+failures)
}

func messagesCrashed(end Ending, e *Expect) {
	e.AtMost(end.Messages(), messageBoundCrashed(end.Params))
}

func tooManyMessagesCrashed(end Ending) string {
	return describeMessages(end, messageBoundCrashed(end.Params))
}
