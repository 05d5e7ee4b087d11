package unreduced

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// errEndless ends a pass that has met a run without an end, and has grown too large.
var errEndless = errors.New("some runs go on and on")

const (
	// mostEndlessStates is the most states of a pass in which some run does not end.
	mostEndlessStates = 1 << 18
	// So many kept endings take about the time of one state.
	endingsPerState = 8
)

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
	wholeStates, endings, untilStopped bool
	// yardstick says that the reduced search is held to this one.
	yardstick bool

	summaries map[string]*summary
	snapshot  *search.Snapshot
	// judges and earliest have one entry for each claim.
	judges   []search.Judge
	earliest []placedMiss
	// dead are the crashed nodes of the current start.
	dead []int
	// kept is what the memory, if a claim has one, holds in the current state.
	memory *search.Memory
	kept   []int
	// path leads to the current state, and onPath counts the keys at its ends of rounds.
	path    []model.Branch
	onPath  map[string]int
	deepest int
	// keptEndings counts the endings of all summaries.
	keptEndings int64
	// looped says that some run repeats itself, and open that one has passed the horizon.
	looped, open bool
}

// A placedMiss is a miss with the way to the state in which its hypothesis holds.
type placedMiss struct {
	search.Miss
	dead   []int
	path   []model.Branch
	ending search.Ending
}

// newExplorer returns a bounded pass, unless the horizon is [unbounded].
func newExplorer(ctx context.Context, t search.Task, horizon int) *explorer {
	x := &explorer{
		Meter:        search.NewMeter(ctx, t.Options, expectedStates(t)),
		Task:         t,
		horizon:      cmp.Or(horizon, maxHorizon),
		bounded:      horizon != unbounded,
		wholeStates:  t.Has(search.States),
		endings:      t.Has(search.Endings),
		untilStopped: t.Has(search.Endings) && t.Protocol.Stops(),
		yardstick:    search.HasRoles(t.Params),
		memory:       t.Claims[0].Memory,
		summaries:    map[string]*summary{},
		onPath:       map[string]int{},
		snapshot:     search.NewSnapshot(t.N),
	}
	for _, c := range t.Claims {
		x.judges = append(x.judges, c.NewJudge())
		x.earliest = append(x.earliest, placedMiss{Miss: search.NoMiss})
	}
	return x
}

// exploreAll explores from one start after another, until something ends the pass.
// A key shows the crashed nodes, so runs from different starts are never merged.
func (x *explorer) exploreAll(starts iter.Seq[*model.State]) {
	for start := range starts {
		x.explore(start)
		if x.Err != nil {
			return
		}
	}
}

// explore judges every claim on every run from the start.
func (x *explorer) explore(start *model.State) {
	x.dead = search.Dead(start)
	x.kept = x.memory.AtStart(x.Params)
	endings := x.visit(start).endings
	if x.Err != nil {
		return
	}
	for _, end := range endings {
		for i, judge := range x.judges {
			miss := judge.Ending(x.Params, end)
			if miss.Deadline < x.earliest[i].Deadline {
				x.earliest[i] = placedMiss{Miss: miss, dead: x.dead, ending: end}
			}
		}
	}
}

// visit returns the summary of s, and judges s if it is new.
func (x *explorer) visit(s *model.State) *summary {
	if s.Err() != nil {
		x.Err = s.Err()
		return &summary{}
	}
	identity := x.identity(s)
	if o, met := x.summaries[identity]; met {
		// An identity has the round until all are informed, so only after that can a
		// run come back to one. Earlier repeats are found by lookAhead.
		if o.unknown {
			x.loopsAt(s, o)
		}
		return o
	}
	// A run that comes back is noticed at the end of a round, so only such a state
	// is stored before its summary is known.
	o := &summary{wait: make([]int, s.N), unknown: true}
	if s.RoundOver() {
		x.summaries[identity] = o
	}
	x.Store(summaryBytes(identity, s.N))
	if x.outOfPatience() {
		x.Err = cmp.Or(x.Err, errEndless)
	}
	if x.Err == nil {
		x.lookAhead(s, o)
	}
	x.Use(endingBytes * cap(o.endings))
	x.keptEndings += int64(len(o.endings))
	o.unknown = false
	x.summaries[identity] = o
	if x.isJudged(s) && x.Err == nil {
		x.judge(s, o)
	}
	return o
}

