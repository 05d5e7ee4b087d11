package reduced

import (
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// All rotations of a state have one key, and the key holds one of them.
func TestKeysForgetOnlyTheRotation(t *testing.T) {
	m := newMachine(model.Params{Protocol: model.Reversing, N: 8, R: 2})
	for todo := []state{m.initial()}; len(todo) > 0; todo = todo[1:] {
		var want, got key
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

func TestEqualStatesUniteTheirRoles(t *testing.T) {
	var s shard
	l := layout{key: 1, record: 1 + roleWords}
	if states, _ := s.add(l, []uint32{7, 1, 0, 2, 0, 7, 4, 8, 2, 0}); states != 1 || !slices.Equal(s.at(l, 0), []uint32{7, 5, 8, 2, 0}) {
		t.Errorf("there are %d states, and the first is %v", states, s.at(l, 0))
	}
}
