package counts_test

import (
	"flag"
	"math/big"
	"os"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/counts"
	"github.com/rumorcheck/rumorcheck/model"
)

var extraNodes = flag.Int("extra-nodes", 0, "enumerate the draws with so many nodes more")

// compare holds the enumerated draws to the fractions of an exact method.
func compare(t *testing.T, p model.Params, method analysis.Method, rounds int) {
	want, err := analysis.Exact(t.Context(), p, analysis.Options{Method: method, Arith: analysis.Fraction, Curve: true})
	if err != nil {
		t.Fatal(err)
	}
	got := counts.Enumerate(p, rounds)
	check := func(what string, round int, got *big.Rat, want analysis.Number) {
		if got.Cmp(want.Rat()) != 0 {
			t.Errorf("%v: %s in round %d is %v, want %v", p, what, round, got, want)
		}
	}
	for round := range rounds + 1 {
		check("the probability of ending", round, got.PMF[round], want.Distribution.PMF(round))
		check("the curve", round, got.Curve[round], want.Curve.Informed[min(round, len(want.Curve.Informed)-1)])
	}
	if method == analysis.SlotChain {
		check("the number of calls", rounds, got.Calls, want.Calls)
		check("the number of picks", rounds, got.Picks, want.Picks)
	}
}

func TestDrawsAddUpToTheSlotChain(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 14, R: 1},
		{Protocol: model.Reversing, N: 14, R: 1, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 13, R: 2}, // at n=12 it would go unnoticed if back callers lost their trial numbers
		{Protocol: model.Reversing, N: 12, R: 2, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 12, R: 2, Delay: 1},
		{Protocol: model.Reversing, N: 11, R: 3},
		{Protocol: model.Reversing, N: 12, R: 3, Delay: 2, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 10, R: model.MaxR, Delay: model.MaxDelay},
		{Protocol: model.Reversing, N: 10, R: 2, Until: 7},
		{Protocol: model.Hybrid, N: 14, R: 1},
		{Protocol: model.Hybrid, N: 10, R: 2, Ties: model.BackwardFirst},
		{Protocol: model.Hybrid, N: 9, R: 3},
		{Protocol: model.Hybrid, N: 9, R: model.MaxR},
		{Protocol: model.Quasirandom, N: 10},
		{Protocol: model.Quasirandom, N: 10, NoSelfCalls: true, Until: 9},
	} {
		t.Run(p.String(), func(t *testing.T) {
			largest := p.N + *extraNodes
			if p.R > 2 && os.Getenv("RUMORCHECK_LONG_TESTS") == "" {
				largest -= 2
			}
			for _, n := range []int{2, 3, 5, largest} {
				q := p
				q.N, q.Until = n, min(p.Until, n)
				compare(t, q, analysis.SlotChain, n-1)
			}
		})
	}
}

func TestDrawsAddUpToTheCountChain(t *testing.T) {
	loss, _ := model.ParseProbability("1/3")
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		for _, p := range []model.Params{
			{N: 6},
			{N: 5, NoSelfCalls: true, Fanout: 3},
			{N: 5, Loss: loss, Until: 4},
			{N: 6, Loss: loss, Crashed: 2, Fanout: 2, NoSelfCalls: true, Until: 3},
		} {
			p.Protocol, p.N = protocol, p.N+*extraNodes
			compare(t, p, analysis.CountChain, 4)
		}
	}
}
