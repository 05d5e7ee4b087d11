package engine

// lists hold the places of a layer's callers while there are few of them.
type lists struct {
	walkers []walker
	// tails are where the backward callers stand. Each calls the position above.
	tails []uint32
	// turned are the tails that make their first call in the next round.
	turned []uint32
}

// A walker is a forward caller. It has informed the positions from its anchor
// down to its head, and calls the one below.
type walker struct{ head, anchor uint32 }

// listBytes is the memory that lists take for each caller they have room for.
// A walker has two positions, and tails and turned have one each.
const listBytes = 4 * positionBytes

// positionBytes is the size of a position, or of a pick.
const positionBytes = 4

func newLists(callers int) lists {
	return lists{
		walkers: make([]walker, 0, callers),
		tails:   make([]uint32, 0, callers),
		turned:  make([]uint32, 0, callers),
	}
}

func (l *lists) clear() {
	l.walkers = l.walkers[:0]
	l.tails = l.tails[:0]
	l.turned = l.turned[:0]
}

// advance makes the forward calls, and returns how many succeeded.
func (l *lists) advance(informed bitset, reverses bool) int {
	kept := l.walkers[:0]
	for _, w := range l.walkers {
		if w.head > 0 && informed.claim(w.head-1) {
			kept = append(kept, walker{w.head - 1, w.anchor})
		} else if reverses {
			l.turned = append(l.turned, w.anchor)
		}
	}
	l.walkers = kept
	return len(kept)
}

// retreat makes the backward calls, and returns how many succeeded.
func (l *lists) retreat(informed bitset, last uint32) int {
	kept := l.tails[:0]
	for _, x := range l.tails {
		target := x + 1
		if x == last {
			target = 0
		}
		if informed.claim(target) {
			kept = append(kept, target)
		}
	}
	l.tails = kept
	return len(kept)
}

// anchor makes random calls, and returns how many succeeded.
func (l *lists) anchor(picks []uint32, informed bitset, last uint32, reverses bool) int {
	walkers := l.walkers
	for _, v := range picks {
		if x := last - v; informed.claim(x) {
			walkers = append(walkers, walker{x, x})
		} else if reverses {
			l.turned = append(l.turned, x)
		}
	}
	anchored := len(walkers) - len(l.walkers)
	l.walkers = walkers
	return anchored
}

// turn ends the round.
func (l *lists) turn() {
	l.tails = append(l.tails, l.turned...)
	l.turned = l.turned[:0]
}

// moveTo empties l into f, between two rounds.
func (l *lists) moveTo(f *fronts, reverses bool) {
	for _, w := range l.walkers {
		f.heads.add(w.head)
		if reverses {
			f.anchors.add(w.anchor)
		}
	}
	for _, x := range l.tails {
		f.tails.add(x)
	}
	l.clear()
}
