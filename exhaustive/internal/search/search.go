// Package search holds what the searches share: the task they are set, the
// snapshots they show to a claim's judge, and the form of their findings. It knows
// no claim and no search.
package search

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Method is a search, with all that its caller has to know of it.
type Method struct {
	Name     string
	Subjects []Subject
	Support  model.Support
	// Declines, unless nil, passes a supported task on to the next method.
	Declines func(Task) bool
	// Mixes says that a claim's cases are the same whatever others share its task.
	Mixes bool
	// Reach fails if even a large machine could not do the task.
	Reach func(Task) error
	// Cost gives the work and the bytes of a task within reach.
	Cost func(Task) model.Cost
	// Parallel says that Run keeps all workers busy, and not just one.
	Parallel bool
	// Run returns a finding for each claim. That a limit ends it is no error.
	Run func(context.Context, Task) ([]Finding, error)
}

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
	// Share is told in the same way about how much of the task is done, from 0 to 1.
	Share func(done float64)
}

// Within fails if n is above the most that a search reaches. It is described by
// how, as in "by sampling".
func (t Task) Within(most int, how string) error {
	if t.N <= most {
		return nil
	}
	at := ""
	if t.R > 0 {
		at = fmt.Sprintf("at R=%d, ", t.R)
	}
	return fmt.Errorf("n=%d is out of reach: %s%s can be checked %s up to n=%d", t.N, at, t.Claims[0].Name, how, most)
}

// Has reports whether one of the claims is about the subject.
func (t Task) Has(subject Subject) bool {
	return slices.ContainsFunc(t.Claims, func(c Claim) bool { return c.Subject == subject })
}

// ByR returns the first value for R=1, the second for R=2, and so on. The last
// stands for all larger R.
func ByR[T any](p model.Params, values ...T) T { return values[min(max(p.R, 1), len(values))-1] }

// A Subject is what a claim speaks of.
type Subject uint8

const (
	Views    Subject = iota + 1 // the ring at the end of a round
	States                      // whole states of the reference
	Endings                     // how runs come out
	Pairs                       // two runs on the same picks
	Laws                        // two distributions of T
	Censuses                    // how many nodes of a machine are in each state
)

// A Claim is what a search knows of a claim.
type Claim struct {
	Name    string
	Subject Subject
	// NewJudge is for claims about single runs, and Rivalry for the others.
	NewJudge func() Judge
	Rivalry
	// Memory is nil unless the claim is about states, and alone in its task.
	Memory *Memory
}

// A Rivalry says that one protocol is never behind another.
type Rivalry struct {
	// Sides returns the parameters of the run and of its rival.
	Sides func(model.Params) (run, rival model.Params)
	// EveryNode makes the claim one about each node, not just the last.
	EveryNode bool
}

// FixedTies fails if a claim about the delay is given no fixed tie rule. The
// order of calls alone can change T, so both sides need the same one.
func (t Task) FixedTies() error {
	if c := t.Claims[0]; !c.EveryNode && t.Ties.Open() {
		return fmt.Errorf("%s needs one fixed tie rule, not %s: choose from forward-first, backward-first, id", c.Name, t.Ties)
	}
	return nil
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
	// Limited says that a limit was the cause, and OutOfMemory that it was the memory budget.
	Limited, OutOfMemory bool
	// Witness is the run that shows a violation, if runs can show it.
	Witness *Witness
}

// MarkUnfinished notes what was left out, and keeps what is still true of the tally.
func (f *Finding) MarkUnfinished(note string) {
	f.Tally = f.Partial()
	f.Unfinished = true
	f.Note = note
}

// A Witness is a run in which a claim should fail, in the round Deadline.
type Witness struct {
	Trace    model.Trace
	Rival    *model.Trace
	Deadline int
	// Loose allows it to fail in another round, as the search has not seen all of it.
	Loose bool
}

// CutShort returns the findings of a search that a limit ended.
func (t Task) CutShort(states int64, limit error) []Finding {
	f := Finding{States: states, Unfinished: true, Note: limit.Error(), Limited: true, OutOfMemory: errors.Is(limit, ErrMemory)}
	return slices.Repeat([]Finding{f}, len(t.Claims))
}
