package exhaustive

import (
	"errors"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
)

// An Expect takes the conclusions of a claim. A rule calls one of its methods
// wherever the hypothesis holds, and each such call is one case.
type Expect struct {
	claim Claim
	tally search.Tally
	// view has no snapshot while an ending or a census is judged.
	view  View
	round int
	// first is the earliest miss in the current snapshot or ending.
	first search.Miss
	// why, unless nil, gives the [search.Miss.Why] of the case at hand.
	why func() string
	// expected lists the calls in the current snapshot, ending or census, if records is set.
	records  bool
	expected []expectation
	// unbounded are the calls on the current ending whose figures come from [Never].
	unbounded []expectation
}

// Informed expects the live nodes at the offsets from first to last to be informed
// within so many more rounds. If they all are already, there is nothing to
// check and no case is counted.
//
// The range does not wrap round: it is empty if last is below first. It then
// expects nothing, and is counted in [Result.EmptyRanges].
func (e *Expect) Informed(first, last, within int) {
	e.record(expectation{first: first, last: last, bound: within})
	s := e.view.snapshot
	if e.claim.subject == search.Censuses {
		e.tally.Bug = errNoNames
		return
	}
	if s == nil {
		e.tally.Bug = errNoNodes
		return
	}
	if last < first {
		e.tally.EmptyRanges++
		return
	}
	slowest := search.NoNode
	start := e.view.origin.Node + search.Wrap(first, s.N)
	for i := range nodesIn(first, last, s.N) {
		u := search.Wrap(start+i, s.N)
		if s.Awaits(u) && (slowest == search.NoNode || s.Wait[u] > s.Wait[slowest]) {
			slowest = u
		}
	}
	if slowest == search.NoNode {
		return
	}
	// The cut keeps sums in range, and is far beyond any wait.
	const far = math.MaxInt32 / 2
	within = max(min(within, far), -far) - e.claim.margin
	if e.exceeds(s.Wait[slowest], within) {
		e.missed(slowest, e.round+within)
	}
}

// nodesIn returns how many of n nodes a range of offsets names. It is not empty.
func nodesIn(first, last, n int) int {
	beyondFirst := uint(last) - uint(first) // as an int, this could overflow
	return int(min(beyondFirst, uint(n-1))) + 1
}

var (
	errNoNodes = errors.New("it is about whole runs, so its rule cannot use Informed or Done: use AtMost on the Time")
	errNoNames = errors.New("it is about a census, so its rule cannot expect Informed or Done: use True, AtMost or AtLeast on the counts")
)

// Done expects all live nodes to be informed within so many more rounds.
func (e *Expect) Done(within int) { e.Informed(0, math.MaxInt, within) }

// True expects ok, which speaks of the present state, census or ending.
func (e *Expect) True(ok bool) {
	e.tally.Cases++
	if ok {
		e.record(expectation{})
		return
	}
	e.record(expectation{value: 1})
	e.missed(search.NoNode, e.round)
}

// AtMost is like True(value <= bound), and also tells how tight the bound is.
// [Claim.Tightened] lowers it. In a claim about whole runs, [Never] is above every number.
func (e *Expect) AtMost(value, bound int) {
	x := expectation{value: value, bound: bound}
	e.record(x)
	endings := e.claim.subject == search.Endings
	fromNever := endings && (max(value, bound) >= Never || slices.Contains(e.unbounded, x))
	hasNoSlack := fromNever || huge(value) || huge(bound)
	switch {
	case hasNoSlack && x.fails(), endings && x.boundsNever():
		e.exceeds(search.Never, bound)
		e.missed(search.NoNode, e.round)
	case hasNoSlack:
		e.tally.Cases++
	case e.exceeds(value, bound-e.claim.margin):
		e.missed(search.NoNode, e.round)
	}
}

// huge reports whether a difference with x could overflow.
func huge(x int) bool {
	const most = math.MaxInt / 4
	return x > most || x < -most
}

// AtLeast is like [Expect.AtMost] for a lower bound.
func (e *Expect) AtLeast(value, bound int) { e.AtMost(bound, value) }

// exceeds counts the case that a value keeps its bound, and reports a violation.
func (e *Expect) exceeds(value, bound int) bool {
	if value == search.Never {
		e.tally.Cases++
		e.tally.Endless = true
		return true
	}
	return e.tally.Count(bound - value)
}

func (e *Expect) missed(node, deadline int) {
	e.tally.Violated = true
	if deadline < e.first.Deadline {
		e.first = search.Miss{Origin: e.view.origin.Node, Role: e.view.origin.Role, Node: node, Deadline: deadline}
		if e.why != nil {
			e.first.Why = e.why()
		}
	}
}
