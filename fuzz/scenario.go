package fuzz

import (
	"iter"
	"math/rand/v2"

	"github.com/rumorcheck/rumorcheck/model"
)

// Limits on generated scenarios. The largest ring has room for several thousand
// random calls in one round.
const (
	maxNodes  = 5000
	maxPhases = 12
	// runBudget is about the number of calls after which a run is steered to its
	// end, as stalling picks would make it cost n² or never end.
	runBudget = 30_000
)

// A scenario describes some runs on one engine by how their picks are aimed. It
// is much shorter than the picks, and keeps its meaning as n shrinks.
type scenario struct {
	Params model.Params
	Phases []phase
}

// A phase aims the picks of some rounds.
type phase struct {
	// Rounds is one less than its length.
	Rounds uint8
	// Of every mixScale picks, about Mix take OtherAim and the rest take Aim.
	Aim, OtherAim aim
	Mix           uint8
	// Arg is the argument of the aims, and seeds their randomness.
	Arg  uint8
	Then sequel
}

const mixScale = 256

// A sequel says what follows a phase. The last phase of all finishes its run,
// unless it gives it up.
type sequel uint8

const (
	nextPhase sequel = iota // the next phase takes over
	finishRun               // the phase lasts until the run ends, and a new run begins
	giveUpRun               // a new run begins, whether this one has ended or not
	sequels                 // the number of sequels
)

// newParams keeps those of the settings that the protocol uses.
func newParams(protocol model.Protocol, n, r, delay int, variant bool) model.Params {
	p := model.Params{Protocol: protocol, N: n}
	if protocol.Uses(model.SettingR) {
		p.R = r
	}
	if protocol.Uses(model.SettingDelay) {
		p.Delay = delay
	}
	if protocol.Uses(model.SettingTies) && variant {
		p.Ties = model.BackwardFirst
	}
	p.NoSelfCalls = protocol.Uses(model.SettingSelfCalls) && variant
	return p
}

// play returns the first mismatch in the scenario, or the error of h.New.
func (h Harness) play(sc scenario) error {
	d, err := h.newDuel(sc.Params)
	for phases := range sc.runs() {
		if err != nil {
			break
		}
		err = d.play(follow(phases))
	}
	return err
}

// runs yields the phases of each run.
func (sc scenario) runs() iter.Seq[[]phase] {
	return func(yield func([]phase) bool) {
		start := 0
		for i, ph := range sc.Phases {
			if ph.Then == nextPhase && i < len(sc.Phases)-1 {
				continue
			}
			if !yield(sc.Phases[start : i+1]) {
				return
			}
			start = i + 1
		}
	}
}

// workDone is about what the run has cost, in calls. A round goes over all nodes,
// however few of them call.
func workDone(s *model.State) int {
	const nodesPerCall = 8
	return s.Calls + s.Round*s.N/nodesPerCall
}

// follow returns the picker for the phases of one run.
func follow(phases []phase) picker {
	a := &aimer{random: *rand.NewPCG(uint64(phases[0].Arg), uint64(phases[0].Mix))}
	end := 1 + int(phases[0].Rounds)
	return func(s *model.State, node, options int) (int, bool) {
		for s.Round > end && len(phases) > 1 {
			phases = phases[1:]
			end += 1 + int(phases[0].Rounds)
		}
		ph := phases[0]
		switch {
		case s.Round > end && ph.Then == giveUpRun:
			return 0, false
		case workDone(s) > runBudget:
			return a.finish(s, node, options)
		case a.below(mixScale) < int(ph.Mix):
			return a.pick(ph.OtherAim, int(ph.Arg), s, node, options), true
		}
		return a.pick(ph.Aim, int(ph.Arg), s, node, options), true
	}
}
