package exhaustive

import (
	"iter"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/unreduced"
	"github.com/rumorcheck/rumorcheck/model"
)

var (
	corollary5WithoutInformers = NewClaim("corollary5-bare", "", func(v View, e *Expect) {
		if v.Gaps() == 1 && v.FollowsGap() {
			e.Done(v.Gap(-1).Len()/2 + 1)
		}
	})
	soloForEver = NewClaim("solo-for-ever", "", func(v View, e *Expect) { e.True(v.Solo()) })

	falseClaims = []Claim{
		Observation2.Tightened(1), Lemma3.Tightened(1), Corollary4.Tightened(1), Corollary5.Tightened(1),
		Lemma7.Tightened(1), Messages.Tightened(2), Termination.Tightened(1), corollary5WithoutInformers, soloForEver,
	}
)

func TestFalseClaimsAreRejected(t *testing.T) {
	for _, setup := range []struct {
		p    model.Params
		opts Options
	}{{reversing(7, 1), Options{Unreduced: true}}, {reversing(7, 1), Options{}}, {reversing(16, 1), Options{}}, {reversing(14, 3), Options{}}} {
		for i, r := range check(t, setup.p, setup.opts, falseClaims...) {
			if r.Verdict != Violated {
				t.Errorf("%v: %s tightened by %d is %s", setup.p, r.Claim, r.TightenedBy, r.Verdict)
				continue
			}
			if again, err := falseClaims[i].Replay(*r.Counterexample); err != nil || again == nil {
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

func TestBrokenProtocolsAreRejected(t *testing.T) {
	// Each fault rewrites a caller that has just turned backward.
	for _, broken := range []struct {
		name   string
		fault  func(before model.Node, after *model.Node, n int)
		claims []Claim
	}{
		{"never reverses", func(_ model.Node, after *model.Node, _ int) {
			after.Mode, after.Target = model.Stopped, 0
		}, []Claim{Corollary5, Lemma7}},
		{"reverses from the node that refused it", func(before model.Node, after *model.Node, n int) {
			if before.Mode == model.Forward {
				after.Target = (before.Target + n - 1) % n
			}
		}, []Claim{Corollary5, Lemma7}},
		{"never gives up going forward", func(before model.Node, after *model.Node, _ int) {
			if before.Mode == model.Forward {
				*after = before
			}
		}, []Claim{Messages, Termination}},
	} {
		p := reversing(9, 1)
		if broken.claims[0].onEnding != nil {
			p.N = 4
		}
		p.Ties = model.AnyTies
		start, err := model.New(p)
		if err != nil {
			t.Fatal(err)
		}
		successors := func(s *model.State) iter.Seq2[model.Branch, *model.State] {
			return func(yield func(model.Branch, *model.State) bool) {
				for b, next := range s.Successors() {
					for v, before := range s.Nodes {
						if before.Mode != model.Backward && next.Nodes[v].Mode == model.Backward {
							broken.fault(before, &next.Nodes[v], p.N)
						}
					}
					if !yield(b, next) {
						return
					}
				}
			}
		}
		for _, c := range broken.claims {
			if !unreduced.Violates(t.Context(), c.task(p, Options{}), start, successors) {
				t.Errorf("a protocol that %s passes %s", broken.name, c.name)
			}
		}
	}
}
