package model

import (
	"fmt"
	"sync"
)

// A machine's functions are called once for each entry of its chart, so vetting can
// afford to repeat a call so often that a chance of 1 in 1000 slips through with
// probability e^−10. Two rules keep huge charts and long sweeps affordable: a result
// that has passed in k−1 other charts gets a k-th of the repeats, and only the first
// results of a chart get more than leastRepeats.
const (
	thoroughRepeats = 10_000
	thoroughResults = 1 << 9
)

const impureFault = "depends on more than its arguments, as it does something else when it is called again. " +
	"Take all randomness from Coin, keep all memory in the state, and put no pointer or NaN there"

const unlistedRFault = "reads R, which is 0 unless the machine lists the setting: add model.SettingR to its Uses"

// A vetCase is a call of one of a machine's functions with its outcome, less the Params.
type vetCase struct {
	function string
	state    any
	path     string
	outcome
}

// passes counts the charts of one machine in which each case has passed.
type passes struct {
	sync.Mutex
	byCase map[vetCase]int
}

func (p *passes) of(c vetCase) int {
	p.Lock()
	defer p.Unlock()
	return p.byCase[c]
}

func (p *passes) add(c vetCase) {
	p.Lock()
	defer p.Unlock()
	if p.byCase == nil {
		p.byCase = map[vetCase]int{}
	}
	p.byCase[c]++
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

// vet returns the outcome of a call, or a fault if that depends on more than it may.
func (c *Chart) vet(function string, state any, path []exchange, call machineCall) outcome {
	first := call(&c.params)
	if !call.recurs(first, &c.params, leastRepeats) {
		return outcome{fault: impureFault}
	}
	// A question is asked again on the way to each result below it.
	isResult := first.open.Kind == AskNothing
	if isResult && !c.builtIn && c.vetted < thoroughResults {
		c.vetted++
		passes := &c.program.passes
		this := vetCase{function, state, fmt.Sprint(path), first}
		if !call.recurs(first, &c.params, thoroughRepeats/(1+passes.of(this))) {
			return outcome{fault: impureFault}
		}
		passes.add(this)
	}
	if c.listsR {
		return first
	}
	return c.vetR(first, call)
}

// vetR returns the outcome of a call, or a fault if another R changes it.
func (c *Chart) vetR(first outcome, call machineCall) outcome {
	other := c.params
	for _, r := range otherRs {
		other.R = r
		changed := call(&other)
		if same(changed, first) {
			continue
		}
		if !call.recurs(changed, &other, thoroughRepeats) { // chance has made the difference
			return outcome{fault: impureFault}
		}
		return outcome{fault: unlistedRFault}
	}
	return first
}

// same is false too if a result holds a slice or a map, which cannot be compared.
func same(a, b outcome) bool {
	defer func() { _ = recover() }()
	return a == b
}
