package exhaustive

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// So many runs are played, for so many rounds, to find a late census.
const (
	lateCensusRuns   = 16
	lateCensusRounds = 16
)

// testLateCensus tests a claim's rule for purity on a census with many informed, before its
// search begins. That search goes from the early to the late, and a rule that remembers
// the highest count would then pass every repeat. The other searches judge late rounds
// first. Any bug but impurity is left for the search to tell.
func (c Claim) testLateCensus(p model.Params) error {
	if !c.userRule || c.subject != search.Censuses {
		return nil
	}
	var best *model.State
	for run := range uint64(lateCensusRuns) {
		s := lateState(p, run)
		if s == nil {
			return nil
		}
		if best == nil || s.Uninformed < best.Uninformed {
			best = s
		}
	}
	judge := c.newJudge()
	judge.Census(p, best.Census(), best.Round)
	if bug := judge.Tally().Bug; errors.Is(bug, errImpure) {
		return c.bugError(bug)
	}
	return nil
}

// lateState plays a run for some rounds. It returns nil if the machine has a bug.
func lateState(p model.Params, run uint64) *model.State {
	dead := make([]int, p.Crashed)
	for i := range dead {
		dead[i] = i + 1 // a census does not tell which
	}
	s, err := search.Start(p, dead)
	if err != nil {
		return nil
	}
	choices := model.Seeded(0, run)
	for s.Err() == nil && s.Round < lateCensusRounds && !s.Stopped() {
		s.PlayRound(choices)
	}
	if s.Err() != nil {
		return nil
	}
	return s
}
