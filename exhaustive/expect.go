package exhaustive

import (
	"math"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Expect takes the conclusions of a claim. A rule calls one of its methods
// wherever the hypothesis holds, and each such call is one case.
type Expect struct {
	claim Claim
	tally
	scene  *scene
	origin int
	role   reduced.Role
	// first is the earliest miss in the current scene.
	first miss
}

// Informed expects the nodes at the offsets from first to last to be informed
// within so many more rounds. If they all are already, there is nothing to
// check and no case is counted.
func (e *Expect) Informed(first, last, within int) {
	s, slowest := e.scene, -1
	for i := range min(last-first+1, s.n) {
		if u := wrap(e.origin+first+i, s.n); !s.informed[u] && (slowest < 0 || s.wait[u] > s.wait[slowest]) {
			slowest = u
		}
	}
	e.within(slowest, within)
}

// Done expects all nodes to be informed within so many more rounds.
func (e *Expect) Done(within int) { e.Informed(0, e.scene.n-1, within) }

// True expects ok, which speaks of the present state.
func (e *Expect) True(ok bool) {
	if e.cases++; !ok {
		e.missed(noNode, e.scene.round)
	}
}

func (e *Expect) within(node, rounds int) {
	if node == noNode {
		return
	}
	// The cut keeps sums in range, and is far beyond any wait.
	rounds = max(min(rounds, never/2), -never/2) - e.claim.margin
	if slack := rounds - e.scene.wait[node]; e.count(slack) {
		e.missed(node, e.scene.round+rounds)
	}
}

func (e *Expect) missed(node, deadline int) {
	e.violated = true
	if deadline < e.first.deadline {
		e.first = miss{origin: e.origin, role: e.role, node: node, deadline: deadline}
	}
}

const (
	noNode = -1
	// never is the wait for what does not happen.
	never = math.MaxInt32
)

// A miss is a case in which the conclusion fails.
type miss struct {
	origin int
	role   reduced.Role
	// node is not informed by the deadline. It is noNode if the conclusion is
	// about no node, and the deadline is then the round in which it fails.
	node, deadline int
}

var noMiss = miss{node: noNode, deadline: math.MaxInt}

// A tally sums up the cases of one claim.
type tally struct {
	cases, tight int64
	violated     bool
	// slack is the least margin by which a bound was kept, if bounded is set.
	slack   int
	bounded bool
}

// count adds a case that keeps its bound by slack, and reports a violation.
func (t *tally) count(slack int) bool {
	one := tally{cases: 1, violated: slack < 0, slack: slack, bounded: true}
	if slack == 0 {
		one.tight = 1
	}
	t.add(one)
	return one.violated
}

func (t *tally) add(other tally) {
	t.cases += other.cases
	t.tight += other.tight
	t.violated = t.violated || other.violated
	if other.bounded && (!t.bounded || other.slack < t.slack) {
		t.slack, t.bounded = other.slack, true
	}
}

// A scene is a state at the end of a round with a gap left, and its worst futures.
type scene struct {
	ring
	// wait is, for each uninformed node, the most rounds it can have to wait.
	wait  []int
	views []View
	// state is nil in a reduced exploration.
	state *model.State
}

func newScene(n int) *scene {
	return &scene{ring: ring{n: n, informed: make([]bool, n)}, wait: make([]int, n)}
}

// show sets all but the waits from a state of the reference.
func (s *scene) show(state *model.State) {
	s.state, s.round, s.solo, s.views = state, state.Round, true, s.views[:0]
	for u, node := range state.Nodes {
		s.informed[u] = state.Informed(u)
		s.solo = s.solo && node.Informer <= 0
	}
	s.findGaps()
	for u := range s.n {
		s.views = append(s.views, s.view(u, reduced.RoleOf(state, u)))
	}
}

// judge counts the claim's cases in the scene, and returns its earliest miss.
func (e *Expect) judge(s *scene) miss {
	e.scene, e.first = s, noMiss
	switch {
	case e.claim.onState != nil:
		e.origin = 0
		e.claim.onState(s.state, e)
	case e.claim.onView != nil:
		for _, v := range s.views {
			e.origin, e.role = v.origin, v.role
			e.claim.onView(v, e)
		}
	}
	return e.first
}

// An ending is how a run comes out. Either figure may be never.
type ending struct{ time, messages int }

// judgeEnding counts the ending as a case if the claim is about endings, and
// returns the miss that it is, if any.
func (e *Expect) judgeEnding(p model.Params, end ending) miss {
	if e.claim.onEnding == nil {
		return noMiss
	}
	if slack, _ := e.claim.onEnding(p, end); !e.count(slack - e.claim.margin) {
		return noMiss
	}
	return miss{node: noNode, deadline: end.time}
}
