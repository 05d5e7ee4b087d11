package slots

import (
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// The curves of memory are fitted to measured runs.

// A powerLaw has a value at one n, and grows like a power of n.
type powerLaw struct{ value, n, power float64 }

func (l powerLaw) at(n float64) float64 { return l.value * math.Pow(n/l.n, l.power) }

// What the kernels take in floats.
var (
	reversingBytes = powerLaw{value: 110e6, n: 120, power: 5.1}
	oneWayBytes    = powerLaw{value: 30e6, n: 320, power: 3}
)

// What the general chain takes in floats.
const (
	cheapBytes   = 25e6 // at the largest cheap size
	growthToMost = 480  // the factor from there to the largest size of all
)

// cost counts a pass over the tables for each round, and in fractions for each prime.
func cost(r solve.Request) model.Cost {
	var bytes float64
	n := float64(r.N)
	switch {
	case r.Goal() == 1 && !r.Curve: // there is nothing to compute
	case hasKernel(r.Params) && r.Protocol == model.Reversing:
		bytes = reversingBytes.at(n)
	case hasKernel(r.Params):
		bytes = oneWayBytes.at(n)
	default:
		bytes = generalBytes(r.Params)
	}
	passes := n
	if r.Exact {
		passes *= 1 + float64(mostPicks(r.Params)+2)*math.Log2(n)/primeBits
	}
	return model.Cost{Work: passes * bytes, Bytes: solve.ProcessBytes(bytes)}
}

// generalBytes lets the states grow exponentially in √n, from the cheap size to the largest.
func generalBytes(p model.Params) float64 {
	s, simple, upTo := sizesOf(p)
	if p.N <= upTo {
		s = simple
	}
	cheap := math.Sqrt(float64(s.cheapFloat))
	most := math.Sqrt(float64(s.mostFloat))
	towardMost := (math.Sqrt(float64(p.N)) - cheap) / (most - cheap)
	return cheapBytes * math.Pow(growthToMost, min(1, towardMost))
}

// sizes are the largest n that is cheap and the largest that is taken on, in each arithmetic.
type sizes struct{ cheapFraction, mostFraction, cheapFloat, mostFloat int }

// plus moves all sizes by so many nodes.
func (s sizes) plus(nodes int) sizes {
	return sizes{s.cheapFraction + nodes, s.mostFraction + nodes, s.cheapFloat + nodes, s.mostFloat + nodes}
}

// sizesOf returns the sizes for p's protocol and settings, and those of a case
// that is far simpler but holds only up to some n.
func sizesOf(p model.Params) (usual, simple sizes, upTo int) {
	if p.Protocol != model.Reversing {
		byR := []sizes{
			{100, 448, 200, 800}, // floats would underflow from about n = 875
			{22, 60, 30, 80},
			{16, 35, 21, 36},
			{14, 26, 17, 28},
			{13, 22, 15, 23},
			{13, 20, 15, 20},
		}
		trials := min(max(p.R, 1), len(byR))
		// Up to R nodes, no node runs out of trials.
		return byR[trials-1], sizes{24, 60, 44, 64}, p.R
	}
	kernel := sizes{48, 176, 72, 288}
	switch {
	case p.R == 1:
		return kernel, kernel, 0
	case p.Delay == 0 && p.R == 2:
		return sizes{18, 35, 21, 36}, kernel, 0
	case p.Delay == 0: // up to 2R nodes, hardly a node runs out of trials
		return sizes{16, 26, 18, 26}.plus(min(p.R-3, 5)), sizes{22, 44, 26, 56}, 2 * p.R
	case p.R == 2:
		return sizes{18, 33, 21, 34}.plus(min(max(p.Delay-2, 0), 6)), kernel, p.Delay
	}
	return sizes{15, 24, 17, 24}.plus(min(p.Delay-1, 6)), kernel, p.Delay
}

func reachOf(r solve.Request) solve.Reach {
	s, simple, upTo := sizesOf(r.Params)
	larger := func(usual, simple int) int { return max(usual, min(simple, upTo)) }
	return solve.Reach{
		Fraction: solve.Sizes{
			Cheap: larger(s.cheapFraction, simple.cheapFraction),
			Most:  larger(s.mostFraction, simple.mostFraction),
		},
		Float: solve.Sizes{
			Cheap: larger(s.cheapFloat, simple.cheapFloat),
			Most:  larger(s.mostFloat, simple.mostFloat),
		},
		FloatsFaster: true,
	}
}

// The powers for roundShare, which serves the reports of progress.
const (
	oneWayPower    = 4
	reversingPower = 6
	generalPower   = 7
)

// kernelProgress returns a kernel's power, and the share of its work that goes
// into the expected calls after the last round.
func kernelProgress(protocol model.Protocol, n int) (power, callsShare float64) {
	if protocol != model.Reversing {
		return oneWayPower, 0
	}
	const even = 15 // the n at which the calls take as much as the rounds
	return reversingPower, even / float64(n+even)
}

// roundShare returns about what share of the work of all rounds one of them
// takes. There are few states until all the nodes can be informed. From then on
// the work still needed falls like a power of the rounds that are left.
func roundShare(n, round int, power float64) float64 {
	start := min(math.Log2(float64(n)), float64(n-2))
	shareAfter := func(round int) float64 {
		roundsLeft := float64(n-1-round) / (float64(n-1) - start)
		return math.Pow(min(1, roundsLeft), power)
	}
	return shareAfter(round-1) - shareAfter(round)
}
