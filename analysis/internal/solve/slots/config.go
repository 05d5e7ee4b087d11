package slots

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
	"github.com/rumorcheck/rumorcheck/model"
)

// A class is all that matters of a caller's trial number: how many more trials
// it has, as far as they can begin in time. A higher class wins a tie.
type class uint8

// fresh is the class of a first trial that a delay follows.
const fresh class = 255

type (
	run           = runtype.Run[class]
	failingCaller = runtype.FailingCaller[class]
)

// A config is a configuration: a ring of m slots, up to their order. The slots that are not among
// the runs are plain. The configuration with no slots has everyone informed.
type config struct {
	m    int
	runs []run
}

// callers returns the number of walkers and back callers.
func (w config) callers() int {
	callers := len(w.runs)
	for _, x := range w.runs {
		if x.HasBack() {
			callers++
		}
	}
	return callers
}

// An outcome is one way in which a call can go. Its probability is ways/(n(m−1))
// for a random call that succeeds, ways/n for one that fails, and ways/(m−1)
// for any other call. For m = 1 the factor m−1 is left out.
type outcome struct {
	config
	ways    int
	failing []failingCaller
}

// rules make calls on configurations. An outcome is valid only during the call of yield.
type rules struct {
	model.Params
	runtype.Rules[class]
	outcome outcome
}

func newRules(p model.Params) rules {
	return rules{Params: p, Rules: runtype.RulesOf[class](p.Protocol)}
}

// plain is the index that stands for a plain slot.
const plain = -1

// draw yields each type of slot of w, as the index of one such and how many
// there are. With aside set, it leaves out the slot taken. The runs must be sorted.
func (w config) draw(taken int, aside bool, yield func(i, count int)) {
	plains := w.m - len(w.runs)
	if aside && taken == plain {
		plains--
	}
	if plains > 0 {
		yield(plain, plains)
	}
	var last, count int // of the runs of this type so far
	for i, x := range w.runs {
		if !aside || i != taken {
			last = i
			count++
		}
		endOfType := i+1 == len(w.runs) || w.runs[i+1] != x
		if endOfType && count > 0 {
			yield(last, count)
			count = 0
		}
	}
}

// emit yields w with m slots, and with one run in place of the slots i and j.
func (r *rules) emit(w config, m, i, j int, merged run, ways int, yield func(outcome)) {
	o := &r.outcome
	o.m, o.ways = m, ways
	o.runs = append(o.runs[:0], merged)
	for k, x := range w.runs {
		if k != i && k != j {
			o.runs = append(o.runs, x)
		}
	}
	if m == 0 {
		o.runs = o.runs[:0]
	}
	o.failing = r.Failing
	yield(*o)
	r.Failing = r.Failing[:0]
}

// nextCaller returns the index of the run that makes the next forward or
// backward call, or −1 if the round has no more of those.
func (r *rules) nextCaller(w config) (i int, backward bool) {
	walker := slices.IndexFunc(w.runs, func(x run) bool { return x.Due })
	back := slices.IndexFunc(w.runs, func(x run) bool { return x.Left == runtype.ThisRound })
	backwardsTurn := walker < 0 || r.Ties == model.BackwardFirst
	if back >= 0 && backwardsTurn {
		return back, true
	}
	return walker, false
}

// walk yields the outcomes of the next forward or backward call, and none if
// the round has no more of those. The call informs the node beside its run,
// which so merges with the slot beyond.
func (r *rules) walk(w config, yield func(outcome)) {
	i, backward := r.nextCaller(w)
	if i < 0 {
		return
	}
	caller := w.runs[i]
	if backward {
		caller.Left = runtype.NextRound
	} else {
		caller.Due = false
	}
	if w.m == 1 { // there is no slot beyond
		r.emit(w, 0, i, plain, caller, 1, yield)
	}
	w.draw(i, true, func(j, count int) {
		var merged run
		switch {
		case j == plain:
			merged = caller
		case backward:
			merged = r.Join(w.runs[j], caller)
		default:
			merged = r.Join(caller, w.runs[j])
		}
		r.emit(w, w.m-1, i, j, merged, count, yield)
	})
}

// pick yields the outcomes of a random call by a caller of class c.
func (r *rules) pick(w config, c class, yield func(outcome)) {
	r.pickUninformed(w, c, yield)
	r.pickInformed(w, c, yield)
}

// pickUninformed yields the calls that succeed. The node merges with the slots
// before and after it.
func (r *rules) pickUninformed(w config, c class, yield func(outcome)) {
	if w.m == 1 {
		r.emit(w, 0, 0, plain, run{}, 1, yield)
	}
	w.draw(plain, false, func(i, before int) {
		w.draw(i, true, func(j, after int) {
			merged := r.New(c)
			if j != plain {
				merged = r.Join(merged, w.runs[j])
			}
			if i != plain {
				merged = r.Join(w.runs[i], merged)
			}
			r.emit(w, w.m-1, i, j, merged, before*after, yield)
		})
	})
}

// pickInformed yields the calls that fail. One to the first node of a run may
// claim the gap on its left. All others are misses.
func (r *rules) pickInformed(w config, c class, yield func(outcome)) {
	misses := r.N - w.m
	w.draw(plain, false, func(i, count int) {
		if i == plain {
			return
		}
		if x, ok := r.Claim(w.runs[i], c); ok {
			misses -= count
			r.emit(w, w.m, i, plain, x, count, yield)
		}
	})
	if misses > 0 {
		r.Miss(c)
		r.emit(w, w.m, 0, plain, w.runs[0], misses, yield)
	}
}

// begin turns a configuration at the end of a round into that at the start of the next.
func (w config) begin() {
	for i := range w.runs {
		w.runs[i].Begin()
	}
}
