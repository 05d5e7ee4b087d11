package slots

import (
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// cost follows curves that were fitted to measured runs.
func cost(r solve.Request) model.Cost {
	var seconds, bytes float64
	n, perPrime := float64(r.N), 2.0 // as a multiple of the time in floats
	switch {
	case r.Goal() == 1 && !r.Curve:
	case hasKernel(r.Params) && r.Protocol == model.Reversing:
		seconds, bytes = 10*math.Pow(n/120, 6.7), 110e6*math.Pow(n/120, 5.1)
	case hasKernel(r.Params):
		seconds, bytes = 6.5*math.Pow(n/320, 4.4), 30e6*math.Pow(n/320, 3)
	default:
		// The states grow exponentially in √n, from the cheap size to the largest.
		s, simple, upTo := sizesOf(r.Params)
		if r.N <= upTo {
			s = simple
		}
		cheap, most := math.Sqrt(float64(s[2])), math.Sqrt(float64(s[3]))
		bytes = 25e6 * math.Pow(480, min(1, (math.Sqrt(n)-cheap)/(most-cheap)))
		seconds, perPrime = 4e-8*bytes, 0.7
	}
	if r.Exact {
		seconds *= perPrime * (1 + float64(mostPicks(r.Params)+2)*math.Log2(n)/primeBits)
	}
	return model.Cost{Seconds: seconds, Bytes: solve.ProcessBytes(bytes)}
}

// roundShare returns about what share of the time of all rounds one of them
// takes. There are few states until all the nodes can be informed. From then on
// the time still needed falls like a power of the rounds that are left.
func roundShare(n, round int, power float64) float64 {
	start := min(math.Log2(float64(n)), float64(n-2))
	left := func(round int) float64 { return math.Pow(min(1, float64(n-1-round)/(float64(n-1)-start)), power) }
	return left(round-1) - left(round)
}
