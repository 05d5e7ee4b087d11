package draw

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

var samples = flag.Int("samples", 50_000, "the samples in each test of a draw")

// fit makes a chi-square test of samples against law, whose keys are cells from
// 0 on. It pools cells until each expects 10 samples.
func fit(t *testing.T, name string, law []float64, sample func(*Stream) int) {
	t.Helper()
	var s Stream
	s.Seed(1, uint64(len(name)))
	seen := make([]float64, len(law))
	for range *samples {
		x := sample(&s)
		if x < 0 || x >= len(law) || law[x] == 0 {
			t.Fatalf("%s gives the impossible %d", name, x)
		}
		seen[x]++
	}
	var statistic, cells, got, want float64
	left := float64(*samples)
	for x, p := range law {
		got, want, left = got+seen[x], want+p*float64(*samples), left-p*float64(*samples)
		if want >= 10 && left >= 10 || x == len(law)-1 {
			statistic, cells, got, want = statistic+(got-want)*(got-want)/want, cells+1, 0, 0
		}
	}
	if math.Abs(left) > 1e-6*float64(*samples) {
		t.Fatalf("the law of %s leaves out %g samples", name, left)
	}
	if cells > 1 && (distuv.ChiSquared{K: cells - 1}).Survival(statistic) < 1e-5 {
		t.Errorf("%s has the statistic %.1f in %.0f cells", name, statistic, cells)
	}
}

func bigFloat(x int) *big.Float { return new(big.Float).SetPrec(256).SetInt64(int64(x)) }

func quotient(a, b, c, d int) *big.Float {
	x := bigFloat(a)
	return x.Mul(x, bigFloat(b)).Quo(x, bigFloat(c)).Quo(x, bigFloat(d))
}

// lawOf returns the law on 0 to last with the given ratios P(x+1)/P(x), computed
// with 256 bits. What lies past last must be negligible.
func lawOf(last int, ratio func(x int) *big.Float) []float64 {
	weights, total := []*big.Float{bigFloat(1)}, bigFloat(1)
	for x := range last {
		r := ratio(x)
		weights = append(weights, r.Mul(r, weights[x]))
		total.Add(total, r)
	}
	law := make([]float64, len(weights))
	for x, w := range weights {
		law[x], _ = w.Quo(w, total).Float64()
	}
	return law
}

// hypergeometricLaw is that of the good items above the least number possible.
func hypergeometricLaw(k, good, bad int) (least int, law []float64) {
	least = max(0, k-bad)
	return least, lawOf(min(min(k, good)-least, 5000), func(x int) *big.Float {
		x += least
		return quotient(k-x, good-x, x+1, bad-k+x+1)
	})
}

func TestHypergeometric(t *testing.T) {
	cases := [][3]int{
		// NumPy hung or was wrong on these three.
		{10, 1 << 55, 1 << 55}, {12, 1 << 48, 1 << 47}, {26, 1<<62 - 1, 1<<62 - 1},
		{23, 30, 30}, {24, 24, 24}, {25, 25, 30}, {50, 40, 60}, {90, 70, 50}, {400, 30, 1000}, {3000, 4000, 5000},
		{1 << 61, 9, 1 << 62}, {1 << 61, 1 << 62, 100}, {1<<62 - 40, 1 << 61, 1 << 61}, {4000, 1 << 60, 3 << 60},
		{1 << 28, 1 << 28, 1 << 62}, {1 << 32, 1 << 33, 1 << 62}, {1 << 33, 1 << 33, 1 << 62}, {1 << 36, 1 << 37, 1 << 62},
	}
	for k := range 6 {
		cases = append(cases, [3]int{k, 0, 5}, [3]int{k, 2, 3}, [3]int{k, 4, 1})
	}
	for _, c := range cases {
		least, law := hypergeometricLaw(c[0], c[1], c[2])
		fit(t, fmt.Sprint("hypergeometric", c), law, func(s *Stream) int { return s.Hypergeometric(c[0], c[1], c[2]) - least })
	}
}

