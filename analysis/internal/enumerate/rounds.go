package enumerate

import (
	"maps"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A weighted state can be reached in so many ways.
type weighted struct {
	*model.State
	ways big.Int
}

// stateBytes is about what a weighted state takes, for each of its nodes.
const stateBytes = 128

// roundChain returns the chain of an endless protocol's states at the ends of
// rounds. There is one for each set of informed nodes.
func roundChain(job *solve.Job, p model.Params) (c counts.Chain[big.Int], err error) {
	start, err := model.New(p)
	if err != nil || p.N == 1 {
		return counts.Chain[big.Int]{Total: big.NewInt(1)}, err
	}
	options := int64(p.N)
	if p.NoSelfCalls {
		options--
	}
	c.Total = new(big.Int).Exp(big.NewInt(options), big.NewInt(int64(p.N)), nil)
	// A state's number is its set of informed nodes without node 0, in binary.
	// Informing a node raises it, and the last state has everyone informed.
	states := make([]*model.State, 1<<(p.N-1))
	states[0] = start
	job.Expect(2 * (len(states) - 1))
	for i, s := range states[:len(states)-1] {
		if err := job.Use(stateBytes*p.N + 48*(len(states)-i)); err != nil {
			return c, err
		}
		ends, err := playRound(job, s, c.Total)
		if err != nil {
			return c, err
		}
		row := make([]big.Int, len(states)-i)
		for _, end := range ends {
			j := 0
			for v := 1; v < p.N; v++ {
				j |= int(count(end.Informed(v))) << (v - 1)
			}
			states[j] = end.State
			row[j-i].Add(&row[j-i], &end.ways)
		}
		c.Ways, c.Calls = append(c.Ways, row), append(c.Calls, ends[0].Calls-s.Calls)
		job.Advance(1)
	}
	return c, nil
}

// playRound shares the total among the states that can follow s a round later.
func playRound(job *solve.Job, s *model.State, total *big.Int) ([]*weighted, error) {
	now := []*weighted{{State: s}}
	now[0].ways.Set(total)
	for {
		next := map[string]*weighted{}
		for _, w := range now {
			if err := job.Err(); err != nil {
				return nil, err
			}
			for branch, after := range w.Successors() {
				key := string(after.AppendKey(nil))
				if next[key] == nil {
					next[key] = &weighted{State: after}
				}
				ways := &next[key].ways
				ways.Add(ways, new(big.Int).Quo(&w.ways, big.NewInt(int64(branch.Picks))))
			}
		}
		if now = slices.Collect(maps.Values(next)); now[0].RoundOver() {
			return now, nil
		}
	}
}
