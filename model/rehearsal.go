package model

import "slices"

// A scene is one turn of a user's definition, cut out of its run: all that the
// turn was told, and all that it did. It can be played again without the run.
type scene struct {
	cue
	conduct
}

// A cue is all that a turn can find out, other than the Params.
type cue struct {
	part      part
	round, id int
	before    stance
	informed  bool
	informer  int
	// place is the Chooser's answer to the pick, and answer that to the call.
	place  int
	answer Answer
	// learns says that the call informed the caller, who went on from learned.
	learns  bool
	learned stance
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

// A conduct is all that a turn does.
type conduct struct {
	picks bool
	// barred are the nodes that the pick leaves out, in order.
	barred    []int
	callee    int
	exchanges bool
	// atCall is noted only where it can outlast the turn: under retries, and in
	// a caller that may learn.
	atCall, after stance
	leavesRound   bool
	faulty        bool
}

// A stance is the part of a node that a turn may change.
type stance struct {
	mode                        Mode
	trial, anchor, target, wait int
	own                         []int
}

// stance returns the turn's fields, with own for its Own.
func (t *Turn) stance(own []int) stance {
	return stance{t.Mode, t.Trial, t.Anchor, t.Target, t.Wait, own}
}

// assume is the reverse of stance.
func (t *Turn) assume(s *stance) {
	t.Mode, t.Trial, t.Wait = s.mode, s.trial, s.wait
	t.Anchor, t.Target = s.anchor, s.target
	t.Own = slices.Clone(s.own)
	t.found = s.mode
}

func (s *stance) equal(o *stance) bool {
	sameWalk := s.mode == o.mode && s.anchor == o.anchor && s.target == o.target
	sameCounts := s.trial == o.trial && s.wait == o.wait
	return sameWalk && sameCounts && slices.Equal(s.own, o.own)
}

// differs names the first thing in which two conducts differ, or returns "".
func (c *conduct) differs(o *conduct) string {
	switch {
	case c.picks != o.picks || !slices.Equal(c.barred, o.barred):
		return "makes another pick"
	case c.callee != o.callee || c.exchanges != o.exchanges:
		return "makes another call"
	case c.faulty != o.faulty:
		return "breaks a rule or panics"
	case !c.atCall.equal(&o.atCall) || !c.after.equal(&o.after) || c.leavesRound != o.leavesRound:
		return "is left in another state"
	}
	return ""
}

// A stage plays turns in isolation. It asks no Chooser, and changes no run.
type stage struct {
	// state has no nodes. It holds the settings that the model carries out, and
	// takes the faults.
	state State
	turn  Turn
	scene scene
}

func newStage(p Params, r *rules) *stage {
	return &stage{state: State{Params: p, rules: r}}
}

// play returns what the definition does on the cue, if it is shown r for R. The
// result holds until the next play.
func (st *stage) play(c *cue, r int) *conduct {
	st.state.Round = c.round
	st.state.err = nil
	st.scene = scene{cue: *c}
	t := &st.turn
	*t = Turn{Params: st.state.Params, ID: c.id, state: &st.state, scene: &st.scene, staged: true}
	t.R = r
	t.assume(&c.before)
	if c.part == callPart {
		t.call.Round = c.round
	}
	st.state.supervise(t, c.part)
	return &st.scene.conduct
}

// openScene begins to note the turn, which is about to be played in a run.
func (t *Turn) openScene(sc *scene, p part) {
	s := t.state
	*sc = scene{}
	sc.part = p
	sc.round, sc.id = s.Round, t.ID
	sc.before = t.stance(s.sharedOwn(t.ID))
	sc.informed = s.Informed(t.ID)
	sc.informer = s.Nodes[t.ID].Informer
	t.scene = sc
}

// choose returns the place of the turn's pick among the nodes that are not barred.
func (t *Turn) choose(barred []int) int {
	sc := t.scene
	if sc == nil {
		return t.chooser.Pick(t.ID, t.N-len(barred))
	}
	sc.picks, sc.barred = true, barred
	if !t.staged {
		sc.place = t.chooser.Pick(t.ID, t.N-len(barred))
	}
	return sc.place
}

// noteCall notes the call that the turn is about to make.
func (t *Turn) noteCall(j int, exchanges bool) {
	t.scene.callee, t.scene.exchanges = j, exchanges
	if t.Retry || !t.scene.informed {
		t.scene.atCall = t.stance(slices.Clone(t.Own))
	}
}

// noteAnswer notes what came of the call in a run.
func (t *Turn) noteAnswer(answer Answer) {
	sc := t.scene
	sc.answer = answer
	if !sc.informed && t.call.Success {
		sc.learns = true
		sc.learned = t.stance(slices.Clone(t.Own))
	}
}

// stagedAnswer gives the turn what came of the call in the run.
func (t *Turn) stagedAnswer() Answer {
	if t.scene.learns {
		t.scene.informed = true
		t.assume(&t.scene.learned)
	}
	return t.scene.answer
}
