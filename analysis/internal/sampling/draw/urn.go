package draw

import "math"

// Hypergeometric implements [Source].
func (s *Stream) Hypergeometric(k, good, bad int) int {
	// The law is the same for the items left behind, for the bad ones, and with
	// the roles of the drawn and the good exchanged.
	// The result is base + sign·(a sample of the urn that is left).
	base, sign := 0, 1
	total := good + bad
	if k > total-k {
		base = good
		sign = -1
		k = total - k
	}
	if good > bad {
		base += sign * k
		sign = -sign
		good = bad
	}
	if k > good {
		k, good = good, k
	}
	if k == 0 {
		return base
	}
	return base + sign*s.sample(urn{k, float64(good), float64(total - good)})
}

// Nonempty implements [Source].
func (s *Stream) Nonempty(k, z int) int {
	if k <= 1 {
		return k
	}
	return s.Hypergeometric(k, z, k-1)
}

// Binomial implements [Source].
func (s *Stream) Binomial(d, hit, miss int) int { return s.binomial(d, float64(hit), float64(miss)) }

// binomial draws from an urn so large that no draw changes a bit of its odds.
func (s *Stream) binomial(d int, hit, miss float64) int {
	const scale = 0x1p200
	switch {
	case d == 0 || hit == 0:
		return 0
	case miss == 0:
		return d
	case hit > miss:
		return d - s.sample(urn{d, miss * scale, hit * scale})
	}
	return s.sample(urn{d, hit * scale, miss * scale})
}

// An urn is the law of the good items among k, where 1 ≤ k ≤ good ≤ bad.
type urn struct {
	k         int
	good, bad float64
}

// searchBelow is the mean below which a search from 0 is faster than rejection.
const searchBelow = 12

func (s *Stream) sample(u urn) int {
	mean := float64(u.k) * u.good / (u.good + u.bad)
	if mean >= searchBelow {
		return s.reject(u, mean)
	}
	return s.search(u, mean)
}

// search takes the probabilities of 0, 1, 2, … off a uniform number, until it is used up.
func (s *Stream) search(u urn, mean float64) int {
	for {
		v := s.uniform()
		if v < 1-mean { // which is at most P(0)
			return 0
		}
		// If rounding leaves some of v over, the probabilities run out.
		k := float64(u.k)
		p := u.none()
		for x := 0.0; p > 0; x++ {
			v -= p
			if v < 0 {
				return int(x)
			}
			p *= (k - x) * (u.good - x) / ((x + 1) * (u.bad - k + x + 1))
		}
	}
}

// mostFactors is the largest k at which none multiplies its factors out.
const mostFactors = 24

// none returns the probability of drawing no good item.
func (u urn) none() float64 {
	k := float64(u.k)
	total := u.good + u.bad
	if u.k > mostFactors {
		return math.Exp(k*math.Log1p(-u.good/(total+0.5)) - bend(u.bad+0.5, -k) + bend(total+0.5, -k))
	}
	p := 1.0
	for i := 0.0; i < k; i++ {
		p *= (u.bad - i) / (total - i)
	}
	return p
}

// reject is the ratio-of-uniforms method with Stadlober's hat. Only the offset
// from the mode is a float, so that every integer can come out.
func (s *Stream) reject(u urn, mean float64) int {
	var h hat
	h.fit(u, mean)
	for {
		v := s.uniform()
		x := math.Floor(h.centre + h.width*(s.uniform()-0.5)/v)
		if x < h.least || x > h.most {
			continue
		}
		// Accept if 2 ln v ≤ h.logRatio(x). Bounds on both sides mostly settle that.
		low, high := h.bounds(x)
		if v*(4-v)-3 <= low { // 2 ln v is at most the left side
			return h.mode + int(x)
		}
		if v*(v-high) > 1 { // 2 ln v is at least v − 1/v
			continue
		}
		level := 2 * math.Log(v)
		if level <= low || level <= high && level <= h.logRatio(x) {
			return h.mode + int(x)
		}
	}
}

// A hat describes an urn's law around its mode. All else is an offset from that.
type hat struct {
	mode                       int
	least, most, centre, width float64
	// These are ½ more than the good and bad items that are drawn, and the good and
	// bad ones that are left, at the mode.
	a, b, c, d float64
	// The slope is bc/ad − 1, and the curvature 1/a + 1/b + 1/c + 1/d.
	slope, curvature float64
}

func (h *hat) fit(u urn, mean float64) {
	k := float64(u.k)
	total := u.good + u.bad
	h.mode = int((k + 1) * (u.good + 1) / (total + 2))
	mode := float64(h.mode)
	h.least = -mode
	h.most = float64(u.k - h.mode)
	h.centre = mean - mode + 0.5

	// The constants are √(8/e) and 3 − √(12/e), rounded up by more than the
	// rounding of the mode can cost.
	variance := mean * u.bad * (total - k) / (total * (total - 1))
	h.width = float64(1.7156*math.Sqrt(variance+0.5)) + 0.899

	h.a = mode + 0.5
	h.b = h.most + 0.5
	h.c = u.good - mode + 0.5
	h.d = u.bad - h.most + 0.5
	ad := float64(h.a * h.d)
	bc := float64(h.b * h.c)
	h.slope = (bc - ad) / ad
	h.curvature = (h.a+h.d)/ad + (h.b+h.c)/bc
}

// logRatio returns ln(P(mode+x)/P(mode)).
func (h *hat) logRatio(x float64) float64 {
	return x*math.Log1p(h.slope) - bend(h.a, x) - bend(h.b, -x) - bend(h.c, -x) - bend(h.d, x)
}

// bounds encloses logRatio(x), by a parabola and the most that the rest of its
// series can add.
func (h *hat) bounds(x float64) (low, high float64) {
	t := x * h.curvature
	parabola := x * (h.slope - t/2)
	if t*t > 0.25 {
		return math.Inf(-1), 0
	}
	rest := math.Abs(x) * ((t*t+h.curvature*h.curvature)/4 + h.slope*h.slope)
	return parabola - rest, parabola + rest
}

// bend returns ln((a+x)!/a!) − x·ln z for z = a+½, without the cancellation
// that this formula has.
func bend(z, x float64) float64 {
	t := x / z
	rest := stirling(z+x) - stirling(z)
	if math.Abs(t) > 1.0/128 {
		return (z+x)*math.Log1p(t) - x + rest
	}
	return x*t*(1.0/2-t*(1.0/6-t*(1.0/12-t*(1.0/20-t*(1.0/30-t*(1.0/42-t/56)))))) + rest
}

// stirling returns ln a! − (z·ln z − z + ln √(2π)) for z = a+½.
func stirling(z float64) float64 {
	if z < float64(len(smallStirling)) {
		return smallStirling[int(max(z, 0))] // rounding can take a huge z below 0
	}
	r := 1 / z
	q := r * r
	return -r * (1.0/24 - q*(7.0/2880-q*(31.0/40320-q*(127.0/215040))))
}

var smallStirling = func() (table [32]float64) {
	for a := range table {
		z := float64(a) + 0.5
		lgamma, _ := math.Lgamma(z + 0.5)
		table[a] = lgamma - z*math.Log(z) + z - math.Log(2*math.Pi)/2
	}
	return table
}()
