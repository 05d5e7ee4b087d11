package model

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// countUp has a node call the nodes after it, one by one, and then do more.
func countUp(more func(*Turn)) func(*Turn) {
	return func(t *Turn) {
		t.Own[0]++
		t.Push((t.ID + t.Own[0]) % t.N)
		more(t)
	}
}

func TestWhatEndsANodesRound(t *testing.T) {
	pullFromZero := func(t *Turn) { t.Exchange(0) }
	startOne := func(t *Turn) {
		t.Stop()
		if t.ID == 1 {
			startCalling(t)
		}
	}
	for name, c := range map[string]struct {
		Definition
		delay int
		want  []string
	}{
		"Stop": {Definition{Call: countUp((*Turn).Stop)}, 0, []string{"0f1!", "1f2!"}},
		"idle": {Definition{Call: countUp(func(t *Turn) { t.Mode = Idle })}, 0, []string{"0f1!", "1f2!"}},
		"a Stop that is taken back": {Definition{Learn: (*Turn).Stop, Call: countUp(func(t *Turn) {
			t.Stop()
			t.Walk(Forward, 0, 0)
		})}, 0, []string{"0f1! 0f2! 0f3!", "0f4! 0f5! 0f6!"}},
		"the last trial": {Definition{Learn: (*Turn).Stop, Call: countUp((*Turn).EndTrial)}, 0, []string{"0f1! 0f2!"}},
		"the delay":      {Definition{Call: countUp((*Turn).EndTrial)}, 1, []string{"0f1!", "1f2!"}},
		"a wait":         {Definition{Learn: (*Turn).Stop, Call: countUp(func(t *Turn) { t.Wait = 1 })}, 0, []string{"0f1! 0f2! 0f3!", ""}},
		"Stop in Learn":  {Definition{Start: startOne, Learn: (*Turn).Stop, Call: pullFromZero}, 0, []string{"1f0! 1f0 1f0"}},
		"Stop in Learn and in Call": {Definition{Start: startOne, Learn: (*Turn).Stop, Call: func(t *Turn) {
			pullFromZero(t)
			t.Stop()
		}}, 0, []string{"1f0!"}},
		"a stopped node is informed": {Definition{Start: func(t *Turn) {
			if !t.Informed() {
				t.Stop()
			}
		}, Call: countUp((*Turn).Stop)}, 0, []string{"0f1!", "1f2!"}},
	} {
		c.Uses, c.Own = []Setting{SettingFanout, SettingR, SettingDelay}, []int{0}
		run, err := PlayUpTo(Params{Protocol: define(t, c.Definition), N: 9, R: 2, Delay: c.delay, Fanout: 3}, nil, 2)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if diff := cmp.Diff(c.want, describe(run)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestATraceKeepsItsRuleForStop(t *testing.T) {
	p := Params{N: 3, Fanout: 2, Protocol: define(t, Definition{Uses: []Setting{SettingFanout}, Own: []int{0}, Call: countUp((*Turn).Stop)})}
	played, err := Play(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		trace Trace
		want  []string
	}{
		{played.Trace, []string{"0f1!", "1f2!"}},
		{Trace{Params: p}, []string{"0f1! 0f2!"}},
	} {
		var read Trace
		text, _ := json.Marshal(c.trace)
		if err := json.Unmarshal(text, &read); err != nil {
			t.Fatal(err)
		}
		run, err := read.Replay()
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(c.want, describe(run)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", text, diff)
		}
		if states, _ := read.States(); len(states) != len(c.want)+1 || states[len(c.want)].Uninformed != 0 {
			t.Errorf("%s: its states are not those of its run", text)
		}
	}
}

func TestDrawnBy(t *testing.T) {
	run, err := Play(Params{Protocol: Push, N: 20, Fanout: 2, Crashed: 3, Loss: Probability{1, 3}}, Seeded(1, 0))
	if err != nil {
		t.Fatal(err)
	}
	if run.StopsAtOnce {
		t.Error("the trace has StopsAtOnce, though no call was dropped")
	}
	if !run.DrawnBy(Seeded(1, 0)) || run.DrawnBy(Seeded(2, 0)) {
		t.Error("want the run to be drawn by its own seed, and by no other")
	}
}
