package unreduced

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// errEndless ends a pass that has met a run without an end, and has grown too large.
var errEndless = errors.New("some runs go on and on")

// An explorer makes one pass through the states, depth first. It merges two only
// if no claim could tell them apart.
type explorer struct {
	search.Meter
	search.Task
	// horizon is the number of rounds for which a run is followed. Unless the pass
	// is bounded, it also leaves a run that repeats itself, and gives up at the horizon.
	horizon int
	bounded bool
	// wholeStates says that a claim sees all of a state, endings that one is about
	// those, and untilStopped that they count the calls after the broadcast time.
	builtIn, wholeStates, endings, untilStopped bool

	outlooks map[string]*outlook
	scene    *search.Scene
	// judges and earliest have one entry for each claim.
	judges   []search.Judge
	earliest []sighting
	// path leads to the current state, and onPath counts the keys at its ends of rounds.
	path    []model.Branch
	onPath  map[string]int
	deepest int
	// kept counts the endings of all outlooks. Eight take about the time of a state.
	kept int64
	// looped says that some run repeats itself, and open that one has passed the horizon.
	looped, open bool
}

// An outlook sums up all continuations of a state, counting from that state.
type outlook struct {
	// wait is, for each node, the most rounds that may begin until it is informed.
	// Where the horizon hides that, it is the most that are known to.
	wait []int
	// endings are in order, and are kept only for a claim about them.
	endings []search.Ending
	// loops says that the state ends a round, and some run comes back to its key.
	loops bool
	// unknown holds while its continuations are being explored, and last if they never are.
	unknown, last bool
}

// A sighting is a miss with the way to the state in which its hypothesis holds.
type sighting struct {
	search.Miss
	path   []model.Branch
	ending search.Ending
}

// newExplorer returns a bounded pass, unless the horizon is 0.
func newExplorer(ctx context.Context, t search.Task, horizon int) *explorer {
	x := &explorer{
		Task: t, horizon: cmp.Or(horizon, maxHorizon), bounded: horizon > 0,
		builtIn: t.Protocol.BuiltIn(), wholeStates: t.Has(search.States), endings: t.Has(search.Endings),
		outlooks: map[string]*outlook{}, onPath: map[string]int{}, scene: search.NewScene(t.N),
	}
	x.untilStopped = x.endings && t.Protocol.Stops()
	var states float64
	if x.builtIn {
		states = forecast(t)
	}
	x.Meter = search.NewMeter(ctx, t.Options, states)
	for _, c := range t.Claims {
		x.judges = append(x.judges, c.NewJudge())
		x.earliest = append(x.earliest, sighting{Miss: search.NoMiss})
	}
	return x
}

// explore judges every claim on every run from the start.
func (x *explorer) explore(start *model.State) {
	for _, end := range x.visit(start).endings {
		for i := 0; i < len(x.judges) && x.Err == nil; i++ {
			if m := x.judges[i].Ending(x.Params, end); m.Deadline < x.earliest[i].Deadline {
				x.earliest[i] = sighting{Miss: m, ending: end}
			}
		}
	}
}

// visit returns the outlook of s, and judges s if it is new.
func (x *explorer) visit(s *model.State) *outlook {
	if s.Err() != nil {
		x.Err = s.Err()
		return &outlook{}
	}
	key := x.identity(s)
	if o, ok := x.outlooks[key]; ok {
		if o.unknown {
			x.loopsAt(s, o)
		}
		return o
	}
	// A run that comes back is noticed at the end of a round, so only such a state
	// is stored before its outlook is known.
	o := &outlook{wait: make([]int, s.N), unknown: true}
	if s.RoundOver() {
		x.outlooks[key] = o
	}
	if x.Store(len(key) + 8*s.N + 88); x.open && !x.bounded || (x.open || x.looped) && x.States+x.kept/8 > patience {
		x.Err = cmp.Or(x.Err, errEndless)
	}
	if x.Err == nil {
		x.lookAhead(s, o)
	}
	x.Use(24 * cap(o.endings))
	x.kept += int64(len(o.endings))
	o.unknown, x.outlooks[key] = false, o
	if s.RoundOver() && (s.Uninformed > 0 || x.wholeStates) && x.Err == nil {
		x.judge(s, o)
	}
	return o
}

