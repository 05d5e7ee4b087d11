package exhaustive

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// survivors are the claims that docs/claims.md gives as holding with crashes.
func survivors(crashed int) []Claim {
	return []Claim{
		Observation2, Lemma6, Termination, Lemma7Crashed, MessagesCrashed,
		Lemma3.Tightened(-crashed), Corollary4.Tightened(-halfUp(crashed)), Corollary5.Tightened(-halfUp(crashed)),
	}
}

func TestWhatSurvivesACrash(t *testing.T) {
	t.Parallel()
	sizes := []model.Params{reversing(8, 1), reversing(7, 2)}
	if long {
		sizes = []model.Params{reversing(10, 1), reversing(8, 2)}
	}
	for _, p := range sizes {
		for crashed := 1; crashed <= 2; crashed++ {
			for _, r := range check(t, withCrashes(p, crashed), Options{}, survivors(crashed)...) {
				if r.Verdict != Holds {
					t.Error(r)
				}
			}
		}
	}
}

func TestWhatFailsWithACrash(t *testing.T) {
	t.Parallel()
	type row struct {
		claim            Claim
		r, crashed, from int
	}
	rows := []row{
		{Messages, 1, 1, 5}, {Messages, 1, 2, 5}, {Messages, 2, 1, 4}, {Messages, 2, 2, 5},
		{Lemma7, 1, 1, 7}, {Lemma7, 1, 2, 7}, {Lemma7, 2, 1, 7}, {Lemma7, 2, 2, 7},
	}
	if long {
		rows = append(rows, row{Lemma3, 1, 1, 11}, row{Corollary4, 1, 2, 10}, row{Corollary5, 1, 1, 11})
	}
	for _, row := range rows {
		for n := row.from - 1; n <= row.from; n++ {
			p := withCrashes(reversing(n, row.r), row.crashed)
			got := check(t, p, Options{}, row.claim)[0]
			if (got.Verdict == Violated) != (n == row.from) {
				t.Errorf("%v, but it should fail from n=%d", got, row.from)
			}
		}
	}
}

// byNode makes the picks that it lists for a node, and otherwise picks node 0.
type byNode map[int]int

func (b byNode) Pick(node, _ int) int { return b[node] }
func (byNode) Tie([]int) int          { return 0 }

// crossing returns a run in which two walks pass each other on a row of crashed
// nodes, which ends at n−2. Node 1 goes down the row from n−1. Just before it is
// through, another node informs the one below the row, and has to go up the row
// before it can turn. Node 1 begins with the given pick.
func crossing(t *testing.T, crashed, firstPick int) model.Trace {
	p := withCrashes(reversing(8+3*crashed, 1), crashed)
	below := p.N - 2 - crashed
	trace := model.Trace{Params: p}
	for v := below + 1; v <= p.N-2; v++ {
		trace.Dead = append(trace.Dead, v)
	}
	s, err := search.Start(p, trace.Dead)
	if err != nil {
		t.Fatal(err)
	}
	picks := byNode{1: (firstPick + p.N) % p.N, 2 + crashed: below}
	for !s.Reached() {
		s.PlayRound(model.Recording(picks, &trace))
	}
	return trace
}

func TestNoSmallerMarginRepairsTheBounds(t *testing.T) {
	for crashed := 1; crashed <= 8; crashed++ {
		for _, row := range []struct {
			claim           Claim
			firstPick, late int
		}{
			{Lemma3, 0, crashed},
			{Corollary4, 0, halfUp(crashed)},
			{Corollary5, -1, halfUp(crashed)},
		} {
			r, err := row.claim.Audit(crossing(t, crashed, row.firstPick))
			if err != nil || r.Slack == nil || *r.Slack != -row.late {
				t.Errorf("got %v and %v, want a node that is %d late", r, err, row.late)
			}
		}
	}
}
