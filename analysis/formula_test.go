package analysis_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// formulaValues returns the formulas that apply, and fails if a name comes twice.
func formulaValues(t *testing.T, a analysis.FormulaArgs) map[string]analysis.Number {
	t.Helper()
	list, err := analysis.Formulas(a)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]analysis.Number{}
	for _, f := range list {
		if f.Value.Known() {
			if values[f.Name].Known() || f.Value.Exact() == f.Asymptotic {
				t.Errorf("%+v: %s applies twice, or is of the wrong kind", a, f.Name)
			}
			values[f.Name] = f.Value
		}
	}
	return values
}

// The values were worked out apart from the code, with ln 2^30 = 20.794415.
func TestFormulaValues(t *testing.T) {
	for r, want := range map[int]map[string]float64{
		2: {
			"theorem1": 42, "theorem2": 35.678743, "doerr-fouz-upper": 45.436928, "doerr-fouz-lower": 40.357487,
			"fountoulakis-huber-upper": 52.794415, "fountoulakis-huber-lower": 38.655678,
			"frieze-grimmett": 50.794415, "pittel-upper": 52.794415, "pittel-lower": 48.794415,
			"pull-estimate": 34.378124, "push-pull-estimate": 23.306017,
			"fewest-rounds": 30, "reversing-messages": 5 << 30, "hybrid-messages": 3 << 30, "fewest-messages": 1<<30 - 1,
		},
		// Each regime ends between two of these R: at 2.28, 4.33, 4.56 and 6.12.
		3: {"theorem1": 39.576188},
		4: {"theorem2": 34.339372, "doerr-fouz-upper": 41.718464},
		5: {"theorem2": 34.326081, "doerr-fouz-upper": 39.576188},
		6: {"doerr-fouz-lower": 36.119162},
		7: {"doerr-fouz-lower": 36.285650},
	} {
		values := formulaValues(t, analysis.FormulaArgs{N: 1 << 30, R: r, Eps: 0.1, H: 2})
		got := map[string]float64{}
		for name := range want {
			got[name] = values[name].Float64()
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 2e-6)); diff != "" || len(values) != 17 {
			t.Errorf("R=%d, %d formulas:\n%s", r, len(values), diff)
		}
	}
}

// By hand, with ln 2^30 = 20.794415. The first range ends at R = 3.22 for reversing,
// and at 6.45 for hybrid, after which both are 30 + √41.588831.
func TestTightFormulaValues(t *testing.T) {
	for _, c := range []struct {
		r                 int
		reversing, hybrid float64
	}{
		{1, 41.397208, 51.294415},
		{2, 37.198604, 41.397208},
		{3, 36.465736, 38.431472},
		{4, 36.448940, 37.198604},
		{6, 36.448940, 36.465736},
		{7, 36.448940, 36.448940},
		{1000, 36.448940, 36.448940},
	} {
		values := formulaValues(t, analysis.FormulaArgs{N: 1 << 30, R: c.r, Eps: 0.1, H: 2})
		got := []float64{values["reversing-tight"].Float64(), values["hybrid-tight"].Float64()}
		if diff := cmp.Diff([]float64{c.reversing, c.hybrid}, got, cmpopts.EquateApprox(0, 2e-6)); diff != "" {
			t.Errorf("R=%d:\n%s", c.r, diff)
		}
	}
}

func TestFormulasAtTheEnds(t *testing.T) {
	for _, c := range []struct {
		n     int64
		r     int
		count int
		want  string
	}{
		{1, 1, 14, "0 3"},
		{2, 1, 14, "1 6"},
		{3, model.MaxR, 17, "2 6291459"},
		{1<<62 + 1, 1, 17, "63 13835058055282163715"},
		{math.MaxInt64, 4, 17, "63 83010348331692982263"},
	} {
		a := analysis.FormulaArgs{N: c.n, R: c.r, Eps: analysis.DefaultEps}
		values := formulaValues(t, a)
		if got := fmt.Sprint(values["fewest-rounds"], values["reversing-messages"]); got != c.want || len(values) != c.count {
			t.Errorf("n=%d: got %s and %d formulas, want %s and %d", c.n, got, len(values), c.want, c.count)
		}
		if list, err := analysis.Improvements(a); err != nil || !(list[0].Ratio >= 0 && list[1].Ratio >= 0) {
			t.Errorf("n=%d: the improvements are %v, %v", c.n, list, err)
		}
	}
}

