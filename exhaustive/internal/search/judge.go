package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Judge counts the cases of one claim about single runs. It is not safe for
// concurrent use.
type Judge interface {
	// Snapshot counts the cases in a snapshot, and returns the earliest miss.
	Snapshot(*Snapshot) Miss
	// Ending does the same for an ending.
	Ending(model.Params, Ending) Miss
	// Census does the same for the census of a machine after a round.
	Census(p model.Params, census model.Census, round int) Miss
	Tally() Tally
}

// An Ending is how a run comes out.
type Ending struct {
	// Round is the broadcast time if no node is left uninformed. Otherwise it is
	// the round after which all nodes have stopped, or the run repeats itself.
	Round, Uninformed int
	// Messages is Never unless the protocol promises to stop, and the run does.
	Messages int
}

// WithEnding inserts end into endings that are in order, unless it is among them.
func WithEnding(endings []Ending, end Ending) []Ending {
	i, found := slices.BinarySearchFunc(endings, end, compareEndings)
	if found {
		return endings
	}
	return slices.Insert(endings, i, end)
}

func compareEndings(a, b Ending) int {
	return cmp.Or(a.Round-b.Round, a.Uninformed-b.Uninformed, cmp.Compare(a.Messages, b.Messages))
}

const (
	NoNode = -1
	// Never is the wait for what does not happen.
	Never = math.MaxInt
)

// Later adds to a figure, and leaves [Never] as it is.
func Later(figure, by int) int { return min(figure, Never-by) + by }

// A Miss is a case in which the conclusion fails.
type Miss struct {
	Origin int
	Role   Role
	// Node is not informed by the deadline. It is NoNode if the conclusion is
	// about no node, and the deadline is then the round in which it fails.
	Node, Deadline int
	// Why, unless empty, puts the hypothesis in words or, without a node, the whole miss.
	Why string
}

// NoMiss is later than any miss.
var NoMiss = Miss{Node: NoNode, Deadline: math.MaxInt}

// A Tally sums up the cases of one claim.
type Tally struct {
	Cases, Tight int64
	// EmptyRanges counts the conclusions that named no node. They are no cases.
	EmptyRanges int64
	Violated    bool
	// Slack is the least margin by which a bound was kept, if Bounded is set.
	Slack   int
	Bounded bool
	// Endless says that a bound was missed by more than any number.
	Endless bool
	// Timed says that the cases may depend on the number of the round.
	Timed bool
	// Informers says that they may depend on who informed whom.
	Informers bool
	// Bug is a mistake in the claim's rule.
	Bug error
}

// Count adds a case that keeps its bound by slack, and reports a violation.
func (t *Tally) Count(slack int) bool {
	t.Cases++
	if slack == 0 {
		t.Tight++
	}
	t.bound(slack)
	t.Violated = t.Violated || slack < 0
	return slack < 0
}

func (t *Tally) bound(slack int) {
	if !t.Bounded || slack < t.Slack {
		t.Slack, t.Bounded = slack, true
	}
}

// Add adds the cases of another tally.
func (t *Tally) Add(other Tally) {
	t.Cases += other.Cases
	t.Tight += other.Tight
	t.EmptyRanges += other.EmptyRanges
	t.Violated = t.Violated || other.Violated
	t.Endless = t.Endless || other.Endless
	t.Timed = t.Timed || other.Timed
	t.Informers = t.Informers || other.Informers
	t.Bug = cmp.Or(t.Bug, other.Bug)
	if other.Bounded {
		t.bound(other.Slack)
	}
}

// Partial returns what is still true of a tally if some waits were only lower
// bounds, or some cases were left out.
func (t Tally) Partial() Tally {
	t.Tight = 0
	t.Slack, t.Bounded = 0, false
	return t
}
