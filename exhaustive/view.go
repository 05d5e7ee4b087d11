package exhaustive

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
)

// A View is the ring at the end of a round, as seen from one node, the origin.
// It names nodes by their offsets from the origin, modulo n, and tells about no
// informer but the origin's.
//
// In a user's protocol, and with crashed nodes, the facts about the informer hold
// whatever trial it is in, and its next call is what its Mode and Target say.
type View struct {
	snapshot *search.Snapshot
	origin   *search.Origin
}

// A Gap is a maximal run of nodes that lack the rumor, given by their offsets.
// Crashed nodes lack it for good, so a gap may have no live node.
type Gap struct{ First, Last int }

// Len returns the number of nodes in the gap.
func (g Gap) Len() int { return g.Last - g.First + 1 }

// N returns the number of nodes.
func (v View) N() int { return v.snapshot.N }

// Round returns the number of the round that has just ended. A rule that asks
// for it cannot be proved for a protocol whose runs can go round in circles.
func (v View) Round() int {
	v.snapshot.RoundAsked = true
	return v.snapshot.Round
}

// Informed reports whether the node at the offset has the rumor.
func (v View) Informed(offset int) bool {
	return v.snapshot.Informed[search.Wrap(v.origin.Node+offset, v.snapshot.N)]
}

// Crashed reports whether the node at the offset has crashed. It is then never informed.
func (v View) Crashed(offset int) bool {
	return v.snapshot.Dead[search.Wrap(v.origin.Node+offset, v.snapshot.N)]
}

// Gaps returns the number of gaps, which is at least 1.
func (v View) Gaps() int { return len(v.snapshot.Gaps) }

// Gap returns gap number k, counted up the ring. Gap 0 is the first that begins
// after the origin, and gap −1 the one before it. Any k is allowed: offsets go
// on growing, or falling, as k goes round the ring.
func (v View) Gap(k int) Gap {
	gaps := v.snapshot.Gaps
	shift := -v.origin.Node
	k += v.origin.GapsBefore
	for ; k < 0; k += len(gaps) {
		shift -= v.snapshot.N
	}
	for ; k >= len(gaps); k -= len(gaps) {
		shift += v.snapshot.N
	}
	return Gap{gaps[k].First + shift, gaps[k].Last + shift}
}

// FollowsGap reports whether the origin is the right neighbour of a gap, which
// then is gap −1.
func (v View) FollowsGap() bool { return v.Informed(0) && !v.Informed(-1) }

// InformerTurned reports whether the origin's informer is going backward and
// calls offset −1 next round, all in the trial that informed the origin.
func (v View) InformerTurned() bool { return v.informer().Turned }

// SharesInformer reports whether the origin follows a gap, and one trial of one
// node informed both that gap's neighbours. In the reversing protocol, the
// neighbours cannot share an informer in any other way.
func (v View) SharesInformer() bool { return v.informer().Shares }

// Solo reports whether the start node has informed every informed node.
func (v View) Solo() bool {
	v.snapshot.InformersAsked = true
	return v.snapshot.Solo
}

// label names a gap by its nodes, as in "[4]" or "[6..9]".
func (v View) label(gap Gap) string {
	first := search.Wrap(v.origin.Node+gap.First, v.N())
	last := search.Wrap(v.origin.Node+gap.Last, v.N())
	if first == last {
		return fmt.Sprintf("[%d]", first)
	}
	return fmt.Sprintf("[%d..%d]", first, last)
}

// informerAims reports whether the origin's informer walks, and calls offset −1 next round.
func (v View) informerAims() bool { return v.informer().Aims }

// informerRole returns what the origin's informer is doing, where there are roles.
func (v View) informerRole() search.Role { return v.informer().Role }

// informer returns the facts about the origin's informer, and notes that the rule
// needs them: a search may leave them out for as long as no rule does.
func (v View) informer() *search.Origin {
	v.snapshot.InformersAsked = true
	return v.origin
}
