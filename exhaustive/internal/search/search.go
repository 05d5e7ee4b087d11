// Package search holds what the searches share: the task they are set, the
// scenes they show to a claim's judge, and the form of their findings. It knows
// no claim and no search.
package search

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Task is some claims to decide for one set of parameters.
type Task struct {
	model.Params
	Claims []Claim
	Options
}

// Options are those of package exhaustive, with the defaults filled in.
type Options struct {
	Unreduced bool
	Workers   int
	MaxMemory int64
	Samples   int
	Seed      uint64
	// Progress is told of each batch of states, perhaps by several goroutines at once.
	Progress func(states int)
}

// A Subject is what a claim speaks of.
type Subject uint8

const (
	Views   Subject = iota + 1 // the ring at the end of a round
	States                     // whole states of the reference
	Endings                    // how runs come out
	Pairs                      // two runs on the same picks
	Laws                       // two distributions of T
)

// A Claim is what a search knows of a claim.
type Claim struct {
	Subject Subject
	// NewJudge is for claims about single runs, and Rivalry for the others.
	NewJudge func() Judge
	Rivalry
}

// A Rivalry says that one protocol is never behind another.
type Rivalry struct {
	// Sides returns the parameters of the run and of its rival.
	Sides func(model.Params) (run, rival model.Params)
	// EveryNode makes the claim one about each node, not just the last.
	EveryNode bool
}

// NoSecondTrial is the finding on a delay at R=1.
var NoSecondTrial = Finding{Note: "at R=1 there is no second trial to delay"}

// A Finding is what a search has to say on one claim.
type Finding struct {
	Tally
	States int64
	// Unfinished says that a part of the task was left out. Note then says which.
	Unfinished bool
	Note       string
	// Witness is the run that shows a violation, if runs can show it.
	Witness *Witness
}

// A Witness is a run in which a claim should fail, in the round Deadline.
type Witness struct {
	Trace    model.Trace
	Rival    *model.Trace
	Deadline int
}

// CutShort returns the findings of a search that a limit ended.
func (t Task) CutShort(states int64, limit error) []Finding {
	return slices.Repeat([]Finding{{States: states, Unfinished: true, Note: limit.Error()}}, len(t.Claims))
}
