package model

// Reversing is the direction-reversing protocol with R trials, Algorithm 1 of
// the paper. A trial walks forward from a random anchor until a call fails,
// then backward from the node before the anchor until a call fails again.
const Reversing Protocol = "reversing"

var reversing = Definition{
	Name:      Reversing,
	Uses:      []Setting{SettingR, SettingDelay, SettingTiming, SettingTies, SettingRetry},
	Stops:     true,
	Symmetric: true,
	Start:     startForward,
	Call:      callReversing,
}

// callReversing makes one call of Algorithm 1, whose lines the comments give.
func callReversing(t *Turn) {
	if t.Mode == Random { // 1, 2
		anchor := t.Pick()
		t.Walk(Forward, anchor, anchor)
	}
	j := t.Target
	switch known := t.Push(j).Known(); {
	case t.Mode == Forward && !known: // 3, 4
		t.Walk(Forward, t.Anchor, j+1)
	case t.Mode == Forward: // 5
		t.Walk(Backward, 0, t.Anchor-1)
	case !known: // 6, 7
		t.Walk(Backward, 0, j-1)
	default:
		t.EndTrial()
	}
}

// startForward puts node 0 in its first trial, as if it had picked itself.
func startForward(t *Turn) {
	if t.ID == 0 {
		t.Walk(Forward, 0, 1)
	}
}
