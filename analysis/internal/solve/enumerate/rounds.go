package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/model"
)

// epidemic reports whether every call is random. The states within a round then
// tell where it began, so no two rounds share any, and an edge is a whole round.
func epidemic(p model.Params) bool {
	return p.Protocol == model.Push || p.Protocol == model.Pull || p.Protocol == model.PushPull
}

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
	scratch := ledger{job: b.job}
	defer scratch.close()
	var (
		now   = []*weighted{{State: s}}
		total = big.NewInt(1)
		// A call can go in so many equally likely ways.
		unit   = new(big.Int).Mul(big.NewInt(int64(b.N-count(b.NoSelfCalls))), b.Loss.Rat().Denom())
		before = s.Calls
		ways   big.Int
	)
	for now[0].ways.SetInt64(1); now[0].Calls == before || !now[0].RoundOver(); total.Mul(total, unit) {
		var next []*weighted
		seen, held := map[string]*weighted{}, scratch.bytes
		for _, w := range now {
			err := b.fork(state{State: w.State}, func(after *model.State, label uint32) error {
				b.key = after.AppendKey(b.key[:0])
				to := seen[string(b.key)]
				if to == nil {
					to = &weighted{State: after}
					next, seen[string(b.key)] = append(next, to), to
					scratch.note(stateBytes(b.N, b.key) + total.BitLen()/8)
				}
				weight := b.labels[label].weight
				ways.Mul(ways.Mul(ways.Quo(unit, weight.Denom()), weight.Num()), &w.ways)
				to.ways.Add(&to.ways, &ways)
				return b.job.Err()
			})
			if err != nil {
				return err
			}
		}
		now = next
		scratch.note(-held)
	}
	for _, end := range now {
		key := round{string(end.ways.Bytes()), end.Calls - before}
		i, ok := b.roundLabel[key]
		if !ok {
			i = uint32(len(b.labels))
			b.labels = append(b.labels, label{weight: new(big.Rat).SetFrac(&end.ways, total), calls: key.calls, picks: key.calls})
			b.roundLabel[key] = i
		}
		if err := b.lead(end.State, i); err != nil {
			return err
		}
	}
	return nil
}
