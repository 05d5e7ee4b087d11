package exhaustive

import (
	"errors"
	"math"
	"math/bits"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// withoutPurityTest returns a claim whose rule is called once for each input, as a built-in one
// is. That is for a spy, and for tests of the searches that try many claims.
func withoutPurityTest(c Claim) Claim {
	c.userRule = false
	return c
}

// A countRule speaks of the number of informed nodes, which every kind of claim can
// tell. For whole runs, T stands in for it.
type countRule func(count int, e *Expect)

func onViews(rule countRule) Claim {
	return NewClaim("mine", "", func(v View, e *Expect) {
		count := v.N()
		for k := range v.Gaps() {
			count -= v.Gap(k).Len()
		}
		rule(count, e)
	})
}

func onStates(rule countRule) Claim {
	return NewStateClaim("mine", "", func(s *model.State, e *Expect) { rule(s.N-s.Uninformed, e) })
}

func onEndings(rule countRule) Claim {
	return NewRunClaim("mine", "", func(end Ending, e *Expect) { rule(end.Time, e) })
}

func onCensuses(rule countRule) Claim {
	return NewCensusClaim("mine", "", func(c Census[any], e *Expect) { rule(c.Informed(), e) })
}

// inEverySearch checks a fresh rule as each kind of claim, in each search that takes
// that kind. Each shows the rule the counts 3, 4 and 5.
func inEverySearch(t *testing.T, newRule func() countRule, want error) {
	t.Helper()
	ring := reversing(6, 1)
	for _, test := range []struct {
		method Method
		p      model.Params
		claim  func(countRule) Claim
	}{
		{Reduced, ring, onViews},
		{Reduced, ring, onEndings},
		{Symmetric, withCrashes(reversing(7, 1), 1), onViews},
		{Symmetric, withCrashes(reversing(7, 1), 1), onEndings},
		{Unreduced, ring, onViews},
		{Unreduced, ring, onStates},
		{Unreduced, ring, onEndings},
		{Counts, model.Params{Protocol: model.PushLimited, N: 6, R: 2}, onCensuses},
	} {
		claim := test.claim(newRule())
		opts := Options{Workers: 1, Unreduced: test.method == Unreduced}
		results, err := Check(t.Context(), test.p, []Claim{claim}, opts)
		sound := err == nil && results[0].Verdict == Holds && results[0].Method == test.method
		if !errors.Is(err, want) || want == nil && !sound {
			t.Errorf("%s, rounds %s: got %v and %v, want the error %v", test.method, claim.Covers(), results, err, want)
		}
	}
}

func TestARuleThatKeepsTheLastCountIsRefused(t *testing.T) {
	for _, atMostOneMore := range []func(count, last int, e *Expect){
		func(count, last int, e *Expect) { e.AtMost(count-last, 1) },
		func(count, last int, e *Expect) { e.True(count <= last+1) },
	} {
		inEverySearch(t, func() countRule {
			last := math.MaxInt32
			return func(count int, e *Expect) {
				atMostOneMore(count, last, e)
				last = count
			}
		}, errImpure)
	}
}

// The search meets these counts one by one, so its own order never shows the rule a jump.
func TestARuleThatKeepsTheHighestCountIsRefused(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.PushLimited, N: 6, R: 1, Fanout: 2},
		{Protocol: model.PushLimited, N: 8, R: 1, Fanout: 2, Crashed: 2},
	} {
		highest := 1
		claim := onCensuses(func(count int, e *Expect) {
			e.True(count <= highest+1)
			highest = max(highest, count)
		})
		if r, err := Check(t.Context(), p, []Claim{claim}, Options{}); !errors.Is(err, errImpure) {
			t.Errorf("got %v and %v", r, err)
		}
	}
}

// The first entry comes first seven times in eight, and only one count tells them apart.
func TestARuleThatGoesByTheOrderOfAMapIsRefused(t *testing.T) {
	forbidden := map[string]int{"first": 0, "second": 4}
	for range 5 {
		inEverySearch(t, func() countRule {
			return func(count int, e *Expect) {
				for _, bad := range forbidden {
					e.True(count != bad)
					return
				}
			}
		}, errImpure)
	}
}

func TestARuleMayExpectInAnyOrder(t *testing.T) {
	bounds := map[string]int{"first": 10, "second": 20, "third": 30}
	inEverySearch(t, func() countRule {
		return func(count int, e *Expect) {
			for _, bound := range bounds {
				e.AtMost(count, bound)
			}
		}
	}, nil)
}

func TestAnAuditRefusesAnImpureRule(t *testing.T) {
	calls := 0
	claim := onStates(func(_ int, e *Expect) {
		calls++
		e.Done(100 + calls)
	})
	trace := model.Trace{Params: reversing(6, 1), Picks: []int{1, 1, 1, 1}}
	if r, err := claim.Audit(trace); !errors.Is(err, errImpure) {
		t.Errorf("got %v and %v", r, err)
	}
}

