package exhaustive

import (
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
)

var (
	corollary5WithoutInformers = NewClaim("corollary5-bare", "", func(v View, e *Expect) {
		if v.Gaps() == 1 && v.FollowsGap() {
			e.Done(v.Gap(-1).Len()/2 + 1)
		}
	})
	soloForEver = NewClaim("solo-for-ever", "", func(v View, e *Expect) { e.True(v.Solo()) })

	// As if the right neighbour's informer always turned at once.
	deadlinesWithoutDetour = NewClaim("deadlines-bare", "", func(v View, e *Expect) {
		for gap, u := v.Gap(-1), -1; v.FollowsGap() && u >= gap.First; u-- {
			e.Informed(u, u, min(u-gap.First+1, 1-u))
		}
	})
	twoCallsEach = NewRunClaim("two-calls-each", "", func(end Ending, e *Expect) { e.True(end.Messages() <= 2*end.Params.N) })

	falseClaims = []Claim{
		Observation2.Tightened(1), Lemma3.Tightened(1), Corollary4.Tightened(1), Corollary5.Tightened(1),
		Lemma7.Tightened(1), Messages.Tightened(2), Termination.Tightened(1), corollary5WithoutInformers, soloForEver,
		deadlinesWithoutDetour, twoCallsEach,
	}
)

func TestFalseClaimsAreRejected(t *testing.T) {
	for _, setup := range []struct {
		p    model.Params
		opts Options
	}{{reversing(7, 1), Options{Unreduced: true}}, {reversing(7, 1), Options{}}, {reversing(16, 1), Options{}}, {reversing(14, 3), Options{}}} {
		claims := append(slices.Clone(falseClaims), Deadlines.Tightened(1))
		for i, r := range check(t, setup.p, setup.opts, claims...) {
			if r.Verdict != Violated {
				t.Errorf("%v: %s tightened by %d is %s", setup.p, r.Claim, r.TightenedBy, r.Verdict)
				continue
			}
			if again, err := claims[i].Replay(*r.Counterexample); err != nil || again == nil {
				t.Errorf("%v: the counterexample to %s does not replay: %v", setup.p, r.Claim, err)
			}
		}
	}
}

// firstViolation returns the least n up to most at which the claim fails, or 0.
func firstViolation(t *testing.T, p model.Params, most int, c Claim, opts Options) int {
	for p.N = 1; p.N <= most; p.N++ {
		if check(t, p, opts, c)[0].Verdict == Violated {
			return p.N
		}
	}
	return 0
}

func TestObservation3(t *testing.T) {
	for _, opts := range []Options{{}, {Unreduced: true}} {
		if opts.Unreduced && !long {
			continue
		}
		if n := firstViolation(t, anyTiming(reversing(0, 1)), 7, Lemma3, opts); n != 7 {
			t.Errorf("%+v: without the timing rule, Lemma 3 first fails at n=%d, want 7", opts, n)
		}
		if n := firstViolation(t, anyTiming(reversing(0, 2)), 8, Corollary8PerRun, opts); n != 8 {
			t.Errorf("%+v: with random calls first, the delay first helps at n=%d, want 8", opts, n)
		}
	}
}

func TestLemma3NeedsTheInformer(t *testing.T) {
	anyBackwardCaller := NewStateClaim("lemma3-any-caller", "", func(s *model.State, e *Expect) {
		for _, node := range s.Nodes {
			for i := 1; i < s.N && node.Mode == model.Backward; i++ {
				e.Informed(node.Target+1-i, node.Target+1-i, i)
			}
		}
	})
	if n := firstViolation(t, reversing(0, 1), 6, anyBackwardCaller, Options{}); n != 6 {
		t.Errorf("it first fails at n=%d, want 6", n)
	}
}

// On the picks 1, 1, 1, 1, node 0 informs everyone, and node 5 in round 5.
func TestStateClaimsSeeTheLastRound(t *testing.T) {
	trace := model.Trace{Params: reversing(6, 1), Picks: []int{1, 1, 1, 1}}
	for _, c := range []Claim{
		NewStateClaim("round", "", func(s *model.State, e *Expect) { e.True(s.Round <= 4) }),
		NewStateClaim("informer", "", func(s *model.State, e *Expect) { e.True(s.Nodes[s.N-1].Informer != 0) }),
	} {
		audited, err := c.Audit(trace)
		for _, r := range append(check(t, trace.Params, Options{}, c), audited) {
			if err != nil || r.Verdict != Violated || r.Covers != ThroughLastRound {
				t.Errorf("%v, %v", r, err)
			}
		}
	}
	// These two runs differ only in who informs the last node.
	var informers [4]atomic.Bool
	check(t, anyTiming(reversing(3, 1)), Options{}, NewStateClaim("spy", "", func(s *model.State, _ *Expect) {
		informers[s.Nodes[2].Informer+1].Store(true)
	}))
	if !informers[1].Load() || !informers[2].Load() {
		t.Error("a rule does not see both node 0 and node 1 inform node 2")
	}
}

// A rule that fails on any one past must be shown that past.
func TestStateClaimsSeeEveryPast(t *testing.T) {
	past := func(s *model.State) string { return fmt.Sprint(s.Round, s.Calls, s.Nodes) }
	p, want, got := anyTiming(model.Params{Protocol: model.Hybrid, N: 7, R: 1}), map[string]bool{}, map[string]bool{}
	met := map[string]bool{}
	p.Ties = model.AnyTies
	start, err := model.New(p)
	if err != nil {
		t.Fatal(err)
	}
	for todo := []*model.State{start}; len(todo) > 0; todo = todo[1:] {
		if s := todo[0]; s.RoundOver() {
			if want[past(s)] = true; s.Uninformed == 0 {
				continue
			}
		}
		for _, next := range todo[0].Successors() {
			if key := past(next) + string(next.AppendKey(nil)); !met[key] {
				met[key], todo = true, append(todo, next)
			}
		}
	}
	spy := NewStateClaim("spy", "", func(s *model.State, _ *Expect) { got[past(s)] = true })
	check(t, p, Options{}, withoutPurityTest(spy))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-all runs +shown):\n%s", diff)
	}
}

// If every pick fails, node 0 informs node i in round i, and none can be later.
func TestLongWaitsAreExact(t *testing.T) {
	const n = 15
	var claims []Claim
	for i := 1; i < n; i++ {
		claims = append(claims, NewClaim(fmt.Sprint("node ", i), "", func(v View, e *Expect) {
			if v.Round() == 0 && v.Informed(0) {
				e.Informed(i, i, i)
			}
		}))
	}
	for _, r := range check(t, reversing(n, 1), Options{}, claims...) {
		if r.Verdict != Holds || r.Tight != 1 {
			t.Error(r)
		}
	}
}

func TestRunClaimsSeeEveryEnding(t *testing.T) {
	for _, opts := range []Options{{Workers: 1}, {Unreduced: true}} {
		var got []string
		r := check(t, reversing(6, 1), opts, NewRunClaim("spy", "", func(end Ending, e *Expect) {
			got = append(got, end.String())
			e.AtLeast(end.Time, 3)
		}))[0]
		slices.Sort(got)
		got = slices.Compact(got)
		want := []string{"the run has T = 3 and makes 17 calls", "the run has T = 4 and makes 17 calls", "the run has T = 5 and makes 17 calls"}
		if !slices.Equal(got, want) || r.Verdict != Holds || r.Tight != 1 || r.Covers != WholeRuns {
			t.Errorf("%v: the endings are %q", r, got)
		}
	}
}
