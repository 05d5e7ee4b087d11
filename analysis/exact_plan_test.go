package analysis_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func TestReachErrorNamesTheLargestN(t *testing.T) {
	t.Parallel()
	trials := analysis.Sized([]int{1, 3, 30}, []int{1, 2, 3, 5, 30, model.MaxR})
	for _, p := range settings(math.MaxInt, trials, []int{1, 4, 50, model.MaxDelay}) {
		for _, arith := range []analysis.Arith{analysis.AutoArith, analysis.Fraction, analysis.Float} {
			opts := analysis.Options{Arith: arith}
			p.N = math.MaxInt
			_, err := analysis.Exact(t.Context(), p, opts)
			if p.Protocol == model.Doubling && err == nil {
				continue
			}
			reach, ok := errors.AsType[*analysis.ReachError](err)
			if !ok || reach.MaxFloatN < reach.MaxN || analysis.Cheap(p, opts) {
				t.Fatalf("%v: got %#v", p, err)
			}
			for _, p.N = range []int{1, reach.MaxN / 2, reach.MaxN, reach.MaxN + 1} {
				if err := analysis.CheckReach(p, opts); (err == nil) != (p.N <= reach.MaxN) {
					t.Errorf("%v: got %v, but the largest n is said to be %d", p, err, reach.MaxN)
				}
			}
		}
	}
}

func TestAutomaticChoices(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		p    model.Params
		want string
	}{
		{model.Params{Protocol: model.Reversing, N: 32, R: 1}, "slot-chain fraction"},
		{model.Params{Protocol: model.Reversing, N: 50, R: 1}, "slot-chain float"},
		{model.Params{Protocol: model.Reversing, N: 32, R: 2, Delay: 32}, "slot-chain fraction"},
		{model.Params{Protocol: model.Reversing, N: 9, R: 1, Ties: model.ByID}, "reduced-enumeration fraction"},
		{model.Params{Protocol: model.Hybrid, N: 40, R: 1, Ties: model.AnyTies}, "slot-chain fraction"},
		{model.Params{Protocol: model.Quasirandom, N: 6, Lists: model.Shuffled}, "reduced-enumeration fraction"},
		{model.Params{Protocol: model.Pull, N: 100}, "count-chain float"},
		{model.Params{Protocol: model.Doubling, N: math.MaxInt}, "count-chain fraction"},
	} {
		r := mustExact(t, c.p, analysis.Options{})
		if got := r.Method.String() + " " + r.Arith.String(); got != c.want || !analysis.Cheap(c.p, analysis.Options{}) {
			t.Errorf("%v: got %s, want %s and cheap", c.p, got, c.want)
		}
	}
}

func TestBadRequests(t *testing.T) {
	p := model.Params{Protocol: model.Reversing, N: 200, R: 1}
	var (
		arith  analysis.Arith
		method analysis.Method
	)
	for want, err := range map[string]error{
		"n is 0":                               analysis.CheckReach(model.Params{Protocol: model.Push}, analysis.Options{}),
		"workers is -1":                        analysis.CheckReach(p, analysis.Options{Workers: -1}),
		"budget is -1":                         analysis.CheckReach(p, analysis.Options{MaxMemory: -1}),
		`unknown arithmetic "9"`:               analysis.CheckReach(p, analysis.Options{Arith: 9}),
		`unknown method "9"`:                   analysis.CheckReach(p, analysis.Options{Method: 9}),
		"count-chain does not apply":           analysis.CheckReach(p, analysis.Options{Method: analysis.CountChain}),
		"176 in fractions, and 288 in floats":  analysis.CheckReach(p, analysis.Options{Arith: analysis.Fraction}),
		"choose from auto, fraction, float":    arith.UnmarshalText([]byte("exact")),
		"choose from auto, enumeration, reduc": method.UnmarshalText(nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if err := errors.Join(arith.UnmarshalText([]byte("FLOAT")), method.UnmarshalText([]byte("Slot-Chain"))); err != nil ||
		arith != analysis.Float || method != analysis.SlotChain {
		t.Errorf("got %v, %v, %v", arith, method, err)
	}
}
