package model

import "slices"

// A transcript is the record of one turn of a user's definition: all that the turn
// was told, and all that it did. A [sandbox] can play it again without the run,
// which is how purity.go tests that the same input always gives the same output.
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
	hasBug        bool
}

// snapshot returns a copy of the turn's stance, as the definition may write to Own again.
func (t *Turn) snapshot() Stance {
	return Stance{t.Mode, t.Trial, t.Anchor, t.Target, t.Wait, slices.Clone(t.Own)}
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
	case out.hasBug != other.hasBug:
		return "breaks a rule or panics"
	case !out.atCall.equal(&other.atCall) || !out.after.equal(&other.after) || out.leavesRound != other.leavesRound:
		return "is left in another state"
	}
	return ""
}

// noteCall notes the call that the turn is about to make.
func (tr *transcript) noteCall(t *Turn, j int, exchanges bool) {
	tr.callee, tr.exchanges = j, exchanges
	if t.Retry || !tr.informed {
		tr.atCall = t.snapshot()
	}
}

// play plays a turn whose environment fills in the transcript, and notes how it ends.
func (tr *transcript) play(t *Turn, function func(*Turn)) {
	s := t.state // read first, as the definition may overwrite the turn
	function(t)
	tr.after = t.snapshot()
	tr.leavesRound = t.leavesRound()
	tr.hasBug = s.err != nil
}

// A transcriber is the environment of a run's turn of which a transcript is kept.
type transcriber struct {
	*State
	transcript transcript
}

// transcribe plays a turn of a run, and returns its transcript.
func transcribe(t *Turn, p part, function func(*Turn)) *transcript {
	s := t.state
	env := &transcriber{State: s}
	env.transcript.input = input{
		part:     p,
		round:    s.Round,
		id:       t.ID,
		before:   t.snapshot(),
		informed: s.Informed(t.ID),
		informer: s.informer(t.ID),
	}
	t.env = env
	env.transcript.play(t, function)
	return &env.transcript
}

func (env *transcriber) pick(t *Turn, among partnerList) int {
	tr := &env.transcript
	tr.picks, tr.barred = true, among.barred
	tr.place = env.State.pick(t, among)
	return tr.place
}

func (env *transcriber) connect(t *Turn, j int, exchanges bool) Answer {
	tr := &env.transcript
	tr.noteCall(t, j, exchanges)
	tr.answer = env.State.connect(t, j, exchanges)
	if !tr.informed && t.call.Success {
		tr.learns = true
		tr.learned = t.snapshot()
	}
	return tr.answer
}
