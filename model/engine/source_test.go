package engine

import (
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The first outputs of xoshiro256++ from the state 1, 2, 3, 4 are the usual test
// vector. With 2^32 options, a pair of picks is the two halves of an output.
func TestStreamIsXoshiro(t *testing.T) {
	s, picks := Stream{1, 2, 3, 4}, make([]uint32, 8)
	s.Fill(picks, MaxNodes)
	var got []uint64
	for i := 0; i < len(picks); i += 2 {
		got = append(got, uint64(picks[i])<<32|uint64(picks[i+1]))
	}
	if diff := cmp.Diff([]uint64{41943041, 58720359, 3588806011781223, 3591011842654386}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFillMatchesPlainRejection(t *testing.T) {
	// At 3.1e9 options, nearly half of all words are rejected.
	for _, options := range []int{1, 2, 3, 1000, 1<<31 + 1, 3_100_000_000, MaxNodes - 1} {
		var s, raw Stream
		s.Seed(1, 2)
		raw.Seed(1, 2)
		got, want := make([]uint32, 501), []uint32{}
		s.Fill(got, options)

		n, span := big.NewInt(int64(options)), new(big.Int).Lsh(big.NewInt(1), 64)
		square := new(big.Int).Mul(n, n)
		for len(want) < len(got) {
			var halves [2]uint32
			raw.Fill(halves[:], MaxNodes)
			x := new(big.Int).SetUint64(uint64(halves[0])<<32 | uint64(halves[1]))
			pair, rest := new(big.Int).DivMod(x.Mul(x, square), span, new(big.Int))
			if rest.Cmp(new(big.Int).Mod(span, square)) >= 0 {
				first, second := new(big.Int).DivMod(pair, n, new(big.Int))
				want = append(want, uint32(first.Uint64()), uint32(second.Uint64()))
			}
		}
		if diff := cmp.Diff(want[:len(got)], got); diff != "" {
			t.Errorf("%d options (-plain +fast):\n%s", options, diff)
		}
	}
}

// The first picks of neighbouring seeds and runs are uniform and independent.
func TestSeedsAreUnrelated(t *testing.T) {
	const options, streams = 7, 200_000
	for name, key := range map[string]func(i uint64) (seed, run uint64){
		"runs":  func(i uint64) (uint64, uint64) { return 0, i },
		"seeds": func(i uint64) (uint64, uint64) { return i, 0 },
		"both":  func(i uint64) (uint64, uint64) { return i, i },
	} {
		var cells [options * options * options]float64
		var s Stream
		var picks, next [2]uint32
		for i := range uint64(streams) {
			s.Seed(key(2 * i))
			s.Fill(picks[:], options)
			s.Seed(key(2*i + 1))
			s.Fill(next[:], options)
			cells[(picks[0]*options+picks[1])*options+next[0]]++
		}
		chiSquare, expected, freedom := 0.0, float64(streams)/float64(len(cells)), float64(len(cells)-1)
		for _, count := range cells {
			chiSquare += (count - expected) * (count - expected) / expected
		}
		if math.Abs(chiSquare-freedom) > 4*math.Sqrt(2*freedom) {
			t.Errorf("%s: chi-square is %.0f, with %.0f degrees of freedom", name, chiSquare, freedom)
		}
	}
}
