package reduced

import (
	"math/bits"
	"slices"
)

// A key is a state without its roles, in the least of its rotations. Only the
// first keyWords of it are used: the informed nodes, two masks for what is
// coming from the right, the planes, the calls, and the pool.
type key [3 + maxPlanes + 1 + maxClasses]uint32

func (m *machine) keyWords() int { return 3 + m.planes + 1 + m.classes }

// pack writes the key of s, and returns the node that the key puts at 0.
func (m *machine) pack(s *state, k *key) (shift int) {
	least := m.all
	for rest := s.informed &^ m.up(s.informed); rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros32(rest)
		if informed := m.rotate(s.informed, i); informed < least {
			least, shift = informed, i
		} else if informed == least && m.precedes(s, i, shift) {
			shift = i
		}
	}
	m.packAt(s, shift, k)
	return shift
}

func (m *machine) precedes(s *state, i, j int) bool {
	var a, b key
	m.packAt(s, i, &a)
	m.packAt(s, j, &b)
	return slices.Compare(a[:], b[:]) < 0
}

func (m *machine) packAt(s *state, shift int, k *key) {
	k[0] = m.rotate(s.informed, shift)
	k[1] = m.rotate(s.back|s.delayed, shift)
	k[2] = m.rotate(s.linked|s.delayed, shift)
	for i, plane := range s.left[:m.planes] {
		k[3+i] = m.rotate(plane, shift)
	}
	rest := k[3+m.planes:]
	if rest[0] = s.calls << 1; s.solo {
		rest[0]++
	}
	for i, counts := range s.pool[:m.classes] {
		rest[1+i] = counts
	}
}

// unpack reads the words of a key into s, and leaves its roles as they are.
func (m *machine) unpack(k []uint32, s *state) {
	s.informed, s.back, s.linked, s.delayed = k[0], k[1]&^k[2], k[2]&^k[1], k[1]&k[2]
	copy(s.left[:m.planes], k[3:])
	rest := k[3+m.planes:]
	s.calls, s.solo = rest[0]>>1, rest[0]&1 != 0
	copy(s.pool[:m.classes], rest[1:])
}

func hash(k []uint32) uint64 {
	h := uint64(0x9e3779b97f4a7c15)
	for _, word := range k {
		h = (bits.RotateLeft64(h, 29) ^ uint64(word)) * 0xbf58476d1ce4e5b9
	}
	return h ^ h>>32
}
