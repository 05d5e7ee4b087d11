package model

import (
	"fmt"
	"slices"
)

// A Trace is the choices of one run up to its broadcast time, which is all it
// takes to play the run again.
type Trace struct {
	Params
	// Picks are the answers to [Chooser.Pick], in call order.
	Picks []int `json:"picks"`
	// Order holds the node that won each tie put to the Chooser.
	Order []int `json:"order,omitempty"`
}

// A Run is the record of one run, to the end of the round that informs the
// last node.
type Run struct {
	Trace
	// Rounds[t−1] holds the calls of round t in order.
	Rounds [][]Call
	// Final is the state after the last round. Its Nodes say who informed whom.
	Final *State
}

// Play runs the protocol until everyone is informed, and records the run.
func Play(p Params, ch Chooser) (*Run, error) {
	return play(p, ch, func() error { return nil })
}

// play is Play, but gives up after any round in which check finds fault.
func play(p Params, ch Chooser, check func() error) (*Run, error) {
	s, err := New(p)
	if err != nil {
		return nil, err
	}
	run := &Run{Trace: Trace{Params: p, Picks: []int{}}, Final: s}
	for s.Uninformed > 0 {
		run.Rounds = append(run.Rounds, s.PlayRound(recorder{ch, &run.Trace}))
		if err := check(); err != nil {
			return nil, fmt.Errorf("round %d: %w", s.Round, err)
		}
	}
	return run, nil
}

// Time returns the broadcast time T.
func (r *Run) Time() int { return len(r.Rounds) }

// Messages returns the number of calls made until every node has stopped, or
// false if the protocol never stops. It plays the rounds after T, whose calls
// all fail whatever the choices are.
func (r *Run) Messages() (int, bool) {
	if !r.Protocol.Stops() {
		return 0, false
	}
	s := r.Final.Clone()
	for !s.Stopped() {
		s.PlayRound(Branch{})
	}
	return s.Calls, true
}

// Replay plays the trace on the reference. It fails if a choice is out of
// range or missing. Choices left over are ignored, and the Trace of the Run
// holds those that were used.
func (t Trace) Replay() (*Run, error) {
	sc := &script{trace: t}
	return play(t.Params, sc, func() error { return sc.err })
}

// States returns the states at the ends of the rounds from 0 to T, or the
// error of [Trace.Replay].
func (t Trace) States() ([]*State, error) {
	run, err := t.Replay()
	if err != nil {
		return nil, err
	}
	s, err := New(t.Params)
	if err != nil {
		return nil, err
	}
	states, sc := []*State{s.Clone()}, &script{trace: t}
	for range run.Time() {
		s.PlayRound(sc)
		states = append(states, s.Clone())
	}
	return states, nil
}

// A recorder notes another Chooser's choices in a trace.
type recorder struct {
	Chooser
	trace *Trace
}

func (r recorder) Pick(node, options int) int {
	pick := r.Chooser.Pick(node, options)
	r.trace.Picks = append(r.trace.Picks, pick)
	return pick
}

func (r recorder) Tie(callers []int) int {
	i := r.Chooser.Tie(callers)
	r.trace.Order = append(r.trace.Order, callers[i])
	return i
}

// A script reads choices from a trace. It keeps the first fault it finds, and
// answers 0 in place of a faulty choice.
type script struct {
	trace       Trace
	picks, ties int
	err         error
}

func (s *script) Pick(node, options int) int {
	if s.picks++; s.picks > len(s.trace.Picks) {
		return s.fail("node %d needs pick number %d, but there are only %d picks", node, s.picks, len(s.trace.Picks))
	}
	pick := s.trace.Picks[s.picks-1]
	if pick < 0 || pick >= options {
		return s.fail("pick number %d is %d, but must be from 0 to %d", s.picks, pick, options-1)
	}
	return pick
}

func (s *script) Tie(callers []int) int {
	if s.ties++; s.ties > len(s.trace.Order) {
		return s.fail("tie number %d is open, as the order has only %d entries", s.ties, len(s.trace.Order))
	}
	i := slices.Index(callers, s.trace.Order[s.ties-1])
	if i < 0 {
		return s.fail("tie number %d goes to node %d, which is not one of the tied callers", s.ties, s.trace.Order[s.ties-1])
	}
	return i
}

func (s *script) fail(format string, args ...any) int {
	if s.err == nil {
		s.err = fmt.Errorf(format, args...)
	}
	return 0
}
