package slots

import (
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

func TestKernelsEqualTheGeneralChain(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 27, R: 1},
		{Protocol: model.Reversing, N: 26, R: 1, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 18, R: 3, Delay: 18},
		{Protocol: model.Hybrid, N: 45, R: 1},
		{Protocol: model.Reversing, N: 21, R: 1, Until: 17},
		{Protocol: model.Reversing, N: 20, R: 1, Ties: model.BackwardFirst, Until: 9},
		{Protocol: model.Hybrid, N: 25, R: 1, Until: 20},
	} {
		var laws [2]*solve.Law
		for i, kernel := range []bool{false, true} {
			var err error
			if laws[i], err = law(solve.NewJob(t.Context(), 0, 0, nil), solve.Request{Params: p, Exact: true, Curve: true}, kernel); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(laws[0], laws[1], cmp.Transformer("text", func(x *big.Rat) string {
			if x == nil {
				return ""
			}
			return x.String()
		})); diff != "" {
			t.Errorf("%v (-general +kernel):\n%s", p, diff)
		}
	}
}

func TestResiduesEqualBigIntegers(t *testing.T) {
	primes := primesFor(new(big.Int).Lsh(big.NewInt(1), 200))
	rapid.Check(t, func(t *rapid.T) {
		prime := rapid.SampledFrom(primes).Draw(t, "prime")
		f := newField(prime.Uint64())
		unreduced := rapid.Uint64().Draw(t, "unreduced")
		a, b := rapid.Uint64Max(f.prime-1).Draw(t, "a"), rapid.Uint64Max(f.prime-1).Draw(t, "b")

		want := new(big.Int).SetUint64(unreduced)
		want.Mul(want, big.NewInt(int64(a))).Add(want, big.NewInt(int64(b))).Mod(want, prime)
		if got := f.add(f.mul(unreduced, f.ratio(int(a), 1)), b); got != want.Uint64() {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestTotalKeepsSmallTerms(t *testing.T) {
	sum := total[float64]{sum: 1}
	for range 1 << 20 {
		sum.add(field[float64]{}, 0x1p-60)
	}
	if sum.sum != 1+0x1p-40 {
		t.Errorf("the sum is %x", sum.sum)
	}
}

func TestUnderflowIsNoticed(t *testing.T) {
	p := model.Params{Protocol: model.Hybrid, N: 4, R: 1}
	for last, want := range map[float64]bool{0: true, 0x1p-1000: true, 0x1p-900: false} {
		if got := underflowed(p, []float64{0, 0, math.Ldexp(1, floatShift), last}); got != want {
			t.Errorf("underflowed is %v for %x", got, last)
		}
	}
}
