package viewer

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// A page of this size is about 20 MB, and a larger ring is finer than a screen.
const (
	maxNodes = 1024
	maxSteps = 100_000
)

var errTooLong = fmt.Errorf("the run has more than the %d steps that a page shows: plot a .png or .svg instead", maxSteps)

// An animation is a run, step by step.
type animation struct {
	Title string `json:"title"`
	N     int    `json:"n"`
	// Machine says that the nodes have states, which change only in the last frame of a round.
	Machine bool   `json:"machine,omitzero"`
	Graph   *graph `json:"graph,omitempty"`
	// Ending says how the run ends.
	Ending string  `json:"ending"`
	Frames []frame `json:"frames"`
}

// A frame is one step. The first stands for round 0, and changes every node.
type frame struct {
	Round   int          `json:"round"`
	Call    *model.Call  `json:"call,omitempty"`
	Changes []node       `json:"changes"`
	Tosses  []model.Toss `json:"tosses,omitempty"`
}

// A node is a [model.Node] as the page shows it.
type node struct {
	ID         int        `json:"id"`
	Mode       model.Mode `json:"mode"`
	Informer   int        `json:"informer"`
	InformedAt int        `json:"at"`
	Trial      int        `json:"trial"`
	Wait       int        `json:"wait,omitzero"`
	// Anchor and Target are nil while they mean nothing.
	Anchor *int  `json:"anchor,omitempty"`
	Target *int  `json:"target,omitempty"`
	Own    []int `json:"own,omitempty"`
	// State names the state of a machine, and Sign stands for it.
	State string `json:"state,omitzero"`
	Sign  string `json:"sign,omitzero"`
}

// animate returns the animation of a run. For through, see [document.Show].
func animate(trace model.Trace, through int) (*animation, error) {
	g, err := graphOf(trace)
	if err != nil {
		return nil, err
	}
	if trace.N > maxNodes {
		return nil, fmt.Errorf("n is %d, but a page shows at most %d nodes: plot a .png or .svg instead", trace.N, maxNodes)
	}
	f := &animation{N: trace.N, Graph: g}
	if trace.Protocol.IsMachine() {
		return f, f.animateMachine(trace, through)
	}
	var before []model.Node
	err = trace.Visit(func(s *model.State, call *model.Call) {
		if len(f.Frames) > maxSteps {
			return
		}
		next := frame{Round: s.Round, Call: call, Changes: []node{}}
		for v, now := range s.Nodes {
			// Only the caller's own state, and that of a node it informs, can change.
			calls := call != nil && call.Caller == v
			if before == nil || now != before[v] || calls {
				next.Changes = append(next.Changes, nodeOf(s, v))
			}
		}
		f.Frames = append(f.Frames, next)
		before = append(before[:0], s.Nodes...)
		if s.RoundOver() {
			f.Ending = endingOf(s)
		}
	})
	if len(f.Frames) > maxSteps {
		return nil, errTooLong
	}
	return f, err
}

func nodeOf(s *model.State, v int) node {
	now := s.Nodes[v]
	shown := node{
		ID:         v,
		Mode:       now.Mode,
		Informer:   now.Informer,
		InformedAt: now.InformedAt,
		Trial:      now.Trial,
		Wait:       now.Wait,
	}
	// A user wrote the state of its own, and wants to see it. That of a built-in
	// protocol is bookkeeping, such as a shuffled list of up to n nodes.
	if !s.Protocol.BuiltIn() {
		shown.Own = s.Own(v)
	}
	if now.Mode == model.Forward || now.Mode == model.Backward {
		shown.Target = &now.Target
		if hasAnchor(s.Protocol, now.Mode) {
			shown.Anchor = &now.Anchor
		}
	}
	return shown
}

// hasAnchor reports whether a walk's anchor means something. The built-in protocols
// keep one only for the forward walk of a trial. A user's may keep one for any.
func hasAnchor(p model.Protocol, walk model.Mode) bool {
	if !p.BuiltIn() {
		return true
	}
	return walk == model.Forward && p.Uses(model.SettingR)
}

func endingOf(s *model.State) string {
	switch {
	case s.Reached() && s.Uninformed == 0:
		return fmt.Sprintf("All live nodes are informed: T = %d.", s.Round)
	case s.Reached():
		return fmt.Sprintf("The goal of %d informed nodes is reached: T = %d.", s.Goal(), s.Round)
	case s.Stopped() && s.Protocol.IsMachine():
		return "No state can change any more, and the goal is never reached."
	case s.Stopped() && s.Adjacency() != nil && !s.Protocol.Stops():
		return "No call can inform anyone any more, and the goal is never reached."
	case s.Stopped():
		return "All nodes have stopped, and the goal is never reached."
	}
	return fmt.Sprintf("The run is cut off after round %d, short of its goal.", s.Round)
}