func TestFormulasForKeepToTheirSetting(t *testing.T) {
	half, _ := model.ParseProbability("1/2")
	for p, want := range map[model.Params]string{
		{Protocol: model.Reversing, R: 1}:                          "[theorem1 theorem2 fewest-rounds reversing-messages fewest-messages reversing-tight]",
		{Protocol: model.Reversing, R: 1, Timing: model.AnyTiming}: "[theorem1 theorem2 fewest-rounds reversing-messages fewest-messages]",
		{Protocol: model.Hybrid, R: 1, Timing: model.AnyTiming}:    "[doerr-fouz-upper doerr-fouz-lower fewest-rounds hybrid-messages fewest-messages hybrid-tight]",
		{Protocol: model.Reversing, R: 2, Delay: 1}:                "[fewest-rounds reversing-messages fewest-messages]",
		{Protocol: model.Pull, Fanout: 1, Until: 1024}:             "[pull-estimate]",
		{Protocol: model.Quasirandom, Loss: half}:                  "[doerr-huber-levavi]",
		{Protocol: model.Quasirandom, Loss: half, Retry: true}:     "[]",
		{Protocol: model.Quasirandom, Loss: half, Crashed: 1}:      "[]",
		{Protocol: model.Reversing, R: 1, Loss: half}:              "[]",
		{Protocol: model.Push, Fanout: 2}:                          "[]",
		{Protocol: model.Hybrid, R: 1, Until: 1000}:                "[]",
	} {
		p.N = 1024
		list, err := analysis.FormulasFor(p, 0.1, 1)
		names := []string{}
		for _, f := range list {
			names = append(names, f.Name)
			// 1.1 · (10/0.584963 + 2 · 6.931472)
			if x := f.Value.Float64(); f.Name == "doerr-huber-levavi" && math.Abs(x-34.053862) > 1e-5 {
				t.Errorf("%v: %s is %g", p, f.Name, x)
			}
		}
		if got := fmt.Sprint(names); got != want || err != nil {
			t.Errorf("%v: got %s, %v, want %s", p, got, err, want)
		}
	}
}

func TestFormulasRejectBadArguments(t *testing.T) {
	for _, a := range []analysis.FormulaArgs{
		{N: 0, R: 1, Eps: 0.1}, {N: 9, R: 0, Eps: 0.1}, {N: 9, R: model.MaxR + 1, Eps: 0.1},
		{N: 9, R: 1, Eps: 0}, {N: 9, R: 1, Eps: 1}, {N: 9, R: 1, Eps: math.NaN()},
		{N: 9, R: 1, Eps: 0.1, H: -1}, {N: 9, R: 1, Eps: 0.1, H: math.Inf(1)}, {N: 9, R: 1, Eps: 0.1, H: math.NaN()},
	} {
		_, err := analysis.Formulas(a)
		if _, other := analysis.Improvements(a); err == nil || other == nil {
			t.Errorf("%+v is accepted", a)
		}
	}
}

func TestThePapersImprovements(t *testing.T) {
	var got []string
	for r := 1; r <= 2; r++ {
		list, err := analysis.Improvements(analysis.FormulaArgs{N: 1 << 30, R: r, Eps: 0.1, H: 2})
		if err != nil {
			t.Fatal(err)
		}
		for _, i := range list {
			got = append(got, fmt.Sprintf("R=%d %s %.3f %.3f", r, i.Over, i.Limit, i.Ratio))
		}
	}
	// The paper has 0.795, 20%, 13% and 30%. The bounds at this n are 46 and 42.
	want := []string{"R=1 hybrid 0.795 0.823", "R=1 quasirandom 0.795 0.871", "R=2 hybrid 0.871 0.924", "R=2 quasirandom 0.693 0.796"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestBestR(t *testing.T) {
	for protocol, name := range map[model.Protocol]string{model.Reversing: "theorem1", model.Hybrid: "doerr-fouz-upper"} {
		for _, n := range []int64{1, 2, 100, 1 << 24, 1 << 40, math.MaxInt64} {
			a := analysis.FormulaArgs{N: n, Eps: 0.5}
			best, rounds, err := analysis.BestR(protocol, a)
			if err != nil {
				t.Fatal(err)
			}
			for a.R = 1; a.R <= 20; a.R++ {
				if x := formulaValues(t, a)[name].Float64(); x < rounds || a.R <= best && (x == rounds) != (a.R == best) {
					t.Errorf("%s, n=%d: R=%d gives %v, but the best is said to be R=%d with %v", protocol, n, a.R, x, best, rounds)
				}
			}
		}
	}
	if _, _, err := analysis.BestR(model.Push, analysis.FormulaArgs{N: 9, Eps: 0.5}); err == nil {
		t.Error("push has a best R")
	}
}
