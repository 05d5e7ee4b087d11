package pairs

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

var options = search.Options{Workers: 2, MaxMemory: math.MaxInt64, Progress: func(int) {}, Share: func(float64) {}}

func reversing(n, r int) model.Params { return model.Params{Protocol: model.Reversing, N: n, R: r} }

func anyTiming(p model.Params) model.Params {
	p.Timing = model.AnyTiming
	return p
}

// informed returns the informed nodes as a mask.
func informed(s *model.State) (mask int) {
	for u := range s.N {
		if s.Informed(u) {
			mask |= 1 << u
		}
	}
	return mask
}

// knownPair plays the picks on which a separate program saw the delay help.
func knownPair(t *testing.T) (p model.Params, picks pickTable, x *search.Witness) {
	t.Helper()
	var golden struct {
		N, R      int
		Picks     pickTable
		Undelayed int `json:"undelayed_time"`
		Delayed   int `json:"time_when_no_second_trial_starts"`
	}
	data, err := os.ReadFile("../../../testdata/golden/corollary8.json")
	if err == nil {
		err = json.Unmarshal(data, &golden)
	}
	if err != nil {
		t.Fatal(err)
	}
	p = reversing(golden.N, golden.R)
	run, rival, err := coupling(AgainstDelayed).playBoth(p, golden.Picks, model.Branch{})
	if err != nil || run.Time() != golden.Undelayed || rival.Time() != golden.Delayed {
		t.Fatalf("the times are %d and %d, want %d and %d; error %v", run.Time(), rival.Time(), golden.Undelayed, golden.Delayed, err)
	}
	return p, golden.Picks, &search.Witness{Trace: run.Trace, Rival: &rival.Trace}
}

func TestCorollary8FailsRunByRun(t *testing.T) {
	_, _, x := knownPair(t)
	if found, err := Replay(AgainstDelayed, x.Trace, *x.Rival); err != nil || found == nil || found.Deadline != 7 || found.Informed != 8 {
		t.Errorf("got %+v, %v", found, err)
	}
	x.Rival.Picks = append([]int{2}, x.Rival.Picks[1:]...)
	x.Rival.Picks = append(x.Rival.Picks, make([]int, 20)...)
	if _, err := Replay(AgainstDelayed, x.Trace, *x.Rival); !errors.Is(err, errUncoupled) {
		t.Errorf("runs on different picks give %v", err)
	}
}

// With six first picks fixed as in the known violation, the pruned and
// anonymous search must find one.
func TestPairSearchFindsTheKnownViolation(t *testing.T) {
	p, picks, _ := knownPair(t)
	s := newPairSearch(t.Context(), coupling(AgainstDelayed), p, options)
	for v := 1; v <= 6; v++ {
		s.picks[v][0] = picks[v][0]
	}
	if err := s.explore(p); err != nil || !s.Violated || s.deadline > 7 {
		t.Errorf("violated: %t, in round %d; error %v", s.Violated, s.deadline, err)
	}
}

func TestAnonymousPairsEqualPlainPairs(t *testing.T) {
	t.Parallel()
	backward := reversing(8, 2)
	backward.Ties = model.BackwardFirst
	for _, setup := range []struct {
		claim search.Rivalry
		p     model.Params
	}{
		{AgainstDelayed, reversing(8, 2)}, {AgainstDelayed, backward}, {AgainstDelayed, anyTiming(reversing(7, 3))},
		{AgainstQuasirandom, reversing(8, 1)}, {AgainstQuasirandom, reversing(7, 2)}, {AgainstQuasirandom, anyTiming(reversing(6, 2))},
		{AgainstQuasirandom, model.Params{Protocol: model.Hybrid, N: 7, R: 2}},
	} {
		var reached [2]map[string]bool
		for i := range reached {
			reached[i] = map[string]bool{}
			s := newPairSearch(t.Context(), coupling(setup.claim), setup.p, options)
			s.anonymous, s.pruned = i == 1, false
			s.observe = func(run, rival *model.State) {
				reached[i][fmt.Sprint(run.Round, informed(run), informed(rival))] = true
			}
			if err := s.explore(setup.p); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(reached[0], reached[1]); diff != "" || len(reached[0]) < 10 {
			t.Errorf("every node: %t, %v: %d pairs (-plain +anonymous):\n%s", setup.claim.EveryNode, setup.p, len(reached[0]), diff)
		}
	}
}

// A caller may lose its target or its anchor only if the walk that begins there
// fails at once.
func TestBlurErasesOnlyFailures(t *testing.T) {
	turns := 0
	for run := range uint64(20) {
		played, err := model.Play(reversing(40, 1), model.Seeded(1, run))
		if err == nil {
			err = played.Visit(func(s *model.State, _ *model.Call) {
				for _, node := range s.Nodes {
					walks := node.Mode == model.Forward || node.Mode == model.Backward
					canTurn := node.Mode == model.Forward && !s.Informed(node.Anchor-1)
					if canTurn {
						turns++
					}
					if blurred := blur(s, node, false); canTurn && blurred.Anchor != node.Anchor || walks && !s.Informed(node.Target) && blurred.Target != node.Target {
						t.Fatalf("in round %d, %+v becomes %+v", s.Round, node, blurred)
					}
				}
			})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if turns == 0 {
		t.Error("no caller could turn into a gap")
	}
}

// swapped returns the false claim that the rival is never behind.
func swapped(c search.Rivalry) coupling {
	return coupling{EveryNode: c.EveryNode, Sides: func(p model.Params) (run, rival model.Params) {
		run, rival = c.Sides(p)
		run.Ties = model.ForwardFirst
		return rival, run
	}}
}

func TestPruningKeepsTheEarliestViolation(t *testing.T) {
	t.Parallel()
	for _, c := range []search.Rivalry{AgainstQuasirandom, AgainstDelayed} {
		for n := 6; n <= 8; n++ {
			var deadlines [2]int
			for i := range deadlines {
				s := newPairSearch(t.Context(), swapped(c), reversing(n, 2), options)
				s.anonymous, s.pruned = false, i == 1
				if err := s.explore(reversing(n, 2)); err != nil || !s.Violated {
					t.Fatalf("every node: %t: the swapped claim passes at n=%d: %v", c.EveryNode, n, err)
				}
				deadlines[i] = s.deadline
			}
			if deadlines[0] != deadlines[1] {
				t.Errorf("every node: %t, n=%d: the deadline is %d, but %d with pruning", c.EveryNode, n, deadlines[0], deadlines[1])
			}
		}
	}
}

func TestSampledViolationsShrink(t *testing.T) {
	p := anyTiming(reversing(20, 2))
	c, opts := coupling(AgainstDelayed), options
	opts.Samples, opts.Seed = 200_000, 1
	found, err := trySamples(t.Context(), search.Task{Params: p, Claims: []search.Claim{{Rivalry: AgainstDelayed}}, Options: opts})
	if err != nil || !found[0].Violated {
		t.Fatalf("got %+v, %v", found, err)
	}
	r := found[0]
	number := int(r.Cases - 1)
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
	if before, after := sum(raw.violation.Trace.Picks), sum(r.Witness.Trace.Picks); after >= before {
		t.Errorf("the picks add up to %d before shrinking and %d after", before, after)
	}
}
