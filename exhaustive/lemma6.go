package exhaustive

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// sharedAfterRound2 returns the probability that after round 2 there is one
// gap and its neighbours share an informer. Given Lemma 6 as checked, that is
// also the probability that this happens after any round from 2 on. It returns
// nil if the timing lets a scheduler decide, or if nodes have crashed.
func sharedAfterRound2(p model.Params) *big.Rat {
	if p.Crashed > 0 {
		return nil
	}
	p.Ties = model.ForwardFirst // there is no tie before round 3
	start, err := model.New(p)
	if err != nil || p.Timing != model.RandomLast {
		return nil
	}
	total := new(big.Rat)
	snapshot := search.NewSnapshot(p.N)
	var walk func(s *model.State, chance *big.Rat)
	walk = func(s *model.State, chance *big.Rat) {
		if s.Round < 2 || !s.RoundOver() {
			for b, next := range s.Successors() {
				walk(next, new(big.Rat).Mul(chance, big.NewRat(1, int64(b.Picks))))
			}
			return
		}
		snapshot.Show(s)
		if len(snapshot.Gaps) != 1 {
			return
		}
		before := s.Nodes[search.Wrap(snapshot.Gaps[0].First-1, p.N)]
		after := s.Nodes[search.Wrap(snapshot.Gaps[0].Last+1, p.N)]
		if before.Informer == after.Informer {
			total.Add(total, chance)
		}
	}
	walk(start, big.NewRat(1, 1))
	return total
}
