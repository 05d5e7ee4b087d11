package proof

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// TestPicksOfRuns has Coq confirm that the function picks of Statements.v
// gives node 0's fixed choice, and then the random calls of the reference.
func TestPicksOfRuns(t *testing.T) {
	t.Parallel()
	// As one file, so that Coq starts only once.
	script := source(t, "Model.v") + strings.Replace(source(t, "Statements.v"), "From Rumor Require Export Model.", "", 1)
	for i, s := range starts(t, []setting{
		{n: 9, r: 1}, {n: 5, r: 3}, {n: 4, r: 2, delay: 2}, {n: 6, r: 2, timing: model.AnyTiming},
	}) {
		moves, picks := movesAndPicks(t, s, model.Seeded(1, uint64(i)))
		script += fmt.Sprintf("Goal @picks %s [%s] = [%s]. Proof. lazy. reflexivity. Qed.\n",
			coqParams(s.Params), strings.Join(moves, "; "), strings.Join(picks, "; "))
	}
	w := newWorkspace(t)
	if _, err := w.compile("Compare.v", script); err != nil {
		t.Errorf("the picks differ: %v", err)
	}
}

// movesAndPicks runs the reference until all have stopped, and returns Coq terms.
func movesAndPicks(t *testing.T, s *model.State, ch model.Chooser) (moves, picks []string) {
	picks = []string{"(0, 0)"}
	for !finished(t, s) {
		if s.RoundOver() {
			moves = append(moves, "BeginRound")
		}
		call, ok := s.Step(ch)
		if !ok {
			continue
		}
		moves = append(moves, fmt.Sprintf("Call %d %d", call.Caller, pickOf(call)))
		if call.Mode == model.Random {
			picks = append(picks, fmt.Sprintf("(%d, %d)", call.Round, call.Target))
		}
	}
	return moves, picks
}