func TestBinomial(t *testing.T) {
	for _, c := range [][3]int{
		{0, 1, 1}, {5, 0, 1}, {1, 1, 2}, {7, 9, 1}, {23, 1, 1}, {25, 1, 1}, {100, 1, 9}, {100, 2, 1}, {3000, 1, 2},
		{30, 1 << 61, 1 << 61}, {1 << 62, 1, 1 << 62}, {1 << 62, 13, 1 << 62}, {1 << 62, 1000, 1 << 62}, {1 << 31, 1 << 25, 1 << 62},
	} {
		d, hit, miss := c[0], c[1], c[2]
		law := lawOf(min(d, 5000), func(x int) *big.Float { return quotient(d-x, hit, x+1, miss) })
		fit(t, fmt.Sprint("binomial", c), law, func(s *Stream) int { return s.Binomial(d, hit, miss) })
		fit(t, fmt.Sprint("misses", c), law, func(s *Stream) int { return d - s.Binomial(d, miss, hit) })
	}
}

func TestNonempty(t *testing.T) {
	// There are C(z, h)·C(k−1, h−1) ways to use h boxes.
	for _, c := range [][2]int{{1, 1}, {5, 1}, {2, 2}, {6, 4}, {60, 70}, {1 << 62, 20}, {1 << 62, 1<<62 - 1}, {1 << 33, 1 << 62}} {
		k, z := c[0], c[1]
		switch {
		case z < 100:
			law := lawOf(min(k, z)-1, func(x int) *big.Float { return quotient(z-x-1, k-x-1, x+2, x+1) })
			fit(t, fmt.Sprint("nonempty", c), law, func(s *Stream) int { return s.Nonempty(k, z) - 1 })
		case k < z: // count down from h = k
			law := lawOf(200, func(x int) *big.Float { return quotient(k-x, k-x-1, z-k+x+1, x+1) })
			fit(t, fmt.Sprint("nonempty", c), law, func(s *Stream) int { return k - s.Nonempty(k, z) })
		default:
			fitNormal(t, fmt.Sprint("nonempty", c), 0x1p61, 0x1p59, func(s *Stream) int { return s.Nonempty(k, z) })
		}
	}
}

// fitNormal is for variances over 2^40, where the law is within 10^−6 of the
// normal one. It tests the low bits too, which a float would lose.
func fitNormal(t *testing.T, name string, mean, variance float64, sample func(*Stream) int) {
	t.Helper()
	even := make([]float64, 64)
	for i := range even {
		even[i] = 1.0 / 64
	}
	fit(t, name, even, func(s *Stream) int {
		return min(63, int(64*distuv.UnitNormal.CDF(float64(sample(s)-int(mean))/math.Sqrt(variance))))
	})
	fit(t, "the low bits of "+name, even, func(s *Stream) int { return sample(s) % 64 })
}

func TestHugeVariances(t *testing.T) {
	for _, c := range [][3]int{{1 << 61, 1 << 61, 1 << 61}, {1<<62 - 1, 1<<62 - 1, 1<<62 - 1}, {3e18, 4e18, 6e17}, {1 << 50, 1 << 54, 1 << 62}} {
		k, p, total := float64(c[0]), float64(c[1])/float64(c[1]+c[2]), float64(c[1]+c[2])
		fitNormal(t, fmt.Sprint("hypergeometric", c), k*p, k*p*(1-p)*(1-k/total), func(s *Stream) int {
			return s.Hypergeometric(c[0], c[1], c[2])
		})
		fitNormal(t, fmt.Sprint("binomial", c), k*p, k*p*(1-p), func(s *Stream) int { return s.Binomial(c[0], c[1], c[2]) })
	}
}

