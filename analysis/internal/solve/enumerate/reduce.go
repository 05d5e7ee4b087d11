package enumerate

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A reducer writes keys that are equal for states with the same law of what is
// to come: the informed nodes, the calls and the picks. README.md gives
// the reasons. It is for reversing, hybrid and quasirandom.
type reducer struct {
	model.Params
	// passes says that a caller can walk past an informed node.
	passes bool
	// ordered says that ids can decide a tie whose outcome matters.
	ordered bool

	// These are scratch space for one key.
	ranks   [mostReduced]uint64
	callers []uint64
	turned  []byte
}

// mostReduced is the most nodes that the keys have room for.
const mostReduced = 60

func newReducer(p model.Params) *reducer {
	return &reducer{Params: p, passes: canPass(p), ordered: idsMatter(p)}
}

// canPass reports whether a caller can get past an informed node. In quasirandom
// no answer stops it, and elsewhere it takes a lost call that is not made again.
func canPass(p model.Params) bool {
	skipsLost := !p.Loss.IsZero() && !p.Retry
	return p.Protocol == model.Quasirandom || skipsLost
}

// The first byte of a key says whether the goal is reached.
const (
	reachedKey = iota
	spreadingKey
)

// appendKey also returns the node from which the key reads the ring.
func (r *reducer) appendKey(s *model.State, key []byte) (_ []byte, origin int) {
	r.callers = r.callers[:0]
	switch {
	case s.Reached():
		return r.appendLastCalls(s, append(key, reachedKey)), 0
	case r.Lists == model.Shuffled:
		return r.appendAges(s, append(key, spreadingKey)), 0
	}
	return r.appendRing(s, append(key, spreadingKey))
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
			age := uint64(s.Round - node.InformedAt)
			r.callers = append(r.callers, age<<pendingBits|uint64(count(s.Pending(v))))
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
		beginsGap := uninformed(s, v) && !uninformed(s, before(s, v))
		if !beginsGap {
			continue
		}
		r.turned = r.appendTurned(s, v, r.turned[:0])
		if len(key) == base || bytes.Compare(r.turned, key[base:]) < 0 {
			key = append(key[:base], r.turned...)
			origin = v
		}
	}
	return key, origin
}

// appendTurned writes the ring and the callers, as seen from origin.
func (r *reducer) appendTurned(s *model.State, origin int, key []byte) []byte {
	var ring ringView
	r.view(&ring, s, origin)
	key = binary.AppendUvarint(key, ring.gaps|1<<ring.length) // the top bit gives the length
	key = binary.AppendUvarint(key, ring.dead)

	r.callers = r.callers[:0]
	for v := range s.Nodes {
		if calling(&s.Nodes[v]) || r.ranks[v] != 0 {
			r.callers = append(r.callers, r.describe(s, v, &ring))
		}
	}
	return r.appendCallers(key)
}

// A ringView is the ring as a key has it: a row of places, from some origin on.
type ringView struct {
	places [mostReduced]uint8 // by node
	length uint8
	// These have a bit for each place, set if its node is uninformed, or crashed.
	gaps, dead uint64
}

// nowhere is a place that no ring has.
const nowhere = 1<<placeBits - 1

// view fills in an empty ring. Unless a caller can pass it, a call to an informed
// node fails wherever it goes, so those are all nowhere. An informed run then takes
// one place whatever its length, as a pick can tell only its first node from the
// other informed ones.
func (r *reducer) view(ring *ringView, s *model.State, origin int) {
	var (
		gaps, dead uint64
		length     uint8
	)
	v := origin
	for range s.N {
		merged := s.Nodes[v].Informer >= 0 && !r.passes
		ring.places[v] = length
		if merged {
			ring.places[v] = nowhere
		}
		gaps |= uint64(count(uninformed(s, v))) << length
		dead |= uint64(count(s.Nodes[v].Mode == model.Crashed)) << length
		if !merged || beginsRun(s, v) {
			length++
		}
		v = after(s, v)
	}
	ring.length = length
	ring.gaps, ring.dead = gaps, dead
}

// beginsRun reports whether the informed node v follows one that is not informed.
func beginsRun(s *model.State, v int) bool { return s.Nodes[before(s, v)].Informer < 0 }

// A callerKey is what a key keeps of a caller, or of an uninformed node with a rank.
type callerKey struct {
	wait, trial int
	rank        uint64
	// target is the place of its next call, if that is not random.
	target uint8
	// other is the place from which it will walk back, or else its own if that matters.
	other uint8
	mode  model.Mode
	// pending says that it has yet to call in this round.
	pending bool
}

// The widths of the fields of a packed key. The wait has the bits that are left.
const (
	trialBits   = 21
	placeBits   = 6 // also for an id or a rank, which are below mostReduced too
	modeBits    = 3
	pendingBits = 1
)

func (k *callerKey) pack() uint64 {
	x := uint64(k.wait)
	x = x<<trialBits | uint64(k.trial)
	x = x<<placeBits | k.rank
	x = x<<placeBits | uint64(k.target)
	x = x<<placeBits | uint64(k.other)
	x = x<<modeBits | uint64(k.mode)
	return x<<pendingBits | uint64(count(k.pending))
}

// describe returns the packed [callerKey] of v.
func (r *reducer) describe(s *model.State, v int, ring *ringView) uint64 {
	node := &s.Nodes[v]
	k := callerKey{
		wait: node.Wait, trial: node.Trial, rank: r.ranks[v],
		target: nowhere, other: nowhere,
		mode: node.Mode, pending: s.Pending(v),
	}
	if node.Mode == model.Forward || node.Mode == model.Backward {
		k.target = ring.places[node.Target]
	}
	switch {
	case node.Mode == model.Forward && r.Protocol == model.Reversing:
		k.other = ring.places[before(s, node.Anchor)]
	case node.Mode == model.Idle || r.NoSelfCalls:
		k.other = ring.places[v]
	}
	// Without faults every round informs a node. So no longer
	// wait ends in time, and nobody uses up more than n trials.
	if !r.Faulty() {
		k.wait = min(k.wait, s.Uninformed+1)
		if r.R > r.N {
			k.trial = min(k.trial, 1+count(r.Delay > 0)) // only a delay sets the first apart
		}
	}
	return k.pack()
}

// appendCallers sorts the callers, which forgets their ids.
func (r *reducer) appendCallers(key []byte) []byte {
	slices.Sort(r.callers)
	for _, caller := range r.callers {
		key = binary.AppendUvarint(key, caller)
	}
	return key
}

// uninformed reports whether v is live and lacks the rumor.
func uninformed(s *model.State, v int) bool { return s.Nodes[v].Mode == model.Idle }

func calling(node *model.Node) bool {
	return node.Mode == model.Random || node.Mode == model.Forward || node.Mode == model.Backward
}

// before and after return the neighbours of v on the ring.
func before(s *model.State, v int) int { return v - 1 + s.N*count(v == 0) }
func after(s *model.State, v int) int  { return (v + 1) * count(v+1 < s.N) }
