// Package unreduced tries every pick and every call order on the reference
// itself. It is the yardstick for the reduced search.
package unreduced

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// An explorer goes through the states depth first. It merges two only if no
// claim could tell them apart.
type explorer struct {
	search.Meter
	// successors is [model.State.Successors], unless a test breaks the protocol.
	successors func(*model.State) iter.Seq2[model.Branch, *model.State]
	// untilStopped says to go on after the broadcast time.
	untilStopped bool
	outlooks     map[string]*outlook
	scene        *search.Scene
	judges       []search.Judge
	// path leads to the current state, and earliest has one entry for each claim.
	path     []model.Branch
	earliest []sighting
}

// An outlook sums up all continuations of a state, counting from that state.
type outlook struct {
	// wait is, for each node, the most rounds that may begin until it is informed.
	wait    []int
	endings []search.Ending
}

// A sighting is a miss with the state in which its hypothesis holds.
type sighting struct {
	search.Miss
	state *model.State
	path  []model.Branch
}

func newExplorer(ctx context.Context, t search.Task) *explorer {
	x := &explorer{
		Meter: search.NewMeter(ctx, t.Options), successors: (*model.State).Successors,
		outlooks: map[string]*outlook{}, scene: search.NewScene(t.N),
	}
	for _, c := range t.Claims {
		x.untilStopped = x.untilStopped || c.Subject == search.Endings
		x.judges = append(x.judges, c.NewJudge())
		x.earliest = append(x.earliest, sighting{Miss: search.NoMiss})
	}
	return x
}

// Run decides claims about views, states and endings.
func Run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	start, err := model.New(t.Params)
	if err != nil {
		return nil, err
	}
	x := newExplorer(ctx, t)
	if x.explore(start); x.Err != nil {
		return t.CutShort(x.States, x.Err), nil
	}
	findings := make([]search.Finding, len(t.Claims))
	for i, c := range t.Claims {
		if findings[i] = (search.Finding{Tally: x.judges[i].Tally(), States: x.States}); !findings[i].Violated {
			continue
		}
		trace, err := search.Trace(t.Params, x.witness(c, x.earliest[i]))
		if err != nil {
			return nil, err
		}
		findings[i].Witness = &search.Witness{Trace: trace, Deadline: x.earliest[i].Deadline}
	}
	return findings, nil
}

// Violates reports whether the task's one claim fails if states have other
// successors than in the reference. It is for tests.
func Violates(ctx context.Context, t search.Task, start *model.State, successors func(*model.State) iter.Seq2[model.Branch, *model.State]) bool {
	x := newExplorer(ctx, t)
	x.successors = successors
	x.explore(start)
	return x.judges[0].Tally().Violated
}

// explore judges every claim on every run from the start.
func (x *explorer) explore(start *model.State) {
	for _, end := range x.visit(start).endings {
		for i, judge := range x.judges {
			if m := judge.Ending(start.Params, end); m.Deadline < x.earliest[i].Deadline {
				x.earliest[i] = sighting{Miss: m, state: start}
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
	o := &outlook{wait: make([]int, s.N), endings: []search.Ending{{Messages: search.Never}}}
	x.outlooks[key] = o
	x.Store(len(key) + 8*s.N + 96)
	switch {
	case x.Err != nil:
	case s.Uninformed == 0 && (!x.untilStopped || s.Stopped()):
		o.endings[0].Messages = 0
	case s.Uninformed > 0 && s.Round > 2*s.N: // a sound protocol needs fewer than n
		o.endings[0].Time = search.Never
		for u := range o.wait {
			if !s.Informed(u) {
				o.wait[u] = search.Never
			}
		}
	default:
		var endings []search.Ending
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
	if s.RoundOver() && s.Uninformed > 0 && x.Err == nil {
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
	later := func(figure, by int) int { return min(figure, search.Never-by) + by }
	rounds := next.Round - s.Round
	before := outlook{wait: make([]int, s.N)}
	for u, wait := range o.wait {
		if !s.Informed(u) {
			before.wait[u] = later(wait, rounds)
		}
	}
	for _, end := range o.endings {
		if s.Uninformed > 0 {
			end.Time = later(end.Time, rounds)
		}
		before.endings = append(before.endings, search.Ending{Time: end.Time, Messages: later(end.Messages, next.Calls-s.Calls)})
	}
	return before
}

func (x *explorer) judge(s *model.State, o *outlook) {
	x.scene.Show(s)
	copy(x.scene.Wait, o.wait)
	for i, judge := range x.judges {
		if m := judge.Scene(x.scene); m.Deadline < x.earliest[i].Deadline {
			x.earliest[i] = sighting{m, s, slices.Clone(x.path)}
		}
	}
}

// witness extends the path of a sighting to a run in which the miss happens.
func (x *explorer) witness(c search.Claim, seen sighting) []model.Branch {
	// keeps reports whether the miss can still happen after the step to next.
	keeps := func(s, next *model.State) bool {
		after := x.visit(next).from(s, next)
		if c.Subject != search.Endings {
			return seen.Node == search.NoNode || after.wait[seen.Node] == x.visit(s).wait[seen.Node]
		}
		return slices.ContainsFunc(after.endings, func(end search.Ending) bool {
			whole := search.Ending{Time: s.Round + end.Time, Messages: s.Calls + end.Messages}
			return c.NewJudge().Ending(s.Params, whole).Deadline == seen.Deadline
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
