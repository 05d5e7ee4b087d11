package exhaustive

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// A bound that is too generous holds too, so only these tests tell it from the right one.
// Their figures are those of docs/claims.md.

func isTight(r Result) bool { return r.Verdict == Holds && r.Tight > 0 && *r.Slack == 0 }

func TestTheBoundsOnRoundsAreTight(t *testing.T) {
	t.Parallel()
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		claims := applicable([]Claim{Observation2, Lemma3, Corollary4, Corollary5, Lemma7, Termination, Deadlines}, protocol)
		for r := 1; r <= 3; r++ {
			for n := 7; n <= 12; n++ {
				for _, got := range check(t, model.Params{Protocol: protocol, N: n, R: r}, Options{}, claims...) {
					inEveryCase := got.Claim == Corollary4.name
					if !isTight(got) || inEveryCase && got.Tight != got.Cases {
						t.Error(got)
					}
				}
			}
		}
	}
}

func TestTerminationIsTightAtBothEnds(t *testing.T) {
	for n, least := range map[int]int{3: 2, 4: 2, 5: 3, 8: 3, 9: 4} {
		p := reversing(n, 1)
		// There is one case for each T, so each end is a tight case of its own.
		want := int64(2)
		if least == n-1 {
			want = 1
		}
		if got := check(t, p, Options{}, Termination)[0]; !isTight(got) || got.Tight != want {
			t.Errorf("got %v, want the times %d and %d to be tight", got, least, n-1)
		}
	}
}

func TestTheComparisonsAreTight(t *testing.T) {
	t.Parallel()
	results := check(t, reversing(7, 2), Options{}, Observation1, Corollary8, Corollary8PerRun)
	results = append(results, check(t, model.Params{Protocol: model.Hybrid, N: 7, R: 2}, Options{}, Observation1)...)
	for _, got := range results {
		if got.Verdict != Holds || got.Tight == 0 {
			t.Error(got)
		}
	}
}

func TestTheRepairedLemma7IsTightFrom8(t *testing.T) {
	t.Parallel()
	for n := 6; n <= 9; n++ {
		got := check(t, withCrashes(reversing(n, 1), 1), Options{}, Lemma7Crashed)[0]
		if isTight(got) != (n >= 8) {
			t.Error(got)
		}
	}
}

// The bound is not tight at F=2, so there it is held to the slack that a separate
// reading of its statement has.
func TestTheRepairedLemma7IsItsStatement(t *testing.T) {
	t.Parallel()
	literal := NewStateClaim("literal", "", func(s *model.State, e *Expect) {
		var lengths []int
		for first := 1; first < s.N; first++ { // node 0 is informed, so no gap wraps round
			length := 0
			hasLive := false
			for ; first < s.N && !s.Informed(first); first++ {
				length++
				hasLive = hasLive || s.Nodes[first].Mode != model.Crashed
			}
			if hasLive {
				lengths = append(lengths, length)
			}
		}
		if len(lengths) < 2 {
			return
		}
		longest := 0
		for k, length := range lengths {
			longest = max(longest, length+lengths[(k+1)%len(lengths)])
		}
		e.Done((longest + 2 + s.Crashed) / 2)
	})
	got := check(t, withCrashes(reversing(7, 1), 2), Options{}, Lemma7Crashed, literal)
	if got[0].Verdict != Holds || got[1].Verdict != Holds || *got[0].Slack != *got[1].Slack {
		t.Errorf("%v, but %v", got[0], got[1])
	}
}

func TestTheRepairedMessageBoundIsKeptBy1To3Calls(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{reversing(7, 1), reversing(6, 2), {Protocol: model.Hybrid, N: 7, R: 2}} {
		for crashed := 1; crashed <= 2; crashed++ {
			got := check(t, withCrashes(p, crashed), Options{}, MessagesCrashed)[0]
			if got.Verdict != Holds || *got.Slack < 1 || *got.Slack > 3 {
				t.Error(got)
			}
		}
	}
}
