package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
)

// A Trace is the choices of one run up to its broadcast time, which is all it
// takes to play the run again.
type Trace struct {
	Params
	// Picks are the picks of the random calls, in call order.
	Picks []int `json:"picks"`
	// Order holds the node that won each tie put to the Chooser.
	Order []int `json:"order,omitempty"`
	// Lost holds the numbers of the lost calls, counted from 1, and Dead the
	// crashed nodes. Both ascend.
	Lost []int `json:"lost,omitempty"`
	Dead []int `json:"dead,omitempty"`
	// GraphSeed is what a random graph is drawn from: see [Graph.Adjacency].
	GraphSeed uint64 `json:"graph_seed,omitzero"`
	// Coins are the results of a machine's coins, in the order of their nodes in each round.
	Coins []bool `json:"coins,omitempty"`
	// Cut, unless 0, is the round after which the run is broken off, if it has
	// not ended by then. It is how a run that never ends is written down.
	Cut int `json:"cut,omitzero"`
	// StopsAtOnce says that a node which stops in its Call makes none of the calls
	// that the fanout has left it in that round: see [Turn.Stop]. [Play] follows
	// that rule, and sets the field if it has cost a node a call.
	//
	// Without it a trace is replayed as formats 1 and 2 mean it: those calls are
	// made, and the definition is not tested for what it depends on.
	StopsAtOnce bool `json:"stops_at_once,omitzero"`
}

// A Run is the record of one run. It ends with the round that reaches the goal,
// or else once all nodes have stopped, or at the trace's cut.
type Run struct {
	Trace
	// Rounds[t−1] holds the calls of round t in order.
	Rounds [][]Call
	// Final is the state after the last round. Its Nodes say who informed whom,
	// and [State.Reached] whether the run has a broadcast time.
	Final *State
}

// Play runs the protocol until its goal is reached or all nodes have stopped,
// and records the run. It passes on any error of [State.Err].
func Play(p Params, ch Chooser) (*Run, error) { return PlayUpTo(p, ch, 0) }

// PlayUpTo is [Play] with a [Trace.Cut].
func PlayUpTo(p Params, ch Chooser, cut int) (*Run, error) {
	if cut < 0 {
		return nil, Trace{Cut: cut}.validateFaults()
	}
	s, err := Start(p, ch)
	if err != nil {
		return nil, err
	}
	return record(s, ch, cut, func() error { return nil })
}

