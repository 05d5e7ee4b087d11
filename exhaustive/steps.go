package exhaustive

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Statements that the paper makes in passing, in the proofs of its two theorems.
// They count node 0's fixed start as a pick of itself in round 0.
var (
	// Picks is the count of picks in the second phase of Theorem 1. Let I(t) be the
	// nodes informed by round t. For every t and 1 ≤ j ≤ R, at least j·|I(t)| picks
	// are made by round t+2j−1, even if that is after the broadcast time. The
	// paper has j=R and round t+2R. A delay is refused.
	//
	// The bound is on the round, so Tightened(1) says t+2j−2, which is false.
	Picks = Claim{
		name:      "picks",
		statement: "without a delay, if k nodes are informed by round t, jk picks are made by round t+2j−1, for each j ≤ R",
		only:      onlyReversing,
		noCrashes: true,
		noDelay:   true,
		subject:   search.States,
		onState:   picks,
	}
	// Affected is what Theorem 2 needs of "unaffected": if u is informed by round T,
	// then for some d ≥ 0 a pick of round T−d lies in [u−d, u+d], modulo n. It is
	// checked for the round that informs u, as a later T only widens the intervals.
	Affected = Claim{
		name:      "affected",
		statement: "if u is informed by round T, then for some d a pick of round T−d lies in [u−d, u+d]",
		only:      onlyReversing,
		noCrashes: true,
		subject:   search.States,
		memory:    firstAffected(0),
		onState:   affected,
	}
	// AffectedAsWritten is [Affected] with the paper's interval [u−d, u+d−1]. That is
	// empty for d=0, but the paper's words include u itself, and so does the claim.
	// It is false: a pick of u+d that fails at once reaches u in d rounds.
	AffectedAsWritten = Claim{
		name:      "affected-as-written",
		statement: "if u is informed by round T, then for some d a pick of round T−d is u or lies in [u−d, u+d−1]",
		only:      onlyReversing,
		noCrashes: true,
		subject:   search.States,
		memory:    firstAffected(1),
		onState:   affected,
	}
	// Case3First is half of case (iii) in the proof of Theorem 1. At the end of a
	// round, take a gap of ℓ₁ nodes, and another of ℓ₂ nodes that is the next up the
	// ring. They share an informer if one node informed both the first's right
	// neighbour and the second's left one. That node is then about to walk forward
	// into the second gap. The first gap is gone within ⌈(ℓ₁+ℓ₂+1)/2⌉ rounds.
	Case3First = Claim{
		name:      "case3-first",
		statement: "if one node informed both ends of the stretch between two consecutive gaps, the first is gone within ⌈(ℓ₁+ℓ₂+1)/2⌉ rounds",
		only:      onlyReversing,
		subject:   search.Views,
		onView:    case3(firstGap),
		byRole:    true,
	}
	// Case3Second says the same of the second gap. It is false: how soon a walker
	// enters that gap from the right depends on the gap after it.
	Case3Second = Claim{
		name:      "case3-second",
		statement: "if one node informed both ends of the stretch between two consecutive gaps, the second is gone within ⌈(ℓ₁+ℓ₂+1)/2⌉ rounds",
		only:      onlyReversing,
		subject:   search.Views,
		onView:    case3(secondGap),
		byRole:    true,
	}
)

// picks judges a run in its last state, from which the rounds of all picks follow.
// A t after the broadcast time has the same nodes and later deadlines.
func picks(s *model.State, e *Expect) {
	if s.Uninformed > 0 {
		return
	}
	rounds := pickRounds(s)
	for t := range s.Round + 1 {
		informed := informedBy(s, t)
		for j := 1; j <= s.R; j++ {
			count := j * informed
			made := rounds[count-1]
			due := t + 2*j - 1 - e.claim.margin
			if !e.exceeds(made, due) {
				continue
			}
			e.why = func() string {
				return fmt.Sprintf("the nodes informed by round %d number k = %d, so for j = %d pick number %d is due by round %d, "+
					"but it is made in round %d (node 0's start is pick number 1)", t, informed, j, count, due, made)
			}
			e.missed(search.NoNode, due)
		}
	}
}

func informedBy(s *model.State, round int) (count int) {
	for u, node := range s.Nodes {
		if s.Informed(u) && node.InformedAt <= round {
			count++
		}
	}
	return count
}

// pickRounds returns the rounds of all nR picks in ascending order, given a state in
// which everyone is informed. A trial takes a round for each node that it informs
// and for each of its two failures, and from that state on every call fails.
func pickRounds(s *model.State) []int {
	const failures = 2
	type trial struct{ node, number int }
	successes := map[trial]int{}
	for _, node := range s.Nodes[1:] {
		successes[trial{node.Informer, node.InformerTrial}]++
	}
	successes[trial{0, 1}]++ // node 0 informs itself in round 0

	rounds := make([]int, 0, s.N*s.R)
	for v, node := range s.Nodes {
		round := node.InformedAt + 1
		if v == 0 {
			round = 0
		}
		for number := 1; number <= s.R; number++ {
			rounds = append(rounds, round)
			round += successes[trial{v, number}] + failures
		}
	}
	slices.Sort(rounds)
	return rounds
}

// firstAffected keeps, for each node, the least T for which a pick so far affects
// it. A pick that lies b nodes to its right does so after b+lag rounds. A state
// cannot tell this, as it forgets a pick that informs nobody.
func firstAffected(lag int) *search.Memory {
	roundsToAffect := func(pick, u, n int) int {
		forward := search.Wrap(u-pick, n)
		backward := search.Wrap(pick-u, n) + lag
		return min(forward, backward)
	}
	return &search.Memory{
		Start: func(p model.Params) []int {
			first := make([]int, p.N)
			for u := range first {
				first[u] = roundsToAffect(0, u, p.N)
			}
			return first
		},
		After: func(before []int, call model.Call) []int {
			if call.Mode != model.Random {
				return before
			}
			first := slices.Clone(before)
			for u := range first {
				first[u] = min(first[u], call.Round+roundsToAffect(call.Target, u, len(first)))
			}
			return first
		},
	}
}

func affected(s *model.State, e *Expect) {
	first := e.view.snapshot.Kept
	for u, node := range s.Nodes {
		if node.InformedAt != s.Round {
			continue
		}
		e.why = func() string {
			return fmt.Sprintf("node %d is informed in round %d, by node %d, but no pick so far affects it for any T below %d",
				u, s.Round, node.Informer, first[u])
		}
		e.AtMost(first[u], s.Round)
	}
}

// The two gaps of case (iii), as the first one's right neighbour numbers them.
const (
	firstGap  = -1
	secondGap = 0
)

// case3 returns the rule for one of the two gaps. The informer is shared just if it
// is leading: by the invariants of proof/README.md, the informer of a gap's left
// neighbour is about to enter it, and that of a right neighbour goes forward only
// from there.
func case3(which int) func(View, *Expect) {
	return func(v View, e *Expect) {
		if v.Gaps() < 2 || !v.FollowsGap() || v.informerRole() != search.Leading {
			return
		}
		first := v.Gap(firstGap)
		second := v.Gap(secondGap)
		e.why = func() string {
			return fmt.Sprintf("after round %d the gaps %s and %s share an informer", e.round, v.label(first), v.label(second))
		}
		gap := v.Gap(which)
		e.Informed(gap.First, gap.Last, halfUp(first.Len()+second.Len()+1))
	}
}
