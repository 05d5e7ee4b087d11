package analysis

import (
	"fmt"
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A Coverage is the law of the number of live nodes that are informed in the end,
// whatever the goal is.
type Coverage struct {
	// Final has the bins in ascending order, but for those with no probability.
	Final []CoverageBin `json:"final"`
}

// A CoverageBin says that, with the probability P, the live nodes informed in the
// end number from From to To, both included.
type CoverageBin struct {
	From int    `json:"from"`
	To   int    `json:"to"`
	P    Number `json:"p"`
}

// CoverageBinOf returns the first and last count of the bin that holds a number of
// informed nodes, from 1 to live. Laws and samples share these bins. A bin is a single
// count up to 100 live nodes, and for the 16 counts at either end. Any other is at most
// an eighth as wide as its distance from the nearer end.
func CoverageBinOf(informed, live int) (from, to int) { return solve.BinOf(informed, live) }

// coverage returns [Result.Coverage], given the law of the nodes left if the method has it.
func (plan plan) coverage(left []*big.Rat) (*Coverage, error) {
	r := plan.request
	switch {
	case !r.Coverage:
		return nil, nil
	case !canStall(r.Params):
		left = []*big.Rat{big.NewRat(1, 1)}
	case left == nil:
		return nil, fmt.Errorf("the method %v does not give the coverage of %v", plan.method, r.Params)
	}
	var bins []CoverageBin
	live := r.Live()
	for informed := max(live-len(left)+1, 1); informed <= live; {
		from, to := CoverageBinOf(informed, live)
		p := new(big.Rat)
		for _, term := range left[live-to : live-informed+1] {
			p = add(p, term, r.Exact)
		}
		if p.Sign() != 0 {
			bins = append(bins, CoverageBin{From: from, To: to, P: number(p, r.Exact)})
		}
		informed = to + 1
	}
	if len(bins) == 1 { // in floats, it may have come out a little less
		bins[0].P = number(big.NewRat(1, 1), r.Exact)
	}
	return &Coverage{Final: bins}, nil
}
