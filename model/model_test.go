package model

import (
	"encoding/json"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// describe writes a run's calls as "caller mode target", with ! for a success.
func describe(run *Run) []string {
	var rounds []string
	for _, calls := range run.Rounds {
		var parts []string
		for _, c := range calls {
			parts = append(parts, fmt.Sprintf("%d%c%d%s", c.Caller, c.Mode.String()[0], c.Target, map[bool]string{true: "!"}[c.Success]))
		}
		rounds = append(rounds, strings.Join(parts, " "))
	}
	return rounds
}

// The expected calls were worked out from the rules, not by the model.
func TestScenarios(t *testing.T) {
	for name, test := range map[string]struct {
		trace Trace
		want  []string
	}{
		"a failed pick turns back from the anchor": {
			Trace{Params: Params{Protocol: Reversing, N: 7, R: 1}, Picks: []int{0, 2, 5}},
			[]string{"0f1!", "0f2! 1r0", "0f3! 1b6! 2r2", "0f4! 1b5! 2b1 3r5 6r1"},
		},
		"a forward caller turns back from its anchor": {
			Trace{Params: Params{Protocol: Reversing, N: 7, R: 1}, Picks: []int{6, 1, 1, 1}},
			[]string{"0f1!", "0f2! 1r6!", "0f3! 1f0 2r1 6r1", "0f4! 1b5! 2b0 6b0 3r1"},
		},
		"backward callers can go first": {
			Trace{Params: Params{Protocol: Reversing, N: 6, R: 1, Ties: BackwardFirst}, Picks: []int{0, 1, 1}},
			[]string{"0f1!", "0f2! 1r0", "1b5! 0f3! 2r1", "1b4! 2b0 0f4 3r1 5r1"},
		},
		"without the timing rule random calls go first": {
			Trace{Params: Params{Protocol: Reversing, N: 4, R: 1, Timing: AnyTiming}, Picks: []int{2, 0}},
			[]string{"0f1!", "1r2! 0f2", "2r0 1f3! 0b3"},
		},
		"a delay holds back the second trial": {
			Trace{Params: Params{Protocol: Reversing, N: 6, R: 2, Delay: 1}, Picks: []int{1, 1, 1, 1}},
			[]string{"0f1!", "0f2! 1r1", "0f3! 1b0 2r1", "0f4! 2b0 3r1", "0f5! 3b0 4r1 1r1"},
		},
		"hybrid restarts at once, after lower trials": {
			Trace{Params: Params{Protocol: Hybrid, N: 5, R: 2}, Picks: []int{0, 4, 4}},
			[]string{"0f1!", "0f2! 1r0", "0f3! 2r4! 1r4"},
		},
		"quasirandom walks on, and skips itself": {
			Trace{Params: Params{Protocol: Quasirandom, N: 4, NoSelfCalls: true}, Picks: []int{0, 2}},
			[]string{"0f1!", "0f2! 1r0", "0f3! 1f2 2r3"},
		},
		"a shuffled list has no repeats": {
			Trace{Params: Params{Protocol: Quasirandom, N: 3, Lists: Shuffled}, Picks: []int{0, 0, 0, 0}},
			[]string{"0r0", "0r1!", "0r2! 1r0"},
		},
		"pull needs a node informed before the round": {
			Trace{Params: Params{Protocol: Pull, N: 3}, Picks: []int{0, 1, 1}},
			[]string{"1r0! 2r1", "2r1!"},
		},
		"push-pull goes both ways": {
			Trace{Params: Params{Protocol: PushPull, N: 4}, Picks: []int{1, 3, 0, 1, 0, 3, 2, 3}},
			[]string{"0r1! 1r3 2r0! 3r1", "0r0 1r3! 2r2 3r3"},
		},
		"doubling": {
			Trace{Params: Params{Protocol: Doubling, N: 6}},
			[]string{"0f1!", "0f2! 1f3!", "0f4! 1f5!"},
		},
	} {
		test.trace.Picks = append(test.trace.Picks, 1, 1, 1)
		run, err := test.trace.Replay()
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(test.want, describe(run)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func allSettings(n int) (all []Params) {
	for _, protocol := range Protocols() {
		if protocol.IsMachine() || protocol == Flood { // which have tests of their own
			continue
		}
		if !protocol.BuiltIn() {
			continue
		}
		for i := range 120 {
			p := Params{Protocol: protocol, N: n, R: i % 3, Delay: i / 3 % 2 * 2, Timing: Timing(i / 6 % 2), Ties: Ties(i / 12 % 5)}
			if i >= 60 {
				p = Params{Protocol: protocol, N: n, Lists: Lists(i % 2), NoSelfCalls: i%4 > 1}
			}
			if p.Validate() == nil && !slices.Contains(all, p) {
				all = append(all, p)
			}
		}
	}
	return all
}

func TestRunsReplayAndCountTheirMessages(t *testing.T) {
	for _, n := range []int{1, 2, 3, 17} {
		for _, p := range allSettings(n) {
			run, err := Play(p, Seeded(7, uint64(n)))
			if err != nil {
				t.Fatal(err)
			}
			var saved Trace
			data, _ := json.Marshal(run.Trace)
			if err := json.Unmarshal(data, &saved); err != nil {
				t.Fatal(err)
			}
			again, err := saved.Replay()
			if err != nil || !cmp.Equal(run.Rounds, again.Rounds) || !cmp.Equal(run.Trace, again.Trace) {
				t.Errorf("%v does not replay from %s: %v", p, data, err)
			}
			want, stops := map[Protocol]int{Reversing: n*(2*p.R+1) - 1, Hybrid: n*(p.R+1) - 1, Doubling: n - 1}[p.Protocol]
			if got, ok := run.Messages(); got != want || ok != stops {
				t.Errorf("%v: %d messages, want %d", p, got, want)
			}
			if p.Protocol == Doubling && run.Time() != bits.Len(uint(n-1)) {
				t.Errorf("%v takes %d rounds", p, run.Time())
			}
		}
	}
}

func TestSuccessorsCoverTiesAndPicks(t *testing.T) {
	s, err := New(Params{Protocol: Reversing, N: 5, R: 1, Timing: AnyTiming, Ties: AnyTies})
	if err != nil {
		t.Fatal(err)
	}
	s.PlayRound(Branch{})
	before, keys := string(s.AppendKey(nil)), map[string]bool{}
	for _, next := range s.Successors() {
		keys[string(next.AppendKey(nil))] = true
	}
	if len(keys) != 1+5 || string(s.AppendKey(nil)) != before {
		t.Errorf("got %d distinct successors, want node 0's call and node 1's five picks, with the state unchanged", len(keys))
	}
}

func TestBadInput(t *testing.T) {
	p := Params{Protocol: Reversing, N: 8, R: 1}
	tied := Params{Protocol: Reversing, N: 8, R: 1, Ties: AnyTies}
	for want, trace := range map[string]Trace{
		"choose from doubling, flood, hybrid": {Params: Params{Protocol: "gossip", N: 3}},
		"n is 0":                              {Params: Params{Protocol: Push}},
		"R is 0":                              {Params: Params{Protocol: Hybrid, N: 3}},
		`no use for the setting "r"`:          {Params: Params{Protocol: Push, N: 3, R: 1}},
		"unknown tie rule":                    {Params: Params{Protocol: Hybrid, N: 3, R: 1, Ties: 9}},
		"at most 16777216 nodes":              {Params: Params{Protocol: Push, N: MaxNodes + 1}},
		"pick number 1 is 8":                  {Params: p, Picks: []int{8}},
		"round 3: node 2 needs pick number 2": {Params: p, Picks: []int{1}},
		"tie number 1 is open":                {Params: tied, Picks: []int{1, 1}},
		"not one of the tied callers":         {Params: tied, Picks: []int{1, 1}, Order: []int{2}},
	} {
		if _, err := trace.Replay(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestNamesInAnyCase(t *testing.T) {
	var got Params
	err := json.Unmarshal([]byte(`{"protocol":"Push_Pull","timing":"ANY","ties":"Backward First","lists":"shuffleD"}`), &got)
	if want := (Params{Protocol: PushPull, Timing: AnyTiming, Ties: BackwardFirst, Lists: Shuffled}); err != nil || got != want {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}
