package enumerate

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A reducer writes keys that are equal for states with the same law of what is
// to come: the rounds, the calls and the picks. docs/exact.md gives the reasons.
// It is for reversing, hybrid and shuffled lists, with up to 60 nodes.
type reducer struct {
	callers []uint64
	turned  []byte
}

func (r *reducer) appendKey(s *model.State, key []byte) []byte {
	if s.Lists == model.Shuffled {
		return r.appendAges(s, key)
	}
	return r.appendRing(s, key)
}

// appendAges keeps only how many calls each informed node has made. All those
// went to informed nodes, and the rest of its list is in random order.
func (r *reducer) appendAges(s *model.State, key []byte) []byte {
	r.callers = r.callers[:0]
	for v, node := range s.Nodes {
		if s.Informed(v) {
			r.callers = append(r.callers, uint64(s.Round-node.InformedAt)<<1|uint64(count(s.Pending(v))))
		}
	}
	return r.appendCallers(key)
}

// appendRing writes the least key among the rotations of the ring that put the
// first node of a gap at place 0. Under ties by id the ring cannot turn.
func (r *reducer) appendRing(s *model.State, key []byte) []byte {
	if s.Ties == model.ByID || s.Uninformed == 0 {
		return r.appendTurned(s, 0, key)
	}
	base := len(key)
	for v := range s.N {
		if !s.Informed(v) && s.Informed(v-1) {
			r.turned = r.appendTurned(s, v, r.turned[:0])
			if len(key) == base || bytes.Compare(r.turned, key[base:]) < 0 {
				key = append(key[:base], r.turned...)
			}
		}
	}
	return key
}

// appendTurned writes the uninformed nodes and the callers, as seen from origin.
// A call to an informed node fails wherever it goes, so those are all one place.
// Unless ids matter, an informed run takes one place whatever its length, as a
// pick can tell only its first node from the other informed ones.
func (r *reducer) appendTurned(s *model.State, origin int, key []byte) []byte {
	const informed = 63
	var (
		places [64]uint64
		ring   uint64
		length uint64
	)
	for i := range s.N {
		v := (origin + i) % s.N
		places[v] = informed
		if s.Nodes[v].Informer < 0 {
			places[v] = length
			ring |= 1 << length
		}
		if s.Ties == model.ByID || places[v] != informed || !s.Informed(v-1) {
			length++
		}
	}
	r.callers = r.callers[:0]
	for v, node := range s.Nodes {
		if node.Mode == model.Idle || node.Mode == model.Stopped {
			continue
		}
		target, back := uint64(informed), uint64(informed)
		if node.Mode != model.Random {
			target = places[node.Target]
		}
		if node.Mode == model.Forward && s.Protocol == model.Reversing {
			back = places[(node.Anchor+s.N-1)%s.N]
		}
		// Every round informs a node. So no longer wait ends in time, and
		// nobody uses up more than n trials.
		trial, wait := node.Trial, min(node.Wait, s.Uninformed+1)
		if s.R > s.N {
			trial = min(trial, 1+int(count(s.Delay > 0)))
		}
		id := 0
		if spent := node.Trial == s.R && node.Mode != model.Random && target == informed && back == informed; s.Ties == model.ByID && !spent {
			id = v + 1
		}
		caller := uint64(node.Mode)<<1 | uint64(count(s.Pending(v)))
		for _, field := range [...]uint64{target, back, uint64(trial), uint64(wait), uint64(id)} {
			caller = caller<<6 | field
		}
		r.callers = append(r.callers, caller)
	}
	return r.appendCallers(binary.AppendUvarint(key, ring))
}

func (r *reducer) appendCallers(key []byte) []byte {
	slices.Sort(r.callers)
	for _, caller := range r.callers {
		key = binary.AppendUvarint(key, caller)
	}
	return key
}
