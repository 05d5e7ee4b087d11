package model

import "math/bits"

// Doubling is the deterministic optimum: in round t, node v calls v+2^(t−1) if
// there is such a node. It takes ⌈log₂ n⌉ rounds and n−1 messages.
const Doubling Protocol = "doubling"

var doubling = Definition{
	Name:  Doubling,
	Stops: true,
	Start: func(t *Turn) {
		if t.Informed() {
			aimDoubling(t, 1)
		}
	},
	// Node v can be informed only in the round of its highest bit.
	Learn: func(t *Turn) { aimDoubling(t, 1<<bits.Len(uint(t.ID))) },
	Call: func(t *Turn) {
		t.Push(t.Target)
		aimDoubling(t, 2*(t.Target-t.ID))
	},
}

func aimDoubling(t *Turn, stride int) {
	if t.ID+stride < t.N {
		t.Walk(Forward, 0, t.ID+stride)
	} else {
		t.Stop()
	}
}
