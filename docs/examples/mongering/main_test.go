package main

import (
	"log"
	"math"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func init() {
	if err := mongering.Register(); err != nil {
		log.Fatal(err)
	}
}

// Table 1 of Demers et al. is a sample too, given to two or three digits.
func TestPublishedTable(t *testing.T) {
	const n, runs = 1000, 300
	for r, want := range map[int]struct{ residue, calls, lastRound float64 }{
		1: {0.18, 1.7, 16.8},
		2: {0.037, 3.3, 16.9},
		3: {0.011, 4.5, 17.4},
	} {
		p := model.Params{Protocol: mongering.Name, N: n, R: r, NoSelfCalls: true}
		var residue, calls, lastRound float64
		for run := range runs {
			// A sample of one run, so that its curve ends with that run's last news.
			s, err := analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Seed: 1, Runs: runs, Shard: run, Shards: runs, Curve: true})
			if err != nil {
				t.Fatal(err)
			}
			left, _ := s.Residue(0.95)
			messages, _ := s.MeanMessages()
			residue += left.Value / runs
			calls += messages / n / runs
			lastRound += float64(len(s.Curve)-1) / runs
		}
		if math.Abs(residue/want.residue-1) > 0.06 || math.Abs(calls-want.calls) > 0.06 || math.Abs(lastRound-want.lastRound) > 0.4 {
			t.Errorf("R=%d: the residue is %.4f, with %.2f calls a node and the last news in round %.2f, want %v", r, residue, calls, lastRound, want)
		}
	}
}

// At n=3 and R=1, node 0 informs one node, and each of the two then calls the
// third with probability 1/2, or else stops. So the third is missed in 1 run of 4.
// With half the calls lost, each caller stops before it gets through with
// probability 1/2, which gives 1 in 4 again.
func TestExactResidue(t *testing.T) {
	half, _ := model.ParseProbability("1/2")
	for _, loss := range []model.Probability{{}, half} {
		p := model.Params{Protocol: mongering.Name, N: 3, R: 1, NoSelfCalls: true, Loss: loss}
		exact, err := analysis.Exact(t.Context(), p, analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if never, residue := exact.Never.Float64(), exact.Residue.Float64(); math.Abs(never-1.0/4) > 1e-12 || math.Abs(residue-1.0/12) > 1e-12 {
			t.Errorf("%v: never is %g and the residue %g, want 1/4 and 1/12", p, never, residue)
		}
	}
}
