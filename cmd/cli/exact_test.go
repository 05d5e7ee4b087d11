package cli

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// Each case has the last n at which a picture gets its coverage unasked.
func TestCoverageIsCheapUpToAFixedSize(t *testing.T) {
	for _, last := range []model.Params{
		{Protocol: model.PushLimited, N: 70030, R: 1},
		{Protocol: model.PushLimited, N: 57499, R: 2},
		{Protocol: model.PushLimited, N: 492, R: 1, Until: 3},
		{Protocol: model.PushLimited, N: 144, R: 2, Until: 3},
	} {
		next := last
		next.N++
		if !coverageIsCheap(last, analysis.Options{}) || coverageIsCheap(next, analysis.Options{}) {
			t.Errorf("%v is not the last size with a cheap coverage", last)
		}
	}
}
