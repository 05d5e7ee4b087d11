package model

import "slices"

// A sandbox plays turns in isolation, as an environment that answers from the input of
// a transcript. It asks no Chooser, and changes no run.
type sandbox struct {
	// state has no nodes. It holds the settings that the model carries out, and
	// takes the bugs.
	state      State
	turn       Turn
	transcript transcript
}

func newSandbox(p Params, r *rules) *sandbox {
	return &sandbox{state: State{Params: p, rules: r}}
}

// play returns what the definition does on the input, if it is shown r for R. The
// result holds until the next play.
func (box *sandbox) play(in *input, r int) *output {
	box.state.Round = in.round
	box.state.err = nil
	box.transcript = transcript{input: *in}
	t := &box.turn
	*t = Turn{Params: box.state.Params, ID: in.id, state: &box.state, env: box}
	t.R = r
	t.load(in.before)
	t.Own = slices.Clone(t.Own)
	if in.part == callPart {
		t.call.Round = in.round
	}
	box.transcript.play(t, box.state.rules.checked.function(in.part))
	return &box.transcript.output
}

func (box *sandbox) Informed(int) bool { return box.transcript.informed }

func (box *sandbox) informer(int) int { return box.transcript.informer }

func (box *sandbox) pick(_ *Turn, among partnerList) int {
	tr := &box.transcript
	tr.picks, tr.barred = true, among.barred
	return tr.place
}

func (box *sandbox) connect(t *Turn, j int, exchanges bool) Answer {
	tr := &box.transcript
	tr.noteCall(t, j, exchanges)
	if tr.learns {
		tr.informed = true
		t.load(tr.learned)
		t.Own = slices.Clone(t.Own)
	}
	return tr.answer
}
