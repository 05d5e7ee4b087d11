package model

import (
	"cmp"
	"fmt"
	"slices"
)

// A message is what one side of a call that has arrived gets from the other.
type message struct {
	sender int
	// state is the sender's, at the start of the round.
	state *MachineState
	// isAnswer says that the receiver made the call.
	isAnswer bool
}

// An inbox holds the messages that a node has received in a round, in order.
type inbox []message

// with returns a new inbox that has one more message.
func (in inbox) with(m message) inbox { return append(slices.Clip(in), m) }

// count returns the number of answers, or else of calls, whose senders match.
func (in inbox) count(answers bool, match func(sender *MachineState) bool) (count int) {
	for _, m := range in {
		if m.isAnswer == answers && match(m.state) {
			count++
		}
	}
	return count
}

// firstInformed returns the first sender that had the rumor.
func (in inbox) firstInformed() (sender int, ok bool) {
	for _, m := range in {
		if m.state.Informed {
			return m.sender, true
		}
	}
	return 0, false
}

// received are the [observations] of a node in a run, for one call of a function.
type received struct {
	inbox inbox
	// coins are those tossed for the node so far, of which the call has used so many.
	coins []bool
	used  int
	attempt
}

func says(message any) func(*MachineState) bool {
	return func(sender *MachineState) bool { return sender.message == message }
}

func (r *received) answers(message any) int { return r.inbox.count(true, says(message)) }

func (r *received) timesCalledWith(message any) int { return r.inbox.count(false, says(message)) }

func (r *received) calledWith(message any) bool { return r.timesCalledWith(message) > 0 }

func (r *received) coin(heads, outOf int) bool {
	if r.used == len(r.coins) {
		r.breakOff(outcome{open: Question{Kind: AskCoin, Heads: heads, OutOf: outOf}})
	}
	r.used++
	return r.coins[r.used-1]
}

// call calls the machine's own function.
func (r *received) call(function tree, state *MachineState) outcome {
	chart := state.chart
	chart.growing.Lock()
	defer chart.growing.Unlock()
	return r.run(chart.machine.function(function)(r, state), &chart.params)
}

// An outcome is how a call of a machine's function ends: at a question that has no
// answer yet, with a result, or with a bug.
type outcome struct {
	open   Question
	result any
	bug    string
}

// An attempt is a call of a machine's function that its questions may break off.
type attempt struct{ brokenOff *outcome }

// breakOff leaves the function. The first outcome holds, even if the function recovers.
func (a *attempt) breakOff(o outcome) {
	a.brokenOff = cmp.Or(a.brokenOff, &o)
	panic(a)
}

func (a *attempt) run(function func(*Params) any, p *Params) (o outcome) {
	a.brokenOff = nil
	defer func() {
		cause := recover()
		if a.brokenOff != nil {
			o = *a.brokenOff
		} else if cause != nil {
			o = outcome{bug: fmt.Sprint("panics: ", cause)}
		}
	}()
	return outcome{result: function(p)}
}
