package model

import (
	"fmt"
	"slices"
	"sync/atomic"
)

// The purity test finds a user's definition that depends on more than its Turn, or on
// an R that it does not list. It plays a turn again on the same input, and compares.
// So it never refuses a sound definition, and can miss a bug that rarely shows.
//
// To play every turn many times would be slow. But turns are much alike, so they
// are sorted into kinds, and the first few of each kind are tested, whichever run
// they come in. A branch that is taken late or rarely tends to be a new kind. A
// spot check covers what the kinds do not tell apart. Even to sort a turn takes
// time, so only a share of them is watched while no new kind comes up.
const (
	// testedOfKind turns of each kind are played leastRepeats times. The k-th turn
	// to be tested gets extraRepeats/k on top, as a small n may have only one.
	testedOfKind = 4
	leastRepeats = 8
	extraRepeats = 1024
	// One in spotCheckEvery of the other turns is played once more.
	spotCheckEvery = 128
	// After so many turns without a new kind, one in watchEvery is watched.
	quietTurns = 1 << 16
	watchEvery = 16

	// Kinds are hashed to so many bits. They tell apart the nodes below
	// distinctNodes, the counts below distinctCounts, and so many entries of Own.
	kindBits       = 12
	distinctNodes  = 8
	distinctCounts = 32
	distinctOwn    = 8

	// mostTallies bounds the memory for a protocol that is run with many Params.
	mostTallies = 256
)

// otherRs are shown in place of an R of 0. The small ones meet a count that is
// tested for equality, and the large one a threshold.
var otherRs = [...]int{1, 2, 1 << 10}

// A tally counts the turns that have passed, in all runs with the same Params.
type tally struct {
	all    atomic.Int32
	ofKind [1 << kindBits]atomic.Int32
	// quiet counts the turns since one was tested for its kind, up to quietTurns.
	quiet atomic.Int32
}

func (r *rules) tally(p Params) *tally {
	t, _ := r.tallies.get(p, mostTallies, func() (*tally, error) { return new(tally), nil })
	return t
}

// A purityTest is what a [State] keeps for the test.
type purityTest struct {
	tally *tally
	// firstCall is the first call of the run that was tested.
	firstCall *transcript
}

// testPurity plays a turn of a run, and tests it if that is due.
func testPurity(t *Turn, p part, function func(*Turn)) {
	s := t.state
	if s.purity.tally == nil {
		s.purity.tally = s.rules.tally(s.Params)
	}
	if !s.watches(t.ID) {
		function(t)
		return
	}
	tr := transcribe(t, p, function)
	if s.err == nil {
		s.testTurn(tr)
	}
}

// watches reports whether the turn that node v is about to play is to be transcribed.
func (s *State) watches(v int) bool {
	if s.purity.tally.quiet.Load() < quietTurns {
		s.purity.tally.quiet.Add(1)
		return true
	}
	return oneIn(watchEvery, s.Calls, s.Uninformed, v)
}

// testTurn tests the turn that has just been played, if that is due.
func (s *State) testTurn(tr *transcript) {
	passed := &s.purity.tally.ofKind[tr.kind()]
	switch {
	case passed.Load() < testedOfKind:
		s.purity.tally.quiet.Store(0)
		k := int(s.purity.tally.all.Add(1))
		s.playAgain(tr, leastRepeats+extraRepeats/k)
		if s.err == nil {
			passed.Add(1)
		}
	case s.spotCheckDue(tr):
		s.playAgain(tr, 1)
	}
	if s.err != nil { // so that another try fails as well
		passed.Store(0)
		s.purity.tally.all.Store(0)
		s.purity.tally.quiet.Store(0)
	}
}

// spotCheckDue spreads the spot checks evenly over nodes, callees and time.
func (s *State) spotCheckDue(tr *transcript) bool {
	return oneIn(spotCheckEvery, s.Calls, tr.id, tr.callee)
}

// kind returns the number of the input's kind.
func (in *input) kind() uint64 {
	h := mix(0, int(in.part), int(in.answer), int(in.before.Mode), oneIf(in.informed))
	h = mix(h, min(in.id, distinctNodes), min(in.place, distinctNodes))
	h = mix(h, min(in.before.Trial, distinctCounts), min(in.before.Target, distinctNodes))
	own := in.before.Own[:min(len(in.before.Own), distinctOwn)]
	for _, x := range own {
		h = mix(h, max(-distinctCounts, min(x, distinctCounts)))
	}
	return h >> (64 - kindBits)
}

// oneIn is true for about one in so many values of its other arguments. It stands
// in for a random draw, which would take from the run's Chooser.
func oneIn(every uint64, a, b, c int) bool {
	highHalf := mix(0, a, b, c) >> 32
	return highHalf%every == 0
}

// mix adds the values to a multiplicative hash, whose high bits are the good ones.
func mix(h uint64, values ...int) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	for _, x := range values {
		h = (h ^ h>>29 + uint64(x) + 1) * goldenRatio
	}
	return h
}

// playAgain plays the turn so many times, and fails the run unless it always goes
// as it did. It also plays the run's first tested call again, which shows a
// variable outside the Turn that changes only now and then.
func (s *State) playAgain(tr *transcript, repeats int) {
	box := newSandbox(s.Params, s.rules)
	box.state.adjacency = s.adjacency
	if s.purity.firstCall == nil && tr.part == callPart {
		s.purity.firstCall = new(*tr)
	}
	if !s.repeats(box, tr, repeats) {
		return
	}
	if s.purity.firstCall != nil && !s.repeats(box, s.purity.firstCall, 1) {
		return
	}
	if !slices.Contains(s.rules.Uses, SettingR) {
		s.testUnlistedR(box, tr)
	}
}

// repeats reports whether the turn goes the same way so many times, and fails the
// run if not.
func (s *State) repeats(box *sandbox, tr *transcript, times int) bool {
	for range times {
		if how := box.play(&tr.input, s.R).differs(&tr.output); how != "" {
			s.refuseImpure(tr, how)
			return false
		}
	}
	return true
}

func (s *State) refuseImpure(tr *transcript, how string) {
	turn := fmt.Sprint("its turn of round ", tr.round)
	if tr.round == anyRound {
		turn = "a turn"
	}
	s.refuse("its %v depends on more than its Turn: when node %d plays %s again on the same choices, it %s. "+
		"Take all randomness from Pick, keep all state in Own, and go by neither the clock nor the order of a map",
		tr.part, tr.id, turn, how)
}

// testUnlistedR fails the run if the turn goes another way with another R.
func (s *State) testUnlistedR(box *sandbox, tr *transcript) {
	for _, r := range otherRs {
		if box.play(&tr.input, r).differs(&tr.output) == "" {
			continue
		}
		// Chance may have made the difference, and would then be the cause to name.
		if !s.repeats(box, tr, extraRepeats) {
			return
		}
		if box.play(&tr.input, r).differs(&tr.output) == "" {
			s.refuseImpure(tr, "goes now one way and now another")
			return
		}
		s.refuse("its %v reads t.R, which is 0 unless the definition lists the setting: add model.SettingR to its Uses", tr.part)
		return
	}
}
