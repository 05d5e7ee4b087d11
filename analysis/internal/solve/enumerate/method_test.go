package enumerate

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"reversing n=4 r=1 ties=any loss=0.1":     "other than any",
		"reversing n=4 r=1 ties=any crashed=1":    "other than any",
		"hybrid n=4 r=2 ties=any curve":           "other than any",
		"quasirandom n=3 lists=shuffled loss=0.1": "shuffled lists with loss",
		"monger n=3": "protocol monger",
	} {
		if err := Reduced.Supports(request(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestReach(t *testing.T) {
	for _, protocol := range []string{"reversing r=1", "hybrid r=1", "quasirandom"} {
		for _, faults := range []string{"n=6 loss=0.1", "n=6 loss=0.5 curve", "n=8 loss=0.1 retry", "n=9 crashed=1", "n=9 crashed=4", "n=9 crashed=8"} {
			r := request(t, protocol+" "+faults)
			if reach := Reduced.Reach(r); reach.Float.Most < r.N || reach.Float.Most < reach.Fraction.Most {
				t.Errorf("%v: the reach is %+v", r.Params, reach)
			}
		}
	}
	if reach := Reduced.Reach(request(t, "reversing n=1 r=1 loss=0.1")); reach.Float.Most != 6 || reach.Fraction.Most != 5 {
		t.Errorf("the reach of reversing with loss is %+v", reach)
	}
}

func TestFloatErrorIsBounded(t *testing.T) {
	t.Parallel()
	var (
		a      floats
		random = rand.New(rand.NewPCG(1, 2))
		bound  = new(big.Rat).SetFloat64(0x1p-123)
	)
	word := func() uint64 { return []uint64{0, 1<<64 - 1, random.Uint64(), random.Uint64()}[random.IntN(4)] }
	draw := func() *float { return &float{word() | 1<<63, word(), random.IntN(140) - 70} }
	check := func(what string, got float, want *big.Rat) {
		off := new(big.Rat).Sub(a.rat(&got), want)
		if off.Quo(off, want).Abs(off).Cmp(bound) > 0 || got.hi>>63 == 0 {
			t.Fatalf("the %s is %x, want %v", what, got, want)
		}
	}
	for range 2000 {
		sum, x, y := draw(), draw(), draw()
		want := new(big.Rat).Mul(a.rat(x), a.rat(y))
		want.Add(want, a.rat(sum))
		a.addProduct(sum, x, y)
		check("sum", *sum, want)
		check("inverse", a.inverse(x), new(big.Rat).Inv(a.rat(x)))
		want.SetFrac64(1+random.Int64N(1<<62), 1+random.Int64N(1<<uint(random.IntN(62))))
		check("quotient", a.of(want), want)
	}
}
