package proof

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// TestCountedLaws holds probability as Theorems.v defines it, a share of the
// n^(nR-1) sequences of picks, to the fractions of analysis.Exact.
func TestCountedLaws(t *testing.T) {
	t.Parallel()
	// The protocols differ from n=5 on.
	sizes := []setting{{n: 1, r: 1}, {n: 3, r: 2}, {n: 4, r: 1}, {n: 5, r: 1}}
	if os.Getenv("RUMORCHECK_LONG_TESTS") != "" {
		sizes = append(sizes, setting{n: 4, r: 2}, setting{n: 6, r: 1})
	}
	var settings []model.Params
	for _, protocol := range protocols {
		for _, c := range sizes {
			settings = append(settings, model.Params{Protocol: protocol, N: c.n, R: c.r, Ties: model.ByID})
		}
	}
	for i, counts := range doneCounts(t, settings) {
		p := settings[i]
		result, err := analysis.Exact(t.Context(), p, analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		sequences := new(big.Int).Exp(big.NewInt(int64(p.N)), big.NewInt(int64(p.N*p.R-1)), nil)
		for round, count := range counts {
			got := new(big.Rat).SetFrac(count, sequences).RatString()
			if want := result.Distribution.CDF(round).String(); got != want {
				t.Errorf("the laws differ for %s at n=%d, R=%d: P(T <= %d) is %s in Coq, and %s in Go",
					p.Protocol, p.N, p.R, round, got, want)
			}
		}
	}
}

// doneCounts asks Coq, for each setting, how many sequences are done by each
// round from 0 to n-1.
func doneCounts(t *testing.T, settings []model.Params) [][]*big.Int {
	script := "From Rumor Require Import Count.\n"
	for _, p := range settings {
		script += fmt.Sprintf("Eval vm_compute in @done_counts %s.\n", coqParams(p))
	}
	w := newWorkspace(t, append(needs(t, "Count.v"), "Count.v")...)
	answers := matches(`\[([^\]]*)\]`, w.mustCompile("Ask.v", script))
	if len(answers) != len(settings) {
		t.Fatalf("Coq gives %d answers for %d settings", len(answers), len(settings))
	}
	counts := make([][]*big.Int, len(settings))
	for i, answer := range answers {
		for number := range strings.SplitSeq(answer, ";") {
			count, ok := new(big.Int).SetString(strings.TrimSpace(number), 10)
			if !ok {
				t.Fatalf("cannot read Coq's answer %q", answer)
			}
			counts[i] = append(counts[i], count)
		}
		if len(counts[i]) != settings[i].N {
			t.Fatalf("Coq gives the counts %v for %d rounds", counts[i], settings[i].N)
		}
	}
	return counts
}
