package model

import (
	"errors"
	"fmt"
	"slices"
)

// This file calls a machine's functions to grow its chart, and finds their bugs.

const (
	// A chart may have so many states, and so many more for each of R.
	mostStates    = 1 << 16
	mostStatesByR = 4
	// mostQuestions is the depth of a tree, and mostDecisions the size of all trees
	// beyond a few decisions for each state.
	mostQuestions    = 256
	mostDecisions    = 1 << 21
	decisionsByState = 4
)

func newChart(p Params, r *rules) (c *Chart, err error) {
	c = &Chart{params: p, machine: r.machine, rules: r, states: map[any]*MachineState{}}
	if c.Source, err = c.state(r.machine.source); err != nil {
		return nil, err
	}
	if c.Others, err = c.state(r.machine.others); err != nil {
		return nil, err
	}
	if !c.Source.Informed || c.Others.Informed {
		return nil, c.params.Protocol.bug("its Source must be informed, and its Others must not")
	}
	return c, nil
}

func (c *Chart) bugIn(function, state any, bug string) error {
	return c.params.Protocol.bug("in the state %+v, its %s %s", state, function, bug)
}

// evaluate returns the value of a function that asks no questions.
func (c *Chart) evaluate(name string, value any, function func(*Params) any) (any, error) {
	var a attempt
	o := c.testPurity(name, value, nil, func(p *Params) outcome { return a.run(function, p) })
	if o.bug != "" {
		return nil, c.bugIn(name, value, o.bug)
	}
	return o.result, nil
}

// stateOf is state for a caller that does not hold the lock.
func (c *Chart) stateOf(value any) (*MachineState, error) {
	c.growing.Lock()
	defer c.growing.Unlock()
	return c.state(value)
}

// state returns the state with the value, which it adds if that is new.
func (c *Chart) state(value any) (*MachineState, error) {
	if !same(outcome{result: value}, outcome{result: value}) {
		return nil, c.params.Protocol.bug("the state %+v does not equal itself: put no NaN, slice or map in it", value)
	}
	if s := c.states[value]; s != nil {
		return s, nil
	}
	if most := mostStates + mostStatesByR*c.params.R; len(c.states) >= most {
		return nil, c.params.Protocol.bug("it has over %d states, such as %+v, and seems to have no end of them: bound what a node counts", most, value)
	}
	erased := c.machine
	informed, informedErr := c.evaluate("Informed", value, func(*Params) any { return erased.informed(value) })
	says, saysErr := c.evaluate("Says", value, func(*Params) any { return erased.says(value) })
	wanted, callsErr := c.evaluate("Calls", value, func(p *Params) any { return erased.calls(*p, value) })
	if err := errors.Join(informedErr, saysErr, callsErr); err != nil {
		return nil, err
	}
	calls := wanted.(int)
	if calls < 0 || calls > MaxFanout {
		return nil, c.bugIn("Calls", value, fmt.Sprintf("returns %d, which is not from 0 to %d", calls, MaxFanout))
	}
	calls, callsAll := c.callsAmong(c.params.Partners(), calls)
	s := &MachineState{
		Value:    value,
		Number:   erased.stateNumbers.of(value),
		Informed: informed.(bool),
		Calls:    calls,
		Says:     erased.messageNumbers.of(says),
		callsAll: callsAll,
		message:  says,
		chart:    c,
	}
	c.states[value] = s
	return s, nil
}

// callsAmong returns how many of the wanted calls a node with so many partners makes,
// and whether those are sure to reach each partner.
func (c *Chart) callsAmong(partners, wanted int) (calls int, callsAll bool) {
	calls = wanted
	if c.params.Distinct || partners == 0 {
		calls = min(wanted, partners)
	}
	return calls, partners == 1 || c.params.Distinct && calls == partners
}

// withPartners returns s as it is at a node of a graph that has so many partners. If
// that changes its calls, it has trees of its own, but the same Value and Number.
func (c *Chart) withPartners(s *MachineState, partners int) *MachineState {
	type variant struct {
		of       *MachineState
		calls    int
		callsAll bool
	}
	calls, callsAll := c.callsAmong(partners, s.Calls)
	if calls == s.Calls && callsAll == s.callsAll {
		return s
	}
	key := variant{s, calls, callsAll}
	if known, ok := c.variants.Load(key); ok {
		return known.(*MachineState)
	}
	stored, _ := c.variants.LoadOrStore(key, &MachineState{
		Value: s.Value, Number: s.Number, Informed: s.Informed, Says: s.Says, message: s.message, chart: c,
		Calls: calls, callsAll: callsAll,
	})
	return stored.(*MachineState)
}

// decide returns the decision that the answers on the path lead to.
func (c *Chart) decide(from *MachineState, tree tree, path []edge) *Decision {
	sc := &script{calls: from.Calls, messages: &c.machine.messageNumbers, given: path}
	function := c.machine.function(tree)(sc, from)
	o := c.testPurity(string(tree), from.Value, path, func(p *Params) outcome { return sc.play(function, p) })
	c.decisions++
	d := &Decision{from: from, tree: tree, path: path}
	bug := o.bug
	switch {
	case bug != "":
	case o.open.Kind != AskNothing:
		bug = c.askMore(d, o.open)
	case tree == messagesTree:
		d.Count = o.result.(int)
		if d.Count < 0 {
			bug = fmt.Sprintf("returns %d, which is negative", d.Count)
		}
	default:
		d.To, d.Err = c.successor(from, o.result, path)
	}
	if bug != "" {
		d.Err = c.bugIn(tree, from.Value, bug)
	}
	return d
}

// askMore gives d its question, or returns why it may have none.
func (c *Chart) askMore(d *Decision, q Question) (bug string) {
	switch {
	case d.tree == messagesTree && q.Kind == AskCoin:
		return "tosses a coin, which only Next may"
	case len(d.path) == mostQuestions:
		return fmt.Sprintf("asks over %d questions in one round, and seems to have no end of them", mostQuestions)
	case c.decisions > mostDecisions+decisionsByState*len(c.states):
		return fmt.Sprintf("is one of over %d ways for a round to go, which are too many: ask fewer questions", mostDecisions)
	}
	d.Question = q
	return ""
}

// successor returns the state that Next has led to, if that is allowed.
func (c *Chart) successor(from *MachineState, value any, path []edge) (*MachineState, error) {
	to, err := c.state(value)
	switch {
	case err != nil:
		return nil, err
	case from.Informed && !to.Informed:
		return nil, c.bugIn(nextTree, from.Value, fmt.Sprintf("forgets the rumor, as it returns %v", to))
	case to.Informed && !from.Informed && !slices.ContainsFunc(path, c.mayBringRumor):
		return nil, c.bugIn(nextTree, from.Value, fmt.Sprintf(
			"returns the informed %v, though the node has heard nothing that an uninformed one would not say too", to))
	}
	return to, nil
}

// mayBringRumor reports whether the node has heard something that a node which is
// still in the state Others cannot have told it.
func (c *Chart) mayBringRumor(x edge) bool {
	if x.Kind == AskCoin || x.answer == 0 {
		return false
	}
	othersSpeak := x.Kind == AskAnswers || c.Others.Calls > 0
	return x.Message != c.Others.Says || !othersSpeak
}