// record plays on from round 0, and gives up after any round in which check
// fails.
func record(s *State, ch Chooser, cut int, check func() error) (*Run, error) {
	run := &Run{Trace: Trace{Params: s.Params, Picks: []int{}, GraphSeed: s.graphSeed}, Final: s}
	for v, node := range s.Nodes {
		if node.Mode == Crashed {
			run.Dead = append(run.Dead, v)
		}
	}
	for s.err == nil && !s.Reached() && !s.Stopped() {
		if cut > 0 && s.Round == cut {
			run.Cut = cut
			break
		}
		calls := s.PlayRound(Recording(ch, &run.Trace))
		run.Rounds = append(run.Rounds, calls)
		run.StopsAtOnce = run.StopsAtOnce || s.droppedSome(calls)
		if err := check(); err != nil {
			return nil, fmt.Errorf("round %d: %w", s.Round, err)
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	return run, nil
}

// droppedSome reports whether a caller has made fewer of a round's calls than the fanout.
func (s *State) droppedSome(calls []Call) bool {
	if s.machine != nil || s.CallsPerRound() == 1 {
		return false
	}
	firstCalls := slices.CompactFunc(slices.Clone(calls), func(a, b Call) bool { return a.Caller == b.Caller })
	return len(calls) < len(firstCalls)*s.Fanout
}

// Time returns the number of rounds, which is the broadcast time T if the goal
// was reached.
func (r *Run) Time() int { return len(r.Rounds) }

// Messages returns the number of calls made until every node has stopped. It
// returns false if the protocol never stops, or if the number may depend on
// choices after the run's last round. Under [Params.AlwaysReachesGoal] it does
// not, once everyone is informed: all later calls fail.
func (r *Run) Messages() (int, bool) {
	laterCallsFail := r.AlwaysReachesGoal() && r.Final.Uninformed == 0
	settled := laterCallsFail || r.Final.Stopped()
	if !r.Protocol.Stops() || !settled {
		return 0, false
	}
	s := r.Final.Clone()
	for !s.Stopped() {
		s.PlayRound(Branch{})
	}
	return s.Messages(), true
}

// Replay plays the trace on the reference. It fails if a choice is out of
// range or missing. Choices left over are ignored, and the Trace of the Run
// holds those that were used.
func (t Trace) Replay() (*Run, error) {
	if err := cmp.Or(fits(t.Params), t.validateFaults()); err != nil {
		return nil, err
	}
	ch, check := Playback(t)
	return record(t.start(t.Dead), ch, t.Cut, check)
}

// DrawnBy reports whether ch makes just the choices of the trace, when the run is
// played by the rules of [Trace.Replay]. For authors of methods.
func (t Trace) DrawnBy(ch Chooser) bool {
	want, err := t.Replay()
	if err != nil {
		return false
	}
	t.GraphSeed = drawGraphSeed(t.Params, ch)
	s := t.start(drawDead(t.Params, ch))
	got, err := record(s, ch, max(want.Time(), 1), func() error { return nil })
	return err == nil && reflect.DeepEqual(got.Trace, want.Trace)
}

// start returns the state at the end of round 0, under the trace's rules.
func (t Trace) start(dead []int) *State {
	s := blankState(t.Params, t.GraphSeed, dead)
	if !t.StopsAtOnce && s.rules.machine == nil {
		s.rules = s.rules.ofFormat2()
	}
	s.unsampledCalls = len(t.Picks)
	if t.Cut > 0 { // the run had not ended there
		s.unsampledCalls = math.MaxInt
	}
	s.playRoundZero()
	return s
}

// ofFormat2 returns a definition's rules for a trace without [Trace.StopsAtOnce].
func (r *rules) ofFormat2() *rules {
	old := &rules{Definition: r.checked, properties: r.properties}
	old.Call = func(t *Turn) {
		r.checked.Call(t)
		// These are what leavesRound goes by.
		t.stopped = false
		t.delayed = false
		t.found = t.Mode
	}
	return old
}

// ascends reports whether the list rises strictly, and stays from 1 to most.
func ascends(list []int, most int) bool {
	previous := 0
	for _, x := range list {
		if x <= previous || x > most {
			return false
		}
		previous = x
	}
	return true
}

func (t Trace) validateFaults() error {
	switch {
	case len(t.Dead) != t.Crashed:
		return fmt.Errorf("%d nodes are to crash, but %d are named as dead", t.Crashed, len(t.Dead))
	case !ascends(t.Dead, t.N-1):
		return fmt.Errorf("the dead nodes must ascend, and be from 1 to %d", t.N-1)
	case len(t.Lost) > 0 && t.Loss.IsZero():
		return errors.New("calls are named as lost, but the loss is 0")
	case !ascends(t.Lost, math.MaxInt):
		return errors.New("the numbers of the lost calls must ascend from 1")
	case t.GraphSeed != 0 && !t.Graph.IsRandom():
		return errors.New("it has the seed of a graph, but no random graph")
	case t.Cut < 0:
		return fmt.Errorf("the run is cut after round %d, which is negative", t.Cut)
	}
	return nil
}

// States returns the states at the ends of the rounds from 0 to the last, or
// the error of [Trace.Replay].
func (t Trace) States() ([]*State, error) {
	var states []*State
	err := t.Visit(func(s *State, _ *Call) {
		if s.RoundOver() {
			states = append(states, s.Clone())
		}
	})
	return states, err
}

// Visit shows the run to visit: in round 0, and then after each step, with the
// call made, if any. The state is reused, and must not be changed. If
// [Trace.Replay] fails, Visit returns its error and shows nothing.
func (t Trace) Visit(visit func(*State, *Call)) error {
	run, err := t.Replay()
	if err != nil {
		return err
	}
	s := t.start(t.Dead)
	ch, _ := Playback(t) // Replay has found no error
	calls := slices.Concat(run.Rounds...)
	visit(s, nil)
	for s.Round < run.Time() || !s.RoundOver() {
		if _, ok := s.Step(ch); ok {
			visit(s, &calls[s.Calls-1])
		} else {
			visit(s, nil)
		}
	}
	return nil
}
