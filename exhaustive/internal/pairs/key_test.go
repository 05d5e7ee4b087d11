package pairs

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// A pair is all that a key is made from.
type pair struct {
	run, rival *model.State
	picks      pickTable
}

// The nodes of newPair. The first two walk into gaps. The others are about to
// pick: on both sides, or on one side alone while the other has yet to inform them.
const (
	forward, backward = 2, 3
	picker            = 4
	runsPicker        = 5
	rivalsPicker      = 6
)

// newPair makes up a pair between two rounds. Nodes from 7 on are uninformed.
func newPair(t *testing.T, p model.Params) pair {
	t.Helper()
	side := func(pickers ...int) *model.State {
		s, err := model.New(p)
		if err != nil {
			t.Fatal(err)
		}
		s.Nodes[forward] = model.Node{Mode: model.Forward, Trial: 1, Anchor: 10, Target: 12}
		s.Nodes[backward] = model.Node{Mode: model.Backward, Trial: 1, Target: 15}
		for _, v := range pickers {
			s.Nodes[v] = model.Node{Mode: model.Random, Trial: 1}
		}
		return s
	}
	return pair{side(picker, runsPicker), side(picker, rivalsPicker), newPickTable(p)}
}

func (x pair) key(anonymous bool) string {
	s := pairSearch{anonymous: anonymous, picks: x.picks}
	return string(s.appendKey(nil, x.run, x.rival))
}

// hasPicked takes node v past its first pick.
func hasPicked(s *model.State, v int) {
	s.Nodes[v] = model.Node{Mode: model.Forward, Trial: 1, Anchor: 17, Target: 18}
}

func TestKeysHaveEachPartOfASide(t *testing.T) {
	p := reversing(20, 3)
	for name, change := range map[string]func(*model.State){
		"the round":           func(s *model.State) { s.Round++ },
		"the ninth node":      func(s *model.State) { s.Nodes[8].Informer = 0 },
		"the eighth node":     func(s *model.State) { s.Nodes[7].Informer = 0 },
		"the last node":       func(s *model.State) { s.Nodes[19].Informer = 0 },
		"a mode":              func(s *model.State) { s.Nodes[backward].Mode, s.Nodes[backward].Anchor = model.Forward, 1 },
		"a trial":             func(s *model.State) { s.Nodes[forward].Trial++ },
		"an anchor":           func(s *model.State) { s.Nodes[forward].Anchor++ },
		"a forward target":    func(s *model.State) { s.Nodes[forward].Target++ },
		"a backward target":   func(s *model.State) { s.Nodes[backward].Target++ },
		"a wait":              func(s *model.State) { s.Nodes[picker].Wait++ },
		"the last wait":       func(s *model.State) { s.Nodes[picker].Wait = p.N - 2 },
		"a caller that stops": func(s *model.State) { s.Nodes[backward].Mode = model.Stopped },
	} {
		for _, anonymous := range []bool{false, true} {
			before, run, rival := newPair(t, p), newPair(t, p), newPair(t, p)
			change(run.run)
			change(rival.rival)
			keys := map[string]bool{before.key(anonymous): true, run.key(anonymous): true, rival.key(anonymous): true}
			if len(keys) != 3 {
				t.Errorf("anonymous: %t: %s is lost on some side", anonymous, name)
			}
		}
	}
}

// A node that has stopped on both sides leaves no caller and no link to tell of it.
func TestKeysHaveEachInformedNode(t *testing.T) {
	p := reversing(20, 3)
	for _, anonymous := range []bool{false, true} {
		seen := map[string]bool{newPair(t, p).key(anonymous): true}
		for v := rivalsPicker + 1; v < p.N; v++ {
			x := newPair(t, p)
			stopped := model.Node{Mode: model.Stopped, Trial: p.R}
			x.run.Nodes[v], x.rival.Nodes[v] = stopped, stopped
			if seen[x.key(anonymous)] {
				t.Errorf("anonymous: %t: that node %d is informed is lost", anonymous, v)
			}
			seen[x.key(anonymous)] = true
		}
	}
}

