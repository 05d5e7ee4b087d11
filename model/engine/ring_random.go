package engine

import "slices"

// callRandom makes a layer's random calls, turns the callers whose forward or
// random call failed, and returns the number of random calls that succeeded.
func (r *ring) callRandom(l *layer, f *feed) (anchored int) {
	if !l.dense {
		for left := l.random; f.more(left); {
			picks := f.take(left, r.n())
			left -= len(picks)
			anchored += l.lists.anchor(picks, r.informed, r.last, r.reverses)
		}
		l.lists.turn()
		return anchored
	}
	if l.random > batchSize {
		r.noteSorted(l, f)
	} else if l.random > 0 {
		r.note(l, f.take(l.random, r.n()))
	}
	if r.reverses {
		return l.fronts.anchorAndTurn(r.picked, r.informed)
	}
	return l.fronts.anchor(r.picked, r.informed)
}

// noteSorted notes the picks of a dense layer, a region at a time.
func (r *ring) noteSorted(l *layer, f *feed) {
	for left := l.random; f.more(left); {
		picks := f.take(left, r.n())
		left -= len(picks)
		for len(picks) > 0 {
			full, rest := r.sorter.deal(picks)
			if full != noRegion {
				r.noteRegion(l, full)
			}
			picks = rest
		}
	}
	for region := range r.sorter.held {
		r.noteRegion(l, region)
	}
}

func (r *ring) noteRegion(l *layer, region int) {
	picks := r.sorter.empty(region)
	// Memory is read much faster in order than at random. That pays unless there
	// are very few picks.
	const mostNodesPerPick = 1024
	size := 1 << r.sorter.shift
	if len(picks) > size/mostNodesPerPick {
		end := r.n() - region*size // positions fall as nodes rise
		start := max(end-size, 0)
		r.picked[start/wordBits : words(end)].warm()
	}
	for batch := range slices.Chunk(picks, batchSize) {
		r.note(l, batch)
	}
}

// note records at most a batch of picks, for the sweep that ends the round.
func (r *ring) note(l *layer, picks []uint32) {
	if r.reverses {
		l.fronts.noteRepeats(picks, r.picked, r.last)
	} else {
		note(picks, r.picked, r.last)
	}
}
