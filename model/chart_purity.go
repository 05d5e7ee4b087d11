package model

import (
	"fmt"
	"slices"
)

// The fast methods call a machine's functions once for each entry of its chart, so the
// purity test can afford to repeat a call so often that a chance of 1 in 1000 slips
// through with probability e^−10. Two rules keep huge charts and long sweeps affordable:
// a result that has passed in k−1 other charts gets a k-th of the repeats, and only the
// first results of a chart get more than leastRepeats.
const (
	thoroughRepeats = 10_000
	thoroughResults = 1 << 9
)

const impureBug = "depends on more than its arguments, as it does something else when it is called again. " +
	"Take all randomness from Coin, keep all memory in the state, and put no pointer or NaN there"

const unlistedRBug = "reads R, which is 0 unless the machine lists the setting: add model.SettingR to its Uses"

// A purityCase is a call of one of a machine's functions with its outcome, less the Params.
type purityCase struct {
	function string
	state    any
	path     string
	outcome
}

// A machineCall calls one of a machine's functions, always on one state and one path.
type machineCall func(*Params) outcome

// recurs reports whether the call has the outcome so many times in a row.
func (call machineCall) recurs(o outcome, p *Params, times int) bool {
	for range times {
		if !same(call(p), o) {
			return false
		}
	}
	return true
}

// testPurity returns the outcome of a call, or a bug if that depends on more than it may.
func (c *Chart) testPurity(function string, state any, path []edge, call machineCall) outcome {
	first := call(&c.params)
	if !call.recurs(first, &c.params, leastRepeats) {
		return outcome{bug: impureBug}
	}
	// A question is asked again on the way to each result below it.
	isResult := first.open.Kind == AskNothing
	if isResult && !c.rules.has(builtIn) && c.tested < thoroughResults {
		c.tested++
		this := purityCase{function, state, fmt.Sprint(path), first}
		stored, _ := c.machine.passes.LoadOrStore(this, 0)
		passes := stored.(int)
		if !call.recurs(first, &c.params, thoroughRepeats/(1+passes)) {
			return outcome{bug: impureBug}
		}
		c.machine.passes.Store(this, passes+1)
	}
	if slices.Contains(c.rules.Uses, SettingR) {
		return first
	}
	return c.testUnlistedR(first, call)
}

// testUnlistedR returns the outcome of a call, or a bug if another R changes it.
func (c *Chart) testUnlistedR(first outcome, call machineCall) outcome {
	other := c.params
	for _, r := range otherRs {
		other.R = r
		changed := call(&other)
		if same(changed, first) {
			continue
		}
		if !call.recurs(changed, &other, thoroughRepeats) { // chance has made the difference
			return outcome{bug: impureBug}
		}
		return outcome{bug: unlistedRBug}
	}
	return first
}

// same is false too if a result holds a slice or a map, which cannot be compared.
func same(a, b outcome) bool {
	defer func() { _ = recover() }()
	return a == b
}

// bugInCall returns the bug, if any, in a call that the reference has made of a user's
// function. The tree has the outcome of the same call, tested for purity and for the
// rules of a machine, and the two must agree.
func (c *Chart) bugInCall(from *MachineState, tree tree, r *received, got outcome) error {
	if c.rules.has(builtIn) {
		return nil
	}
	d := from.Next()
	if tree == messagesTree {
		d = from.Messages()
	}
	d = d.follow(r)
	var want outcome
	switch {
	case d.Err != nil:
		return d.Err
	case d.Kind == AskCoin:
		want.open = d.Question
	case tree == messagesTree:
		want.result = d.Count
	default:
		want.result = d.To.Value
	}
	if !same(got, want) {
		return c.bugIn(tree, from.Value, impureBug)
	}
	return nil
}

// follow goes down the tree by what a node has received, as far as a leaf or a coin
// that has not been tossed.
func (d *Decision) follow(r *received) *Decision {
	count := func(message int, isAnswer bool) int {
		return r.inbox.count(isAnswer, func(sender *MachineState) bool { return sender.Says == message })
	}
	for coins := r.coins; ; {
		switch {
		case d.Kind == AskAnswers:
			d = d.After(count(d.Message, true))
		case d.Kind == AskCalled:
			d = d.After(min(count(d.Message, false), 1))
		case d.Kind == AskTimesCalled:
			d = d.After(count(d.Message, false))
		case d.Kind == AskCoin && len(coins) > 0:
			d = d.After(oneIf(coins[0]))
			coins = coins[1:]
		default:
			return d
		}
	}
}
