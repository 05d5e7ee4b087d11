package tables

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

func TestAViolatedSeriesHasNoSlackFromItsOtherRows(t *testing.T) {
	two := 2
	cells := summaryCells([]exhaustive.Result{
		{Verdict: exhaustive.Holds, Cases: 1, Slack: &two},
		{Verdict: exhaustive.Violated, Cases: 1},
	})
	if slack := cells[len(cells)-1]; slack != "" {
		t.Errorf("the slack is %v, want none", slack)
	}
}
