package exhaustive

import (
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
)

// everyView returns a claim that notes all that each View shows, and the most
// rounds that each node can have to wait in it.
func everyView() (Claim, map[string][]int) {
	var mu sync.Mutex
	worst := map[string][]int{}
	return withoutPurityTest(NewClaim("every view", "", func(v View, e *Expect) {
		text := fmt.Appendf(nil, "round %d %t %t %t ", v.Round(), v.InformerTurned(), v.SharesInformer(), v.Solo())
		waits := make([]int, v.N())
		for i := range v.N() {
			if text = append(text, '#'); !v.Informed(i) {
				text[len(text)-1], waits[i] = '.', v.snapshot.Wait[(v.origin.Node+i)%v.N()]
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for i, wait := range worst[string(text)] {
			waits[i] = max(waits[i], wait)
		}
		worst[string(text)] = waits
	})), worst
}

// Equal views with equal worst cases mean equal verdicts on every possible claim.
func TestReducedEqualsUnreduced(t *testing.T) {
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		for _, size := range []struct {
			timing               model.Timing
			r, most, withEndings int
		}{
			{model.RandomLast, 1, 8, 7}, {model.RandomLast, 2, 8, 6}, {model.RandomLast, 4, 7, 4},
			{model.AnyTiming, 1, 7, 6}, {model.AnyTiming, 2, 6, 4},
		} {
			t.Run(fmt.Sprintf("%s/%s/R=%d", protocol, size.timing, size.r), func(t *testing.T) {
				t.Parallel()
				most := size.most
				if !long && protocol == model.Reversing {
					most--
				}
				for n := 1; n <= most; n++ {
					p := model.Params{Protocol: protocol, N: n, R: size.r, Timing: size.timing}
					claims := slices.DeleteFunc(applicable(slices.Concat(DefaultClaims(), falseClaims, []Claim{Deadlines}), protocol), func(c Claim) bool {
						return c.onEnding != nil && n > size.withEndings
					})
					plainSpy, plainViews := everyView()
					fastSpy, fastViews := everyView()
					want := check(t, p, Options{Unreduced: true}, append(claims, plainSpy)...)
					for i, got := range check(t, p, Options{}, append(claims, fastSpy)...) {
						if diff := cmp.Diff(gistOf(want[i]), gistOf(got)); diff != "" {
							t.Errorf("n=%d: %s tightened by %d (-unreduced +reduced):\n%s", n, got.Claim, got.TightenedBy, diff)
						}
					}
					if diff := cmp.Diff(plainViews, fastViews); diff != "" || n > 1 && len(fastViews) == 0 {
						t.Errorf("n=%d: %d views (-unreduced +reduced):\n%s", n, len(fastViews), diff)
					}
				}
			})
		}
	}
}

// Claims that fail only late, in a given role, make the witness search go all
// the way. Check itself confirms each counterexample on the reference.
func TestLateCounterexamplesReplay(t *testing.T) {
	t.Parallel()
	var claims []Claim
	for round := 3; round <= 7; round++ {
		claims = append(claims, withoutPurityTest(NewClaim(fmt.Sprint("round ", round), "", func(v View, e *Expect) {
			if v.Round() == round && v.InformerTurned() && v.Gaps() >= 2 && v.Informed(-1) == (round%2 == 0) {
				e.Done(0)
			}
		})))
	}
	for _, p := range []model.Params{reversing(15, 1), reversing(14, 2), reversing(13, 50), anyTiming(reversing(13, 2))} {
		for _, r := range check(t, p, Options{}, claims...) {
			if r.Verdict != Violated {
				t.Errorf("%v: %s is %s", p, r.Claim, r.Verdict)
			}
		}
	}
}

func TestWorkersMakeNoDifference(t *testing.T) {
	t.Parallel()
	claims := slices.Concat(DefaultClaims(), falseClaims, []Claim{Observation1})
	want := check(t, reversing(14, 2), Options{Workers: 1, Samples: 1500}, claims...)
	got := check(t, reversing(14, 2), Options{Workers: 5, Samples: 1500}, claims...)
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b *big.Rat) bool { return a == b || a.Cmp(b) == 0 })); diff != "" {
		t.Error(diff)
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, size := range [][2]int{{9, 1}, {18, 1}, {20, 1}, {22, 1}, {13, 2}, {18, 2}, {11, 3}, {18, 3}} {
		b.Run(fmt.Sprintf("n=%d/R=%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(check(b, reversing(size[0], size[1]), Options{}, DefaultClaims()...)[0].States), "states")
			}
		})
	}
}

// The deadlines tell roles apart that a View does not.
func TestEveryRoleIsShown(t *testing.T) {
	var seen [2]map[string]bool
	for i, opts := range []Options{{Unreduced: true}, {Workers: 1}} {
		seen[i] = map[string]bool{}
		spy := NewClaim("spy", "", func(v View, _ *Expect) {
			text := fmt.Sprint(v.Round(), v.origin.Role)
			for k := range v.Gaps() {
				text += fmt.Sprint(v.Gap(k))
			}
			seen[i][text] = true
		})
		spy.byRole = Deadlines.byRole
		check(t, reversing(8, 1), opts, withoutPurityTest(spy))
	}
	if diff := cmp.Diff(seen[0], seen[1]); diff != "" {
		t.Errorf("(-unreduced +reduced):\n%s", diff)
	}
}
