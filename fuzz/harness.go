package fuzz

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// An Engine is the code under test. A panic in a method counts as a mismatch.
//
// If it also has the method of [engine.Engine.Messages], that is compared at
// the end of every run that the reference can play out quickly.
type Engine interface {
	// Reset goes back to the end of round 0. It is called before every run,
	// and may be called before the last run has ended.
	Reset()
	// Step plays a round. The picks are the answers to [model.Chooser.Pick] that
	// the reference used in that round, in call order.
	Step(picks []int)
	// Informed reports whether node v, from 0 to n−1, has the rumor.
	Informed(v int) bool
	// Counts returns the totals since the last Reset.
	Counts() engine.Counts
}

// A Harness compares the engines that New makes with the reference.
type Harness struct {
	// New returns an engine for p. If its error wraps [errors.ErrUnsupported],
	// Check and Fuzz skip the case.
	New func(p model.Params) (Engine, error)
	// Protocols are those that Check and Fuzz try, with all the settings that
	// [engine.Supports].
	Protocols []model.Protocol
}

// Compare plays the traces one after another on one engine, and returns the
// first difference as a [*Mismatch]. They must have the same Params, with a tie
// rule that leaves no choice. Any but the last may run out of picks: the engine
// is then reset after the last round that has all of its picks.
func (h Harness) Compare(traces ...model.Trace) error {
	if len(traces) == 0 {
		return errors.New("there is no trace to compare on")
	}
	last := traces[len(traces)-1]
	if _, err := last.Replay(); err != nil {
		return err
	}
	d, err := h.newDuel(last.Params)
	if err != nil {
		return err
	}
	for _, t := range traces {
		if t.Params != last.Params {
			return fmt.Errorf("one trace is of %v, and another of %v", t.Params, last.Params)
		}
		if err := d.play(listed(t.Picks)); err != nil {
			return err
		}
	}
	return nil
}

// listed returns a picker that gives the run up when the picks run out.
func listed(picks []int) picker {
	return func(*model.State, int, int) (int, bool) {
		if len(picks) == 0 {
			return 0, false
		}
		pick := picks[0]
		picks = picks[1:]
		return pick, true
	}
}

// AllPicks compares one engine with the reference on every sequence of picks for
// the first rounds rounds, or up to the broadcast time if that comes first. It
// returns the number of sequences played, which grows about as n^(nR), and the
// first difference as a [*Mismatch].
func (h Harness) AllPicks(p model.Params, rounds int) (runs int, err error) {
	if rounds < 1 {
		return 0, fmt.Errorf("the number of rounds is %d, but must be at least 1", rounds)
	}
	d, err := h.newDuel(p)
	if err != nil {
		return 0, err
	}
	// The digits of an odometer, which grows as a run asks for more picks.
	type digit struct{ pick, options int }
	var digits []digit
	for {
		used := 0
		runs++
		err := d.play(func(s *model.State, _, options int) (int, bool) {
			if s.Round > rounds {
				return 0, false
			}
			if used == len(digits) {
				digits = append(digits, digit{0, options})
			}
			used++
			return digits[used-1].pick, true
		})
		if err != nil {
			return runs, err
		}
		// Remembering all earlier runs would take more memory than it is worth.
		d.earlier = slices.Delete(d.earlier, 0, len(d.earlier)-1)

		for len(digits) > 0 && digits[len(digits)-1].pick == digits[len(digits)-1].options-1 {
			digits = digits[:len(digits)-1]
		}
		if len(digits) == 0 {
			return runs, nil
		}
		digits[len(digits)-1].pick++
	}
}
