package pairs

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// appendKey appends all that the future of the pair depends on.
func (s *pairSearch) appendKey(key []byte, run, rival *model.State) []byte {
	key = append(key, byte(run.Round), byte(rival.Round))
	if !s.anonymous {
		key = rival.AppendKey(run.AppendKey(key))
		for v, row := range s.picks {
			for i, pick := range row {
				if toPick(run, v, i+1) || toPick(rival, v, i+1) {
					key = append(key, byte(pick))
				}
			}
		}
		return key
	}
	for i, side := range [...]*model.State{run, rival} {
		key = append(key, flags(side.RoundOver()))
		key = search.AppendAnonymousKey(key, side, func(node model.Node) model.Node {
			return blur(side, node, i == 0 && node.Trial < side.R)
		})
	}
	// What ties the sides together is the first picks that one has yet to make.
	// Such a node's id matters only while it is uninformed on some side, and its
	// pick only if it can do the late side any good.
	links := make([]uint32, 0, 32)
	for v := 1; v < run.N; v++ {
		a, b := toPick(run, v, 1), toPick(rival, v, 1)
		if !a && !b || !run.Informed(v) && !rival.Informed(v) {
			continue
		}
		pick, late := s.picks[v][0], rival
		if a {
			late = run
		}
		if pick != unpicked && late.Informed(pick) && (late.Protocol != model.Reversing || late.Informed(pick-1)) {
			pick = missTarget
		}
		link := uint32(byte(pick))<<8 | uint32(flags(a, b, a && run.Pending(v), b && rival.Pending(v)))
		if !run.Informed(v) || !rival.Informed(v) {
			link |= uint32(v) << 16
		}
		links = append(links, link)
	}
	slices.Sort(links)
	for _, link := range links {
		key = append(key, byte(link>>16), byte(link>>8), byte(link))
	}
	return key
}

// missTarget stands for any pick that fails and turns to no avail.
const missTarget = 1

// toPick reports whether node v has yet to make its pick for the trial.
func toPick(s *model.State, v, trial int) bool {
	node := s.Nodes[v]
	return trial <= max(s.R, 1) && (node.Trial < trial || node.Trial == trial && node.Mode == model.Random)
}

// blur erases where a caller is going if it is bound to fail there, and the
// whole caller if it can inform nobody again.
func blur(s *model.State, node model.Node, restarts bool) model.Node {
	const nowhere = 255
	switch {
	case node.Wait >= s.N-s.Round:
		return model.Node{}
	case node.Mode != model.Forward && node.Mode != model.Backward:
		return node
	}
	if node.Mode == model.Backward || s.Protocol != model.Reversing || s.Informed(node.Anchor-1) {
		node.Anchor = nowhere
	}
	if s.Informed(node.Target) {
		node.Target = nowhere
	}
	if node.Anchor == nowhere && node.Target == nowhere && !restarts {
		return model.Node{}
	}
	return node
}

func flags(bits ...bool) (b byte) {
	for _, bit := range bits {
		if b <<= 1; bit {
			b++
		}
	}
	return b
}
