package engine

import "github.com/rumorcheck/rumorcheck/model"

// A ring plays reversing and hybrid.
//
// It keeps node v at position n−1−v. Forward is therefore down, and the borrow
// of a subtraction runs from a caller's head up to its anchor. Node 0, at the
// last position, is always informed, so no walk passes it.
type ring struct {
	last          uint32 // the position of node 0
	trials, delay int
	reverses      bool
	backwardFirst bool
	// listLimit is the most callers that a layer keeps in lists.
	listLimit int

	informed bitset
	// picked holds the picks of one dense layer, and is otherwise empty.
	picked bitset
	sorter sorter
	// layers[k] holds the callers in trial k+1. Those beyond its length, up to
	// its capacity, are empty and keep their memory from earlier runs.
	layers []layer
	// rested[t−1] nodes ended their first trial in round t. It is kept only if
	// there is a delay.
	rested []int
}

// A layer holds the callers that are in the same trial.
type layer struct {
	// These count the callers of the coming round by mode. A backward caller
	// that is sure to fail, or shares its target, may be known only by count.
	forward, backward, random int
	// These count the forward and backward calls that succeeded in this round.
	advanced, retreated int

	// The callers' places are in fronts if dense, and else in lists. The other
	// of the two is empty.
	dense  bool
	lists  lists
	fronts fronts
}

func (l *layer) callers() int { return l.forward + l.backward + l.random }

// listLimit balances a cache miss for each caller against a sweep of all words.
func listLimit(n int) int { return 4 + words(n)/4 }

func newRing(p model.Params) *ring {
	return &ring{
		last:          uint32(p.N - 1),
		trials:        p.R,
		delay:         p.Delay,
		reverses:      p.Protocol == model.Reversing,
		backwardFirst: p.Ties == model.BackwardFirst,
		listLimit:     listLimit(p.N),
		informed:      newBitset(p.N),
		picked:        newBitset(p.N),
		sorter:        newSorter(p.N),
	}
}

// ringMemory allows for more layers than uniform picks bring about. However
// large R is, reversing was seen to use 8 with 5 dense, and hybrid 13 with 8.
func ringMemory(p model.Params) int64 {
	type allowance struct{ layers, dense, setsEach int }
	most := allowance{layers: 16, dense: 6, setsEach: 3}
	if p.Protocol == model.Hybrid {
		most = allowance{layers: 24, dense: 10, setsEach: 1}
	}
	const ownSets = 2 // informed and picked
	sets := ownSets + min(p.R, most.dense)*most.setsEach
	listed := min(p.R, most.layers) * listLimit(p.N)
	return int64(sets*bitsetBytes(p.N) + listed*listBytes + sorterBytes(p.N))
}

func (r *ring) n() int { return int(r.last) + 1 }

func (r *ring) knows(v int) bool { return r.informed.has(r.last - uint32(v)) }

func (r *ring) reset() {
	r.informed.clear()
	r.picked.clear()
	clear(r.sorter.held)
	for k := range r.layers {
		l := &r.layers[k]
		if l.dense {
			l.fronts.clear()
		}
		l.lists.clear()
		*l = layer{lists: l.lists, fronts: l.fronts} // keeping only the memory
	}
	r.layers = r.layers[:0]
	r.rested = r.rested[:0]

	r.informed.add(r.last)
	first := r.addLayer()
	first.forward = 1
	first.lists.walkers = append(first.lists.walkers, walker{head: r.last, anchor: r.last})
}

func (r *ring) addLayer() *layer {
	k := len(r.layers)
	if k == cap(r.layers) {
		r.layers = append(r.layers, layer{})
	}
	r.layers = r.layers[:k+1]
	l := &r.layers[k]
	if l.lists.walkers == nil {
		l.lists = newLists(r.listLimit)
	}
	return l
}

func (r *ring) step(f *feed, c *Counts) {
	for k := range r.layers {
		l := &r.layers[k]
		c.Forward += l.forward
		c.Backward += l.backward
		c.Random += l.random
		if dense := l.callers() > r.listLimit; dense != l.dense {
			r.convert(l)
		}
	}
	if r.backwardFirst {
		r.callBackward()
		r.callForward()
	} else {
		r.callForward()
		r.callBackward()
	}

	// Once a layer has made its random calls, its round is over.
	informed, restarting := 0, 0
	for k := range r.layers {
		l := &r.layers[k]
		anchored := r.callRandom(l, f)
		informed += l.advanced + l.retreated + anchored
		ended := l.regroup(anchored, r.reverses)
		if k == 0 && r.delay > 0 {
			ended = r.rest(ended)
		}
		// Those whose trial has ended begin the next, in the layer above.
		l.random = restarting
		restarting = ended
	}
	if restarting > 0 && len(r.layers) < r.trials {
		r.addLayer().random = restarting
	}
	r.layers[0].random = informed
	c.Informed += informed
}

// convert moves a layer's callers from lists to fronts, or back.
func (r *ring) convert(l *layer) {
	l.dense = !l.dense
	if !l.dense {
		l.fronts.moveTo(&l.lists)
		return
	}
	if l.fronts.heads == nil {
		l.fronts = newFronts(r.n(), r.reverses)
	}
	l.lists.moveTo(&l.fronts, r.reverses)
}

func (r *ring) callForward() {
	for k := range r.layers {
		switch l := &r.layers[k]; {
		case l.forward == 0:
			l.advanced = 0
		case l.dense:
			l.advanced = l.fronts.advance(r.informed)
		default:
			l.advanced = l.lists.advance(r.informed, r.reverses)
		}
	}
}

func (r *ring) callBackward() {
	for k := range r.layers {
		switch l := &r.layers[k]; {
		case l.backward == 0:
			l.retreated = 0
		case l.dense:
			l.retreated = l.fronts.retreat(r.informed, r.last)
		default:
			l.retreated = l.lists.retreat(r.informed, r.last)
		}
	}
}

// regroup counts the forward and backward callers of the next round, and
// returns the number of callers whose trial has ended.
func (l *layer) regroup(anchored int, reverses bool) (ended int) {
	blocked := l.forward - l.advanced + l.random - anchored
	l.forward = l.advanced + anchored
	if !reverses {
		return blocked
	}
	ended = l.backward - l.retreated
	l.backward = l.retreated + blocked
	return ended
}

// rest takes in the nodes whose first trial has just ended, and returns the
// number of those whose delay is over.
func (r *ring) rest(ended int) int {
	r.rested = append(r.rested, ended)
	if t := len(r.rested) - r.delay; t > 0 {
		return r.rested[t-1]
	}
	return 0
}

// callsLeft returns the number of calls still to come if they all fail, as they
// do once everyone is informed.
func (r *ring) callsLeft() int {
	perTrial := 1
	if r.reverses {
		perTrial = 2
	}
	calls := 0
	for k := range r.layers {
		l := &r.layers[k]
		calls += (l.random+l.forward)*perTrial + l.backward + l.callers()*(r.trials-k-1)*perTrial
	}
	for _, waiting := range r.rested[max(len(r.rested)-r.delay, 0):] {
		calls += waiting * (r.trials - 1) * perTrial
	}
	return calls
}
