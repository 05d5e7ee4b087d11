package exhaustive

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// The paper's claims about single runs.
var (
	Observation2 = Claim{
		name:      "observation2",
		statement: "if u−i is informed after round t, u is informed by round t+i",
		subject:   search.Views,
		onView:    observation2,
	}
	// Lemma3 is checked for an informer that is still in the trial that
	// informed u+i. That implies the lemma for its later trials, since in the
	// earlier one it passed u+i on its way down.
	Lemma3 = Claim{
		name:      "lemma3",
		statement: "if the informer of u+i calls u+i−1 backward after round t, u is informed by round t+i",
		protocols: onlyReversing,
		subject:   search.Views,
		onView:    lemma3,
	}
	Corollary4 = Claim{
		name:      "corollary4",
		statement: "if the informer of a gap's right neighbour calls its last node next, the gap is gone within ⌈ℓ/2⌉ rounds",
		protocols: onlyReversing,
		subject:   search.Views,
		onView:    corollary4,
	}
	Corollary5 = Claim{
		name:      "corollary5",
		statement: "a sole gap whose neighbours have different informers is gone within ⌈(ℓ−1)/2⌉+1 rounds",
		protocols: onlyReversing,
		subject:   search.Views,
		onView:    corollary5,
	}
	Lemma6 = Claim{
		name:      "lemma6",
		statement: "if the neighbours of a sole gap share an informer, node 0 has informed everyone so far",
		protocols: onlyReversing,
		subject:   search.Views,
		onView:    lemma6,
		chance:    sharedAfterRound2,
	}
	Lemma7 = Claim{
		name:      "lemma7",
		statement: "with two or more gaps, all are gone within ⌈(ℓ₁+ℓ₂+1)/2⌉ rounds, for the longest consecutive pair",
		protocols: onlyReversing,
		subject:   search.Views,
		onView:    lemma7,
	}
	Messages = Claim{
		name:      "messages",
		statement: "a run makes at most n(2R+1) calls, or n(R+1) in the hybrid protocol",
		subject:   search.Endings,
		onEnding:  messages,
	}
	Termination = Claim{
		name:      "termination",
		statement: "everyone is informed, ⌈log₂ n⌉ ≤ T ≤ n−1, and every node stops",
		subject:   search.Endings,
		onEnding:  termination,
	}
)

// The paper's claims that compare two protocols. The delay in both forms of
// Corollary 8 is Params.Delay, or endless if that is 0. They compare under the
// tie rule Params.Ties, which must be a deterministic one.
var (
	Observation1 = Claim{
		name:      "observation1",
		statement: "on the same picks, no node is informed later than by quasirandom with identical lists",
		subject:   search.Pairs,
		rivalry:   pairs.AgainstQuasirandom,
	}
	Corollary8 = Claim{
		name:      "corollary8",
		statement: "for every t, the delayed protocol is no more likely to be done by round t",
		protocols: onlyReversing,
		subject:   search.Laws,
		rivalry:   pairs.AgainstDelayed,
	}
	Corollary8PerRun = Claim{
		name:      "corollary8-per-run",
		statement: "on the same picks, the delayed protocol is never done sooner",
		protocols: onlyReversing,
		subject:   search.Pairs,
		rivalry:   pairs.AgainstDelayed,
	}
)

var onlyReversing = []model.Protocol{model.Reversing}

// DefaultClaims returns the paper's claims about single runs.
func DefaultClaims() []Claim {
	return []Claim{Observation2, Lemma3, Corollary4, Corollary5, Lemma6, Lemma7, Messages, Termination}
}

// AllClaims returns all the paper's claims.
func AllClaims() []Claim {
	return append(DefaultClaims(), Observation1, Corollary8, Corollary8PerRun)
}

// ClaimNamed returns one of [AllClaims]. Letter case, spaces, hyphens and
// underscores make no difference, so "Lemma 3" will do.
func ClaimNamed(name string) (Claim, error) {
	bare := strings.NewReplacer(" ", "", "-", "", "_", "").Replace
	var names []string
	for _, c := range AllClaims() {
		if strings.EqualFold(bare(c.name), bare(name)) {
			return c, nil
		}
		names = append(names, c.name)
	}
	return Claim{}, fmt.Errorf("unknown claim %q: choose from %s", name, strings.Join(names, ", "))
}

func observation2(v View, e *Expect) {
	if !v.Informed(0) {
		return
	}
	for k := range v.Gaps() {
		for gap := v.Gap(k); gap.First <= gap.Last; gap.First++ {
			e.Informed(gap.First, gap.First, gap.First)
		}
	}
}

func lemma3(v View, e *Expect) {
	if !v.InformerTurned() {
		return
	}
	for k := range v.Gaps() {
		for gap := v.Gap(-1 - k); gap.First <= gap.Last; gap.Last-- {
			e.Informed(gap.Last, gap.Last, -gap.Last)
		}
	}
}

func corollary4(v View, e *Expect) {
	if !v.FollowsGap() {
		return
	}
	// A shared informer comes from the left, and calls the gap's first node.
	if gap := v.Gap(-1); v.InformerTurned() || v.SharesInformer() && gap.Len() == 1 {
		e.Informed(gap.First, gap.Last, halfUp(gap.Len()))
	}
}

func corollary5(v View, e *Expect) {
	if v.Gaps() == 1 && v.FollowsGap() && !v.SharesInformer() {
		e.Done(halfUp(v.Gap(-1).Len()-1) + 1)
	}
}

func lemma6(v View, e *Expect) {
	if v.SharesInformer() {
		e.True(v.Solo())
	}
}

func lemma7(v View, e *Expect) {
	if v.Gaps() < 2 || !v.FollowsGap() {
		return
	}
	pair := func(k int) int { return v.Gap(k-1).Len() + v.Gap(k).Len() }
	for k := range v.Gaps() {
		if pair(k) > pair(0) {
			return
		}
	}
	e.Done(halfUp(pair(0) + 1))
}

func messages(p model.Params, end search.Ending) (slack int, finding string) {
	bound := p.N * (2*p.R + 1)
	if p.Protocol == model.Hybrid {
		bound = p.N * (p.R + 1)
	}
	return bound - end.Messages, fmt.Sprintf("the run makes %d calls, against a bound of %d", end.Messages, bound)
}

func termination(p model.Params, end search.Ending) (slack int, finding string) {
	if end.Time == search.Never || end.Messages == search.Never {
		return -search.Never, "the run never ends"
	}
	least, most := bits.Len(uint(p.N-1)), p.N-1
	return min(end.Time-least, most-end.Time), fmt.Sprintf("the run has T = %d, against bounds of %d and %d", end.Time, least, most)
}

// halfUp returns ⌈x/2⌉.
func halfUp(x int) int { return (x + 1) >> 1 }
