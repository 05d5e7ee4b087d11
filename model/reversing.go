package model

// Reversing is the direction-reversing protocol with R trials, Algorithm 1 of
// the paper. A trial walks forward from a random anchor until a call fails,
// then backward from the node before the anchor until a call fails again.
const Reversing Protocol = "reversing"

func init() {
	registry[Reversing] = &rules{
		uses:  []Setting{SettingR, SettingDelay, SettingTiming, SettingTies},
		stops: true,
		start: startForward,
		call:  callReversing,
	}
}

// callReversing makes one call of Algorithm 1, whose lines the comments give.
func callReversing(s *State, v int, ch Chooser) (target int, success bool) {
	node := &s.Nodes[v]
	if node.Mode == Random { // 1, 2
		anchor := ch.Pick(v, s.N)
		node.walk(Forward, anchor, anchor)
	}
	j := node.Target
	success = s.push(v, j)
	switch {
	case node.Mode == Forward && success: // 3, 4
		node.walk(Forward, node.Anchor, s.mod(j+1))
	case node.Mode == Forward: // 5
		node.walk(Backward, 0, s.mod(node.Anchor-1))
	case success: // 6, 7
		node.walk(Backward, 0, s.mod(j-1))
	default:
		s.endTrial(node)
	}
	return j, success
}

// startForward puts node 0 in its first trial, as if it had picked itself.
func startForward(s *State) {
	s.Nodes[0].walk(Forward, 0, s.mod(1))
}

// endTrial restarts the node, or stops it after trial R.
func (s *State) endTrial(node *Node) {
	if node.Trial == s.R {
		node.walk(Stopped, 0, 0)
		return
	}
	if node.Trial == 1 {
		node.Wait = s.Delay
	}
	node.Trial++
	node.walk(Random, 0, 0)
}
