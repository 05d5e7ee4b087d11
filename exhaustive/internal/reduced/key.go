package reduced

import (
	"math/bits"
	"slices"
)

// A key is the identity of a state: all of it but the roles, in the least of its
// rotations. The fields are in the order in which they are stored and compared.
type key struct {
	informed uint32
	// A place is in at most one of back, linked and delayed, so two masks hold
	// all three. A delayed caller is in both.
	backOrDelayed, linkedOrDelayed uint32
	left                           [maxPlanes]uint32
	// callsAndSolo has the calls above the soloBit.
	callsAndSolo uint32
	// pool has a word for each of the machine's classes.
	pool []uint32
}

const (
	// A key has maskWords before its planes, and callWords between those and the pool.
	maskWords = 3
	callWords = 1

	soloBit    = 1
	callsShift = 1
)

// A packedKey holds the fields of a key in a row, without the planes and classes
// that the machine has no use for. Only its first keyWords are stored.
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
	var k key
	k.informed = m.rotate(s.informed, shift)
	k.backOrDelayed = m.rotate(s.back|s.delayed, shift)
	k.linkedOrDelayed = m.rotate(s.linked|s.delayed, shift)
	for i, plane := range s.left[:m.planes] {
		k.left[i] = m.rotate(plane, shift)
	}
	k.callsAndSolo = s.calls << callsShift
	if s.solo {
		k.callsAndSolo |= soloBit
	}
	k.pool = s.pool[:m.classes]
	m.writeKey(&k, words)
}

// unpack reads the words of a key into s, and leaves its roles as they are.
func (m *machine) unpack(words []uint32, s *state) {
	var k key
	m.readKey(words, &k)
	s.informed = k.informed
	s.delayed = k.backOrDelayed & k.linkedOrDelayed
	s.back = k.backOrDelayed &^ s.delayed
	s.linked = k.linkedOrDelayed &^ s.delayed
	s.left = k.left
	s.calls = k.callsAndSolo >> callsShift
	s.solo = k.callsAndSolo&soloBit != 0
	copy(s.pool[:], k.pool)
}

func (m *machine) writeKey(k *key, words *packedKey) {
	words[0] = k.informed
	words[1] = k.backOrDelayed
	words[2] = k.linkedOrDelayed
	for i := range m.planes {
		words[maskWords+i] = k.left[i]
	}
	calls := maskWords + m.planes
	words[calls] = k.callsAndSolo
	for i, counts := range k.pool {
		words[calls+callWords+i] = counts
	}
}

// readKey undoes writeKey. The key's pool is a part of the words.
func (m *machine) readKey(words []uint32, k *key) {
	k.informed = words[0]
	k.backOrDelayed = words[1]
	k.linkedOrDelayed = words[2]
	for i := range m.planes {
		k.left[i] = words[maskWords+i]
	}
	calls := maskWords + m.planes
	k.callsAndSolo = words[calls]
	k.pool = words[calls+callWords : m.keyWords()]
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
