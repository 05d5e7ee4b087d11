package laws

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func TestDominanceCanFail(t *testing.T) {
	var laws []*analysis.Distribution
	for r := 1; r <= 2; r++ {
		exact, err := analysis.Exact(t.Context(), model.Params{Protocol: model.Reversing, N: 6, R: r}, analysis.Options{Arith: analysis.Fraction})
		if err != nil {
			t.Fatal(err)
		}
		laws = append(laws, exact.Distribution)
	}
	if got := dominates(laws[0], laws[1]); !got.Violated || got.Note != "P(T ≤ 4) is 191/216 with the delay and 31/36 without" {
		t.Errorf("that R=2 is never faster than R=1 gives %+v", got)
	}
}
