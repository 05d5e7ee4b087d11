package draw

import (
	"fmt"
	"math"
	"math/big"
	"testing"
)

const largest = 1 << 62

// at returns the entry of a histogram, which may be past its end.
func at(histogram []int, j int) int {
	if j < len(histogram) {
		return histogram[j]
	}
	return 0
}

func boxesOf(histogram []int) int {
	boxes := 0
	for _, b := range histogram {
		boxes += b
	}
	return boxes
}

// standard tests that samples have the mean 0 and the variance 1.
func standard(t *testing.T, name string, sample func(*Stream) float64) {
	t.Helper()
	runs := float64(*samples / 50)
	var s Stream
	s.Seed(1, uint64(len(name)))
	var sum, squares float64
	for range int(runs) {
		z := sample(&s)
		sum += z
		squares += z * z
	}
	if !(math.Abs(sum) < 4*math.Sqrt(runs) && math.Abs(squares-runs) < 4*math.Sqrt(2*runs)) {
		t.Errorf("%s has the mean %.3f and the mean square %.3f in standard units", name, sum/runs, squares/runs)
	}
}

func TestLoadsAtTheLargestSize(t *testing.T) {
	// With a pick for each box, j picks go to a share p = 1/(e·j!) of them. The variance of
	// their number is m·(p − p² − (j−1)²p²).
	for name, draw := range map[string]func(*Stream) []int{
		"loads":  func(s *Stream) []int { return s.Loads(largest, largest) },
		"mutual": func(s *Stream) []int { return s.Mutual(largest, largest-1) },
	} {
		for _, j := range []int{0, 2, 18} {
			p := 1 / (math.E * math.Gamma(float64(j+1)))
			spread := math.Sqrt(largest * p * (1 - p - p*float64((j-1)*(j-1))))
			standard(t, fmt.Sprint(name, " of ", j), func(s *Stream) float64 {
				loads := draw(s)
				if boxesOf(loads) != largest || Total(loads) != largest {
					t.Fatalf("%s gives %v", name, loads)
				}
				return (float64(at(loads, j)) - largest*p) / spread
			})
		}
	}
}

func TestHeavyLoads(t *testing.T) {
	// Of two boxes, one has a binomial load, and so differs from the half by a normal amount.
	standard(t, "loads", func(s *Stream) float64 {
		loads := s.Loads(2048, 2)
		sign := math.Copysign(1, s.uniform()-0.5)
		for loads[len(loads)-1] == 0 {
			loads = loads[:len(loads)-1]
		}
		return sign * float64(len(loads)-1-1024) / math.Sqrt(512)
	})
}

func TestHitAndTallyAtTheLargestSize(t *testing.T) {
	missed := math.Exp(-1)
	standard(t, "hit", func(s *Stream) float64 {
		const u = largest / 2
		return (float64(u-s.Hit(largest, u, largest)) - u*missed) / math.Sqrt(u*missed*(1-1.5*missed))
	})
	const trials = 64
	ways, _ := new(big.Float).SetInt(new(big.Int).Binomial(trials, 16)).Float64()
	p := ways * math.Pow(0.25, 16) * math.Pow(0.75, trials-16)
	for _, distinct := range []bool{false, true} {
		standard(t, fmt.Sprint("tally ", distinct), func(s *Stream) float64 {
			tally := s.Tally(largest, trials, largest/4, largest/4*3, distinct)
			return (float64(tally[16]) - largest*p) / math.Sqrt(largest*p*(1-p))
		})
	}
}

func TestChanceOfNoOwnPick(t *testing.T) {
	for _, c := range []struct {
		loads []int
		want  float64
	}{
		{[]int{0, 4}, 9.0 / 24}, // the derangements
		{[]int{2, 0, 0, 1}, 0},
		{[]int{1, 1, 1}, 1.0 / 3},
		{[]int{2, 1}, 2.0 / 3},
		{[]int{0, largest}, 1 / math.E},
		{[]int{largest / 4 * 3, 0, largest / 4}, math.Exp(-0.5)},
	} {
		if got := noneOwn(c.loads, boxesOf(c.loads)); math.Abs(got-c.want) > 1e-15 {
			t.Errorf("with the loads %v it is %g, want %g", c.loads, got, c.want)
		}
	}
}
