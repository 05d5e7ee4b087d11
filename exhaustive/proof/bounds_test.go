package proof

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// An instance is FiniteLower or FiniteUpper at given arguments, with the exact chance of its event.
type instance struct {
	params model.Params
	// statement, event and bound are Coq terms. The last two may name the params as p.
	statement, event, bound string
	chance                  analysis.Number
}

func (c instance) String() string { return fmt.Sprintf("%s for %v", c.bound, c.params) }

// earlyInstance bounds P(T ≤ round).
func earlyInstance(law *analysis.Result, round int) instance {
	return instance{
		params:    law.Params,
		statement: "FiniteLower",
		event:     fmt.Sprintf("fun T => T <= %d", round),
		bound:     fmt.Sprintf("@early_chance p %d", round),
		chance:    law.Distribution.CDF(round),
	}
}

// lateInstance bounds P(T > round).
func lateInstance(law *analysis.Result, t0, d, m, j, round int) instance {
	return instance{
		params:    law.Params,
		statement: "FiniteUpper",
		event:     fmt.Sprintf("fun T => %d < T", round),
		bound:     fmt.Sprintf("@late_chance p %d %d %d %d %d", t0, d, m, j, round),
		chance:    law.Distribution.Survival(round),
	}
}

// TestFiniteBounds holds early_chance and late_chance, as Coq evaluates them, to exact laws.
// Both are loose at these sizes. So it catches a formula of the wrong form, and leaves wrong constants to the proofs.
func TestFiniteBounds(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "Model.v", "Statements.v", "Theorems.v")

	var instances []instance
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 22, R: 1},
		{Protocol: model.Reversing, N: 40, R: 1},
		{Protocol: model.Hybrid, N: 22, R: 2},
		{Protocol: model.Hybrid, N: 64, R: 1},
	} {
		law := exactLaw(t, p, analysis.Fraction)
		first, _ := law.Distribution.Range()
		for round := first; round <= first+2; round++ {
			instances = append(instances, earlyInstance(law, round))
		}
		// Here late_chance exceeds 1. But the tail is large, so a mutant can take the bound below it.
		for round := first + 2; round <= first+4 && 3*round < p.N; round++ {
			instances = append(instances, lateInstance(law, 1, 0, p.N, p.R, round))
		}
	}
	// late_chance is below 1 only from about 200 nodes on. Only hybrid's law is quick there, and only in floats.
	large := exactLaw(t, model.Params{Protocol: model.Hybrid, N: 208, R: 1}, analysis.Float)
	instances = append(instances, lateInstance(large, 4, 43, 92, 1, 69))

	type kind struct {
		statement string
		protocol  model.Protocol
	}
	informative := map[kind]bool{}
	for i, bound := range evaluateBounds(t, w, instances) {
		c := instances[i]
		chance := c.chance.Rat()
		if !c.chance.Exact() {
			chance = new(big.Rat).SetFloat64(c.chance.Float64())
		}
		t.Logf("%v is %s, and the chance is %s", c, bound.FloatString(6), c.chance.Text('g', 6))
		if bound.Cmp(chance) < 0 {
			t.Errorf("%v is below the exact chance", c)
		}
		if chance.Sign() > 0 && bound.Cmp(big.NewRat(1, 1)) < 0 {
			informative[kind{c.statement, c.params.Protocol}] = true
		}
	}
	for _, k := range []kind{
		{"FiniteLower", model.Reversing}, {"FiniteLower", model.Hybrid}, {"FiniteUpper", model.Hybrid},
	} {
		if !informative[k] {
			t.Errorf("no case of %s for %v has a positive chance and a bound below 1", k.statement, k.protocol)
		}
	}
}

func exactLaw(t *testing.T, p model.Params, arith analysis.Arith) *analysis.Result {
	t.Helper()
	law, err := analysis.Exact(t.Context(), p, analysis.Options{Arith: arith})
	if err != nil {
		t.Fatal(err)
	}
	return law
}

// evaluateBounds has Coq confirm that each instance follows from its statement, and returns the bounds.
// They are rounded down to a multiple of 2^-100, as Coq is slow to print long numbers.
func evaluateBounds(t *testing.T, w workspace, instances []instance) (bounds []*big.Rat) {
	t.Helper()
	scale := new(big.Int).Lsh(big.NewInt(1), 100)

	var script strings.Builder
	script.WriteString("From Coq Require Import Qround.\nFrom Rumor Require Import Theorems.\n")
	for _, c := range instances {
		fmt.Fprintf(&script, `Section Instance.
			Let p := %s.
			Goal %s -> @chance_at_most p (%s) (%s). Proof. intros Statement. now apply Statement. Qed.
			Eval vm_compute in Qfloor (%[4]s * inject_Z %d).
			End Instance.
			`, coqParams(c.params), c.statement, c.event, c.bound, scale)
	}
	out := w.mustCompile("Instances.v", script.String())
	for _, digits := range matches(`=\s+(-?\d+)\s+: Z`, out) {
		scaled, _ := new(big.Int).SetString(digits, 10)
		bounds = append(bounds, new(big.Rat).SetFrac(scaled, scale))
	}
	if len(bounds) != len(instances) {
		t.Fatalf("Coq gives %d bounds for %d instances:\n%s", len(bounds), len(instances), out)
	}
	return bounds
}
