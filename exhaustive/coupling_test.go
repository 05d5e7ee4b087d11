package exhaustive

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// knownPair plays the picks on which a separate program saw the delay help.
func knownPair(t *testing.T) (p model.Params, picks pickTable, x *Counterexample) {
	t.Helper()
	var golden struct {
		N, R      int
		Picks     pickTable
		Undelayed int `json:"undelayed_time"`
		Delayed   int `json:"time_when_no_second_trial_starts"`
	}
	data, err := os.ReadFile("../testdata/corollary8.json")
	if err == nil {
		err = json.Unmarshal(data, &golden)
	}
	if err != nil {
		t.Fatal(err)
	}
	p = reversing(golden.N, golden.R)
	run, rival, err := Corollary8PerRun.coupling.playBoth(p, golden.Picks, model.Branch{})
	if err != nil || run.Time() != golden.Undelayed || rival.Time() != golden.Delayed {
		t.Fatalf("the times are %d and %d, want %d and %d; error %v", run.Time(), rival.Time(), golden.Undelayed, golden.Delayed, err)
	}
	return p, golden.Picks, &Counterexample{Trace: run.Trace, Rival: &rival.Trace}
}

func TestCorollary8FailsRunByRun(t *testing.T) {
	_, _, x := knownPair(t)
	if found, err := Corollary8PerRun.Replay(*x); err != nil || found == nil || found.Deadline != 7 || found.Informed != 8 {
		t.Errorf("got %+v, %v", found, err)
	}
	x.Rival.Picks = append([]int{2}, x.Rival.Picks[1:]...)
	x.Rival.Picks = append(x.Rival.Picks, make([]int, 20)...)
	if _, err := Corollary8PerRun.Replay(*x); !errors.Is(err, errUncoupled) {
		t.Errorf("runs on different picks give %v", err)
	}
}

// With six first picks fixed as in the known violation, the pruned and
// anonymous search must find one.
func TestPairSearchFindsTheKnownViolation(t *testing.T) {
	p, picks, _ := knownPair(t)
	s := newPairSearch(t.Context(), Corollary8PerRun.coupling, p, Options{}.withDefaults())
	for v := 1; v <= 6; v++ {
		s.picks[v][0] = picks[v][0]
	}
	if err := s.explore(p); err != nil || !s.violated || s.deadline > 7 {
		t.Errorf("violated: %t, in round %d; error %v", s.violated, s.deadline, err)
	}
}

func TestAnonymousPairsEqualPlainPairs(t *testing.T) {
	t.Parallel()
	backward := reversing(8, 2)
	backward.Ties = model.BackwardFirst
	for _, setup := range []struct {
		claim Claim
		p     model.Params
	}{
		{Corollary8PerRun, reversing(8, 2)}, {Corollary8PerRun, backward}, {Corollary8PerRun, anyTiming(reversing(7, 3))},
		{Observation1, reversing(8, 1)}, {Observation1, reversing(7, 2)}, {Observation1, anyTiming(reversing(6, 2))},
		{Observation1, model.Params{Protocol: model.Hybrid, N: 7, R: 2}},
	} {
		var reached [2]map[string]bool
		for i := range reached {
			reached[i] = map[string]bool{}
			s := newPairSearch(t.Context(), setup.claim.coupling, setup.p, Options{}.withDefaults())
			s.anonymous, s.pruned = i == 1, false
			s.observe = func(run, rival *model.State) {
				reached[i][fmt.Sprint(run.Round, gapsOf(run), gapsOf(rival))] = true
			}
			if err := s.explore(setup.p); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(reached[0], reached[1]); diff != "" || len(reached[0]) < 10 {
			t.Errorf("%s, %v: %d pairs (-plain +anonymous):\n%s", setup.claim.name, setup.p, len(reached[0]), diff)
		}
	}
}

// swapped returns the false claim that the rival is never behind.
func swapped(c Claim) *coupling {
	return &coupling{everyNode: c.coupling.everyNode, sides: func(p model.Params) (run, rival model.Params) {
		run, rival = c.coupling.sides(p)
		run.Ties = model.ForwardFirst
		return rival, run
	}}
}

func TestPruningKeepsTheEarliestViolation(t *testing.T) {
	t.Parallel()
	for _, c := range []Claim{Observation1, Corollary8PerRun} {
		for n := 6; n <= 8; n++ {
			var deadlines [2]int
			for i := range deadlines {
				s := newPairSearch(t.Context(), swapped(c), reversing(n, 2), Options{}.withDefaults())
				s.anonymous, s.pruned = false, i == 1
				if err := s.explore(reversing(n, 2)); err != nil || !s.violated {
					t.Fatalf("%s with its sides swapped passes at n=%d: %v", c.name, n, err)
				}
				deadlines[i] = s.deadline
			}
			if deadlines[0] != deadlines[1] {
				t.Errorf("%s, n=%d: the deadline is %d, but %d with pruning", c.name, n, deadlines[0], deadlines[1])
			}
		}
	}
}

func TestPaperComparisons(t *testing.T) {
	t.Parallel()
	for n := 2; n <= 9; n++ {
		results := check(t, reversing(n, 2), Options{}, Observation1, Corollary8PerRun)
		results = append(results, check(t, reversing(n, 1), Options{}, Observation1)...)
		results = append(results, check(t, reversing(n+7, 2), Options{}, Corollary8)...)
		results = append(results, check(t, model.Params{Protocol: model.Hybrid, N: n, R: 2}, Options{}, Observation1)...)
		for _, r := range results {
			if r.Verdict != Holds {
				t.Errorf("%v: %s is %s", r.Params, r.Claim, r.Verdict)
			}
		}
	}
	for _, r := range check(t, reversing(8, 1), Options{}, Corollary8, Corollary8PerRun) {
		if r.Verdict != Vacuous {
			t.Errorf("%s at R=1 is %s", r.Claim, r.Verdict)
		}
	}
}

func TestDominanceCanFail(t *testing.T) {
	var laws []*analysis.Distribution
	for r := 1; r <= 2; r++ {
		exact, err := analysis.Exact(t.Context(), reversing(6, r), analysis.Options{Arith: analysis.Fraction})
		if err != nil {
			t.Fatal(err)
		}
		laws = append(laws, exact.Distribution)
	}
	if got, note := dominates(laws[0], laws[1]); !got.violated || note != "P(T ≤ 4) is 191/216 with the delay and 31/36 without" {
		t.Errorf("that R=2 is never faster than R=1 gives %+v, %q", got, note)
	}
}

func TestSamplingNeverSaysHolds(t *testing.T) {
	if r := check(t, reversing(40, 2), Options{Samples: 200}, Observation1)[0]; r.Verdict != Incomplete || r.Method != Sampled || r.Cases != 200 {
		t.Errorf("got %+v", r)
	}
}

func TestSampledViolationsShrink(t *testing.T) {
	p := anyTiming(reversing(20, 2))
	r := check(t, p, Options{Seed: 1}, Corollary8PerRun)[0]
	if r.Verdict != Violated || r.Method != Sampled {
		t.Fatalf("got %+v", r)
	}
	c, number := Corollary8PerRun.coupling, int(r.Cases-1)
	raw, err := c.try(p, randomPicks(p, 1, number), 1, number)
	if err != nil {
		t.Fatal(err)
	}
	sum := func(picks []int) (total int) {
		for _, pick := range picks {
			total += pick
		}
		return total
	}
	if before, after := sum(raw.violation.Trace.Picks), sum(r.Counterexample.Trace.Picks); after >= before {
		t.Errorf("the picks add up to %d before shrinking and %d after", before, after)
	}
}
