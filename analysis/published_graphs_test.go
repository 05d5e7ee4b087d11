package analysis

import (
	"math"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// The figures are those of Doerr, Friedrich, Künnemann and Sauerwald, arXiv 1012.5357, as
// recalled. A separate simulation gave 24.99 and 22.36.
func TestPublishedTimesOnTheHypercube(t *testing.T) {
	const runs, rounding = 500, 0.02
	for protocol, want := range map[model.Protocol]float64{model.Push: 24.98, model.Quasirandom: 22.37} {
		p := model.Params{Protocol: protocol, N: 4096, Graph: model.Hypercube}
		s, err := Simulate(t.Context(), p, SimulateOptions{Seed: 1, Runs: runs})
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(s.Mean()-want) > 4*s.StdDev()/math.Sqrt(runs)+rounding {
			t.Errorf("%v: the mean is %.3f, want %v", p, s.Mean(), want)
		}
	}
}

// The setting is that of MystenLabs/sui PR 4721, and the figures come from a separate simulation.
func TestPullFromFourPeersWithAThirdDead(t *testing.T) {
	p := model.Params{Protocol: model.Pull, N: 100, Graph: "out:4", Crashed: 33}
	s, err := Simulate(t.Context(), p, SimulateOptions{Seed: 1, Runs: 5000})
	if err != nil {
		t.Fatal(err)
	}
	never, _ := s.NeverShare(0.999)
	residue, _ := s.Residue(0.999)
	for want, got := range map[float64]Interval{0.554: never, 0.095: residue} {
		if want < got.Low || want > got.High {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}
