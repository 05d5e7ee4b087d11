package model

import "slices"

// A transcript is the record of one turn of a user's definition: all that the turn
// was told, and all that it did. A [sandbox] can play it again without the run,
// which is how vet.go tests that the same input always gives the same output.
type transcript struct {
	input
	output
}

// An input is all that a turn can find out, other than the Params.
type input struct {
	part      part
	round, id int
	before    Stance
	informed  bool
	informer  int
	// place is the Chooser's answer to the pick, and answer that to the call.
	place  int
	answer Answer
	// learns says that the call informed the caller, who went on from learned.
	learns  bool
	learned Stance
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
	switch p {
	case startPart:
		return d.Start
	case learnPart:
		return d.Learn
	}
	return d.Call
}

// An output is all that a turn does.
type output struct {
	picks bool
	// barred are the nodes that the pick leaves out, in order.
	barred    []int
	callee    int
	exchanges bool
	// atCall is noted only where it can outlast the turn: under retries, and in
	// a caller that may learn.
	atCall, after Stance
	leavesRound   bool
	faulty        bool
}

// snapshot returns the turn's fields, with own for its Own.
func (t *Turn) snapshot(own []int) Stance {
	return Stance{t.Mode, t.Trial, t.Anchor, t.Target, t.Wait, own}
}

// restore is the reverse of snapshot.
func (t *Turn) restore(s *Stance) {
	t.Mode = s.Mode
	t.Trial = s.Trial
	t.Anchor = s.Anchor
	t.Target = s.Target
	t.Wait = s.Wait
	t.Own = slices.Clone(s.Own)
	t.found = s.Mode
}

func (s *Stance) equal(o *Stance) bool {
	sameWalk := s.Mode == o.Mode && s.Anchor == o.Anchor && s.Target == o.Target
	sameCounts := s.Trial == o.Trial && s.Wait == o.Wait
	return sameWalk && sameCounts && slices.Equal(s.Own, o.Own)
}

// differs names the first thing in which two outputs differ, or returns "".
func (out *output) differs(other *output) string {
	switch {
	case out.picks != other.picks || !slices.Equal(out.barred, other.barred):
		return "makes another pick"
	case out.callee != other.callee || out.exchanges != other.exchanges:
		return "makes another call"
	case out.faulty != other.faulty:
		return "breaks a rule or panics"
	case !out.atCall.equal(&other.atCall) || !out.after.equal(&other.after) || out.leavesRound != other.leavesRound:
		return "is left in another state"
	}
	return ""
}

// openTranscript begins to note the turn, which is about to be played in a run.
func (t *Turn) openTranscript(tr *transcript, p part) {
	s := t.state
	*tr = transcript{}
	tr.part = p
	tr.round, tr.id = s.Round, t.ID
	tr.before = t.snapshot(s.sharedOwn(t.ID))
	tr.informed = s.Informed(t.ID)
	tr.informer = s.Nodes[t.ID].Informer
	t.transcript = tr
}

// choose returns the place of the turn's pick among the nodes that are not barred.
func (t *Turn) choose(barred []int) int {
	tr := t.transcript
	if tr == nil {
		return t.chooser.Pick(t.ID, t.N-len(barred))
	}
	tr.picks, tr.barred = true, barred
	if !t.sandboxed {
		tr.place = t.chooser.Pick(t.ID, t.N-len(barred))
	}
	return tr.place
}

// noteCall notes the call that the turn is about to make.
func (t *Turn) noteCall(j int, exchanges bool) {
	t.transcript.callee, t.transcript.exchanges = j, exchanges
	if t.Retry || !t.transcript.informed {
		t.transcript.atCall = t.snapshot(slices.Clone(t.Own))
	}
}

// noteAnswer notes what came of the call in a run.
func (t *Turn) noteAnswer(answer Answer) {
	tr := t.transcript
	tr.answer = answer
	if !tr.informed && t.call.Success {
		tr.learns = true
		tr.learned = t.snapshot(slices.Clone(t.Own))
	}
}

// recordedAnswer gives the turn what came of the call in the run.
func (t *Turn) recordedAnswer() Answer {
	if t.transcript.learns {
		t.transcript.informed = true
		t.restore(&t.transcript.learned)
	}
	return t.transcript.answer
}
