package model

import "fmt"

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
	when := fmt.Sprintf("in round %d, ", s.Round)
	if s.Round == anyRound {
		when = ""
	}
	s.refuse("%snode %d %s", when, v, fmt.Sprintf(format, args...))
	return 0
}

// refuse is fail for a fault that is not one node's.
func (s *State) refuse(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("the protocol %s is faulty: %s", s.Protocol, fmt.Sprintf(format, args...))
	}
}

// supervise runs a function of a user's definition, checks what it has done, and
// completes the turn's transcript if it has one.
func (s *State) supervise(t *Turn, p part) {
	// These are read first, as the definition may overwrite the turn.
	v := t.ID
	shown := t.Params
	tr := t.transcript
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(v, "panics: %v", cause)
		}
		if tr != nil {
			tr.after = t.snapshot(t.Own)
			tr.leavesRound = t.leavesRound()
			tr.faulty = s.err != nil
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

// halt stops all nodes if the run has an error.
func (s *State) halt() {
	if s.err == nil {
		return
	}
	s.pending, s.tied = nil, 0
	if s.machine != nil {
		s.machine.deciding = false
		s.machine.ended = true
	}
	for v := range s.Nodes {
		s.Nodes[v].Mode = Stopped
	}
}
