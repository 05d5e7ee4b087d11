package model

import (
	"errors"
	"fmt"
	"slices"
)

// This file calls a machine's functions to grow its chart, and finds their faults.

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
	c = &Chart{
		params:  p,
		program: r.machine,
		builtIn: r.has(builtIn),
		listsR:  slices.Contains(r.Uses, SettingR),
		states:  map[any]*MachineState{},
	}
	if c.Source, err = c.state(r.machine.source); err != nil {
		return nil, err
	}
	if c.Others, err = c.state(r.machine.others); err != nil {
		return nil, err
	}
	if !c.Source.Informed || c.Others.Informed {
		return nil, c.faulty("its Source must be informed, and its Others must not")
	}
	return c, nil
}

func (c *Chart) faulty(format string, args ...any) error {
	return fmt.Errorf("the protocol %s is faulty: %s", c.params.Protocol, fmt.Sprintf(format, args...))
}

func (c *Chart) faultIn(function, state any, fault string) error {
	return c.faulty("in the state %+v, its %s %s", state, function, fault)
}

// evaluate returns the value of a function that asks no questions.
func (c *Chart) evaluate(name string, value any, function func(*Params) any) (any, error) {
	var sc script
	o := c.vet(name, value, nil, func(p *Params) outcome {
		return sc.play(func(*script, any) any { return function(p) }, nil)
	})
	if o.fault != "" {
		return nil, c.faultIn(name, value, o.fault)
	}
	return o.result, nil
}

// state returns the state with the value, which it adds if that is new.
func (c *Chart) state(value any) (*MachineState, error) {
	if !same(outcome{result: value}, outcome{result: value}) {
		return nil, c.faulty("the state %+v does not equal itself: put no NaN, slice or map in it", value)
	}
	if s := c.states[value]; s != nil {
		return s, nil
	}
	if most := mostStates + mostStatesByR*c.params.R; len(c.states) >= most {
		return nil, c.faulty("it has over %d states, such as %+v, and seems to have no end of them: bound what a node counts", most, value)
	}
	prog := c.program
	informed, informedErr := c.evaluate("Informed", value, func(*Params) any { return prog.informed(value) })
	says, saysErr := c.evaluate("Says", value, func(*Params) any { return prog.says(value) })
	wanted, callsErr := c.evaluate("Calls", value, func(p *Params) any { return prog.calls(*p, value) })
	if err := errors.Join(informedErr, saysErr, callsErr); err != nil {
		return nil, err
	}
	calls := wanted.(int)
	if calls < 0 || calls > MaxFanout {
		return nil, c.faultIn("Calls", value, fmt.Sprintf("returns %d, which is not from 0 to %d", calls, MaxFanout))
	}
	if c.params.Distinct {
		calls = min(calls, c.params.Partners())
	}
	s := &MachineState{
		Value:    value,
		Number:   prog.charts.states.of(value),
		Informed: informed.(bool),
		Calls:    calls,
		Says:     prog.charts.messages.of(says),
		chart:    c,
	}
	c.states[value] = s
	return s, nil
}

// decide returns the decision that the answers on the path lead to.
func (c *Chart) decide(from *MachineState, tree tree, path []exchange) *Decision {
	function := c.program.next
	if tree == messagesTree {
		function = c.program.messages
	}
	sc := script{calls: from.Calls, messages: &c.program.charts.messages, given: path}
	o := c.vet(string(tree), from.Value, path, func(p *Params) outcome {
		sc.params = p
		return sc.play(function, from.Value)
	})
	c.decisions++
	d := &Decision{from: from, tree: tree, path: path}
	fault := o.fault
	switch {
	case fault != "":
	case o.open.Kind != AskNothing:
		fault = c.askMore(d, o.open)
	case tree == messagesTree:
		d.Count = o.result.(int)
		if d.Count < 0 {
			fault = fmt.Sprintf("returns %d, which is negative", d.Count)
		}
	default:
		d.To, d.Err = c.successor(from, o.result, path)
	}
	if fault != "" {
		d.Err = c.faultIn(tree, from.Value, fault)
	}
	return d
}

// askMore gives d its question, or returns why it may have none.
func (c *Chart) askMore(d *Decision, q Question) (fault string) {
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
func (c *Chart) successor(from *MachineState, value any, path []exchange) (*MachineState, error) {
	to, err := c.state(value)
	switch {
	case err != nil:
		return nil, err
	case from.Informed && !to.Informed:
		return nil, c.faultIn(nextTree, from.Value, fmt.Sprintf("forgets the rumor, as it returns %v", to))
	case to.Informed && !from.Informed && !slices.ContainsFunc(path, c.mayBringRumor):
		return nil, c.faultIn(nextTree, from.Value, fmt.Sprintf(
			"returns the informed %v, though the node has heard nothing that an uninformed one would not say too", to))
	}
	return to, nil
}

// mayBringRumor reports whether the node has heard something that a node which is
// still in the state Others cannot have told it.
func (c *Chart) mayBringRumor(x exchange) bool {
	if x.Kind == AskCoin || x.answer == 0 {
		return false
	}
	othersSpeak := x.Kind == AskAnswers || c.Others.Calls > 0
	return x.Message != c.Others.Says || !othersSpeak
}