func TestKeysHaveEachOpenPick(t *testing.T) {
	p := reversing(20, 3)
	for _, open := range []struct {
		name        string
		node, trial int
		// plainOnly says that only a rival with later trials needs the pick.
		plainOnly bool
		prepare   func(pair)
	}{
		{"the run's", picker, 1, false, func(x pair) { hasPicked(x.rival, picker) }},
		{"the rival's", picker, 1, false, func(x pair) { hasPicked(x.run, picker) }},
		{"that of a node uninformed in the rival", runsPicker, 1, false, func(pair) {}},
		{"a last trial's", forward, 3, true, func(pair) {}},
	} {
		for _, anonymous := range []bool{false, true} {
			x := newPair(t, p)
			open.prepare(x)
			keys := map[string]bool{}
			for _, pick := range []int{unpicked, 13, 14, 7} {
				x.picks[open.node][open.trial-1] = pick
				keys[x.key(anonymous)] = true
			}
			if len(keys) != 4 && !(anonymous && open.plainOnly) {
				t.Errorf("anonymous: %t: four values of an open pick, %s, give %d keys", anonymous, open.name, len(keys))
			}
		}
	}
}

// The callers of each side are the same in both pairs, and only the links differ.
func TestAnonymousKeysSayWhosePickIsOpen(t *testing.T) {
	p := reversing(20, 3)
	const other = 1
	for name, build := range map[string]func(x pair, first, second int){
		"the side": func(x pair, first, second int) {
			x.run.Nodes[other], x.rival.Nodes[other] = x.run.Nodes[picker], x.run.Nodes[picker]
			hasPicked(x.run, picker)
			hasPicked(x.rival, other)
			x.picks[picker][0], x.picks[other][0] = first, second
		},
		"the id of a node that one side has yet to inform": func(x pair, first, second int) {
			x.run.Nodes[other] = x.run.Nodes[runsPicker]
			x.picks[runsPicker][0], x.picks[other][0] = first, second
		},
	} {
		a, b := newPair(t, p), newPair(t, p)
		build(a, 13, 14)
		build(b, 14, 13)
		if a.key(true) == b.key(true) {
			t.Errorf("%s is lost", name)
		}
	}
}

// A failed pick can still inform somebody if the caller turns into a gap.
func TestAnonymousKeysKeepPicksThatTurn(t *testing.T) {
	x := newPair(t, reversing(20, 3))
	hasPicked(x.rival, picker)
	keys := map[string]bool{}
	for _, pick := range []int{0, forward, backward} { // the last follows an informed node
		x.picks[picker][0] = pick
		keys[x.key(true)] = true
	}
	if len(keys) != 3 {
		t.Errorf("two picks that turn into a gap and one that does not give %d keys", len(keys))
	}
}

// Within a round, it matters which callers have yet to call, and which of the
// open picks are theirs.
func TestAnonymousKeysSayWhoHasYetToCall(t *testing.T) {
	const late, done = rivalsPicker + 1, rivalsPicker + 2
	// amid returns a pair in which, on both sides, late has yet to call and done has not.
	amid := func() pair {
		x := newPair(t, reversing(20, 3))
		for _, s := range []*model.State{x.run, x.rival} {
			s.Nodes[late] = model.Node{Mode: model.Random, Trial: 1}
			s.Step(model.Branch{})
			s.Nodes[done] = s.Nodes[late]
			if !s.Pending(late) || s.Pending(done) {
				t.Fatal("the wrong nodes have yet to call")
			}
		}
		return x
	}
	for name, build := range map[string]func(x pair, first, second int){
		"a caller": func(x pair, first, second int) {
			x.run.Nodes[first] = model.Node{Mode: model.Backward, Trial: 1, Target: 16}
			hasPicked(x.run, second)
			hasPicked(x.rival, first)
			hasPicked(x.rival, second)
		},
		"a caller that is erased": func(x pair, first, second int) {
			x.rival.Nodes[first] = model.Node{Mode: model.Backward, Trial: 1, Target: 0}
			x.rival.Nodes[second] = model.Node{Mode: model.Stopped, Trial: 1}
			hasPicked(x.run, first)
			hasPicked(x.run, second)
		},
		"the run's pick": func(x pair, first, second int) {
			hasPicked(x.rival, first)
			hasPicked(x.rival, second)
			x.picks[first][0], x.picks[second][0] = 13, 14
		},
		"the rival's pick": func(x pair, first, second int) {
			hasPicked(x.run, first)
			hasPicked(x.run, second)
			x.picks[first][0], x.picks[second][0] = 13, 14
		},
	} {
		a, b := amid(), amid()
		build(a, late, done)
		build(b, done, late)
		if a.key(true) == b.key(true) {
			t.Errorf("whether %s is still due is lost", name)
		}
	}
}
