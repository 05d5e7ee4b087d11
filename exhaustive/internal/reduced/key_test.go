package reduced

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// All rotations of a state have one key, and the key holds one of them.
func TestKeysForgetOnlyTheRotation(t *testing.T) {
	m := newMachine(model.Params{Protocol: model.Reversing, N: 8, R: 2})
	for todo := []state{m.initial()}; len(todo) > 0; todo = todo[1:] {
		var want, got packedKey
		var unpacked state
		s := todo[0]
		shift := m.pack(&s, &want)
		if m.unpack(want[:], &unpacked); !equal(unpacked, m.rotated(s, shift)) {
			t.Fatalf("%+v comes back as %+v", s, unpacked)
		}
		for k := range m.n {
			turned := m.rotated(s, k)
			if m.pack(&turned, &got); got != want {
				t.Fatalf("%+v has another key if turned by %d", s, k)
			}
		}
		if w := (stepper{machine: m, emit: func(next *state, _ move) { todo = append(todo, *next) }}); s.informed != m.all {
			w.step(&s)
		}
	}
}

// madeUp returns a state with every part of a key filled at random. Its informed
// nodes repeat with the period, so that the other parts decide the rotation.
func (m *machine) madeUp(r *rand.Rand, period int) state {
	mask := func() uint32 { return r.Uint32() & m.all }
	s := state{calls: r.Uint32() >> 1, solo: r.IntN(2) == 0}
	pattern := r.Uint32()&^2 | 1 // which has a gap
	for u := range m.n {
		s.informed |= pattern >> (u % period) & 1 << u
	}
	// Some states have nobody coming from the right, and leave the rotation to the planes.
	if r.IntN(2) == 0 {
		s.back = mask()
		s.linked = mask() &^ s.back
		s.delayed = mask() &^ s.back &^ s.linked
	}
	for i := range m.planes {
		s.left[i] = mask()
	}
	for i := range m.classes {
		s.pool[i] = r.Uint32()
	}
	return s
}

// The words that are stored give the state back, at sizes that no test can explore.
func TestKeysHaveEachPart(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 8, R: 1},
		{Protocol: model.Reversing, N: 24, R: 3},
		{Protocol: model.Reversing, N: MaxN, R: maxClasses},
		{Protocol: model.Hybrid, N: 16, R: 9},
	} {
		m := newMachine(p)
		for i := range 100 {
			s := m.madeUp(r, []int{4, p.N}[i%2])
			var k, stored, turnedKey packedKey
			shift := m.pack(&s, &k)
			copy(stored[:], k[:m.keyWords()])
			var unpacked state
			m.unpack(stored[:], &unpacked)
			if !equal(unpacked, m.rotated(s, shift)) {
				t.Fatalf("%v: %+v comes back as %+v", p, s, unpacked)
			}
			turned := m.rotated(s, r.IntN(p.N))
			m.pack(&turned, &turnedKey)
			if turnedKey != k {
				t.Fatalf("%v: %+v has another key than %+v", p, s, turned)
			}
		}
	}
}

// Two keys may have one hash, and then each word must tell them apart.
func TestShardsCompareEveryWord(t *testing.T) {
	const words = 6
	l := layout{key: words, record: words + roleWords}
	var s shard
	s.add(l, make([]uint32, l.record))
	stored := make([]uint32, words)
	if record, _ := s.find(l, stored, hash(stored)); record == nil {
		t.Fatal("the stored key is not found")
	}
	for word := range words {
		other := slices.Clone(stored)
		other[word]++
		if record, _ := s.find(l, other, hash(stored)); record != nil {
			t.Errorf("a key that differs in word %d is found", word)
		}
	}
}

func TestEqualStatesUniteTheirRoles(t *testing.T) {
	var s shard
	l := layout{key: 1, record: 1 + roleWords}
	if states, _ := s.add(l, []uint32{7, 1, 0, 2, 0, 7, 4, 8, 2, 0}); states != 1 || !slices.Equal(s.at(l, 0), []uint32{7, 5, 8, 2, 0}) {
		t.Errorf("there are %d states, and the first is %v", states, s.at(l, 0))
	}
}