// The search judges round 0 last, after thousands of states without a case.
func TestARareHypothesisIsTestedInFull(t *testing.T) {
	calls := 0
	claim := NewClaim("mine", "", func(v View, e *Expect) {
		if v.Round() == 0 && v.Informed(0) {
			calls++
			e.True(calls < 100)
		}
	})
	if r, err := Check(t.Context(), reversing(14, 1), []Claim{claim}, Options{Workers: 1}); !errors.Is(err, errImpure) {
		t.Errorf("got %v and %v", r, err)
	}
}

// At n=3, gossip has T=2 or never ends.
func checkGossip(t *testing.T, rule func(end Ending, e *Expect)) (Result, error) {
	p := model.Params{Protocol: gossip, N: 3}
	results, err := Check(t.Context(), p, []Claim{NewRunClaim("mine", "", rule)}, Options{})
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

func TestABoundThatIsMissedForEverHasNoSlack(t *testing.T) {
	for name, rule := range map[string]countRule{
		"2T":      func(T int, e *Expect) { e.AtMost(2*T, 6) },
		"T−1":     func(T int, e *Expect) { e.AtMost(T-1, 6) },
		"T/2":     func(T int, e *Expect) { e.AtMost(T/2, 6) },
		"T²":      func(T int, e *Expect) { e.AtMost(T*T, 6) },
		"−T":      func(T int, e *Expect) { e.AtLeast(6-T, 0) },
		"log T":   func(T int, e *Expect) { e.AtMost(bits.Len(uint(T)), 6) },
		"in True": func(T int, e *Expect) { e.True(T < 6); e.AtMost(1, 3) },
	} {
		r, err := checkGossip(t, func(end Ending, e *Expect) { rule(end.Time, e) })
		if err != nil || r.Verdict != Violated || r.Slack != nil {
			t.Errorf("%s: got %v and %v", name, r, err)
		}
	}
}

func TestArithmeticOnNeverProvesNothing(t *testing.T) {
	for name, rule := range map[string]countRule{
		"T+1":           func(T int, e *Expect) { e.AtMost(T+1, 1<<60) },
		"T/10⁹":         func(T int, e *Expect) { e.AtMost(T/1e9, 6) },
		"T/10⁹ in True": func(T int, e *Expect) { e.True(T/1e9 <= 6) },
		"log T":         func(T int, e *Expect) { e.AtMost(bits.Len(uint(T)), 100) },
		"log T in True": func(T int, e *Expect) { e.True(math.Log(float64(T)) < 25) },
		"3T²":           func(T int, e *Expect) { e.AtMost(3*T*T, 100) },
		"3T² in True":   func(T int, e *Expect) { e.True(3*T*T <= 100) },
		"2^T":           func(T int, e *Expect) { e.AtMost(1<<T, 9) },
		"2^T in True":   func(T int, e *Expect) { e.True(1<<T <= 9) },
		"T mod 10":      func(T int, e *Expect) { e.AtMost(T%10, 9) },
		"T mod 5":       func(T int, e *Expect) { e.True(T%5 == 2) },
		"among others":  func(T int, e *Expect) { e.AtLeast(T, 1); e.AtMost(bits.Len(uint(T)), 100); e.AtMost(1, 1) },
	} {
		r, err := checkGossip(t, func(end Ending, e *Expect) { rule(end.Time, e) })
		if !errors.Is(err, errComputesWithNever) {
			t.Errorf("%s: got %v and %v", name, r, err)
		}
	}
}

func TestWhatIsTrueOfARunWithoutEndHolds(t *testing.T) {
	unlessNever := func(never func(T int) bool) func(Ending, *Expect) {
		return func(end Ending, e *Expect) {
			if !never(end.Time) {
				e.AtMost(2*end.Time, 6)
			}
		}
	}
	for _, test := range []struct {
		rule func(Ending, *Expect)
		says string
	}{
		{unlessNever(func(T int) bool { return T == Never }), "1 case, 0 tight, slack 2"},
		{unlessNever(func(T int) bool { return T >= Never }), "1 case, 0 tight, slack 2"},
		{func(end Ending, e *Expect) { e.True(end.Time == Never || end.Time <= 2) }, "cases"},
		{func(end Ending, e *Expect) { e.True(end.Time*end.Time >= 4) }, "cases"},
		{func(end Ending, e *Expect) { e.AtLeast(end.Time/2, 1) }, "1 tight, slack 0"},
		{func(end Ending, e *Expect) { e.AtMost(min(end.Time, 100), 100) }, "slack 0"},
		{func(end Ending, e *Expect) { e.True(end.Messages() <= 3*end.Time) }, "cases"},
		{func(end Ending, e *Expect) { e.AtLeast(end.Time, 1); e.AtMost(end.Uninformed, 2) }, "1 tight, slack 0"},
		{func(end Ending, e *Expect) {
			if end.Uninformed > 0 {
				e.AtLeast(end.Time/2, 1)
			}
		}, "2 cases"},
		{func(end Ending, e *Expect) {
			if end.Time == Never {
				e.AtMost(end.Uninformed, 2)
			} else {
				e.AtLeast(end.Time, 1)
			}
		}, "1 tight, slack 0"},
	} {
		r, err := checkGossip(t, test.rule)
		if err != nil || r.Verdict != Holds || !strings.HasSuffix(r.String(), test.says) {
			t.Errorf("got %v and %v, want it to hold with %q", r, err, test.says)
		}
	}
}
