package finalsize

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// lawInFractions is the method as it is stated, with nothing left out.
func lawInFractions(job *solve.Job, r solve.Request, s senders) (*solve.Law, error) {
	c := caller[big.Rat, *big.Rat]{fractions, r.Params}
	source, err := c.row(job, s.source)
	if err != nil {
		return nil, err
	}
	row, err := c.row(job, s.fresh)
	if err != nil {
		return nil, err
	}
	live := r.Live()
	rows := make([][]*big.Rat, live) // by the number of uninformed nodes
	for u := live - 1; u > 0; u-- {
		if err := job.Look(); err != nil {
			return nil, err
		}
		rows[u] = c.addScaled(nil, c.whole(1), row)
		row = thin(row, u)
	}

	// left[u] is the chance of u uninformed nodes. Once live−u nodes have sent, it is final.
	left := c.zeros(live)
	for d, chance := range source {
		left[live-1-d] = chance
	}
	for sent := 1; sent < live; sent++ {
		for u := 1; u < live-sent; u++ {
			if err := job.Look(); err != nil {
				return nil, err
			}
			for d := 1; d < len(rows[u]); d++ {
				c.addProduct(left[u-d], left[u], rows[u][d])
			}
			left[u].Mul(left[u], rows[u][0])
		}
		job.Advance(1)
	}
	never, _, residue := c.figures(r.Params, left)
	return &solve.Law{Untimed: true, Never: never, Residue: residue, Left: left}, nil
}
