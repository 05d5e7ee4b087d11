package model

import (
	"errors"
	"fmt"
	"slices"
	"sync"
)

// A Machine is a protocol whose nodes call random partners and remember no names.
// Each live node has a state S, and says a message M. As only the number of nodes
// in each state matters, it can be sampled at any n. How far it can be solved
// depends on the number of states, and on how much they ask: from about 50 to 500 nodes
// with 3 states, up to about 30 with 4, and up to about 12 with 5.
//
// In a round, each node makes its calls, which have no order. A call that arrives
// shows each side what the other says, so a node that calls itself hears itself on
// both sides. Then every live node takes its next state. A run ends when no state
// can change any more.
//
// The functions must depend on their arguments alone. The fast methods keep their
// results, after a test that repeats a call up to 10,000 times. States and messages must
// be plain values that equal themselves, with no pointers. A bug that is seen in any of
// this is an error of [State.Err].
type Machine[S, M comparable] struct {
	// Name is made of lower-case letters, digits and hyphens.
	Name Protocol
	// Uses lists which of [SettingR] and [SettingFanout] the functions read.
	// Self-calls, distinct calls, a graph, loss, crashes and the goal apply to every machine.
	Uses []Setting
	// Stops promises that every run ends. Only then does it have a number of messages.
	Stops bool

	// Source is the state in which node 0 begins, and Others that of all others.
	Source, Others S
	// Informed reports whether a node has the rumor. One that has it keeps it.
	Informed func(S) bool
	// Calls returns how many calls a node makes in a round, up to [MaxFanout].
	// In the Params, the Fanout is at least 1, and Until is 0.
	Calls func(Params, S) int
	// Says returns what a node says in a round. If it is nil, that is the zero M.
	Says func(S) M
	// Next returns the state of a node after the round.
	Next func(*Round[M], S) S
	// Messages, unless nil, returns how many messages to count for a node in the
	// round, in place of its calls. It may toss no coin.
	Messages func(*Round[M], S) int
}

// An AnyMachine is a [Machine] of any types.
type AnyMachine interface {
	// Register makes the machine known under its name, as [Register] does.
	Register() error
	rules() (*rules, error)
}

// Register makes the machine known under its name, as [Register] does.
func (m Machine[S, M]) Register() error {
	r, err := m.rules()
	if err != nil {
		return fmt.Errorf("cannot define the protocol %q: %w", m.Name, err)
	}
	return register(r)
}

// machineSettings are those that a machine may list.
var machineSettings = []Setting{SettingR, SettingFanout, SettingSelfCalls, SettingDistinct, SettingGraph}

func (m Machine[S, M]) rules() (*rules, error) {
	for _, s := range m.Uses {
		if !slices.Contains(machineSettings, s) {
			return nil, fmt.Errorf("a machine cannot use the setting %q: list only r and fanout", s)
		}
	}
	if m.Informed == nil || m.Calls == nil || m.Next == nil {
		return nil, errors.New("a machine needs the functions Informed, Calls and Next")
	}
	if m.Messages != nil && !m.Stops {
		return nil, errors.New("only a run that ends has a number of Messages, so set Stops too")
	}
	uses := slices.Concat(m.Uses, []Setting{SettingSelfCalls, SettingDistinct, SettingGraph})
	return &rules{Definition: Definition{Name: m.Name, Uses: uses, Stops: m.Stops}, machine: m.erased()}, nil
}

// An erasedMachine is a [Machine] with its types erased.
type erasedMachine struct {
	source, others any
	informed       func(state any) bool
	calls          func(p Params, state any) int
	says           func(state any) any
	// next returns a state, and messages a count. The latter may be nil.
	next, messages roundFunction

	charts cache[Chart]
	// The charts share their numbers, so that states from two of them can be compared.
	stateNumbers, messageNumbers numbering
	// passes counts, for each purityCase, the charts in which it has passed.
	passes sync.Map
}

// A roundFunction binds Next or Messages to a node's state and observations. The purity
// test repeats the call that it returns thousands of times.
type roundFunction func(o observations, state *MachineState) func(*Params) any

func erase[S, M comparable, R any](function func(*Round[M], S) R) roundFunction {
	if function == nil {
		return nil
	}
	return func(o observations, state *MachineState) func(*Params) any {
		r := new(Round[M])
		return func(p *Params) any {
			*r = Round[M]{*p, state.Calls, o}
			return function(r, typed[S](state.Value))
		}
	}
}

// typed is a type assertion that takes nil, which an S that is an interface may be.
func typed[S any](state any) S {
	s, _ := state.(S)
	return s
}

func (m Machine[S, M]) erased() *erasedMachine {
	erased := &erasedMachine{
		source:   m.Source,
		others:   m.Others,
		informed: func(state any) bool { return m.Informed(typed[S](state)) },
		calls:    func(p Params, state any) int { return m.Calls(p, typed[S](state)) },
		says:     func(any) any { return *new(M) },
		next:     erase(m.Next),
		messages: erase(m.Messages),
	}
	if m.Says != nil {
		erased.says = func(state any) any { return m.Says(typed[S](state)) }
	}
	return erased
}

// A Round is what a node of a [Machine] can find out about the round that has just
// been played. The less a state asks, the faster it is to sample and to solve.
type Round[M comparable] struct {
	// Params are as [Machine.Calls] gets them.
	Params
	// Calls is how many calls the node has made, lost ones included. Under
	// [Params.Distinct] that is fewer than it asked for, if there are too few nodes.
	Calls int

	observed observations
}

// observations answer the questions of a [Round]. In a run they are what a node has
// received. For a [Chart] they are a script.
type observations interface {
	answers(message any) int
	calledWith(message any) bool
	timesCalledWith(message any) int
	// coin gets a probability in lowest terms that is neither 0 nor 1.
	coin(heads, outOf int) bool
}

// Answers returns how many of the node's calls were answered with the message.
func (r *Round[M]) Answers(message M) int { return r.observed.answers(message) }

// CalledWith reports whether a call from a node that says the message has arrived.
func (r *Round[M]) CalledWith(message M) bool { return r.observed.calledWith(message) }

// TimesCalledWith returns how many such calls have arrived.
func (r *Round[M]) TimesCalledWith(message M) int { return r.observed.timesCalledWith(message) }

// Coin tosses a fresh coin, and returns true with the probability heads/outOf.
func (r *Round[M]) Coin(heads, outOf int) bool {
	if outOf < 1 || heads < 0 || heads > outOf {
		panic(fmt.Sprintf("it tosses a coin with the probability %d/%d, which is not from 0 to 1", heads, outOf))
	}
	if heads == 0 || heads == outOf {
		return heads > 0
	}
	common := gcd(heads, outOf)
	return r.observed.coin(heads/common, outOf/common)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
