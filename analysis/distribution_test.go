package analysis

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

func lawOf(pmf string) *solve.Law {
	law := new(solve.Law)
	for text := range strings.FieldsSeq(pmf) {
		p, _ := new(big.Rat).SetString(text)
		law.PMF = append(law.PMF, p)
	}
	return law
}

func TestDistribution(t *testing.T) {
	d, err := newDistribution(t.Context(), lawOf("0 0 1/2 2/5 1/10 0"), true)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for round := -1; round <= 5; round++ {
		got = append(got, d.PMF(round).String()+" "+d.CDF(round).String()+" "+d.Survival(round).String())
	}
	got = append(got, d.Mean().String(), d.Variance().String(), d.Tail().String())
	want := []string{"0 0 1", "0 0 1", "0 0 1", "1/2 1/2 1/2", "2/5 9/10 1/10", "1/10 1 0", "0 1 0", "13/5", "11/25", "0"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if first, last := d.Range(); first != 2 || last != 4 || d.StdDev() != math.Sqrt(0.44) {
		t.Errorf("the range is %d to %d, and the deviation %v", first, last, d.StdDev())
	}
	// The float nearest to 0.9 is above 9/10.
	for q, want := range map[float64]int{0: 2, 1e-300: 2, 0.5: 2, 0.51: 3, 0.9: 3, 0.91: 4, 1: 4, -0.1: 0, 1.1: 0, math.NaN(): 0} {
		if got, ok := d.Quantile(q); got != want || ok != (want != 0) {
			t.Errorf("Quantile(%v) = %d, %v, want %d", q, got, ok, want)
		}
	}
}

func TestUnlistedTail(t *testing.T) {
	law := lawOf("0 1/2 1/4")
	law.Tail, law.Mean, law.Variance = big.NewRat(1, 4), big.NewRat(2, 1), big.NewRat(2, 1)
	d, err := newDistribution(t.Context(), law, true)
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := d.Quantile(0.8); ok || d.PMF(3).Known() || d.CDF(3).Known() || d.Survival(3).Known() {
		t.Error("a round of the tail is taken for known")
	}
	if got := d.Survival(1).String() + " " + d.Tail().String(); got != "1/2 1/4" {
		t.Errorf("P(T > 1) and the tail are %s", got)
	}
}

func TestSurvivalDoesNotCancel(t *testing.T) {
	d, err := newDistribution(t.Context(), lawOf("0 0.99999999999999 1e-200"), false)
	if err != nil {
		t.Fatal(err)
	}
	if got := d.Survival(1).String() + " " + d.CDF(2).Text('g', 20); got != "1e-200 1" {
		t.Errorf("P(T > 1) and P(T ≤ 2) are %s", got)
	}
}

func TestLostMassIsAnError(t *testing.T) {
	for pmf, exact := range map[string]bool{"1/2 1/2 1e-400": true, "1/2 0.49999999999": false} {
		if _, err := newDistribution(t.Context(), lawOf(pmf), exact); err == nil {
			t.Errorf("%s passes for a distribution", pmf)
		}
	}
}

func TestNever(t *testing.T) {
	law := lawOf("0 1/4 1/8 1/8")
	law.Never = big.NewRat(1, 2)
	d, err := newDistribution(t.Context(), law, true)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(d.Never(), d.Tail(), d.Mean(), d.Variance(), d.PMF(1), d.Survival(1), d.PMF(9), d.CDF(9), d.Survival(9))
	if want := "1/2 0 7/4 11/16 1/4 3/4 0 1/2 1/2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for q, want := range map[float64]int{0.5: 1, 0.51: 2, 0.75: 2, 0.9999: 3, 1: 3} {
		if got, ok := d.Quantile(q); got != want || !ok {
			t.Errorf("Quantile(%v) = %d, %v, want %d", q, got, ok, want)
		}
	}
}

func TestGoalOutOfReach(t *testing.T) {
	law := lawOf("0 0")
	law.Never = big.NewRat(1, 1)
	for _, exact := range []bool{false, true} {
		d, err := newDistribution(t.Context(), law, exact)
		if err != nil {
			t.Fatal(err)
		}
		_, ok := d.Quantile(0)
		first, last := d.Range()
		got := fmt.Sprint(d.Never(), d.Mean(), d.Variance(), d.StdDev(), d.CDF(5), d.Survival(5), ok, first > last)
		if want := "1 unknown unknown NaN 0 1 false true"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDistributionOfFloats(t *testing.T) {
	d, err := distributionOfFloats([]float64{0, 0.5, 0.5}, 1e-20)
	if err != nil || fmt.Sprint(d.Mean(), d.Tail(), d.PMF(3)) != "1.5 1e-20 unknown" {
		t.Errorf("got %v, %v", d, err)
	}
	if _, err := distributionOfFloats([]float64{1, math.NaN()}, 0); err == nil {
		t.Error("NaN passes for a probability")
	}
}

func TestExtremesKeepTheirOrder(t *testing.T) {
	pair := func(least, greatest int64) [2]*big.Rat {
		return [2]*big.Rat{big.NewRat(least, 4), big.NewRat(greatest, 4)}
	}
	e := Extremes{true, pair(5, 9), [][2]*big.Rat{pair(0, 0), pair(0, 3), pair(3, 4), pair(4, 4)}}
	got := fmt.Sprintln(e.Range()) + fmt.Sprintln(e.Mean()) + fmt.Sprintln(e.CDF(2)) + fmt.Sprintln(e.CDF(9))
	if want := "1 3\n5/4 9/4\n3/4 1\n1 1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
