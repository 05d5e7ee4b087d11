package model

import "iter"

// A Branch is one way in which a step can go. As a [Chooser], it takes that
// step again. For authors of methods.
type Branch struct {
	// The step took caller number TieIndex of Ties, and pick number PickIndex
	// of Picks. Where there was no choice, that is number 0 of 1.
	TieIndex, Ties   int
	PickIndex, Picks int
	// Lossy says that the call could be lost, and Lost that it was.
	Lossy, Lost bool
}

// Pick returns b.PickIndex.
func (b Branch) Pick(_, _ int) int { return b.PickIndex }

// Tie returns b.TieIndex.
func (b Branch) Tie([]int) int { return b.TieIndex }

func (b Branch) lose(*State, int) bool { return b.Lost }

// Successors yields a new state for every way in which the next step can go,
// ordered by tie, then by pick, and then with the call arriving first. It leaves
// s as it is. For authors of methods.
func (s *State) Successors() iter.Seq2[Branch, *State] {
	return func(yield func(Branch, *State) bool) {
		var odometer Odometer
		for odometer.Next() {
			next := s.Clone()
			next.Step(&odometer)
			if !yield(odometer.Branch, next) {
				return
			}
		}
	}
}

// An Odometer is a [Chooser] that goes through all branches of one step, in the
// order of [State.Successors]. It learns how many there are by being asked, so
// each call of Next must be followed by that step, on a fresh copy of the state.
// The zero value stands before the first branch.
//
// A Chooser that embeds an Odometer may answer a tie or a pick itself, which then
// counts as no choice. For authors of methods.
type Odometer struct {
	// Branch is the present one. Its Ties, Picks and Lossy hold after the step.
	Branch
}

// Next moves on to the next branch, and reports whether there is one.
func (o *Odometer) Next() bool {
	switch {
	case o.Ties == 0:
		o.Branch = Branch{Ties: 1, Picks: 1}
	case o.Lossy && !o.Lost:
		o.Lost = true
	case o.PickIndex+1 < o.Picks:
		o.PickIndex++
		o.Lossy, o.Lost = false, false
	case o.TieIndex+1 < o.Ties: // another caller may have no pick to make
		o.Branch = Branch{TieIndex: o.TieIndex + 1, Ties: o.Ties, Picks: 1}
	default:
		return false
	}
	return true
}

// Pick notes the number of options, and returns o.PickIndex.
func (o *Odometer) Pick(_, options int) int {
	o.Picks = options
	return o.PickIndex
}

// Tie notes the number of callers, and returns o.TieIndex.
func (o *Odometer) Tie(callers []int) int {
	o.Ties = len(callers)
	return o.TieIndex
}

func (o *Odometer) lose(*State, int) bool {
	o.Lossy = true
	return o.Lost
}
