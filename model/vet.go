package model

import (
	"slices"
	"sync"
	"sync/atomic"
)

// Vetting finds a user's definition that depends on more than its Turn, or on an
// R that it does not list. It plays a turn again on the same cue, and compares.
// So it never refuses a sound definition, and can miss a fault that rarely shows.
//
// To play every turn many times would be slow. But turns are much alike, so they
// are sorted into kinds, and the first few of each kind are vetted, whichever run
// they come in. A branch that is taken late or rarely tends to be a new kind. A
// spot check covers what the kinds do not tell apart. Even to sort a turn takes
// time, so only a share of them is watched while no new kind comes up.
const (
	// vettedOfKind turns of each kind are played leastRepeats times. The k-th turn
	// to be vetted gets extraRepeats/k on top, as a small n may have only one.
	vettedOfKind = 4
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

	// mostLedgers bounds the memory for a protocol that is run with many Params.
	mostLedgers = 256
)

// otherRs are shown in place of an R of 0. The small ones meet a count that is
// tested for equality, and the large one a threshold.
var otherRs = [...]int{1, 2, 1 << 10}

// A ledger counts the turns that have passed, in all runs with the same Params.
type ledger struct {
	all    atomic.Int32
	ofKind [1 << kindBits]atomic.Int32
	// quiet counts the turns since one was vetted for its kind, up to quietTurns.
	quiet atomic.Int32
}

// ledgers are those of one definition.
type ledgers struct {
	sync.Mutex
	byParams map[Params]*ledger
}

func (l *ledgers) of(p Params) *ledger {
	l.Lock()
	defer l.Unlock()
	if found := l.byParams[p]; found != nil {
		return found
	}
	if l.byParams == nil || len(l.byParams) == mostLedgers {
		l.byParams = map[Params]*ledger{}
	}
	l.byParams[p] = new(ledger)
	return l.byParams[p]
}

// watches reports whether the turn that node v is about to play is to be noted.
func (s *State) watches(v int) bool {
	if s.ledger == nil {
		return false
	}
	if s.ledger.quiet.Load() < quietTurns {
		s.ledger.quiet.Add(1)
		return true
	}
	h := mix(mix(mix(0, s.Calls), s.Uninformed), v)
	return h>>32%watchEvery == 0
}

// vet tests the turn that has just been played, if that is due.
func (s *State) vet(sc *scene) {
	passed := &s.ledger.ofKind[sc.kind()]
	switch {
	case passed.Load() < vettedOfKind:
		s.ledger.quiet.Store(0)
		k := int(s.ledger.all.Add(1))
		s.rehearse(sc, leastRepeats+extraRepeats/k)
		if s.err == nil {
			passed.Add(1)
		}
	case s.spotCheckDue(sc):
		s.rehearse(sc, 1)
	}
	if s.err != nil { // so that another try fails as well
		passed.Store(0)
		s.ledger.all.Store(0)
		s.ledger.quiet.Store(0)
	}
}

// spotCheckDue spreads the spot checks evenly over nodes, callees and time.
func (s *State) spotCheckDue(sc *scene) bool {
	h := mix(mix(mix(0, s.Calls), sc.id), sc.callee)
	return h>>32%spotCheckEvery == 0
}

// kind returns the number of the cue's kind.
func (c *cue) kind() uint64 {
	flags := int(c.part)<<16 | int(c.answer)<<8 | int(c.before.mode)<<1
	if c.informed {
		flags++
	}
	h := mix(0, flags)
	h = mix(h, min(c.id, distinctNodes)<<8|min(c.place, distinctNodes))
	h = mix(h, min(c.before.trial, distinctCounts)<<8|min(c.before.target, distinctNodes))
	for _, x := range c.before.own[:min(len(c.before.own), distinctOwn)] {
		h = mix(h, max(-distinctCounts, min(x, distinctCounts)))
	}
	return h >> (64 - kindBits)
}

// mix adds x to a multiplicative hash, whose high bits are the good ones.
func mix(h uint64, x int) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	return (h ^ h>>29 + uint64(x) + 1) * goldenRatio
}

// rehearse plays the scene so many times, and fails the run unless it always goes
// as it did. It also plays the run's first vetted call again, which shows a
// variable outside the Turn that changes only now and then.
func (s *State) rehearse(sc *scene, repeats int) {
	st := newStage(s.Params, s.rules)
	kept := *sc
	kept.after.own = slices.Clone(sc.after.own) // the definition may write to it again
	if s.firstCall == nil && sc.part == callPart {
		s.firstCall = new(kept)
	}
	if !s.repeats(st, &kept, repeats) {
		return
	}
	if s.firstCall != nil && !s.repeats(st, s.firstCall, 1) {
		return
	}
	if !slices.Contains(s.rules.Uses, SettingR) {
		s.vetR(st, &kept)
	}
}

// repeats reports whether the scene goes the same way so many times, and fails the
// run if not.
func (s *State) repeats(st *stage, sc *scene, times int) bool {
	for range times {
		if how := st.play(&sc.cue, s.R).differs(&sc.conduct); how != "" {
			s.refuseImpure(sc, how)
			return false
		}
	}
	return true
}

func (s *State) refuseImpure(sc *scene, how string) {
	s.refuse("its %v depends on more than its Turn: when node %d plays its turn of round %d again on the same choices, it %s. "+
		"Take all randomness from Pick, keep all state in Own, and go by neither the clock nor the order of a map",
		sc.part, sc.id, sc.round, how)
}

// vetR fails the run if the scene goes another way with another R.
func (s *State) vetR(st *stage, sc *scene) {
	for _, r := range otherRs {
		if st.play(&sc.cue, r).differs(&sc.conduct) == "" {
			continue
		}
		// Chance may have made the difference, and would then be the cause to name.
		if !s.repeats(st, sc, extraRepeats) {
			return
		}
		if st.play(&sc.cue, r).differs(&sc.conduct) == "" {
			s.refuseImpure(sc, "goes now one way and now another")
			return
		}
		s.refuse("its %v reads t.R, which is 0 unless the definition lists the setting: add model.SettingR to its Uses", sc.part)
		return
	}
}
