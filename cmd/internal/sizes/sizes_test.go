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

func TestSeed(t *testing.T) {
	for text, want := range map[string]uint64{
		"0": 0, "010": 10, "08": 8, "1e3": 1000, "1_000": 1000, "0x10": 16, "0o10": 8, "2^64-1": math.MaxUint64, "9007199254740993": 1<<53 + 1,
	} {
		if got, err := Seed(text); err != nil || got != want {
			t.Errorf("Seed(%q) = %d, %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-1", "2^64", "1.5", "1e-3", "1,000", "1..2", "0xg", "seven"} {
		if got, err := Seed(text); err == nil {
			t.Errorf("Seed(%q) = %d, want an error", text, got)
		}
	}
}

func TestBytes(t *testing.T) {
	for text, want := range map[string]int64{
		"8GB": 8e9, "1.5gb": 15e8, "512 MiB": 512 << 20, "8G": 8e9, "100B": 100, "8000000000": 8e9, "1,000,000,000": 1e9,
	} {
		if got, err := Bytes(text); err != nil || got != want {
			t.Errorf("Bytes(%q) = %d, %v, want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"1,5GB": "write 1.5GB", "1,500GB": "write 1.500GB or 1500GB", "8": "write 8GB or 8MB", "16000": "no unit", "1.5": "no unit",
		"0GB": "like 512MiB", "-1GB": "like 512MiB", "lots": "like 512MiB", "": "like 512MiB",
	} {
		if got, err := Bytes(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Bytes(%q) = %d, %v, want an error with %q", text, got, err, want)
		}
	}
}

func TestLike(t *testing.T) {
	for _, c := range [][3]string{
		{"1024", "8, 2^10", "2^10"}, {"1023", "2^10-1", "2^10-1"}, {"1000000", "1e6", "1e6"}, {"64", "2^4..2^60", "2^6"},
		{"1000", "1e2..1e4", "10^3"}, {"48", "2^4..2^60", "48"}, {"8", "4..12", "8"}, {"8", "2^4", "8"}, {"8", "", "8"},
	} {
		if got := Like(c[0], c[1]); got != c[2] {
			t.Errorf("Like(%q, %q) = %q, want %q", c[0], c[1], got, c[2])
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