// Sampling sees errors of a percent. This holds the parts of the rejection
// method and of the search to exact probabilities, at every value.
func TestUrnsAgainstExactProbabilities(t *testing.T) {
	sizes := []int{1, 12, 13, 24, 25, 31, 50, 77, 200, 1001, 1 << 20, 1<<33 + 1, 1 << 36, 1 << 61, 1 << 62}
	for i, k := range sizes {
		for j, good := range sizes[i:] {
			for _, bad := range sizes[i+j:] {
				u := urn{k, float64(good), float64(bad)}
				mean := float64(k) * u.good / (u.good + u.bad)
				if mean > 1000 {
					continue
				}
				law := lawOf(min(k, int(mean+9*math.Sqrt(mean))+30), func(x int) *big.Float { return quotient(k-x, good-x, x+1, bad-k+x+1) })
				if mean < searchBelow {
					if got := u.none(); math.Abs(got/law[0]-1) > 1e-12 {
						t.Errorf("%v: P(0) is %g, want %g", u, got, law[0])
					}
					continue
				}
				var h hat
				h.fit(u, mean)
				for at, p := range law {
					x, want := float64(at-h.mode), math.Log(p/law[h.mode])
					low, high := h.bounds(x)
					reach := max(math.Abs(x-h.centre), math.Abs(x+1-h.centre)) * math.Exp(want/2)
					if p > 1e-300 && (math.Abs(h.logRatio(x)-want) > 1e-11 || low > want+1e-12 || high < want-1e-12 || want > 1e-12 || reach > h.width/2) {
						t.Fatalf("%v at %d: the log ratio is %g in [%g, %g], want %g; it reaches %g of %g", u, at, h.logRatio(x), low, high, want, reach, h.width/2)
					}
				}
			}
		}
	}
}

func TestOccupy(t *testing.T) {
	for _, c := range [][2]int{
		{0, 0}, {1, 1}, {2, 2}, {5, 3}, {32, 20}, {10, 100}, {33, 91}, {34, 140}, {60, 300}, {33, 90}, {40, 25}, {70, 400}, {100, 100}, {90, 12},
	} {
		d, m := c[0], c[1]
		// Follow the law of (once, more) from pick to pick.
		row := d + 2
		law := make([]float64, row*row)
		law[0] = 1
		for range d {
			next := make([]float64, len(law))
			for at, p := range law {
				if once, more := at%row, at/row; p > 0 {
					next[at] += p * float64(more) / float64(m)
					next[at+1] += p * float64(m-once-more) / float64(m)
					next[at+row-1] += p * float64(once) / float64(m)
				}
			}
			law = next
		}
		fit(t, fmt.Sprint("occupy", c), law, func(s *Stream) int {
			once, more := s.Occupy(d, m)
			return more*row + once
		})
	}
}

func TestOccupyHugeRings(t *testing.T) {
	const m = 1 << 62
	// So few picks collide in pairs only, and their number is Poisson to within 10^−7.
	for _, d := range []int{1 << 28, 1 << 32, 3 << 31, 1 << 33, 1 << 36} {
		law := lawOf(1000, func(x int) *big.Float { return quotient(d, d/2, m, x+1) })
		fit(t, fmt.Sprint("the collisions of ", d), law, func(s *Stream) int {
			once, more := s.Occupy(d, m)
			if lost := d - once - 2*more; lost < 0 || lost > 1 {
				t.Fatalf("%d picks hit %d boxes once and %d more often", d, once, more)
			}
			return more
		})
	}
	for _, d := range []int{1 << 56, 1 << 62} {
		load := float64(d) / m
		empty, single := math.Exp(-load), load*math.Exp(-load)
		fitNormal(t, fmt.Sprint("the boxes missed by ", d), m*empty, m*empty*(1-empty-single), func(s *Stream) int {
			once, more := s.Occupy(d, m)
			return m - once - more
		})
		fitNormal(t, fmt.Sprint("the single hits of ", d), m*single, m*single*(1-single-(1-load)*(1-load)*empty), func(s *Stream) int {
			once, _ := s.Occupy(d, m)
			return once
		})
	}
}

func BenchmarkDraws(b *testing.B) {
	var s Stream
	s.Seed(1, 0)
	for _, log := range []int{4, 10, 28, 32, 34, 60} {
		k, n := 1<<log, 1<<62
		if log < 20 {
			n = 4 * k
		}
		b.Run(fmt.Sprintf("hypergeometric/%d,%d,%d", k, k, n), func(b *testing.B) {
			for b.Loop() {
				s.Hypergeometric(k, k, n)
			}
		})
		b.Run(fmt.Sprintf("occupy/%d,%d", k, n), func(b *testing.B) {
			for b.Loop() {
				s.Occupy(k, n)
			}
		})
	}
}
