package reduced

import (
	"context"
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Goal describes a run to find. Its nodes are numbered as in the snapshot.
type Goal struct {
	// The run passes through this snapshot, where Origin has this role.
	Snapshot ID
	Origin   int
	Role     search.Role
	// From there on, it informs this node as late as it can.
	Late int
}

// A link is one step of a path: the state it leads to, the random calls it
// makes, and the role that it leaves the goal's origin in.
type link struct {
	to   state
	move move
	role search.Role
}

// errLost means that the reduction is wrong, which no input should bring about.
var errLost = errors.New("internal error: a reduced run has no counterpart in the reference")

// Witness returns a run of the reference that meets the goal. The graph must
// have been swept. The run does not depend on the number of workers.
func (g *Graph) Witness(ctx context.Context, goal Goal) (model.Trace, error) {
	var at state
	g.unpack(goal.Snapshot.key[:], &at)
	past, start, err := g.pathTo(ctx, at, goal)
	if err != nil {
		return model.Trace{}, err
	}
	path := append(past, g.pathFrom(at, goal)...)
	for i, l := range path {
		path[i].to = g.rotated(l.to, start)
		path[i].move.picks = g.rotate(l.move.picks, start)
	}
	return g.realize(ctx, path, (goal.Origin-start+g.n)%g.n, len(past))
}

// pathTo walks back from the goal's snapshot to round 0. It keeps the
// snapshot's numbering, and also returns the number in it of the start node.
func (g *Graph) pathTo(ctx context.Context, at state, goal Goal) (path []link, start int, err error) {
	for round, role := goal.Snapshot.round, goal.Role; round > 0; {
		// The step was a random call of this round, or the round's first.
		var from *state
		for due := g.n - 1; from == nil && due >= 0; due-- {
			if err := context.Cause(ctx); err != nil {
				return nil, 0, err
			}
			if due == 0 {
				round--
			} else if due != g.due(&at)+1 && at.informed != g.all {
				continue
			}
			step := link{to: at, role: role}
			from, role = g.predecessor(&g.layers[round][due], &step, goal.Origin)
			if from != nil {
				path = append(path, step)
				at = *from
			}
		}
		if from == nil {
			return nil, 0, errLost
		}
	}
	slices.Reverse(path)
	return path, nodes(at.informed)[0], nil
}

// predecessor returns the least state of the layer from which a step leads to
// step.to and step.role, with the origin's role in it, and sets step.move. It
// returns nil and step.role if there is none.
func (g *Graph) predecessor(l *layer, step *link, origin int) (from *state, role search.Role) {
	role = step.role
	var best []uint32
	var want, got packedKey
	var s state
	g.pack(&step.to, &want)
	w := stepper{machine: g.machine}
	for record := range g.records(l) {
		if best != nil && slices.Compare(record[:g.key], best) > 0 {
			continue
		}
		g.load(record, &s)
		if s.informed == g.all {
			continue
		}
		adjacent := false
		w.emit = func(t *state, _ move) {
			g.pack(t, &got)
			adjacent = adjacent || got == want
		}
		w.step(&s)
		if !adjacent {
			continue
		}
		if p, r, ok := g.align(s, step, origin); ok {
			best = record[:g.key]
			from, role = &p, r
		}
	}
	return from, role
}

// align finds a rotation of s, and one of the origin's roles in it, from which
// a step leads exactly to step.to and step.role. It sets step.move.
func (g *Graph) align(s state, step *link, origin int) (from state, role search.Role, found bool) {
	w := stepper{machine: g.machine, emit: func(t *state, mv move) {
		if !found && equal(*t, step.to) && t.roles[step.role]>>origin&1 != 0 {
			found, step.move = true, mv
		}
	}}
	for shift := range g.n {
		for role := range search.Other + 1 {
			from = g.rotated(s, shift)
			only := from.roles[role] & (1 << origin)
			if only == 0 {
				continue
			}
			from.roles = Roles{}
			from.roles[role] = only
			w.step(&from)
			if found {
				return from, role, true
			}
		}
	}
	return state{}, 0, false
}

// pathFrom continues from the goal's snapshot until all are informed, always
// taking the first step that keeps goal.Late uninformed longest.
func (g *Graph) pathFrom(at state, goal Goal) (path []link) {
	for round := goal.Snapshot.round; at.informed != g.all; {
		round = nextRound(round, g.due(&at))
		var best link
		latest := -1
		w := stepper{machine: g.machine, emit: func(t *state, mv move) {
			record, shift := g.lookUp(round, t)
			if l := int(g.latest(record, goal.Late, shift)); l > latest {
				best, latest = link{to: *t, move: mv}, l
			}
		}}
		w.step(&at)
		path = append(path, best)
		at = best.to
	}
	return path
}
