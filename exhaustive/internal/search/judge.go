package search

import (
	"math"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Judge counts the cases of one claim about single runs. It is not safe for
// concurrent use.
type Judge interface {
	// Scene counts the cases in a scene, and returns the earliest miss.
	Scene(*Scene) Miss
	// Ending does the same for an ending.
	Ending(model.Params, Ending) Miss
	Tally() Tally
}

// An Ending is how a run comes out. Either figure may be Never.
type Ending struct{ Time, Messages int }

const (
	NoNode = -1
	// Never is the wait for what does not happen.
	Never = math.MaxInt32
)

// A Miss is a case in which the conclusion fails.
type Miss struct {
	Origin int
	Role   Role
	// Node is not informed by the deadline. It is NoNode if the conclusion is
	// about no node, and the deadline is then the round in which it fails.
	Node, Deadline int
}

// NoMiss is later than any miss.
var NoMiss = Miss{Node: NoNode, Deadline: math.MaxInt}

// A Tally sums up the cases of one claim.
type Tally struct {
	Cases, Tight int64
	Violated     bool
	// Slack is the least margin by which a bound was kept, if Bounded is set.
	Slack   int
	Bounded bool
}

// Count adds a case that keeps its bound by slack, and reports a violation.
func (t *Tally) Count(slack int) bool {
	one := Tally{Cases: 1, Violated: slack < 0, Slack: slack, Bounded: true}
	if slack == 0 {
		one.Tight = 1
	}
	t.Add(one)
	return one.Violated
}

// Add adds the cases of another tally.
func (t *Tally) Add(other Tally) {
	t.Cases += other.Cases
	t.Tight += other.Tight
	t.Violated = t.Violated || other.Violated
	if other.Bounded && (!t.Bounded || other.Slack < t.Slack) {
		t.Slack, t.Bounded = other.Slack, true
	}
}
