package main

import (
	"log"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func init() {
	if err := model.Register(backward); err != nil {
		log.Fatal(err)
	}
}

// The protocol is reversing in a mirror, which also exchanges the two tie rules.
func TestLawIsThatOfReversing(t *testing.T) {
	law := func(p model.Params) *analysis.Distribution {
		exact, err := analysis.Exact(t.Context(), p, analysis.Options{Arith: analysis.Fraction})
		if err != nil {
			t.Fatal(err)
		}
		return exact.Distribution
	}
	for r := 1; r <= 2; r++ {
		got := law(model.Params{Protocol: backward.Name, N: 7, R: r})
		want := law(model.Params{Protocol: model.Reversing, N: 7, R: r, Ties: model.BackwardFirst})
		for round := range 8 {
			if !got.PMF(round).Equal(want.PMF(round)) {
				t.Errorf("R=%d: P(T=%d) is %v, want %v", r, round, got.PMF(round), want.PMF(round))
			}
		}
	}
}

func TestClaims(t *testing.T) {
	for protocol, want := range map[model.Protocol][2]exhaustive.Verdict{
		backward.Name:   {exhaustive.Violated, exhaustive.Holds},
		model.Reversing: {exhaustive.Holds, exhaustive.Violated},
	} {
		p := model.Params{Protocol: protocol, N: 6, R: 1}
		results, err := exhaustive.Check(t.Context(), p, []exhaustive.Claim{exhaustive.Observation2, leftward}, exhaustive.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]exhaustive.Verdict{results[0].Verdict, results[1].Verdict}; got != want {
			t.Errorf("%s: Observation 2 and its mirror image get %v, want %v", protocol, got, want)
		}
	}
}
