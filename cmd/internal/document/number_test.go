package document

import "testing"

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
