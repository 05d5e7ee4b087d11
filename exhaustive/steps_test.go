package exhaustive

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

func TestTrueStepsHoldAndAreTight(t *testing.T) {
	onReference := []model.Params{reversing(6, 1), reversing(5, 3), anyTiming(reversing(5, 2))}
	reduced := []model.Params{reversing(14, 1), reversing(12, 2)}
	if long {
		onReference = append(onReference, reversing(8, 1), reversing(7, 2))
		reduced = append(reduced, reversing(19, 1), reversing(16, 3))
	}
	var results []Result
	for _, p := range onReference {
		results = append(results, check(t, p, Options{}, Picks, Affected)...)
	}
	for _, p := range reduced {
		results = append(results, check(t, p, Options{}, Case3First)...)
	}
	for _, r := range results {
		if r.Verdict != Holds || r.Tight == 0 {
			t.Error(r)
		}
	}
}

func TestFalseStepsAreRefuted(t *testing.T) {
	for _, c := range []struct {
		claim Claim
		// least is the least n that fails at R=1.
		least   int
		finding string
	}{
		{Picks.Tightened(1), 2, "pick number 2 is due by round 1, but it is made in round 2"},
		{Case3Second, 14, "share an informer, so node 13 is due by round 6, but it is informed in round 7"},
	} {
		for n := 1; n <= c.least; n++ {
			r := check(t, reversing(n, 1), Options{}, c.claim)[0]
			if (r.Verdict == Violated) != (n == c.least) {
				t.Fatal(r)
			}
			if n == c.least && !strings.Contains(r.Counterexample.Finding, c.finding) {
				t.Error(r)
			}
		}
	}
}

// The search takes too long at n=9, so the runs are given.
func TestThePapersIntervalIsTooShort(t *testing.T) {
	data, err := os.ReadFile("../testdata/counterexamples/affected-as-written-n9-r1.json")
	if err != nil {
		t.Fatal(err)
	}
	var saved struct{ Results []Counterexample }
	if err := json.Unmarshal(data, &saved); err != nil {
		t.Fatal(err)
	}
	// The paper speaks only of nodes at least 2T from node 0, as node 12 is in round 4.
	far := model.Trace{Params: reversing(24, 1), Picks: []int{14, 13, 13, 14, 1, 2}, Cut: 4}
	for node, trace := range map[string]model.Trace{"node 5": saved.Results[0].Trace, "node 12": far} {
		r, err := AffectedAsWritten.Audit(trace)
		if err != nil || r.Verdict != Violated || !strings.HasPrefix(r.Counterexample.Finding, node+" is informed in round 4") {
			t.Errorf("%v, %v", r, err)
		}
		if r, err := Affected.Audit(trace); err != nil || r.Verdict == Violated {
			t.Errorf("%v, %v", r, err)
		}
	}
}

// dice choose at random.
type dice struct{ *rand.Rand }

func (d dice) Pick(_, options int) int { return d.IntN(options) }
func (d dice) Tie(callers []int) int   { return d.IntN(len(callers)) }

// Both rules are held to their statements, read off the calls of whole runs.
func TestStepsAgreeWithTheCalls(t *testing.T) {
	for seed := range uint64(200) {
		chooser := dice{rand.New(rand.NewPCG(seed, 0))}
		p := reversing(1+chooser.IntN(40), 1+chooser.IntN(4))
		p.Ties = model.AnyTies
		run, err := model.Play(p, chooser)
		if err != nil {
			t.Fatal(err)
		}
		start := model.Call{Mode: model.Random}
		calls := append([]model.Call{start}, slices.Concat(run.Rounds...)...)
		for s := run.Final.Clone(); !s.Stopped(); {
			calls = append(calls, s.PlayRound(chooser)...)
		}
		made := slices.DeleteFunc(calls, func(c model.Call) bool { return c.Mode != model.Random })

		var want []int
		for _, pick := range made {
			want = append(want, pick.Round)
		}
		if got := pickRounds(run.Final); !slices.Equal(got, want) {
			t.Errorf("seed %d: the picks are made in the rounds %v, not %v", seed, want, got)
		}
		for shortBy, claim := range []Claim{Affected, AffectedAsWritten} {
			r, err := claim.Audit(run.Trace)
			if err != nil || (r.Verdict == Holds) != allAffected(run.Final, made, shortBy) {
				t.Errorf("seed %d: %v, %v", seed, r, err)
			}
		}
	}
}

