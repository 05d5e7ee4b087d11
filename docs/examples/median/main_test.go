package main

import (
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func init() {
	if err := median.Register(); err != nil {
		log.Fatal(err)
	}
}

func meanTransmissions(t *testing.T, n, r, runs int) float64 {
	t.Helper()
	p := model.Params{Protocol: median.Name, N: n, R: r, NoSelfCalls: true}
	sample, err := analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Seed: 1, Runs: runs})
	if err != nil {
		t.Fatal(err)
	}
	mean, _ := sample.MeanMessages()
	return mean
}

// Two nodes call each other. In round 1 the source transmits along both calls. Then
// both nodes do, for R rounds in state B and R in state C.
func TestTwoNodes(t *testing.T) {
	for r := 1; r <= 3; r++ {
		want := float64(2 + 4*2*r)
		if got := meanTransmissions(t, 2, r, 1); got != want {
			t.Errorf("R=%d: %v transmissions, want %v", r, got, want)
		}
	}
}

// plainRun plays the algorithm without the model, and returns its transmissions. A node
// has a level: 0 is state A, 1 to r are B, the next r are the rounds of C, and then comes D.
func plainRun(rng *rand.Rand, n, r int) (transmissions int) {
	levels := make([]int, n)
	levels[0] = 1
	for range 3*int(math.Ceil(math.Log2(float64(n)))) + 2*r {
		partners := make([][]int, n)
		for v := range n {
			u := (v + 1 + rng.IntN(n-1)) % n
			partners[v] = append(partners[v], levels[u])
			partners[u] = append(partners[u], levels[v])
		}
		for v, level := range levels {
			if 1 <= level && level <= 2*r {
				transmissions += len(partners[v])
			}
			levels[v] = plainLevel(level, partners[v], r)
		}
	}
	return transmissions
}

func plainLevel(level int, partners []int, r int) int {
	if level > r {
		return level + 1
	}
	var ahead, behind int
	for _, other := range partners {
		switch {
		case other > 2*r:
		case other > r:
			return r + 1
		case other >= max(level, 1):
			ahead++
		default:
			behind++
		}
	}
	if ahead > behind || (level == 0 && ahead > 0) {
		return level + 1
	}
	return level
}

func TestTransmissionsMatchPlainRuns(t *testing.T) {
	const n, r, runs = 16, 2, 400
	rng := rand.New(rand.NewPCG(1, 2))
	var sum, squares float64
	for range runs {
		x := float64(plainRun(rng, n, r))
		sum += x
		squares += x * x
	}
	want := sum / runs
	variance := squares/runs - want*want
	tolerance := 4 * math.Sqrt(2*variance/runs)
	if got := meanTransmissions(t, n, r, runs); math.Abs(got-want) > tolerance {
		t.Errorf("%.1f transmissions, want %.1f ± %.1f", got, want, tolerance)
	}
}