// outOfPatience reports whether the pass is not worth going on with. One that was
// to follow all runs to their ends has failed once a run passes the horizon. Any
// other that has met an endless run may have no end of states.
func (x *explorer) outOfPatience() bool {
	if x.open && !x.bounded {
		return true
	}
	work := x.States + x.keptEndings/endingsPerState
	return (x.open || x.looped) && work > mostEndlessStates
}

// isJudged reports whether the claims' rules see s. Only a claim about whole
// states sees one in which every node is informed.
func (x *explorer) isJudged(s *model.State) bool {
	return s.RoundOver() && (s.Uninformed > 0 || x.wholeStates)
}

func (x *explorer) judge(s *model.State, o *summary) {
	x.snapshot.Show(s)
	x.snapshot.Kept = x.kept
	copy(x.snapshot.Wait, o.wait)
	for i, judge := range x.judges {
		miss := judge.Snapshot(x.snapshot)
		if miss.Deadline < x.earliest[i].Deadline {
			x.earliest[i] = placedMiss{Miss: miss, dead: x.dead, path: slices.Clone(x.path)}
		}
	}
}

// lookAhead fills in the summary of s.
func (x *explorer) lookAhead(s *model.State, o *summary) {
	if x.endsRun(s) {
		x.endAt(s, o)
		return
	}
	if s.Uninformed > 0 && s.RoundOver() {
		key := string(s.AppendKey(nil))
		if x.onPath[key] > 0 { // the rounds since then can repeat for ever
			o.waitAtLeast(s, search.Never)
			x.loopsAt(s, o)
			if !x.bounded {
				o.leaf = true
				return
			}
		}
		x.onPath[key]++
		defer x.leave(key)
	}
	if x.atHorizon(s) {
		o.waitAtLeast(s, 1) // all that is known is that the next round has to begin
		o.leaf = true
		x.open = true
		return
	}
	x.followSuccessors(s, o)
}

// endsRun reports whether no claim can see anything that follows s.
func (x *explorer) endsRun(s *model.State) bool {
	switch {
	case s.Stopped():
		return true
	case s.Uninformed > 0 || x.untilStopped:
		return false
	}
	return s.RoundOver() || !x.wholeStates // a claim on states sees the end of the last round
}

// endAt notes that a run ends in s.
func (x *explorer) endAt(s *model.State, o *summary) {
	o.waitAtLeast(s, search.Never)
	o.leaf = true
	switch {
	case x.untilStopped:
		o.add(search.Ending{Uninformed: s.Uninformed})
	case x.endings:
		o.add(unstopped(s))
	}
}

// loopsAt notes that a run comes back to the key of s.
func (x *explorer) loopsAt(s *model.State, o *summary) {
	o.loops = true
	x.looped = true
	if x.endings {
		o.add(unstopped(s))
	}
}

// leave takes a key off the path.
func (x *explorer) leave(key string) {
	x.onPath[key]--
	if x.onPath[key] == 0 {
		delete(x.onPath, key)
	}
}

// atHorizon reports whether s ends the last round that the pass follows. Once all
// nodes are informed, the trials that are left get their time on top.
func (x *explorer) atHorizon(s *model.State) bool {
	const roundsPerTrial = 4
	horizon := x.horizon
	if s.Uninformed == 0 {
		horizon += roundsPerTrial*s.R + s.Delay
	}
	return s.RoundOver() && s.Round >= horizon
}

// followSuccessors gives o the worst of all that can come a step after s.
func (x *explorer) followSuccessors(s *model.State, o *summary) {
	if len(x.path) > x.deepest {
		x.deepest++
		x.Use(stepBytes(s.N))
	}
	kept := x.kept
	for branch, next := range s.Successors() {
		x.kept = x.memory.AfterStep(kept, s, branch)
		x.path = append(x.path, branch)
		after := x.visit(next).from(s, next)
		x.path = x.path[:len(x.path)-1]
		x.kept = kept
		if x.Err != nil {
			return
		}
		o.include(&after)
	}
}
