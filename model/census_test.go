package model_test

import (
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// roundEnds returns the states that can follow s a round later, by trying every step.
func roundEnds(s *model.State) (ends []*model.State) {
	seen := map[string]bool{}
	var extend func(*model.State)
	extend = func(from *model.State) {
		for _, next := range from.Successors() {
			key := string(next.AppendKey(nil))
			if seen[key] {
				continue
			}
			seen[key] = true
			if next.RoundOver() {
				ends = append(ends, next)
			} else {
				extend(next)
			}
		}
	}
	extend(s)
	return ends
}

func TestARunStopsJustWhenNoRoundChangesIt(t *testing.T) {
	t.Parallel()
	stopped, going := 0, 0
	for seed := range uint64(24) {
		for _, p := range append(machines.Settings(machines.Random(seed), 2), machines.Settings(machines.Random(seed), 3)...) {
			starts, err := model.Starts(p)
			if err != nil {
				t.Fatal(err)
			}
			var todo []*model.State
			for s := range starts {
				todo = append(todo, s)
			}
			met := map[string]bool{}
			for i := 0; i < min(len(todo), 8); i++ {
				s := todo[i]
				changes := false
				for _, end := range roundEnds(s) {
					if end.Err() != nil {
						t.Fatalf("%v: %v", p, end.Err())
					}
					key := string(end.AppendKey(nil))
					changes = changes || key != string(s.AppendKey(nil))
					if !met[key] {
						met[key] = true
						todo = append(todo, end)
					}
				}
				if s.Stopped() == changes {
					t.Fatalf("%v: in %v, Stopped is %t", p, s.Census(), s.Stopped())
				}
				if changes {
					going++
				} else {
					stopped++
				}
			}
		}
	}
	if stopped < 100 || going < 100 {
		t.Errorf("only %d states have stopped, and %d have not", stopped, going)
	}
}

// All 80 nodes have to call the source, which no sample waits for.
func TestOnlyASampleEndsBeforeAnUnlikelyRound(t *testing.T) {
	p := model.Params{Protocol: machines.Crowded(), N: 80, R: 80}
	sample, err := model.Play(p, model.Seeded(1, 0))
	if err != nil || sample.Time() != 0 || !sample.Final.Stopped() {
		t.Fatalf("the sample is %+v, with the error %v", sample, err)
	}
	if again, err := sample.Replay(); err != nil || !again.Final.Stopped() {
		t.Errorf("its replay is %+v, with the error %v", again, err)
	}

	starts, err := model.Starts(p)
	if err != nil {
		t.Fatal(err)
	}
	for s := range starts {
		if s.Stopped() {
			t.Error("a search would end in round 0")
		}
	}

	// In round 1 all call the source, and in round 2 all call node 1.
	p.Until = 2
	picks := slices.Concat(make([]int, p.N), slices.Repeat([]int{1}, p.N))
	if run, err := (model.Trace{Params: p, Picks: picks}).Replay(); err != nil || !run.Final.Reached() {
		t.Errorf("a trace with the unlikely round gives %+v, with the error %v", run, err)
	}
	if run, err := (model.Trace{Params: p, Picks: picks[p.N:], Cut: 1}).Replay(); err != nil || run.Cut != 1 || run.Final.Stopped() {
		t.Errorf("a trace that is cut before it gives %+v, with the error %v", run, err)
	}
}
