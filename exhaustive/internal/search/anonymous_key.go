package search

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// AppendAnonymousKey appends to key the informed nodes of s and its callers
// without their ids. If blur is not nil, it may first erase more of each caller,
// or all of it by making it idle.
// The ring must have fewer than 256 nodes.
func AppendAnonymousKey(key []byte, s *model.State, blur func(model.Node) model.Node) []byte {
	const usualCallers = 32 // so many need no allocation
	callers := make([]packedCaller, 0, usualCallers)
	// The erased callers that have yet to call are counted, or else such a call
	// would lead to a state with the same key.
	var erased byte
	for v, node := range s.Nodes {
		if node.Mode == model.Idle || node.Mode == model.Stopped {
			continue
		}
		pending := s.Pending(v)
		if blur != nil {
			node = blur(node)
		}
		if node.Mode != model.Idle {
			callers = append(callers, packCaller(node, pending))
		} else if pending {
			erased++
		}
	}
	slices.Sort(callers)

	key = appendInformedBits(key, s)
	key = append(key, erased, byte(len(callers)))
	for _, caller := range callers {
		key = binary.AppendUvarint(key, uint64(caller))
	}
	return key
}

// appendInformedBits appends a bit for each node, which is 1 if it is informed.
func appendInformedBits(key []byte, s *model.State) []byte {
	const nodesPerByte = 8
	var informed byte
	for v := range s.Nodes {
		informed <<= 1
		if s.Nodes[v].Informer >= 0 {
			informed |= 1
		}
		byteIsFull := (v+1)%nodesPerByte == 0
		if byteIsFull || v == s.N-1 {
			key = append(key, informed)
		}
	}
	return key
}

// A packedCaller is all of a caller but its id and its past, in a number that
// can be sorted.
type packedCaller uint64

// The fields of a packedCaller, from the lowest bit up. Each begins where the one
// before it ends.
const (
	callerPending packedCaller = 1 // it has yet to call in this round

	callerModeShift   = 1
	callerTargetShift = callerModeShift + 3
	callerAnchorShift = callerTargetShift + 8
	callerTrialShift  = callerAnchorShift + 8
	callerWaitShift   = callerTrialShift + 21
)

func packCaller(node model.Node, pending bool) packedCaller {
	var caller packedCaller
	if pending {
		caller |= callerPending
	}
	caller |= packedCaller(node.Mode) << callerModeShift
	caller |= packedCaller(node.Target) << callerTargetShift
	caller |= packedCaller(node.Anchor) << callerAnchorShift
	caller |= packedCaller(node.Trial) << callerTrialShift
	caller |= packedCaller(node.Wait) << callerWaitShift
	return caller
}
