package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/model"
)

// In an epidemic every call is random. The states within a round then tell where
// it began, so no two rounds share any, and an edge is a whole round.

// A round is all that its label depends on.
type round struct {
	ways  string
	calls int
}

// A weighted state can be reached in so many ways.
type weighted struct {
	*model.State
	ways big.Int
}

// playRound leads to each state that can follow s a round later.
func (b *builder) playRound(s *model.State) error {
	scratch := memoryAccount{job: b.job}
	defer scratch.close()
	// A call can go in so many equally likely ways.
	unit := new(big.Int).Mul(commonPicks(s), b.Loss.Rat().Denom())

	callsBefore := s.Calls
	now := []*weighted{{State: s}}
	now[0].ways.SetInt64(1)
	total := big.NewInt(1)
	// All states make the same number of calls, so the first speaks for them.
	for now[0].Calls == callsBefore || !now[0].RoundOver() {
		held := scratch.bytes
		next, err := b.playCall(now, unit, total, &scratch)
		if err != nil {
			return err
		}
		now = next
		scratch.note(-held)
		total.Mul(total, unit)
	}
	for _, end := range now {
		label := b.labelOfRound(&end.ways, total, end.Calls-callsBefore)
		if err := b.lead(end.State, label); err != nil {
			return err
		}
	}
	return nil
}

// commonPicks returns the least common multiple of the callers' numbers of partners.
func commonPicks(s *model.State) *big.Int {
	lists := s.Adjacency()
	if lists == nil {
		return big.NewInt(int64(s.Partners()))
	}
	multiple := big.NewInt(1)
	for v := range s.N {
		degree := max(len(lists.List(v)), 1)
		raiseToMultiple(multiple, big.NewInt(int64(degree)))
	}
	return multiple
}

// playCall returns the states that follow those of now by one call, which can go
// in unit ways. The ways of now add up to total.
func (b *builder) playCall(now []*weighted, unit, total *big.Int, scratch *memoryAccount) ([]*weighted, error) {
	var (
		next []*weighted
		seen = map[string]*weighted{}
		ways big.Int
	)
	for _, from := range now {
		err := b.fork(state{State: from.State}, func(after *model.State, label uint32) error {
			b.key = after.AppendKey(b.key[:0])
			to := seen[string(b.key)]
			if to == nil {
				to = &weighted{State: after}
				next = append(next, to)
				seen[string(b.key)] = to
				scratch.note(stateBytes(b.N, b.key) + total.BitLen()/8)
			}
			weight := b.labels[label].weight
			ways.Quo(unit, weight.Denom())
			ways.Mul(&ways, weight.Num())
			ways.Mul(&ways, &from.ways)
			to.ways.Add(&to.ways, &ways)
			return b.checkSizeWith(scratch.bytes)
		})
		if err != nil {
			return nil, err
		}
	}
	return next, nil
}

// labelOfRound returns the label of a round that takes so many of the total ways.
// The total follows from the calls.
func (b *builder) labelOfRound(ways, total *big.Int, calls int) uint32 {
	key := round{string(ways.Bytes()), calls}
	i, ok := b.roundLabel[key]
	if !ok {
		i = uint32(len(b.labels))
		weight := new(big.Rat).SetFrac(ways, total)
		b.labels = append(b.labels, label{weight: weight, calls: key.calls, picks: key.calls})
		b.roundLabel[key] = i
	}
	return i
}
