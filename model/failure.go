package model

import (
	"errors"
	"fmt"
)

// ErrEndless says that a run was given up, as it went on and on without
// informing anyone. That does not prove that it would never have finished.
var ErrEndless = errors.New("the run does not seem to end")

// Err returns what has broken the run off, if anything: a fault in the
// protocol's definition, or [ErrEndless]. All nodes have then stopped, and the
// state means nothing. A built-in protocol without faults has no errors.
//
// It is a fault to depend on more than the [Turn], or to read an R that is not
// listed. Those are found by playing some turns again, which takes nothing from
// the Chooser, and can miss a fault that hardly ever shows.
func (s *State) Err() error { return s.err }

// fail notes the first fault of the definition. It returns a harmless node.
func (s *State) fail(v int, format string, args ...any) int {
	s.refuse("in round %d, node %d %s", s.Round, v, fmt.Sprintf(format, args...))
	return 0
}

// refuse is fail for a fault that is not one node's.
func (s *State) refuse(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("the protocol %s is faulty: %s", s.Protocol, fmt.Sprintf(format, args...))
	}
}

// supervise runs a function of a user's definition, checks what it has done, and
// completes the turn's scene if it has one.
func (s *State) supervise(t *Turn, p part) {
	v, shown, sc := t.ID, t.Params, t.scene
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(v, "panics: %v", cause)
		}
		if sc != nil {
			sc.after = t.stance(t.Own)
			sc.leavesRound = t.leavesRound()
			sc.faulty = s.err != nil
		}
	}()
	s.rules.function(p)(t)
	switch {
	case t.call.Round > 0 && !t.called:
		s.fail(v, "makes no call")
	case t.Params != shown || t.ID != v:
		s.fail(v, "changes a field that is only for reading")
	case t.Mode > Stopped:
		s.fail(v, "takes the mode %v, which a protocol cannot choose", t.Mode)
	case !s.has(t.Anchor) || !s.has(t.Target):
		s.fail(v, "has the anchor %d and the target %d, but the nodes are numbered from 0 to %d", t.Anchor, t.Target, s.N-1)
	case t.Wait < 0 || t.Wait > MaxDelay || t.Trial < 0:
		s.fail(v, "has the trial %d and the wait %d, but neither may be negative, nor the wait above %d", t.Trial, t.Wait, MaxDelay)
	}
}

// bePatient books so many calls that informed nobody, and gives the run up once
// there are far more in a row than any built-in protocol needs. A uniform call
// that arrives finds a given node with probability 1/n, so 128n of them miss it
// with probability e^−128. Each trial and the delay get their time on top.
func (s *State) bePatient(calls int) {
	if s.rules.has(builtIn) && !s.Faulty() {
		return
	}
	const least = 1 << 16
	if s.stalled += calls; s.stalled < least || s.err != nil {
		return
	}
	arriving := float64(s.Loss.den-s.Loss.num+1) / float64(s.Loss.den+1)
	if float64(s.stalled)*arriving > least+float64(s.N)*float64((128+2*s.R+s.Delay)*s.CallsPerRound()) {
		s.err = fmt.Errorf("%w: %v has informed nobody for a long time, and was given up in round %d", ErrEndless, s.Params, s.Round)
	}
}

// halt stops all nodes if the run has an error.
func (s *State) halt() {
	if s.err == nil {
		return
	}
	s.pending, s.tied = nil, 0
	for v := range s.Nodes {
		s.Nodes[v].Mode = Stopped
	}
}
