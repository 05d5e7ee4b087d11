package enumerate

import "github.com/rumorcheck/rumorcheck/model"

// idsMatter reports whether ids can decide a tie whose outcome matters. Under the
// rules by direction that takes two callers with one target and different anchors
// to turn back from, which only reversing with faults has.
func idsMatter(p model.Params) bool {
	if p.Ties == model.ByID {
		return true
	}
	anchorsDiffer := p.Protocol == model.Reversing && p.Faulty()
	return anchorsDiffer && !p.Ties.Open()
}

// rank gives each node the number of the nodes with a lower id that it conflicts with,
// in place of its own. Two nodes conflict if their ids may yet decide a tie that matters.
func (r *reducer) rank(s *model.State) {
	clear(r.ranks[:s.N])
	needed := s.Uninformed - (r.Live() - r.Goal())
	if !r.ordered || needed == 1 { // it is all one who informs the last node
		return
	}
	contenders := make([]int, 0, mostReduced)
	for v := range s.Nodes {
		if !r.contends(s, v, needed) {
			continue
		}
		for _, u := range contenders {
			if !r.apart(s, u, v) {
				r.ranks[v]++
			}
		}
		contenders = append(contenders, v)
	}
}

// contends reports whether v may yet be in a tie that matters, if the goal lacks
// so many nodes.
func (r *reducer) contends(s *model.State, v, needed int) bool {
	if uninformed(s, v) {
		return needed > 2 // else the goal lacks at most one by the time it calls
	}
	return calling(&s.Nodes[v]) && !r.spent(s, v)
}

// spent reports whether no tie of the caller matters again: it is in its last
// trial, and either fails for sure or ties only with callers just like itself.
func (r *reducer) spent(s *model.State, v int) bool {
	node := &s.Nodes[v]
	if node.Trial < r.R || node.Mode == model.Random {
		return false
	}
	if r.Ties != model.ByID {
		// Backward callers tie only with each other, and a blocked one is next to turn.
		return node.Mode == model.Backward || r.blocked(s, node.Target)
	}
	if !r.blocked(s, node.Target) {
		return false
	}
	turnsBack := node.Mode != model.Backward && r.Protocol != model.Hybrid
	return !turnsBack || s.Informed(node.Anchor-1)
}

// blocked reports whether a walk is sure to end at its target.
func (r *reducer) blocked(s *model.State, target int) bool { return !r.passes && s.Informed(target) }

// apart reports whether two forward callers in their last trial keep a distance.
// Both move on by one node in each round, so they never call the same.
func (r *reducer) apart(s *model.State, u, v int) bool {
	if r.Ties == model.ByID || r.Retry {
		return false
	}
	if !r.inLastForwardWalk(&s.Nodes[u]) || !r.inLastForwardWalk(&s.Nodes[v]) {
		return false
	}
	return nextRoundTarget(s, u) != nextRoundTarget(s, v)
}

func (r *reducer) inLastForwardWalk(node *model.Node) bool {
	return node.Mode == model.Forward && node.Trial == r.R
}

// nextRoundTarget returns whom v calls in the next round, if it keeps walking forward.
func nextRoundTarget(s *model.State, v int) int {
	return (s.Nodes[v].Target + count(s.Pending(v))) % s.N
}
