package exhaustive

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/branch"
	"github.com/rumorcheck/rumorcheck/model"
)

// An explorer tries every pick and every call order on the reference itself,
// depth first. It merges two states only if no claim could tell them apart.
// It is the yardstick for the reduced exploration.
type explorer struct {
	meter
	// successors is [model.State.Successors], unless a test breaks the protocol.
	successors func(*model.State) iter.Seq2[model.Branch, *model.State]
	// untilStopped says to go on after the broadcast time.
	untilStopped bool
	outlooks     map[string]*outlook
	scene        *scene
	expects      []Expect
	// path leads to the current state, and earliest has one entry for each claim.
	path     []model.Branch
	earliest []sighting
}

// An outlook sums up all continuations of a state, counting from that state.
type outlook struct {
	// wait is, for each node, the most rounds that may begin until it is informed.
	wait    []int
	endings []ending
}

// A sighting is a miss with the state in which its hypothesis holds.
type sighting struct {
	miss
	state *model.State
	path  []model.Branch
}

func newExplorer(ctx context.Context, n int, claims []Claim, opts Options) *explorer {
	x := &explorer{
		meter: meter{ctx: ctx, opts: opts}, successors: (*model.State).Successors,
		outlooks: map[string]*outlook{}, scene: newScene(n),
	}
	for _, c := range claims {
		x.untilStopped = x.untilStopped || c.onEnding != nil
		x.expects = append(x.expects, Expect{claim: c})
		x.earliest = append(x.earliest, sighting{miss: noMiss})
	}
	return x
}

func checkUnreduced(ctx context.Context, p model.Params, claims []Claim, opts Options) ([]Result, error) {
	start, err := model.New(p)
	if err != nil {
		return nil, err
	}
	x := newExplorer(ctx, p.N, claims, opts)
	if x.explore(start); x.err != nil {
		return allIncomplete(claims, p, Unreduced, x.states, x.err), nil
	}
	results := make([]Result, len(claims))
	for i, c := range claims {
		if results[i] = x.expects[i].result(c, p, Unreduced, x.states); results[i].Verdict != Violated {
			continue
		}
		t, err := branch.Trace(p, x.witness(c, x.earliest[i]))
		if err == nil {
			err = c.confirm(&results[i], Counterexample{Trace: t}, x.earliest[i].deadline)
		}
		if err != nil {
			return nil, err
		}
	}
	return results, nil
}

// explore judges every claim on every run from the start.
func (x *explorer) explore(start *model.State) {
	for _, end := range x.visit(start).endings {
		for i := range x.expects {
			if m := x.expects[i].judgeEnding(start.Params, end); m.deadline < x.earliest[i].deadline {
				x.earliest[i] = sighting{miss: m, state: start}
			}
		}
	}
}

// visit returns the outlook of s, and judges s if it is new.
func (x *explorer) visit(s *model.State) *outlook {
	key := string(identity(s))
	if o, ok := x.outlooks[key]; ok {
		return o
	}
	// Until it is known, the outlook is that of a run that goes round in circles.
	o := &outlook{wait: make([]int, s.N), endings: []ending{{0, never}}}
	x.outlooks[key] = o
	x.store(len(key) + 8*s.N + 96)
	switch {
	case x.err != nil:
	case s.Uninformed == 0 && (!x.untilStopped || s.Stopped()):
		o.endings[0].messages = 0
	case s.Uninformed > 0 && s.Round > 2*s.N: // a sound protocol needs fewer than n
		o.endings[0].time = never
		for u := range o.wait {
			if !s.Informed(u) {
				o.wait[u] = never
			}
		}
	default:
		var endings []ending
		for b, next := range x.successors(s) {
			x.path = append(x.path, b)
			after := x.visit(next).from(s, next)
			x.path = x.path[:len(x.path)-1]
			for u, wait := range after.wait {
				o.wait[u] = max(o.wait[u], wait)
			}
			for _, end := range after.endings {
				if !slices.Contains(endings, end) {
					endings = append(endings, end)
				}
			}
		}
		o.endings = endings
	}
	if s.RoundOver() && s.Uninformed > 0 && x.err == nil {
		x.judge(s, o)
	}
	return o
}

// identity returns what makes s the state it is. Claims see its past too, but
// only while a node is uninformed.
func identity(s *model.State) []byte {
	key := s.AppendKey(nil)
	if s.Uninformed > 0 {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(s.Round)), uint64(s.Calls))
		for _, node := range s.Nodes {
			key = append(key, byte(node.Informer), byte(node.InformedAt), byte(node.InformerTrial))
		}
	}
	return key
}

// from returns o, the outlook of next, counted from the state s a step before.
func (o *outlook) from(s, next *model.State) outlook {
	later := func(figure, by int) int { return min(figure, never-by) + by }
	rounds := next.Round - s.Round
	before := outlook{wait: make([]int, s.N)}
	for u, wait := range o.wait {
		if !s.Informed(u) {
			before.wait[u] = later(wait, rounds)
		}
	}
	for _, end := range o.endings {
		if s.Uninformed > 0 {
			end.time = later(end.time, rounds)
		}
		before.endings = append(before.endings, ending{end.time, later(end.messages, next.Calls-s.Calls)})
	}
	return before
}

func (x *explorer) judge(s *model.State, o *outlook) {
	x.scene.show(s)
	copy(x.scene.wait, o.wait)
	for i := range x.expects {
		if m := x.expects[i].judge(x.scene); m.deadline < x.earliest[i].deadline {
			x.earliest[i] = sighting{m, s, slices.Clone(x.path)}
		}
	}
}

// witness extends the path of a sighting to a run in which the miss happens.
func (x *explorer) witness(c Claim, seen sighting) []model.Branch {
	// keeps reports whether the miss can still happen after the step to next.
	keeps := func(s, next *model.State) bool {
		after := x.visit(next).from(s, next)
		if c.onEnding == nil {
			return seen.node == noNode || after.wait[seen.node] == x.visit(s).wait[seen.node]
		}
		return slices.ContainsFunc(after.endings, func(end ending) bool {
			whole := ending{s.Round + end.time, s.Calls + end.messages}
			return (&Expect{claim: c}).judgeEnding(s.Params, whole).deadline == seen.deadline
		})
	}
	for s := seen.state; s.Uninformed > 0; {
		for b, next := range x.successors(s) {
			if keeps(s, next) {
				s, seen.path = next, append(seen.path, b)
				break
			}
		}
	}
	return seen.path
}
