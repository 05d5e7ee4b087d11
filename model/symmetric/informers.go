package symmetric

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// Solo reports whether node 0 has informed every informed node.
func (s *State) Solo() bool { return s.solo }

// Shares reports whether node v follows a gap whose two neighbours have one informer.
// A gap is a maximal run of nodes without the rumor.
func (s *State) Shares(v int) bool { return s.shares.has(v) }

// Informer returns the stance of node v's informer, if v is in its sight at the end
// of a round: it walks, does not wait, and has the node before v as its target. With
// [Options.ByTrial], the anchor of a forward walk is in sight too.
func (sp *Space) Informer(s *State, v int) (model.Stance, bool) {
	for _, c := range s.callers {
		if c.ahead == nothingAhead && (c.told & sp.sight(c.localState)).has(v) {
			return sp.stance(c.localState), true
		}
	}
	return model.Stance{}, false
}

func (s *orbit) walks() bool {
	return s.Wait == 0 && (s.Mode == model.Forward || s.Mode == model.Backward)
}

// sight returns the nodes that are in the sight of a local state.
func (sp *Space) sight(p localState) nodes {
	if !sp.orbits[p.orbit].walks() {
		return 0
	}
	stance := sp.stance(p)
	sight := node(sp.plus(stance.Target, 1))
	if sp.opts.ByTrial && stance.Mode == model.Forward {
		sight |= node(stance.Anchor)
	}
	return sight
}

// credit notes that c informs node v, which splits its gap in two.
func (sp *Space) credit(s *State, c *caller, v int) {
	left := sp.previous(s.informed, v)
	right := sp.next(s.informed, v)
	s.solo = s.solo && c.told.has(left)
	s.shares &^= node(right)
	if c.told.has(left) && sp.plus(left, 1) != v {
		s.shares |= node(v)
	}
	if c.told.has(right) && sp.plus(v, 1) != right {
		s.shares |= node(right)
	}
	c.told |= node(v)
}

// keepsInSight reports whether c has in sight a node that it has informed, so that it
// cannot be played ahead. It first forgets those for which that can never show.
func (sp *Space) keepsInSight(s *State, c *caller) (bool, error) {
	if orbit := sp.orbits[c.orbit]; orbit.walks() && !orbit.turns.target {
		return false, decline("a node walks, but its Target does not turn with the ring")
	}
	borders := sp.borders(s.informed)
	if c.told&^borders != 0 {
		c.told &= borders | sp.mayShow(sightKey{c.localState, s.informed, s.dead})
	}
	return c.told&sp.sight(c.localState) != 0, nil
}

// A sightKey is a local state, with the answers that are certain for it.
type sightKey struct {
	localState
	informed, dead nodes
}

// mayShow returns at least those nodes that can ever be in the caller's sight.
func (sp *Space) mayShow(p sightKey) nodes {
	const mostRemembered = 1 << 20
	shown, known := sp.sights[p]
	if !known {
		if len(sp.sights) == mostRemembered {
			clear(sp.sights)
		}
		shown = sp.reachableSight(p)
		sp.sights[p] = shown
	}
	return shown
}

// reachableSight goes through the local states that the answers can lead to. It gives up, and
// returns all nodes, at a pick, a wait or a bug, or if there are many.
func (sp *Space) reachableSight(p sightKey) (shown nodes) {
	const statesPerNode = 8
	certain := State{informed: p.informed, dead: p.dead}
	states := []localState{p.localState}
	for i := 0; i < len(states); i++ {
		at := states[i]
		orbit := sp.orbits[at.orbit]
		if orbit.Wait > 0 || orbit.walks() && !orbit.turns.target || i > statesPerNode*sp.n {
			return sp.all
		}
		action, err := sp.actionOf(at)
		if err != nil || action.picks {
			return sp.all
		}
		shown |= sp.sight(at)
		answers := []model.Answer{certain.laterAnswer(sp.callee(at, 0))}
		if answers[0] == model.DidNotKnow {
			answers = append(answers, model.JustLearned, model.KnewBefore)
		}
		for _, answer := range answers {
			next, err := sp.after(at, 0, answer)
			if err != nil {
				return sp.all
			}
			if next != stopped && !slices.Contains(states, next) {
				states = append(states, next)
			}
		}
	}
	return shown
}
