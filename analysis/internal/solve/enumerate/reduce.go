package enumerate

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A reducer writes keys that are equal for states with the same law of what is
// to come: the informed nodes, the calls and the picks. docs/enumeration.md gives
// the reasons. It is for reversing, hybrid and quasirandom.
type reducer struct {
	model.Params
	// passes says that a caller can walk past an informed node.
	passes bool
	// ordered says that ids can decide a tie whose outcome matters.
	ordered bool

	ranks   [mostReduced]uint64
	callers []uint64
	turned  []byte
}

// mostReduced is the most nodes that the keys have room for.
const mostReduced = 60

func newReducer(p model.Params) *reducer {
	return &reducer{
		Params:  p,
		passes:  p.Protocol == model.Quasirandom || !p.Loss.IsZero() && !p.Retry,
		ordered: p.Ties == model.ByID || p.Protocol == model.Reversing && p.Faulty() && !chosenTies(p),
	}
}

// chosenTies reports whether the enumeration has to try every order of calls.
func chosenTies(p model.Params) bool { return p.Ties == model.RandomTies || p.Ties == model.AnyTies }

// appendKey also returns the node from which the key reads the ring.
func (r *reducer) appendKey(s *model.State, key []byte) (_ []byte, origin int) {
	r.callers = r.callers[:0]
	switch {
	case s.Reached():
		return r.appendLastCalls(s, append(key, 0)), 0
	case r.Lists == model.Shuffled:
		return r.appendAges(s, append(key, 1)), 0
	}
	return r.appendRing(s, append(key, 1))
}

// appendLastCalls keeps only which of the calls left in round T are random.
func (r *reducer) appendLastCalls(s *model.State, key []byte) []byte {
	for v, node := range s.Nodes {
		if s.Pending(v) {
			r.callers = append(r.callers, uint64(count(node.Mode == model.Random)))
		}
	}
	return r.appendCallers(key)
}

// appendAges keeps only how many calls each informed node has made. Without loss,
// none went to a node that is still uninformed, and the rest of its list is in
// random order.
func (r *reducer) appendAges(s *model.State, key []byte) []byte {
	for v, node := range s.Nodes {
		if s.Informed(v) {
			r.callers = append(r.callers, uint64(s.Round-node.InformedAt)<<1|uint64(count(s.Pending(v))))
		}
	}
	return r.appendCallers(key)
}

// appendRing writes the least key among the rotations of the ring that put the
// first node of a gap at place 0.
func (r *reducer) appendRing(s *model.State, key []byte) (_ []byte, origin int) {
	r.rank(s)
	base := len(key)
	for v := range s.N {
		if uninformed(s, v) && !uninformed(s, before(s, v)) {
			r.turned = r.appendTurned(s, v, r.turned[:0])
			if len(key) == base || bytes.Compare(r.turned, key[base:]) < 0 {
				key, origin = append(key[:base], r.turned...), v
			}
		}
	}
	return key, origin
}

// appendTurned writes the ring and the callers, as seen from origin. Unless a
// caller can pass it, a call to an informed node fails wherever it goes, so
// those are all one place. An informed run then takes one place whatever its
// length, as a pick can tell only its first node from the other informed ones.
func (r *reducer) appendTurned(s *model.State, origin int, key []byte) []byte {
	const nowhere = 63
	var (
		places     [mostReduced]uint8
		gaps, dead uint64
		length     uint8
	)
	for i, v := 0, origin; i < s.N; i, v = i+1, (v+1)*count(v+1 < s.N) {
		informed := s.Nodes[v].Informer >= 0
		if places[v] = length; informed && !r.passes {
			places[v] = nowhere
		}
		gaps |= uint64(count(uninformed(s, v))) << length
		dead |= uint64(count(s.Nodes[v].Mode == model.Crashed)) << length
		if places[v] != nowhere || s.Nodes[before(s, v)].Informer < 0 {
			length++
		}
	}
	r.callers = r.callers[:0]
	for v := range s.Nodes {
		node := &s.Nodes[v]
		if !calling(node) && r.ranks[v] == 0 {
			continue
		}
		target, other := uint8(nowhere), uint8(nowhere)
		if node.Mode == model.Forward || node.Mode == model.Backward {
			target = places[node.Target]
		}
		switch {
		case node.Mode == model.Forward && r.Protocol == model.Reversing:
			other = places[before(s, node.Anchor)]
		case node.Mode == model.Idle || r.NoSelfCalls:
			other = places[v]
		}
		// Without faults every round informs a node. So no longer wait ends in
		// time, and nobody uses up more than n trials.
		trial, wait := node.Trial, node.Wait
		if !r.Faulty() {
			if wait = min(wait, s.Uninformed+1); r.R > r.N {
				trial = min(trial, 1+count(r.Delay > 0))
			}
		}
		caller := (uint64(wait)<<21|uint64(trial))<<6 | r.ranks[v]
		caller = (caller<<6|uint64(target))<<6 | uint64(other)
		r.callers = append(r.callers, caller<<4|uint64(node.Mode)<<1|uint64(count(s.Pending(v))))
	}
	return r.appendCallers(binary.AppendUvarint(binary.AppendUvarint(key, gaps|1<<length), dead))
}

