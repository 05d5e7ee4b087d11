package enumerate

import (
	"math/big"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// The source waits n^n rounds on average until all n calls reach it, and then
// n/(n−1) until it calls another node.
func TestNoRoundIsTooRareForAFraction(t *testing.T) {
	const n = 70
	p := model.Params{Protocol: machines.Crowded(), N: n, R: n, Until: 2}
	tables := &memoryAccount{job: newJob(t)}
	g, err := buildCensuses(p, newLaws(tables, &rationals{memoryAccount: tables}), keepFraction, true)
	if err != nil {
		t.Fatal(err)
	}
	// The list is left out, as its fractions would have millions of digits.
	var law solve.Law
	if err := g.solver(true, true).totals(&law, true); err != nil {
		t.Fatal(err)
	}
	want := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(n), big.NewInt(n), nil))
	want.Add(want, big.NewRat(n, n-1))
	if law.Never.Sign() != 0 || law.Mean == nil || law.Mean.Cmp(want) != 0 {
		t.Errorf("never is %v and the mean %v, want 0 and %v", law.Never, law.Mean, want)
	}
}
