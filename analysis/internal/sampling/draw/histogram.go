package draw

import (
	"math"
	"math/rand/v2"
)

// A histogram has at index j the number of boxes that have j of something.

// Add adds boxes to a histogram at index j, and lengthens it as far as it needs to.
func Add(histogram []int, j, boxes int) []int {
	for len(histogram) <= j {
		histogram = append(histogram, 0)
	}
	histogram[j] += boxes
	return histogram
}

// An Urn draws without replacement, as a [Source] does.
type Urn interface{ Hypergeometric(k, good, bad int) int }

// Raise takes a uniform load out of the histogram loads for each box of another, and
// returns that with the loads added. There must be loads enough.
func Raise(urn Urn, histogram, loads []int) []int {
	all := 0
	for _, boxes := range loads {
		all += boxes
	}
	// Boxes only move up, so from the top down none gets two loads.
	for j := len(histogram) - 1; j >= 0; j-- {
		boxes := histogram[j]
		histogram[j] = 0
		rest := all
		all -= boxes
		for load := 0; boxes > 0; load++ {
			rest -= loads[load]
			taken := urn.Hypergeometric(boxes, loads[load], rest)
			if taken > 0 {
				histogram = Add(histogram, j+load, taken)
				loads[load] -= taken
				boxes -= taken
			}
		}
	}
	return histogram
}

// Hit returns how many of u boxes are hit by d independent uniform picks among q ≥ u.
func (s *Stream) Hit(d, u, q int) int {
	once, more := s.Occupy(s.Binomial(d, u, q-u), u)
	return once + more
}

// Tally returns the histogram of so many boxes, each of which has the hits of its own
// trials at odds of hit to miss. Distinct trials draw from those without replacement.
func (s *Stream) Tally(boxes, trials, hit, miss int, distinct bool) []int {
	if !distinct {
		odds := float64(hit) / float64(miss)
		return s.multinomial(boxes, weights(0, trials, func(j int) float64 {
			return odds * float64(trials-j) / float64(j+1)
		}))
	}
	return s.multinomial(boxes, weights(max(trials-miss, 0), min(trials, hit), func(j int) float64 {
		odds := float64(hit-j) / float64(miss-trials+j+1)
		return odds * float64(trials-j) / float64(j+1)
	}))
}

// weights returns a law on the numbers from least to most, up to a factor, given the
// falling ratio P(j+1)/P(j). It starts at the mode, so that nothing overflows.
func weights(least, most int, ratio func(j int) float64) []float64 {
	mode := least
	for mode < most && ratio(mode) > 1 {
		mode++
	}
	w := make([]float64, most+1)
	w[mode] = 1
	for j := mode; j < most; j++ {
		w[j+1] = w[j] * ratio(j)
	}
	for j := mode; j > least; j-- {
		w[j-1] = w[j] / ratio(j-1)
	}
	return w
}

// multinomial returns the histogram of boxes that take independent indices, in
// proportion to the weights.
func (s *Stream) multinomial(boxes int, weights []float64) []int {
	above := make([]float64, len(weights))
	for j := len(weights) - 1; j > 0; j-- {
		above[j-1] = above[j] + weights[j]
	}
	histogram := make([]int, 0, len(weights))
	for j := 0; boxes > 0; j++ {
		here := s.binomial(boxes, weights[j], above[j])
		histogram = append(histogram, here)
		boxes -= here
	}
	return histogram
}

// A Poisson number exceeds its mean μ by tailSpreads·√μ + tailSpare with a chance
// below 2^−126, so that of 2^62 boxes one does with a chance below 2^−64.
const (
	tailSpreads = 14
	tailSpare   = 24
)

// Loads returns the histogram of m > 0 boxes after d independent uniform picks. Like
// [Stream.Occupy], it makes most of them by giving each box a Poisson number.
func (s *Stream) Loads(d, m int) []int {
	if d <= fewPicks {
		return s.pickByPick(d, m)
	}
	mean := (float64(d) - float64(1.5*math.Sqrt(float64(d)))) / float64(m)
	most := int(mean+float64(tailSpreads*math.Sqrt(mean))) + tailSpare
	poisson := weights(0, most, func(j int) float64 { return mean / float64(j+1) })
	for {
		loads := s.multinomial(m, poisson)
		if left := d - Total(loads); left >= 0 {
			return Raise(s, loads, s.Loads(left, m))
		}
	}
}

// Total returns what all the boxes of a histogram have together.
func Total(histogram []int) int {
	total := 0
	for j, boxes := range histogram {
		total += j * boxes
	}
	return total
}

func (s *Stream) pickByPick(d, m int) []int {
	random := rand.New(&s.bits)
	loads := append(make([]int, 0, 8), m)
	for range d {
		box := random.IntN(m)
		j := 0
		for ; box >= loads[j]; j++ {
			box -= loads[j]
		}
		loads[j]--
		loads = Add(loads, j+1, 1)
	}
	return loads
}

// Mutual returns the histogram of d boxes, each of which makes a pick among q options
// that include the d−1 others, and not itself.
//
// It lets the boxes pick themselves too, and keeps the result with the chance that
// none has. That is so for a quarter of the tries at least.
func (s *Stream) Mutual(d, q int) []int {
	if d == 1 {
		return []int{1}
	}
	for {
		loads := s.Loads(s.Binomial(d, d, q+1-d), d)
		if s.uniform() < noneOwn(loads, d) {
			return loads
		}
	}
}

// ownTerms is the number of terms that noneOwn adds. Term j is at most 1/j!.
const ownTerms = 21

// noneOwn returns the chance that none of d boxes has picked itself, given their loads.
// By inclusion and exclusion it is Σ (−1)^j e_j (d−j)!/d!, where e_j is the coefficient
// of x^j in the product of 1 + load·x over the boxes.
func noneOwn(loads []int, d int) float64 {
	// Both are polynomials in x/d.
	var product, factor [ownTerms]float64
	product[0] = 1
	factor[0] = 1
	terms := min(ownTerms, d+1)
	for load, boxes := range loads {
		if load == 0 || boxes == 0 {
			continue
		}
		share := float64(load) / float64(d)
		for j := 1; j < terms; j++ {
			factor[j] = factor[j-1] * share * float64(boxes-j+1) / float64(j)
		}
		for j := terms - 1; j > 0; j-- {
			for i := 1; i <= j; i++ {
				product[j] += product[j-i] * factor[i]
			}
		}
	}
	chance, scale := 1.0, 1.0
	for j := 1; j < terms; j++ {
		scale *= -float64(d) / float64(d-j+1)
		chance += scale * product[j]
	}
	return chance
}
