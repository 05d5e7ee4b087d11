package analysis_test

import (
	"flag"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

var covarianceRuns = flag.Int("covariance-runs", 200_000, "runs for each covariance")

// A covariance is that of "informed by round T" for two nodes, with a 95% interval.
type covariance struct{ value, low, high float64 }

// A player notes which nodes are informed by round T, in a run of reversing at R=1.
type player struct {
	*testing.T
	engine *engine.Engine
	rounds int
}

func (p player) play(seed uint64, run int, informed []int) {
	var picks engine.Stream
	picks.Seed(seed, uint64(run))
	p.engine.Reset()
	for range p.rounds {
		if err := p.engine.Step(p.Context(), &picks); err != nil {
			p.Fatal(err)
		}
	}
	for u := range informed {
		informed[u] = 0
		if p.engine.Informed(u) {
			informed[u] = 1
		}
	}
}

// measureCovariance returns the mean covariance of the nodes that are half a ring apart,
// and further than 2T from node 0. With mixed set, the second node of each pair is read
// from a run of its own, which makes the covariance 0.
//
// For two independent runs, (A−A′)(B−B′)/2 has the covariance of A and B as its mean.
func measureCovariance(t *testing.T, n, rounds, runs int, mixed bool) covariance {
	const seed, otherSeed = 1, 2
	e, err := engine.New(model.Params{Protocol: model.Reversing, N: n, R: 1})
	if err != nil {
		t.Fatal(err)
	}
	p := player{t, e, rounds}
	half := n / 2
	first, last := 2*rounds+1, half-2*rounds-1
	informed := [2][]int{make([]int, n), make([]int, n)}
	samples := make([]float64, runs/2)
	for i := range samples {
		for k := range informed {
			p.play(seed, 2*i+k, informed[k])
			if mixed {
				p.play(otherSeed, 2*i+k, informed[k][:half])
			}
		}
		difference := func(u int) int { return informed[0][u] - informed[1][u] }
		sum := 0
		for u := first; u <= last; u++ {
			sum += difference(u) * difference(u+half)
		}
		samples[i] = float64(sum) / float64(2*(last-first+1))
	}
	return withInterval(samples)
}

// withInterval uses the empirical Bernstein bound of Maurer and Pontil (2009), which
// keeps its level for any number of samples that lie within a range of 1.
func withInterval(samples []float64) covariance {
	const risk = 0.05
	mean, variance := stat.MeanVariance(samples, nil)
	count := float64(len(samples))
	log := math.Log(4 / risk)
	margin := math.Sqrt(2*variance*log/count) + 7*log/(3*(count-1))
	return covariance{mean, mean - margin, mean + margin}
}

// The proof of Theorem 2 calls these events negatively correlated. Early on they are.
// But a slow start holds back all nodes together, and near the theorem's bound that wins.
func TestCovariance(t *testing.T) {
	t.Parallel()
	const n = 128
	for _, c := range []struct {
		rounds int
		mixed  bool
		sign   int
	}{{7, false, -1}, {9, false, +1}, {9, true, 0}} {
		runs := *covarianceRuns
		if c.mixed { // a control, which plays each run twice
			runs /= 4
		}
		got := measureCovariance(t, n, c.rounds, runs, c.mixed)
		t.Logf("T=%d, mixed %t: %+.5f, from %+.5f to %+.5f", c.rounds, c.mixed, got.value, got.low, got.high)
		sign := 0
		if got.low > 0 {
			sign = +1
		} else if got.high < 0 {
			sign = -1
		}
		if sign != c.sign {
			t.Errorf("T=%d, mixed %t: the interval has the sign %d, want %d", c.rounds, c.mixed, sign, c.sign)
		}
	}
}
