package model

import (
	"iter"
	"maps"
	"slices"
)

// unanswered decides whether the turn's call to node j gets no answer. With
// retries, a caller that made no pick then stays as it was before its turn, and
// so does the same again. One that did stays as it is at the call, aimed at j.
func (t *Turn) unanswered(j int) bool {
	t.call.Dead = t.state.Nodes[j].Mode == Crashed
	t.call.Lost = !t.call.Dead && !t.Loss.IsZero() && lose(t.chooser, t.state, t.ID)
	if t.retries = t.call.Lost && t.Retry; t.retries && t.picked {
		again := *t
		if again.Target, again.Own = j, slices.Clone(t.Own); t.Mode == Random {
			again.Walk(Forward, j, j)
		}
		again.store(t.ID)
	}
	return t.call.Dead || t.call.Lost
}

// A loser is a Chooser that tells losses from picks.
type loser interface {
	lose(s *State, node int) bool
}

// lose asks ch whether the call that the node is making is lost.
func lose(ch Chooser, s *State, node int) bool {
	if l, ok := ch.(loser); ok {
		return l.lose(s, node)
	}
	return ch.Pick(node, s.Loss.den) < s.Loss.num
}

// Start returns the state at the end of round 0. It asks ch for one pick for
// each crashed node.
func Start(p Params, ch Chooser) (*State, error) {
	if err := fits(p); err != nil {
		return nil, err
	}
	s := newState(p, drawDead(p, ch))
	if s.err != nil {
		return nil, s.err
	}
	return s, nil
}

// drawDead returns a uniform subset of p.Crashed nodes other than node 0, in
// ascending order. It follows Floyd's algorithm.
func drawDead(p Params, ch Chooser) []int {
	dead := map[int]bool{}
	for last := p.N - p.Crashed; last < p.N; last++ {
		v := 1 + ch.Pick(0, last)
		if dead[v] {
			v = last
		}
		dead[v] = true
	}
	return slices.Sorted(maps.Keys(dead))
}

// Starts yields the state at the end of round 0 for each set of crashed nodes.
// They are equally likely. Each has to be checked with [State.Err].
func Starts(p Params) (iter.Seq[*State], error) {
	if err := fits(p); err != nil {
		return nil, err
	}
	return func(yield func(*State) bool) {
		var extend func(dead []int, from int) bool
		extend = func(dead []int, from int) bool {
			if len(dead) == p.Crashed {
				return yield(newState(p, dead))
			}
			for v := from; v <= p.N-p.Crashed+len(dead); v++ {
				if !extend(append(dead, v), v+1) {
					return false
				}
			}
			return true
		}
		extend(nil, 1)
	}, nil
}
