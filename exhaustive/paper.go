package exhaustive

import (
	"fmt"
	"math/bits"
	"slices"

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
		reversal:  true,
		needs:     []need{walks},
		subject:   search.Views,
		onView:    lemma3,
	}
	Corollary4 = Claim{
		name:      "corollary4",
		statement: "if the informer of a gap's right neighbour calls its last node next, the gap is gone within ⌈ℓ/2⌉ rounds",
		reversal:  true,
		needs:     []need{walks},
		subject:   search.Views,
		onView:    corollary4,
	}
	Corollary5 = Claim{
		name:      "corollary5",
		statement: "a sole gap whose neighbours have different informers is gone within ⌈(ℓ−1)/2⌉+1 rounds",
		reversal:  true,
		subject:   search.Views,
		onView:    corollary5,
	}
	Lemma6 = Claim{
		name:      "lemma6",
		statement: "if the neighbours of a sole gap share an informer, node 0 has informed everyone so far",
		reversal:  true,
		subject:   search.Views,
		onView:    lemma6,
		chance:    sharedAfterRound2,
	}
	Lemma7 = Claim{
		name:      "lemma7",
		statement: "with two or more gaps, all are gone within ⌈(ℓ₁+ℓ₂+1)/2⌉ rounds, for the longest consecutive pair",
		reversal:  true,
		subject:   search.Views,
		onView:    lemma7,
	}
	Messages = Claim{
		name:      "messages",
		statement: "a run makes at most n(2R+1) calls, or n(R+1) in the hybrid protocol",
		subject:   search.Endings,
		needs:     []need{stops, trials},
		onEnding:  messages,
		finding:   tooManyMessages,
	}
	Termination = Claim{
		name:      "termination",
		statement: "everyone is informed, ⌈log₂ n⌉ ≤ T ≤ n−1, and every node stops",
		subject:   search.Endings,
		needs:     []need{stops},
		onEnding:  termination,
		finding:   timeOutOfBounds,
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
		only:      []model.Protocol{model.Reversing, model.Hybrid},
		rivalry:   pairs.AgainstQuasirandom,
	}
	Corollary8 = Claim{
		name:      "corollary8",
		statement: "for every t, the delayed protocol is no more likely to be done by round t",
		only:      onlyReversing,
		subject:   search.Laws,
		rivalry:   pairs.AgainstDelayed,
	}
	Corollary8PerRun = Claim{
		name:      "corollary8-per-run",
		statement: "on the same picks, the delayed protocol is never done sooner",
		only:      onlyReversing,
		subject:   search.Pairs,
		rivalry:   pairs.AgainstDelayed,
	}
)

// Deadlines is not in the paper. It is the bound from which proof/README.md derives
// Lemma 3, Corollaries 4 and 5 and Lemma 7. Take an uninformed node, a nodes
// after its gap's left neighbour and b nodes before the right one. Its first
// deadline is a rounds away. Its second is b rounds away if the right neighbour's
// informer is going backward, and otherwise ℓ+1+b, where ℓ uninformed nodes lie
// in a row from that informer's target on.
var Deadlines = Claim{
	name:      "deadlines",
	statement: "each uninformed node is informed by the earlier of its deadlines from the left and from the right",
	only:      onlyReversing,
	subject:   search.Views,
	onView:    deadlines,
	byRole:    true,
}

var onlyReversing = []model.Protocol{model.Reversing}

// What the paper's claims need of a user's protocol.
var (
	// These settings mean something only if calls are told apart by their modes.
	walks = need{"walks, and so uses the setting timing, ties or retry", func(p model.Protocol) bool {
		return p.Uses(model.SettingTiming) || p.Uses(model.SettingTies) || p.Uses(model.SettingRetry)
	}}
	trials = need{"uses the setting r", func(p model.Protocol) bool { return p.Uses(model.SettingR) }}
	stops  = need{"sets Stops", model.Protocol.Stops}
)

// DefaultClaims returns the paper's claims about single runs.
func DefaultClaims() []Claim {
	return []Claim{Observation2, Lemma3, Corollary4, Corollary5, Lemma6, Lemma7, Messages, Termination}
}

