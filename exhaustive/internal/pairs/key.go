package pairs

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// appendKey appends all that the future of the pair depends on.
func (s *pairSearch) appendKey(key []byte, run, rival *model.State) []byte {
	key = append(key, byte(run.Round), byte(rival.Round))
	if s.anonymous {
		return s.appendAnonymousKey(key, run, rival)
	}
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

// appendAnonymousKey appends each side without its ids, and then their links.
func (s *pairSearch) appendAnonymousKey(key []byte, run, rival *model.State) []byte {
	for i, side := range [...]*model.State{run, rival} {
		key = append(key, flags(side.RoundOver()))
		key = search.AppendAnonymousKey(key, side, func(node model.Node) model.Node {
			restarts := i == 0 && node.Trial < side.R // the rival makes only first picks
			return blur(side, node, restarts)
		})
	}
	const usualLinks = 32 // which stay on the stack
	links := make([]link, 0, usualLinks)
	for v := 1; v < run.N; v++ {
		if l, ok := s.linkOf(v, run, rival); ok {
			links = append(links, l)
		}
	}
	slices.SortFunc(links, link.compare)
	for _, l := range links {
		key = append(key, l.id, l.pick, l.turns)
	}
	return key
}

// A link ties the sides together. It is a node that some side has informed, and
// whose first pick some side has yet to make.
type link struct {
	// id is 0 once both sides have informed the node, as it then does not matter.
	id byte
	// pick is missTarget if it can do the late side no good.
	pick byte
	// turns tells of each side whether it has yet to make the pick, and whether it
	// does so in the round under way.
	turns byte
}

func (l link) compare(other link) int {
	return cmp.Or(int(l.id)-int(other.id), int(l.pick)-int(other.pick), int(l.turns)-int(other.turns))
}

// linkOf returns the link of node v, if it is one.
func (s *pairSearch) linkOf(v int, run, rival *model.State) (l link, ok bool) {
	inRun := toPick(run, v, 1)
	inRival := toPick(rival, v, 1)
	if !inRun && !inRival || !run.Informed(v) && !rival.Informed(v) {
		return link{}, false
	}
	late := rival
	if inRun {
		late = run
	}
	pick := s.picks[v][0]
	if pick != unpicked && inVain(late, pick) {
		pick = missTarget
	}
	l.pick = byte(pick)
	l.turns = flags(inRun, inRival, inRun && run.Pending(v), inRival && rival.Pending(v))
	if !run.Informed(v) || !rival.Informed(v) {
		l.id = byte(v)
	}
	return l, true
}

// inVain reports whether a pick fails, and so does the turn that may follow.
func inVain(s *model.State, pick int) bool {
	return s.Informed(pick) && (s.Protocol != model.Reversing || s.Informed(pick-1))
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

// flags packs up to eight bits into a byte.
func flags(bits ...bool) (b byte) {
	for _, bit := range bits {
		b <<= 1
		if bit {
			b++
		}
	}
	return b
}
