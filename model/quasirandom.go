package model

// Quasirandom is the classical quasi-random protocol. A node picks one anchor
// on its cyclic list and follows the list for ever. Node 0 starts at the head
// of its list, which for [Identical] lists is node 1. On a [Graph], those lists are the graph's.
const Quasirandom Protocol = "quasirandom"

var quasirandom = Definition{
	Name:      Quasirandom,
	Uses:      []Setting{SettingLists, SettingSelfCalls, SettingRetry, SettingGraph},
	Symmetric: true,
	Start: func(t *Turn) {
		switch {
		case t.Lists == Shuffled:
		case t.Graph == "":
			startForward(t)
		case t.ID == 0 && t.Degree() > 0:
			t.Walk(Forward, 0, t.Neighbour(0))
		}
	},
	Call: func(t *Turn) {
		switch {
		case t.Lists == Shuffled:
			followOwnList(t)
		case t.Graph == "":
			followRing(t)
		default:
			followGraphList(t)
		}
	},
}

func followRing(t *Turn) {
	if t.Mode == Random {
		t.Walk(Forward, 0, t.Pick())
	}
	t.Push(t.Target)
	t.Walk(Forward, 0, t.Target+1)
	if t.NoSelfCalls && t.Target == t.ID {
		t.Walk(Forward, 0, t.Target+1)
	}
}

// followGraphList keeps the place of the node's target in the Anchor.
func followGraphList(t *Turn) {
	if t.Mode == Random {
		pick := t.Pick()
		place, _ := t.state.partners(t.ID, nil).placeOf(pick)
		t.Walk(Forward, place, pick)
	}
	t.Push(t.Target)
	next := (t.Anchor + 1) % t.Degree()
	t.Walk(Forward, next, t.Neighbour(next))
}

// followOwnList draws the node's list one entry at a time, as it is needed.
// Once the list is whole it is rotated, so that its first entry is the next
// target.
func followOwnList(t *Turn) {
	wholeList := t.Degree()
	if t.Mode == Random {
		t.Walk(Forward, 0, t.Pick(t.Own...))
	}
	t.Push(t.Target)
	if len(t.Own) == wholeList {
		t.Own = t.Own[1:]
	}
	t.Own = append(t.Own, t.Target)
	if len(t.Own) == wholeList {
		t.Walk(Forward, 0, t.Own[0])
	} else {
		t.Walk(Random, 0, 0)
	}
}
