package model

import "fmt"

// Err returns what has broken the run off, if anything: a bug in the
// protocol's definition, or [ErrEndless]. All nodes have then stopped, and the
// state means nothing. A built-in protocol without lost calls or crashes has no errors.
//
// It is a bug to depend on more than the [Turn], or to read an R that is not
// listed. Those are found by playing some turns again, which takes nothing from
// the Chooser, and can miss a bug that hardly ever shows.
func (s *State) Err() error { return s.err }

// fail notes the first bug of the definition. It returns a harmless node.
func (s *State) fail(v int, format string, args ...any) int {
	when := fmt.Sprintf("in round %d, ", s.Round)
	if s.Round == anyRound {
		when = ""
	}
	s.refuse("%snode %d %s", when, v, fmt.Sprintf(format, args...))
	return 0
}

// refuse is fail for a bug that is not one node's.
func (s *State) refuse(format string, args ...any) {
	if s.err == nil {
		s.err = s.Protocol.bug(format, args...)
	}
}

func (p Protocol) bug(format string, args ...any) error {
	return fmt.Errorf("the protocol %s has a bug: %s", p, fmt.Sprintf(format, args...))
}

// A part is one of the functions of a Definition.
type part uint8

const (
	startPart part = iota
	learnPart
	callPart
)

func (p part) String() string { return [...]string{"Start", "Learn", "Call"}[p] }

func (d *Definition) function(p part) func(*Turn) {
	return [...]func(*Turn){d.Start, d.Learn, d.Call}[p]
}

// wrap returns the definition with a wrapper around each of its functions.
func (d Definition) wrap(wrapper func(t *Turn, p part, function func(*Turn))) Definition {
	wrapped := func(p part) func(*Turn) {
		function := d.function(p)
		if function == nil {
			return nil
		}
		return func(t *Turn) { wrapper(t, p, function) }
	}
	d.Start = wrapped(startPart)
	d.Learn = wrapped(learnPart)
	d.Call = wrapped(callPart)
	return d
}

// checkForBugs plays a turn, and fails the run if it panics or breaks a rule.
func checkForBugs(t *Turn, _ part, function func(*Turn)) {
	// These are read first, as the definition may overwrite the turn.
	s := t.state
	v := t.ID
	shown := t.Params
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(v, "panics: %v", cause)
		}
	}()
	function(t)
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
	s.pending, s.leftInGroup = nil, 0
	if s.machine != nil {
		s.machine.deciding = false
		s.machine.ended = true
	}
	for v := range s.Nodes {
		if s.Nodes[v].Mode != Crashed {
			s.Nodes[v].Mode = Stopped
		}
	}
}
