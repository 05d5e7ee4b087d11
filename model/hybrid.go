package model

// Hybrid is the protocol of Doerr and Fouz with R trials. A trial walks
// forward from a random anchor, and ends at the first call that fails.
const Hybrid Protocol = "hybrid"

func init() {
	registry[Hybrid] = &rules{
		uses:  []Setting{SettingR, SettingTiming, SettingTies},
		stops: true,
		start: startForward,
		call:  callHybrid,
	}
}

func callHybrid(s *State, v int, ch Chooser) (target int, success bool) {
	node := &s.Nodes[v]
	if node.Mode == Random {
		anchor := ch.Pick(v, s.N)
		node.walk(Forward, anchor, anchor)
	}
	j := node.Target
	if success = s.push(v, j); success {
		node.walk(Forward, node.Anchor, s.mod(j+1))
	} else {
		s.endTrial(node)
	}
	return j, success
}
