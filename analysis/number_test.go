package analysis

import (
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestNumber(t *testing.T) {
	type view struct {
		String, Short, JSON string
		Float               float64
	}
	subnormal, _ := new(big.Rat).SetString("1.2345678e-320")
	for want, x := range map[*view]Number{
		{"11/4", "2.75", "2.75", 2.75}:                            number(big.NewRat(11, 4), true),
		{"3", "3", "3", 3}:                                        number(big.NewRat(3, 1), true),
		{"0.333333333333", "0.333", "0.3333333333333333", 1. / 3}: number(big.NewRat(1, 3), false),
		{"1.2345678e-320", "1.23e-320", "1.2345678e-320", 0}:      number(subnormal, false),
		{"unknown", "unknown", "unknown", math.NaN()}:             {},
	} {
		got := &view{x.String(), x.Text('g', 3), x.Text('g', -1), x.Float64()}
		if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
			t.Error(diff)
		}
	}
	nearlyOne, _ := new(big.Rat).SetString("0.99999999999999999999")
	if x := number(nearlyOne, false); x.String() != "0.999999999999" || x.Text('g', -1) != "0.9999999999999999" {
		t.Errorf("1 − 1e-20 prints as %v and %s", x, x.Text('g', -1))
	}
	half := number(big.NewRat(1, 2), true)
	half.Rat().SetInt64(7)
	if half.String() != "1/2" {
		t.Errorf("changing the copy made the number %v", half)
	}
	if half.Equal(number(big.NewRat(1, 2), false)) || half.Equal(Number{}) || half.Equal(number(big.NewRat(1, 3), true)) {
		t.Error("1/2 equals a different number")
	}
}

func TestTinyNumbersPrintAsInPackageBig(t *testing.T) {
	for _, text := range []string{"1.2345678e-5000", "9.99999999999999999e-5001", "3.14159265358979323846e-4999"} {
		value, _ := new(big.Rat).SetString(text)
		for _, precision := range []int{-1, 0, 3, 12} {
			plain := new(big.Float).SetPrec(256)
			if precision < 0 {
				plain.SetPrec(53)
			}
			plain.SetRat(value)
			for _, format := range []byte("eg") {
				got := number(value, false).Text(format, precision)
				if want := plain.Text(format, precision); got != want || !isTiny(value) {
					t.Errorf("%s in %c with precision %d is %s, want %s", text, format, precision, got, want)
				}
			}
		}
	}
}