// loopsAt notes that a run comes back to the key of s.
func (x *explorer) loopsAt(s *model.State, o *outlook) {
	if o.loops, x.looped = true, true; x.endings {
		o.add(circling(s))
	}
}

// circling is the ending of a run that keeps coming back to s.
func circling(s *model.State) search.Ending {
	return search.Ending{Uninformed: s.Uninformed, Messages: search.Never}
}

// lookAhead fills in the outlook of s.
func (x *explorer) lookAhead(s *model.State, o *outlook) {
	wait := func(rounds int) {
		for u := range o.wait {
			if !s.Informed(u) {
				o.wait[u] = max(o.wait[u], rounds)
			}
		}
	}
	if s.Stopped() || s.Uninformed == 0 && !x.untilStopped && (!x.wholeStates || s.RoundOver()) {
		wait(search.Never)
		if o.last = true; x.untilStopped {
			o.add(search.Ending{Uninformed: s.Uninformed})
		} else if x.endings {
			o.add(circling(s))
		}
		return
	}
	horizon := x.horizon
	if s.Uninformed == 0 { // the trials that are left get their time on top
		horizon += 4*s.R + s.Delay
	} else if s.RoundOver() {
		key := string(s.AppendKey(nil))
		if x.onPath[key] > 0 {
			wait(search.Never)
			x.loopsAt(s, o)
			if o.last = !x.bounded; o.last {
				return
			}
		}
		x.onPath[key]++
		defer func() {
			if x.onPath[key]--; x.onPath[key] == 0 {
				delete(x.onPath, key)
			}
		}()
	}
	if s.RoundOver() && s.Round >= horizon {
		wait(1)
		o.last, x.open = true, true
		return
	}
	if len(x.path) > x.deepest { // a step holds a state, and a part of the stack
		x.deepest++
		x.Use(3000 + 100*s.N)
	}
	for b, next := range s.Successors() {
		x.path = append(x.path, b)
		after := x.visit(next).from(s, next)
		if x.path = x.path[:len(x.path)-1]; x.Err != nil {
			return
		}
		for u, wait := range after.wait {
			o.wait[u] = max(o.wait[u], wait)
		}
		for _, end := range after.endings {
			o.add(end)
		}
	}
}

// identity returns what makes s the state it is: its key, and as much of its
// past as a claim can see.
func (x *explorer) identity(s *model.State) string {
	key := make([]byte, 1, 128)
	add := func(figures ...int) {
		for _, figure := range figures {
			key = binary.AppendVarint(key, int64(figure))
		}
	}
	if s.Uninformed > 0 || x.wholeStates {
		key[0] = 1
		add(s.Round)
		// As the yardstick, the search keeps all the past even where a View shows less.
		all := x.wholeStates || x.builtIn
		if all {
			add(s.Calls)
		}
		for v, node := range s.Nodes {
			if all || !x.endings {
				add(node.Informer)
			}
			if all {
				add(node.InformedAt, node.InformerTrial)
			}
			if x.wholeStates && !x.builtIn { // the key forgets these once a node stops
				own := s.Own(v)
				add(node.Trial, node.Anchor, node.Target, node.Wait, len(own))
				add(own...)
			}
		}
	}
	return string(s.AppendKey(key))
}

func (o *outlook) add(end search.Ending) {
	i, found := slices.BinarySearchFunc(o.endings, end, func(a, b search.Ending) int {
		return cmp.Or(a.Round-b.Round, a.Uninformed-b.Uninformed, a.Messages-b.Messages)
	})
	if !found {
		o.endings = slices.Insert(o.endings, i, end)
	}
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
			end.Round += rounds
		}
		end.Messages = later(end.Messages, next.Calls-s.Calls)
		before.endings = append(before.endings, end)
	}
	return before
}

func (x *explorer) judge(s *model.State, o *outlook) {
	x.scene.Show(s)
	copy(x.scene.Wait, o.wait)
	for i, judge := range x.judges {
		if m := judge.Scene(x.scene); m.Deadline < x.earliest[i].Deadline {
			x.earliest[i] = sighting{Miss: m, path: slices.Clone(x.path)}
		}
	}
}
