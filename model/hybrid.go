package model

// Hybrid is the protocol of Doerr and Fouz with R trials. A trial walks
// forward from a random anchor, and ends at the first call that fails.
const Hybrid Protocol = "hybrid"

var hybrid = Definition{
	Name:      Hybrid,
	Uses:      []Setting{SettingR, SettingTiming, SettingTies, SettingRetry},
	Stops:     true,
	Symmetric: true,
	Start:     startForward,
	Call:      callHybrid,
}

func callHybrid(t *Turn) {
	if t.Mode == Random {
		anchor := t.Pick()
		t.Walk(Forward, anchor, anchor)
	}
	if t.Push(t.Target).Known() {
		t.EndTrial()
	} else {
		t.Walk(Forward, t.Anchor, t.Target+1)
	}
}
