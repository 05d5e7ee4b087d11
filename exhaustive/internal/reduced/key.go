package reduced

import (
	"math/bits"
	"slices"
)

const (
	// A key has maskWords before its planes, and callWords between those and the pool.
	maskWords = 3
	callWords = 1

	soloBit    = 1
	callsShift = 1
)

// A packedKey is the identity of a state: all of it but the roles, in the least of its
// rotations. It has the masks, the planes, the calls above the soloBit, and the pool,
// without the planes and classes that the machine has no use for. Only its first
// keyWords are stored.
type packedKey [maskWords + maxPlanes + callWords + maxClasses]uint32

func (m *machine) keyWords() int { return maskWords + m.planes + callWords + m.classes }

// pack writes the key of s, and returns the node that the key puts at 0.
func (m *machine) pack(s *state, words *packedKey) (shift int) {
	// Only rotations that begin with the node after a gap compete.
	least := m.all
	for rest := m.afterGaps(s); rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros32(rest)
		informed := m.rotate(s.informed, i)
		if informed < least || informed == least && m.precedes(s, i, shift) {
			least, shift = informed, i
		}
	}
	m.packAt(s, shift, words)
	return shift
}

// precedes reports whether s has a lesser key with node i at 0 than with node j.
func (m *machine) precedes(s *state, i, j int) bool {
	var a, b packedKey
	m.packAt(s, i, &a)
	m.packAt(s, j, &b)
	return slices.Compare(a[:], b[:]) < 0
}

// packAt writes the key that s has with node shift at 0.
func (m *machine) packAt(s *state, shift int, words *packedKey) {
	words[0] = m.rotate(s.informed, shift)
	// A place is in at most one of back, linked and delayed, so two masks hold
	// all three. A delayed caller is in both.
	words[1] = m.rotate(s.back|s.delayed, shift)
	words[2] = m.rotate(s.linked|s.delayed, shift)
	for i, plane := range s.left[:m.planes] {
		words[maskWords+i] = m.rotate(plane, shift)
	}
	calls := maskWords + m.planes
	words[calls] = s.calls << callsShift
	if s.solo {
		words[calls] |= soloBit
	}
	for i, counts := range s.pool[:m.classes] {
		words[calls+callWords+i] = counts
	}
}

// unpack reads the words of a key into s, and leaves its roles as they are.
func (m *machine) unpack(words []uint32, s *state) {
	s.informed = words[0]
	s.delayed = words[1] & words[2]
	s.back = words[1] &^ s.delayed
	s.linked = words[2] &^ s.delayed
	calls := maskWords + m.planes
	copy(s.left[:], words[maskWords:calls])
	s.calls = words[calls] >> callsShift
	s.solo = words[calls]&soloBit != 0
	copy(s.pool[:], words[calls+callWords:m.keyWords()])
}

// hash mixes the words of a key. Its high bits choose a shard, and its low bits a slot.
func hash(words []uint32) uint64 {
	const (
		seed       = 0x9e3779b97f4a7c15
		multiplier = 0xbf58476d1ce4e5b9
		rotation   = 29
	)
	h := uint64(seed)
	for _, word := range words {
		h = (bits.RotateLeft64(h, rotation) ^ uint64(word)) * multiplier
	}
	return h ^ h>>32
}
