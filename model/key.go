package model

import (
	"encoding/binary"
	"slices"
)

// AppendKey appends to key all that the future of s depends on. Two states
// with the same Params and key have the same continuations. The key leaves out
// the past: informers, and the numbers of rounds and calls. Its encoding may
// change between releases. For authors of methods.
func (s *State) AppendKey(key []byte) []byte {
	if s.machine != nil {
		return s.machine.appendKey(key, len(s.pending))
	}
	key = s.appendNodes(key)
	if !s.rules.has(builtIn) {
		key = s.appendOrder(key)
	} else if s.Fanout > 1 {
		// Only the node whose turn it is can have made some of its calls.
		key = appendInts(key, len(s.pending)%s.Fanout)
	}
	return s.appendOwn(key)
}

// A node's first byte in a key holds these flags, and its mode above them.
const (
	keyJustLearned = 1 << iota
	keyPending
	keyInformed

	keyModeShift = iota
)

// appendNodes appends a byte for each node, and the walk of each that will call.
func (s *State) appendNodes(key []byte) []byte {
	for v, node := range s.Nodes {
		pending := s.Pending(v)
		flags := byte(node.Mode) << keyModeShift
		if s.Informed(v) {
			flags |= keyInformed
		}
		if pending {
			flags |= keyPending
		}
		if !s.RoundOver() && node.InformedAt == s.Round {
			flags |= keyJustLearned
		}
		key = append(key, flags)
		if node.calls() || pending {
			key = appendInts(key, node.Trial, node.Anchor, node.Target, node.Wait)
		}
	}
	return key
}

// appendOrder appends who may call when in the rest of the round. The modes do
// not tell that in a user's protocol, in which they can change before the call.
func (s *State) appendOrder(key []byte) []byte {
	next := s.pending
	if s.Ties.Open() { // then all that matters is who is in the next group
		if s.leftInGroup > 0 {
			next = next[:s.leftInGroup]
		}
		next = slices.Sorted(slices.Values(next))
	}
	key = appendInts(key, len(next))
	return appendInts(key, next...)
}

// appendOwn appends the own state of each node that may have another turn.
func (s *State) appendOwn(key []byte) []byte {
	for v, own := range s.own {
		if len(own) > 0 && s.mayHaveTurn(v) {
			key = appendInts(key, v, len(own))
			key = appendInts(key, own...)
		}
	}
	return key
}

// mayHaveTurn reports whether node v will call, or has yet to learn the rumor.
func (s *State) mayHaveTurn(v int) bool {
	return s.Nodes[v].calls() || s.Pending(v) || !s.Informed(v)
}

func appendInts(key []byte, values ...int) []byte {
	for _, x := range values {
		key = binary.AppendUvarint(key, uint64(x))
	}
	return key
}

// appendKey is [State.AppendKey] for a machine.
func (m *machineRun) appendKey(key []byte, pendingCalls int) []byte {
	for v, state := range m.states {
		if state == nil {
			key = append(key, 0)
			continue
		}
		key = appendInts(key, 1+state.Number)
		key = m.inboxes[v].appendKey(key)
	}
	if !m.deciding {
		return key
	}
	key = appendInts(key, pendingCalls, m.decider, len(m.called))
	key = appendInts(key, slices.Sorted(slices.Values(m.called))...)
	for _, heads := range m.coins {
		key = appendInts(key, oneIf(heads))
	}
	return key
}

// appendKey leaves out the senders of the messages, and their order.
func (in inbox) appendKey(key []byte) []byte {
	codes := make([]int, 0, 8)
	for _, m := range in {
		codes = append(codes, 2*m.state.Says+oneIf(m.isAnswer))
	}
	slices.Sort(codes)
	key = appendInts(key, len(codes))
	return appendInts(key, codes...)
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
