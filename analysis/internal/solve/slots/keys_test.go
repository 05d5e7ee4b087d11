package slots

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

var anyRun = rapid.Custom(func(t *rapid.T) run {
	return run{
		Walker: class(rapid.Byte().Draw(t, "walker")),
		Due:    rapid.Bool().Draw(t, "due"),
		Left:   runtype.Side(rapid.ByteMax(byte(runtype.Nobody)).Draw(t, "left")),
		Back:   class(rapid.Byte().Draw(t, "back")),
	}
})

func TestConfigKeyHoldsAllButTheOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := config{int(rapid.Byte().Draw(t, "m")), rapid.SliceOfN(anyRun, 0, 6).Draw(t, "runs")}
		shuffled := config{w.m, rapid.Permutation(w.runs).Draw(t, "shuffled")}
		key := string(w.appendKey(nil))
		if other := string(shuffled.appendKey(nil)); other != key {
			t.Fatalf("one config has the keys %q and %q", key, other)
		}
		if got := configKey(key).config(); got.m != w.m || !slices.Equal(got.runs, w.runs) {
			t.Fatalf("%v reads back as %v", w, got)
		}
	})
}

func testMemo(t *testing.T) *memo {
	p := model.Params{Protocol: model.Reversing, N: 40, R: 3, Delay: 1}
	return newAutomaton(solve.NewJob(t.Context(), 0, 0, nil), p).memos[0]
}

func TestEffectKeyHoldsEachFailingCaller(t *testing.T) {
	m := testMemo(t)
	seen := map[*effect][]failingCaller{}
	for _, c := range []class{0, 1, 9, 17, 129, fresh} {
		for rounds := range uint8(3) {
			d := failingCaller{Class: c, Rounds: rounds}
			for _, failing := range [][]failingCaller{{d}, {d, d}} {
				e := m.effect(failing)
				if other, ok := seen[e]; ok {
					t.Errorf("%v and %v have one effect", failing, other)
				}
				seen[e] = failing
			}
		}
	}
}

func TestEndKeyHoldsHorizonAndNews(t *testing.T) {
	m := testMemo(t)
	type end struct{ horizon, news int }
	seen := map[*effect]end{m.effect([]failingCaller{{Class: 0, Rounds: 1}}): {}}
	for slots := 1; slots <= 12; slots++ {
		id := m.configID(config{slots, []run{{Left: runtype.Linked}}})
		for news := range 20 {
			e := m.endEdge(id, slots+news).effect
			this := end{m.config(id).horizon, news}
			if other, ok := seen[e]; ok && other != this {
				t.Errorf("%+v and %+v have one effect", this, other)
			}
			seen[e] = this
		}
	}
}

func TestPoolKeyHoldsAllButTheOrder(t *testing.T) {
	m := testMemo(t)
	empty := m.pools.id(m.job, nil)
	pool := func(a, b restart) poolID { return m.adder(b).of(m.adder(a).of(empty)) }
	var all []restart
	for _, rounds := range []uint8{0, 1, 9, 17, 129} {
		for _, c := range []class{0, 1, 9, 17, 129, fresh} {
			all = append(all, restart{rounds, c})
		}
	}
	seen := map[poolID][2]restart{}
	for i, a := range all {
		for _, b := range all[i:] {
			id := pool(a, b)
			if other, ok := seen[id]; ok {
				t.Fatalf("%v and %v are one pool", [2]restart{a, b}, other)
			}
			if pool(b, a) != id {
				t.Fatalf("the pool of %v and %v depends on their order", a, b)
			}
			seen[id] = [2]restart{a, b}
		}
	}
}
