package model

// Quasirandom is the classical quasi-random protocol. A node picks one anchor
// on its cyclic list and follows the list for ever. Node 0 starts at the head
// of its list, which for [Identical] lists is node 1.
const Quasirandom Protocol = "quasirandom"

var quasirandom = Definition{
	Name:      Quasirandom,
	Uses:      []Setting{SettingLists, SettingSelfCalls, SettingRetry},
	Symmetric: true,
	Start: func(t *Turn) {
		if t.Lists == Identical {
			startForward(t)
		}
	},
	Call: func(t *Turn) {
		if t.Lists == Identical {
			followRing(t)
		} else {
			followOwnList(t)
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

// followOwnList draws the node's list one entry at a time, as it is needed.
// Once the list is whole it is rotated, so that its first entry is the next
// target.
func followOwnList(t *Turn) {
	wholeList := t.Partners()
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
