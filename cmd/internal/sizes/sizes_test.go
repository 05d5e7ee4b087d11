package sizes

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var good = map[string][]int{
	"1024": {1024}, "2^10": {1024}, "2**10": {1024}, "1e6": {1e6}, "1.5E3": {1500}, "1_000_000": {1e6}, "010": {10},
	"4..7": {4, 5, 6, 7}, "4-6": {4, 5, 6}, "4–6": {4, 5, 6}, " 4 .. 5 ": {4, 5}, "16, 4,8,4": {4, 8, 16}, "64,128": {64, 128},
	"2^10..2^12": {1024, 2048, 4096}, "2^1-2^3": {2, 4, 8}, "1e2..1e4": {100, 1000, 10000}, "2^2..6": {4, 5, 6}, "2^2-6": {4, 5, 6},
	"2^10-1": {1023}, "2^10+1": {1025}, "2^63-1": {math.MaxInt}, "2^2-1..2^2+1": {3, 4, 5}, "0": {0}, "-3": {-3},
}

var bad = map[string]string{
	"1,000": "ambiguous", "1,024,000": "ambiguous", "": "not a size", "four": "not a size", "4,": "not a size", "4..": "not a size",
	"1.5": "not a size", "1.25e1": "whole number", "12..4": "runs backward", "12-4": "runs backward",
	"2^63": "too large", "9^9999": "too large", "1..1e9": "more than 4096",
}

func TestList(t *testing.T) {
	for text, want := range good {
		if got, err := List(text); err != nil || !cmp.Equal(got, want) {
			t.Errorf("List(%q) = %v, %v, want %v", text, got, err, want)
		}
	}
	for text, want := range bad {
		if got, err := List(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("List(%q) = %v, %v, want an error with %q", text, got, err, want)
		}
	}
}

func FuzzList(f *testing.F) {
	for text := range good {
		f.Add(text)
	}
	for text := range bad {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, err := List(text)
		if err != nil {
			return
		}
		if len(values) == 0 || len(values) > MaxLen || !slices.IsSorted(values) {
			t.Fatalf("List(%q) = %v", text, values)
		}
		if again, err := List(Format(values)); err != nil || !cmp.Equal(again, values) {
			t.Fatalf("%q, formatted as %q, reads as %v, %v", text, Format(values), again, err)
		}
	})
}
