package model

// A sandbox plays turns in isolation. It asks no Chooser, and changes no run.
type sandbox struct {
	// state has no nodes. It holds the settings that the model carries out, and
	// takes the faults.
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
	*t = Turn{Params: box.state.Params, ID: in.id, state: &box.state, transcript: &box.transcript, sandboxed: true}
	t.R = r
	t.restore(&in.before)
	if in.part == callPart {
		t.call.Round = in.round
	}
	box.state.supervise(t, in.part)
	return &box.transcript.output
}
