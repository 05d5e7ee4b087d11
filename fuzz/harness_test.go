package fuzz

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// broken is the real engine, with a bug that shows from round 2 of a given run.
type broken struct {
	*adapter
	bug      string
	runsToGo int
}

func brokenFrom(n, run int, bug string) Harness {
	return Harness{Protocols: []model.Protocol{model.Reversing}, New: func(p model.Params) (Engine, error) {
		e, err := newAdapter(p)
		if p.N < n {
			return e, err
		}
		return &broken{e.(*adapter), bug, run}, err
	}}
}

func (b *broken) shows(bug string) bool {
	return b.bug == bug && b.runsToGo <= 0 && b.adapter.Counts().Rounds >= 2
}

func (b *broken) Reset() {
	b.runsToGo--
	b.adapter.Reset()
}

func (b *broken) Informed(v int) bool {
	if b.shows("panic") {
		panic("out of order")
	}
	return b.adapter.Informed(v) != (b.shows("node") && v >= 3)
}

func (b *broken) Counts() engine.Counts {
	c := b.adapter.Counts()
	if b.shows("counts") {
		c.Forward, c.Backward = c.Backward, c.Forward
	}
	return c
}

func (b *broken) Messages() (int, bool) {
	messages, ok := b.adapter.Messages()
	if b.shows("messages") {
		messages++
	}
	return messages, ok
}

var fourNodes = model.Params{Protocol: model.Reversing, N: 4, R: 1}

func TestCompareNamesTheDifference(t *testing.T) {
	givenUp, whole := model.Trace{Params: fourNodes, Picks: []int{0}}, model.Trace{Params: fourNodes, Picks: []int{3}}
	want := Mismatch{Trace: whole, Earlier: []model.Trace{givenUp}, Round: 2}
	for bug, test := range map[string]struct {
		node int
		text string
	}{
		"node":     {3, "after round 2, first at node 3"},
		"counts":   {-1, "Backward"},
		"messages": {-1, "Messages"},
		"panic":    {-1, "panic: out of order"},
	} {
		h := brokenFrom(1, 2, bug)
		if err := h.Compare(whole); err != nil {
			t.Errorf("%s, in the first run: %v", bug, err)
		}
		m, ok := errors.AsType[*Mismatch](h.Compare(givenUp, whole))
		if !ok {
			t.Fatalf("%s: no mismatch", bug)
		}
		want.Node = test.node
		if diff := cmp.Diff(want, *m, cmpopts.IgnoreFields(want, "Diff")); diff != "" {
			t.Errorf("%s (-want +got):\n%s", bug, diff)
		}
		for _, text := range []string{test.text, "after a run with the picks 0\n", "rumorcheck trace --protocol reversing --n 4 --r 1 --picks 3"} {
			if !strings.Contains(m.Error(), text) {
				t.Errorf("%s: the report lacks %q:\n%v", bug, text, m)
			}
		}
	}
}

