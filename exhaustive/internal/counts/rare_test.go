package counts_test

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

var unmarked = exhaustive.NewCensusClaim("unmarked", "no node is marked", func(c exhaustive.Census[int], e *exhaustive.Expect) {
	e.AtMost(c.Count(func(s int) bool { return s == machines.Marked }), 0)
})

// Up to n calls can reach the source, and the chance of all 80 is 10^−152.
func TestNoRoundIsTooRareForAVerdict(t *testing.T) {
	for r, want := range map[int]exhaustive.Verdict{
		69: exhaustive.Violated,
		80: exhaustive.Violated,
		81: exhaustive.Holds,
	} {
		p := model.Params{Protocol: machines.Crowded(), N: 80, R: r}
		results, err := exhaustive.Check(t.Context(), p, []exhaustive.Claim{unmarked}, exhaustive.Options{})
		if err != nil || results[0].Verdict != want {
			t.Errorf("R=%d gives %v and %v, want the verdict %v", r, results, err, want)
		}
	}
}

// A sample ends at once here, but the run that it begins may yet mark the source.
func TestAuditOfASampleDoesNotHold(t *testing.T) {
	for r, want := range map[int]exhaustive.Verdict{69: exhaustive.Incomplete, 81: exhaustive.Holds} {
		trace := model.Trace{Params: model.Params{Protocol: machines.Crowded(), N: 80, R: r}}
		result, err := unmarked.Audit(trace)
		if err != nil || result.Verdict != want {
			t.Errorf("R=%d gives %v and %v, want the verdict %v", r, result, err, want)
		}
	}
}
