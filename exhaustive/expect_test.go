package exhaustive

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func decide(t *testing.T, p model.Params, c Claim, opts Options) Result {
	t.Helper()
	results, err := Check(t.Context(), p, []Claim{c}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

// twoEmptyRanges makes two empty ranges for each case.
func twoEmptyRanges(e *Expect) {
	e.Informed(-1, -2, 1)
	e.Informed(math.MaxInt, math.MinInt, 1)
	e.True(true)
}

func TestEmptyRangesAreCounted(t *testing.T) {
	onViews := NewClaim("views", "", func(_ View, e *Expect) { twoEmptyRanges(e) })
	onStates := NewStateClaim("states", "", func(_ *model.State, e *Expect) { twoEmptyRanges(e) })
	results := []Result{
		decide(t, reversing(10, 2), onViews, Options{Workers: 1}),
		decide(t, reversing(10, 2), onViews, Options{Workers: 5}),
		decide(t, reversing(5, 1), onViews, Options{Unreduced: true}),
		decide(t, reversing(4, 1), onStates, Options{}),
		decide(t, model.Params{Protocol: faithful, N: 4, R: 1}, onViews, Options{}),
	}
	if results[0].EmptyRanges != results[1].EmptyRanges {
		t.Errorf("one worker gives %v, but five give %v", results[0], results[1])
	}
	run, err := model.Play(reversing(9, 1), model.Seeded(1, 0))
	if err != nil {
		t.Fatal(err)
	}
	audit, err := onViews.Audit(run.Trace)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range append(results, audit) {
		if r.Verdict != Holds || r.EmptyRanges != 2*r.Cases {
			t.Errorf("got %v, want it to hold with two empty ranges a case", r)
		}
		if !strings.Contains(r.String(), "empty ranges that expect nothing") {
			t.Errorf("%q does not tell of the empty ranges", r)
		}
	}
}

func TestEmptyRangesAreNoCases(t *testing.T) {
	nothing := NewClaim("nothing", "", func(_ View, e *Expect) { e.Informed(1, 0, 0) })
	// At n=2 the only views are those of round 0, one from each node.
	r := decide(t, reversing(2, 1), nothing, Options{})
	data, err := json.Marshal(r)
	if err != nil || r.Verdict != Vacuous || !strings.Contains(string(data), `"empty_ranges":2`) {
		t.Errorf("got %s, %v", data, err)
	}
}

func TestThePapersClaimsHaveNoEmptyRanges(t *testing.T) {
	for _, c := range append(DefaultClaims(), Deadlines) {
		if r := decide(t, reversing(9, 2), c, Options{}); r.EmptyRanges != 0 {
			t.Error(r)
		}
	}
}

// Each range has an uninformed node in round 0, however far out its ends are.
func TestExtremeRangesExpectTheirNodes(t *testing.T) {
	for _, ends := range [][2]int{{1, 1}, {0, math.MaxInt}, {math.MinInt, math.MaxInt}, {math.MinInt, 0}, {math.MaxInt - 1, math.MaxInt}} {
		atOnce := NewClaim("at-once", "", func(_ View, e *Expect) { e.Informed(ends[0], ends[1], 0) })
		if r := decide(t, reversing(5, 1), atOnce, Options{}); r.Verdict != Violated || r.EmptyRanges != 0 {
			t.Errorf("offsets %v: %v", ends, r)
		}
	}
}

// baton passes the rumor up the ring, a node a round, and so has few states.
var baton = define(model.Definition{Name: "baton", Stops: true, Call: func(t *model.Turn) {
	t.Push((t.ID + 1) % t.N)
	t.Stop()
}})

func TestTheBudgetDecidesTheReachOfAUsersProtocol(t *testing.T) {
	timely := NewRunClaim("timely", "", func(end Ending, e *Expect) { e.AtMost(end.Time, end.Params.N-1) })
	p := model.Params{Protocol: baton, N: 128}
	if r := decide(t, p, timely, Options{}); r.Verdict != Holds || r.Tight != 1 {
		t.Errorf("got %v, want T = n−1", r)
	}
	if cost, err := Estimate(p, []Claim{timely}, Options{}); err != nil || cost.Bytes <= 0 {
		t.Errorf("the forecast is %v, %v", cost, err)
	}
	r := decide(t, model.Params{Protocol: faithful, N: 40, R: 3}, Lemma7, Options{MaxMemory: 2e6})
	if r.Verdict != Incomplete || !strings.Contains(r.Note, "more than 2.0 MB") {
		t.Errorf("got %v, want the budget to end it", r)
	}
}
