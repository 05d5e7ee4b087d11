package document

import (
	"fmt"
	"testing"
)

func TestNumbersKeepTheirDigits(t *testing.T) {
	for x, want := range map[Number][2]string{
		"0":             {"0", "0"},
		"0.25":          {"0.250000", "0.25"},
		"0.00012345678": {"1.235e-04", "0.00012345678"},
		"9.99996e-3080": {"1.000e-3079", "9.9999600000e-3080"},
	} {
		if got := [2]string{x.Probability(), x.String()}; got != want {
			t.Errorf("%s prints as %q, want %q", string(x), got, want)
		}
	}
}

func TestRulesForDigits(t *testing.T) {
	distinct := func(x Number) string {
		known, ok := x.Difference()
		return fmt.Sprint(known, " ", ok)
	}
	for name, rule := range map[string]struct {
		print func(Number) string
		want  map[Number]string
	}{
		"fixed": {func(x Number) string { return x.Fixed(3) }, map[Number]string{
			"0": "0.000", "1": "1.000", "2.0004": "2.000", "0.0004": "4.0e-04", "-0.0004": "-4.0e-04", "3e-3080": "3.0e-3080",
			"1.00032": "1.0003", "0.99996": "0.99996", "0.99999996": "> 0.999999", "1.00000004": "< 1.000001",
			"99999999.25": "99999999.250", "2.0408163251020408e+18": "2.040816e+18",
		}},
		"probability": {Number.Probability, map[Number]string{
			"1": "1.000000", "1.0000000000000002": "1.000000", "0.9999994": "0.999999", "0.9999996": "> 0.999999",
		}},
		"brief": {func(x Number) string { return x.Brief(3) }, map[Number]string{
			"0": "0", "1": "1", "0.9994": "0.999", "0.9997172": "0.999717", "0.99999999": "> 0.999999", "3e-3080": "3.00e-3080",
		}},
		"percent": {Number.Percent, map[Number]string{
			"0": "0.0%", "1": "100.0%", "0.01002": "1.0%", "0.9996": "> 99.9%", "0.00035": "0.035%", "-0.00035": "-0.035%",
		}},
		"CSV": {Number.String, map[Number]string{
			"1": "1", "0.999999999999": "0.99999999999", "0.12345678901234": "0.12345678901", "4611686018427387903": "4611686018427387903",
		}},
		"out of 16": {func(x Number) string { return x.FixedOutOf(16, 4) + " " + x.StringOutOf(16) }, map[Number]string{
			"16": "16.0000 16", "15.99996": "> 15.9999 15.99996", "15.9999999999999": "> 15.9999 15.999999999",
		}},
		"out of 1e12": {func(x Number) string { return x.FixedOutOf(1e12, 4) + " " + x.StringOutOf(1e12) }, map[Number]string{
			"9.999999999999e+11": "> 9.999999e+11 9.9999999999e+11",
		}},
		"difference": {distinct, map[Number]string{
			"0": "0 true", "-8.9e-16": "0 false", "0.001234567890123": "0.00123456789 true",
		}},
	} {
		for x, want := range rule.want {
			if got := rule.print(x); got != want {
				t.Errorf("%s: %s prints as %q, want %q", name, string(x), got, want)
			}
		}
	}
}

func TestLevelsAreAsGiven(t *testing.T) {
	for share, want := range map[float64]string{
		0.5: "50%", 0.07: "7%", 0.999: "99.9%", 0.9999999999999999: "99.99999999999999%", 1e-9: "0.0000001%", 1.5e-20: "1.5e-18%",
	} {
		if got := Level(share); got != want {
			t.Errorf("%v prints as %q, want %q", share, got, want)
		}
	}
}

// A saved file may hold 1 for 1 − 1e-20.
func TestSavedOnesAreDoubted(t *testing.T) {
	saved := Law{Tail: "0", PMF: []ExactRow{
		{T: 1, P: "1e-20", CDF: "1e-20", Survival: "1"},
		{T: 2, P: "1", CDF: "1", Survival: "1e-20"},
		{T: 3, P: "1e-20", CDF: "1", Survival: "0"},
	}}
	law, formulas := saved.Shown([]Formula{{Value: "2.5", Within: "1"}, {Value: "3", Within: "1"}})
	all := Outcome{Never: "1", Residue: "1"}
	for name, x := range map[string]Number{
		"P(T>1)": law.PMF[0].Survival, "P(T=2)": law.PMF[1].P, "P(T≤2)": law.PMF[1].CDF, "P(T≤2.5)": formulas[0].Within,
		"never, with a mean": all.Shown("4").Never, "the residue": all.Shown("").Residue,
	} {
		if x.Float() >= 1 {
			t.Errorf("%s is shown as 1", name)
		}
	}
	for name, x := range map[string]Number{
		"P(T≤3)": law.PMF[2].CDF, "within 3": formulas[1].Within, "never, without a mean": all.Shown("").Never, "the saved law": saved.PMF[1].P,
	} {
		if x != "1" {
			t.Errorf("%s is %s, want 1", name, string(x))
		}
	}
}