func (r *reducer) appendCallers(key []byte) []byte {
	slices.Sort(r.callers)
	for _, caller := range r.callers {
		key = binary.AppendUvarint(key, caller)
	}
	return key
}

// rank gives each node the number of its rivals with a lower id, in place of its
// own. Two nodes are rivals if their ids may yet decide a tie that matters.
func (r *reducer) rank(s *model.State) {
	clear(r.ranks[:s.N])
	needed := s.Uninformed - (r.Live() - r.Goal())
	if !r.ordered || needed == 1 { // it is all one who informs the last node
		return
	}
	contenders := make([]int, 0, mostReduced)
	for v := range s.Nodes {
		if uninformed(s, v) && needed > 2 || calling(&s.Nodes[v]) && !r.spent(s, v) {
			for _, u := range contenders {
				r.ranks[v] += uint64(count(!r.apart(s, u, v)))
			}
			contenders = append(contenders, v)
		}
	}
}

// spent reports whether no tie of the caller matters again: it is in its last
// trial, and either fails for sure or ties only with callers just like itself.
func (r *reducer) spent(s *model.State, v int) bool {
	switch node := &s.Nodes[v]; {
	case node.Trial < r.R || node.Mode == model.Random:
		return false
	case r.Ties != model.ByID:
		return node.Mode == model.Backward || !r.passes && s.Informed(node.Target)
	default:
		return !r.passes && s.Informed(node.Target) &&
			(node.Mode == model.Backward || r.Protocol == model.Hybrid || s.Informed(node.Anchor-1))
	}
}

// apart reports whether two forward callers in their last trial keep a distance.
// Both move on by one node in each round, so they never call the same.
func (r *reducer) apart(s *model.State, u, v int) bool {
	a, b := &s.Nodes[u], &s.Nodes[v]
	return r.Ties != model.ByID && !r.Retry && a.Mode == model.Forward && b.Mode == model.Forward && a.Trial == r.R && b.Trial == r.R &&
		(a.Target+count(s.Pending(u)))%s.N != (b.Target+count(s.Pending(v)))%s.N
}

// takeOverTies has the reference leave the order of the calls to [reducer.nextCaller].
func (r *reducer) takeOverTies(s *model.State) {
	if r.Lists == model.Identical {
		s.Ties = model.AnyTies
	}
}

// nextCaller returns the index of the tied caller that goes next, unless each has
// to be tried. A call that can inform nobody commutes with all others. Such calls
// go first, in an order that ids have no part in, so that many rounds share their
// states. The tie rule orders the rest.
func (r *reducer) nextCaller(s *model.State, origin int, callers []int) (next int, ok bool) {
	const harmful = 1 << 60
	place := func(v int) int { return v - origin + s.N*count(v < origin) }
	least := 2 * harmful
	for i, v := range callers {
		node := &s.Nodes[v]
		turn := harmful + v
		switch {
		case node.Mode != model.Random && !uninformed(s, node.Target):
			turn = ((count(node.Mode == model.Forward)<<6+place(node.Target))<<6+place(node.Anchor))<<21 + node.Trial
		case r.Ties != model.ByID:
			late := node.Mode == model.Backward
			if r.Ties == model.BackwardFirst {
				late = node.Mode == model.Forward
			}
			turn += ((count(node.Mode != model.Random)+count(late))<<21 + node.Trial) << 6
		}
		if turn < least {
			next, least = i, turn
		}
	}
	return next, least < harmful || !chosenTies(r.Params)
}

// uninformed reports whether v is live and lacks the rumor.
func uninformed(s *model.State, v int) bool { return s.Nodes[v].Mode == model.Idle }

func calling(node *model.Node) bool {
	return node.Mode == model.Random || node.Mode == model.Forward || node.Mode == model.Backward
}

func before(s *model.State, v int) int { return v - 1 + s.N*count(v == 0) }