func TestCommand(t *testing.T) {
	for want, trace := range map[string]model.Trace{
		`reversing --n 2 --r 3 --delay 4 --ties backward-first --picks ""`: {Params: newParams(model.Reversing, 2, 3, 4, true)},
		`push --n 3 --self-calls=false --picks 0,1,1`:                      {Params: newParams(model.Push, 3, 3, 4, true), Picks: []int{0, 1, 1}},
		`hybrid --n 1 --r 1 --timing any --picks ""`:                       {Params: model.Params{Protocol: model.Hybrid, N: 1, R: 1, Timing: model.AnyTiming}},
		`quasirandom --n 1 --lists shuffled --picks ""`:                    {Params: model.Params{Protocol: model.Quasirandom, N: 1, Lists: model.Shuffled}},
	} {
		if diff := cmp.Diff("rumorcheck trace --protocol "+want, (&Mismatch{Trace: trace}).Command()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestAllPicksCountsSequences(t *testing.T) {
	// Node 1 ends the run by picking 3. After its other three picks, node 2 picks too.
	for rounds, want := range map[int]int{1: 1, 2: 4, 3: 1 + 3*4, 99: 1 + 3*4} {
		if runs, err := (Harness{New: newAdapter}).AllPicks(fourNodes, rounds); runs != want || err != nil {
			t.Errorf("%d rounds: got %d runs, %v, want %d", rounds, runs, err, want)
		}
	}
}

func TestShrinkingReachesTheMinimum(t *testing.T) {
	h := brokenFrom(70, 2, "node")
	noise := phase{Rounds: 3, Aim: aimGapEnd, OtherAim: aimUniform, Mix: 99, Then: giveUpRun}
	m, ok := errors.AsType[*Mismatch](h.try(scenario{newParams(model.Reversing, 333, 77, 5, true), []phase{noise, noise, noise, noise}}))
	if !ok {
		t.Fatal("no mismatch")
	}
	if want := newParams(model.Reversing, 70, 1, 0, false); m.Trace.Params != want || len(m.Earlier) != 1 {
		t.Errorf("shrunk to %v after %d runs, want %v after 1", m.Trace.Params, len(m.Earlier), want)
	}
	if diff := cmp.Diff(error(m), h.Compare(append(m.Earlier, m.Trace)...)); diff != "" {
		t.Errorf("the mismatch does not recur on its traces:\n%s", diff)
	}
}

// A spy keeps what would fail a test.
type spy struct {
	testing.TB
	report string
}

func (s *spy) Logf(string, ...any)               {}
func (s *spy) Errorf(format string, args ...any) { s.report += fmt.Sprintf(format, args...) }
func (s *spy) Error(args ...any)                 { s.report += fmt.Sprint(args...) }
func (s *spy) Log(...any)                        {}
func (s *spy) Fatal(args ...any)                 { s.report += fmt.Sprint(args...); s.FailNow() }
func (s *spy) Failed() bool                      { return s.report != "" }
func (s *spy) FailNow()                          { runtime.Goexit() }

func TestCheckFails(t *testing.T) {
	unsupported := func(model.Params) (Engine, error) { return nil, errors.ErrUnsupported }
	for want, h := range map[string]Harness{
		"rumorcheck trace --protocol reversing --n 9 --r 1 --picks": brokenFrom(9, 1, "node"),
		"only generated 0 valid tests":                              {unsupported, withTrials},
		"names no protocols":                                        {New: newAdapter},
	} {
		s, done := &spy{TB: t}, make(chan struct{})
		go func() {
			defer close(done)
			h.Check(s)
		}()
		if <-done; !strings.Contains(s.report, want) {
			t.Errorf("the report lacks %q:\n%s", want, s.report)
		}
	}
}

func TestScriptsRoundTrip(t *testing.T) {
	for _, seed := range seeds {
		if diff := cmp.Diff(seed.phases, decode(encode(seed.phases))); diff != "" {
			t.Error(diff)
		}
	}
}

func TestHarnessRefusesBadInput(t *testing.T) {
	h, whole := Harness{New: newAdapter}, model.Trace{Params: fourNodes, Picks: []int{3}}
	allPicks := func(p model.Params, rounds int) error {
		_, err := h.AllPicks(p, rounds)
		return err
	}
	for want, err := range map[string]error{
		"no trace":         h.Compare(),
		"no New":           Harness{}.Compare(whole),
		"only 0 picks":     h.Compare(model.Trace{Params: fourNodes}),
		"a pick is 4":      h.Compare(model.Trace{Params: fourNodes, Picks: []int{4}}, whole),
		"and another of":   h.Compare(model.Trace{}, whole),
		"rounds is 0":      allPicks(fourNodes, 0),
		"unknown protocol": allPicks(model.Params{}, 1),
		"other than picks": allPicks(model.Params{Protocol: model.Hybrid, N: 4, R: 1, Ties: model.RandomTies}, 1),
		"does not play":    allPicks(model.Params{Protocol: model.Doubling, N: 4}, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