// allAffected reports whether each node has a pick in its interval, whose right end is cut short.
func allAffected(final *model.State, made []model.Call, shortBy int) bool {
	for u, node := range final.Nodes {
		affects := func(pick model.Call) bool {
			d := node.InformedAt - pick.Round
			for v := u - d; v <= u+d-shortBy; v++ {
				if search.Wrap(v, final.N) == pick.Target {
					return true
				}
			}
			return d == 0 && pick.Target == u
		}
		if !slices.ContainsFunc(made, affects) {
			return false
		}
	}
	return true
}

// A leading informer is a shared one: the rule that compares informers finds the same cases.
func TestCase3MeansASharedInformer(t *testing.T) {
	literally := func(which int) Claim {
		return withoutPurityTest(NewStateClaim("case3", "", func(s *model.State, e *Expect) {
			gaps := e.view.snapshot.Gaps
			for k, first := range gaps {
				second := gaps[(k+1)%len(gaps)]
				shared := s.Nodes[(first.Last+1)%s.N].Informer == s.Nodes[second.First-1].Informer
				if len(gaps) < 2 || !shared {
					continue
				}
				gap := []search.Gap{first, second}[which]
				e.Informed(gap.First, gap.Last, halfUp(Gap(first).Len()+Gap(second).Len()+1))
			}
		}))
	}
	for seed := range uint64(100) {
		p := reversing(40, 2)
		p.Ties = model.AnyTies
		run, err := model.Play(p, dice{rand.New(rand.NewPCG(seed, 0))})
		if err != nil {
			t.Fatal(err)
		}
		for which, claim := range []Claim{Case3First, Case3Second} {
			got, _ := claim.Audit(run.Trace)
			want, err := literally(which).Audit(run.Trace)
			if err != nil || got.Verdict != want.Verdict || got.Cases != want.Cases || got.Tight != want.Tight {
				t.Errorf("seed %d: %v, but literally %v, %v", seed, got, want, err)
			}
		}
	}
}

// Node 1 picks in round 2. After round 3 the state has forgotten whether that failed at node 1 or 2.
func TestMemoryKeepsStatesApart(t *testing.T) {
	pickOfNode1 := &search.Memory{
		Start: func(model.Params) []int { return []int{search.NoNode} },
		After: func(kept []int, call model.Call) []int {
			if call.Caller == 1 && call.Mode == model.Random {
				return []int{call.Target}
			}
			return kept
		},
	}
	p := reversing(6, 1)
	for shunned := range p.N {
		claim := NewStateClaim("shunned", "", func(s *model.State, e *Expect) {
			e.True(s.Round < 3 || e.view.snapshot.Kept[0] != shunned)
		})
		claim.memory = pickOfNode1
		// The claim before it must not lend it an exploration without the memory.
		r := check(t, p, Options{}, Picks, claim)[1]
		if r.Verdict != Violated || r.Counterexample.Trace.Picks[0] != shunned {
			t.Errorf("node %d: %v", shunned, r)
		}
	}
}

func TestStepsRefuseWhatTheyAreNotAbout(t *testing.T) {
	delayed := reversing(4, 2)
	delayed.Delay = 1
	if err := Feasible(delayed, []Claim{Picks}, Options{}); err == nil || !strings.Contains(err.Error(), "without a delay") {
		t.Errorf("with a delay: %v", err)
	}
	for _, c := range []Claim{Picks, Affected, AffectedAsWritten, Case3First, Case3Second} {
		if c.TakesCrashes() || c.AppliesTo(model.Hybrid) {
			t.Errorf("%s takes crashes or hybrid", c.name)
		}
	}
}

func TestCase3IsTheSameWithoutReductions(t *testing.T) {
	for _, p := range []model.Params{reversing(6, 1), reversing(7, 2)} {
		claims := []Claim{Case3First, Case3Second, Case3First.Tightened(1), Case3Second.Tightened(1)}
		want := check(t, p, Options{Unreduced: true}, claims...)
		for i, got := range check(t, p, Options{}, claims...) {
			if got.Verdict != want[i].Verdict || *got.Slack != *want[i].Slack {
				t.Errorf("%v, but %v", got, want[i])
			}
		}
	}
}
