package unreduced

import (
	"encoding/binary"

	"github.com/rumorcheck/rumorcheck/model"
)

// The first byte of an identity.
const (
	withoutPast = iota
	withPast
)

// identity is [explorer.identityWith] for the current state.
func (x *explorer) identity(s *model.State) string { return x.identityWith(s, x.kept) }

// identityWith returns what makes s the state it is: its key, what a memory has kept
// on the way to it, and as much of its past as a claim can see. Once all nodes are
// informed, only a claim about whole states sees any.
func (x *explorer) identityWith(s *model.State, kept []int) string {
	const usualBytes = 128
	key := make([]byte, 0, usualBytes)
	if s.Uninformed > 0 || x.wholeStates {
		key = x.appendPast(append(key, withPast), s)
	} else {
		key = append(key, withoutPast)
	}
	if x.memory != nil {
		key = appendKept(key, kept)
	}
	return string(s.AppendKey(key))
}

func appendKept(key []byte, kept []int) []byte {
	key = binary.AppendUvarint(key, uint64(len(kept)))
	for _, figure := range kept {
		key = binary.AppendVarint(key, int64(figure))
	}
	return key
}

func (x *explorer) appendPast(key []byte, s *model.State) []byte {
	add := func(figures ...int) {
		for _, figure := range figures {
			key = binary.AppendVarint(key, int64(figure))
		}
	}
	// As the yardstick, the search keeps all the past even where a View shows less.
	wholePast := x.wholeStates || x.yardstick
	informers := wholePast || !x.endings
	// The key forgets a node's fields once it stops, and a user's protocol may leave anything there.
	leftovers := x.wholeStates && !s.Protocol.BuiltIn()

	add(s.Round)
	if wholePast {
		add(s.Calls)
	}
	for v, node := range s.Nodes {
		if informers {
			add(node.Informer)
		}
		if wholePast {
			add(node.InformedAt, node.InformerTrial)
		}
		if leftovers {
			own := s.Own(v)
			add(node.Trial, node.Anchor, node.Target, node.Wait, len(own))
			add(own...)
		}
	}
	return key
}
