package slots

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A class is all that matters of a caller's trial number: how many more trials
// it has, as far as they can begin in time. A higher class wins a tie.
type class uint8

// fresh is the class of a first trial that a delay follows.
const fresh class = 255

// A run is the kind of an informed run: the callers that can extend it.
type run struct {
	// walker calls the node on the run's right.
	walker class
	// due says that the walker has yet to call in this round.
	due bool
	// left says when the node on the run's left is called, and by back unless
	// the run is linked.
	left side
	back class
}

// A side is the number of rounds until a backward call, from this one, or else
// one of the two last constants.
type side uint8

const (
	thisRound side = iota
	nextRound
	roundAfter
	linked // the walker turns back here once it fails
	nobody // in hybrid
)

// A word is a ring of m slots, up to their order. The slots that are not among
// the runs are plain. The word with no slots has everyone informed.
type word struct {
	m    int
	runs []run
}

// appendKey sorts the runs and appends the word's bytes.
func (w word) appendKey(key []byte) []byte {
	packed := func(r run) uint32 {
		x := uint32(r.left)<<24 | uint32(r.back)<<8 | uint32(r.walker)
		if r.due {
			x |= 1 << 16
		}
		return x
	}
	slices.SortFunc(w.runs, func(a, b run) int { return cmp.Compare(packed(a), packed(b)) })
	key = append(key, byte(w.m))
	for _, r := range w.runs {
		x := packed(r)
		key = append(key, byte(x), byte(x>>8), byte(x>>16), byte(x>>24))
	}
	return key
}

func parseWord(key string) word {
	w := word{int(key[0]), make([]run, 0, len(key)/4)}
	for key = key[1:]; key != ""; key = key[4:] {
		w.runs = append(w.runs, run{class(key[0]), key[2] != 0, side(key[3]), class(key[1])})
	}
	return w
}

// A doom is a caller that cannot succeed again in its trial.
type doom struct {
	class class
	// rounds is the number of rounds after this one in which it still calls.
	rounds uint8
}

// An outcome is one way in which a call can go. Its probability is ways/(n(m−1))
// for a random call that succeeds, ways/n for one that fails, and ways/(m−1)
// for any other call. For m = 1 the factor m−1 is left out.
type outcome struct {
	word
	ways  int
	dooms []doom
}

// rules make calls on words. An outcome is valid only during the call of yield.
type rules struct {
	model.Params
	outcome outcome
}

// trialRounds is the length of a trial in which every call fails.
func (r *rules) trialRounds() int {
	if r.Protocol == model.Hybrid {
		return 1
	}
	return 2
}

// newRun returns the run of one node that a caller has picked.
func (r *rules) newRun(c class) run {
	if r.Protocol == model.Hybrid {
		return run{walker: c, left: nobody}
	}
	return run{walker: c, left: linked}
}

// doom notes a caller that fails in a forward or backward call so many rounds
// from now. A hybrid trial has no backward call, and so ends a round sooner.
func (r *rules) doom(c class, backwardCall side) {
	r.outcome.dooms = append(r.outcome.dooms, doom{c, uint8(int(backwardCall) + r.trialRounds() - 2)})
}

// join returns the run that x and y form once no node is left between them.
func (r *rules) join(x, y run) run {
	if y.left <= roundAfter {
		r.doom(y.back, y.left)
	}
	turn := roundAfter
	if x.due {
		turn = nextRound
	}
	if x.left == linked {
		x.left, x.back = turn, x.walker
	} else {
		r.doom(x.walker, turn)
	}
	x.walker, x.due = y.walker, y.due
	return x
}

// plain is the index that stands for a plain slot.
const plain = -1

// draw yields each kind of slot of w, as the index of one such and how many
// there are. With aside set, it leaves out the slot taken. The runs must be sorted.
func (w word) draw(taken int, aside bool, yield func(i, count int)) {
	plains := w.m - len(w.runs)
	if aside && taken == plain {
		plains--
	}
	if plains > 0 {
		yield(plain, plains)
	}
	for i, count := 0, 0; i < len(w.runs); i++ {
		if !aside || i != taken {
			count++
		}
		if i+1 == len(w.runs) || w.runs[i+1] != w.runs[i] {
			if count > 0 {
				j := i
				if aside && j == taken {
					j--
				}
				yield(j, count)
			}
			count = 0
		}
	}
}

// emit yields w with m slots, and with one run in place of the slots i and j.
func (r *rules) emit(w word, m, i, j int, merged run, ways int, yield func(outcome)) {
	o := &r.outcome
	o.m, o.ways, o.runs = m, ways, append(o.runs[:0], merged)
	for k, x := range w.runs {
		if k != i && k != j {
			o.runs = append(o.runs, x)
		}
	}
	if m == 0 {
		o.runs = o.runs[:0]
	}
	yield(*o)
	o.dooms = o.dooms[:0]
}

// walk yields the outcomes of the next forward or backward call, and none if
// the round has no more of those.
func (r *rules) walk(w word, yield func(outcome)) {
	i := slices.IndexFunc(w.runs, func(x run) bool { return x.due })
	back := slices.IndexFunc(w.runs, func(x run) bool { return x.left == thisRound })
	backward := back >= 0 && (i < 0 || r.Ties == model.BackwardFirst)
	if backward {
		i = back
	}
	if i < 0 {
		return
	}
	caller := w.runs[i]
	if backward {
		caller.left = nextRound
	} else {
		caller.due = false
	}
	if w.m == 1 {
		r.emit(w, 0, i, plain, caller, 1, yield)
	}
	w.draw(i, true, func(j, count int) {
		merged := caller
		if j != plain && backward {
			merged = r.join(w.runs[j], caller)
		} else if j != plain {
			merged = r.join(caller, w.runs[j])
		}
		r.emit(w, w.m-1, i, j, merged, count, yield)
	})
}

// pick yields the outcomes of a random call by a caller of class c.
func (r *rules) pick(w word, c class, yield func(outcome)) {
	if w.m == 1 {
		r.emit(w, 0, 0, plain, run{}, 1, yield)
	}
	w.draw(plain, false, func(i, before int) {
		w.draw(i, true, func(j, after int) {
			merged := r.newRun(c)
			if j != plain {
				merged = r.join(merged, w.runs[j])
			}
			if i != plain {
				merged = r.join(w.runs[i], merged)
			}
			r.emit(w, w.m-1, i, j, merged, before*after, yield)
		})
	})
	// A call to the first node of a run turns back into the gap, unless another
	// caller is there next round and wins the tie.
	misses := r.N - w.m
	w.draw(plain, false, func(i, count int) {
		if i == plain {
			return
		}
		x := w.runs[i]
		if x.left == nobody || x.left == nextRound && x.back >= c {
			return
		}
		if x.left != linked {
			r.doom(x.back, x.left)
		}
		x.left, x.back = nextRound, c
		misses -= count
		r.emit(w, w.m, i, plain, x, count, yield)
	})
	if misses > 0 {
		r.doom(c, nextRound)
		r.emit(w, w.m, 0, plain, w.runs[0], misses, yield)
	}
}

// begin turns a word at the end of a round into that at the start of the next.
func (w word) begin() {
	for i := range w.runs {
		x := &w.runs[i]
		if x.due = true; x.left <= roundAfter {
			x.left--
		}
	}
}