// AllClaims returns all the paper's claims, and then [Deadlines].
func AllClaims() []Claim {
	return append(DefaultClaims(), Observation1, Corollary8, Corollary8PerRun, Deadlines)
}

// ExtraClaims returns the built-in claims that are not among [AllClaims]: the steps
// in the proofs of the theorems, some of which are false, and the claims that stand
// in for the paper's where nodes crash. Later releases may add to them.
func ExtraClaims() []Claim {
	return []Claim{Picks, Affected, AffectedAsWritten, Case3First, Case3Second, Lemma7Crashed, MessagesCrashed}
}

// ClaimNamed returns one of [AllClaims] or [ExtraClaims]. Letter case, spaces,
// hyphens and underscores make no difference, so "Lemma 3" will do.
func ClaimNamed(name string) (Claim, error) {
	return ClaimAmong(append(AllClaims(), ExtraClaims()...), name)
}

// ClaimAmong is like [ClaimNamed] for any list of claims.
func ClaimAmong(claims []Claim, name string) (Claim, error) {
	var names []string
	for _, c := range claims {
		names = append(names, c.name)
	}
	name, err := model.ParseName("claim", name, names)
	if err != nil {
		return Claim{}, err
	}
	return claims[slices.Index(names, name)], nil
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
	if !v.Informed(0) || !v.InformerTurned() {
		return
	}
	for k := range v.Gaps() {
		for gap := v.Gap(-1 - k); gap.First <= gap.Last; gap.Last-- {
			e.Informed(gap.Last, gap.Last, -gap.Last)
		}
	}
}

func corollary4(v View, e *Expect) {
	if v.FollowsGap() && v.informerAims() {
		gap := v.Gap(-1)
		e.Informed(gap.First, gap.Last, halfUp(gap.Len()))
	}
}

func corollary5(v View, e *Expect) {
	if v.Gaps() == 1 && v.FollowsGap() && !v.SharesInformer() {
		e.Done(halfUp(v.Gap(-1).Len()-1) + 1)
	}
}

func lemma6(v View, e *Expect) {
	if v.Gaps() == 1 && v.FollowsGap() && v.SharesInformer() {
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

func deadlines(v View, e *Expect) {
	if !v.FollowsGap() {
		return
	}
	// detour is the rounds until the origin's informer sets out backward.
	var detour int
	switch v.informerRole() {
	case search.Blocked:
		detour = 1
	case search.Leading:
		detour = v.Gap(0).Len() + 1
	case search.Other: // nobody is coming from the right
		e.True(false)
		return
	}
	gap := v.Gap(-1)
	for u := gap.First; u <= gap.Last; u++ {
		e.Informed(u, u, min(u-gap.First+1, detour-u))
	}
}

func messageBound(p model.Params) int {
	if p.Protocol == model.Hybrid {
		return p.N * (p.R + 1)
	}
	return p.N * (2*p.R + 1)
}

func messages(end Ending, e *Expect) { e.AtMost(end.Messages(), messageBound(end.Params)) }

func tooManyMessages(end Ending) string { return describeMessages(end, messageBound(end.Params)) }

func describeMessages(end Ending, bound int) string {
	if end.Messages() == Never {
		return ""
	}
	return fmt.Sprintf("the run makes %d calls, against a bound of %d", end.Messages(), bound)
}

// timeBounds goes by the live nodes for the least time, as only they have to be
// informed. A walk spends a round on a crashed node too, so the most goes by all.
func timeBounds(p model.Params) (least, most int) { return bits.Len(uint(p.Live() - 1)), p.N - 1 }

// termination has one case for an ending: that of the nearer bound.
func termination(end Ending, e *Expect) {
	switch least, most := timeBounds(end.Params); {
	case end.Time == Never || end.Messages() == Never:
		e.AtMost(Never, most)
	case end.Time-least < most-end.Time:
		e.AtLeast(end.Time, least)
	default:
		e.AtMost(end.Time, most)
	}
}

func timeOutOfBounds(end Ending) string {
	if end.Time == Never || end.Messages() == Never {
		return ""
	}
	least, most := timeBounds(end.Params)
	return fmt.Sprintf("the run has T = %d, against bounds of %d and %d", end.Time, least, most)
}

// halfUp returns ⌈x/2⌉.
func halfUp(x int) int { return (x + 1) >> 1 }
