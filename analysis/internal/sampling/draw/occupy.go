package draw

import "math"

// Making the picks one by one is the faster way for up to fewPicks of them, or
// while d²/m, which is twice the collisions expected, is at most fewCollisions.
const (
	fewPicks      = 32
	fewCollisions = 12
)

// Occupy implements [Source].
func (s *Stream) Occupy(d, m int) (once, more int) {
	if d <= 1 {
		return d, 0
	}
	if d <= fewPicks || float64(d)*float64(d) <= fewCollisions*float64(m) {
		return s.skip(d, m)
	}
	once, more, thrown := s.poisson(d, m)
	// The other picks are few. Those to boxes that have two already change nothing.
	d -= thrown
	empty := m - once - more
	toEmpty := s.Binomial(d, empty, m-empty)
	toSingle := s.Binomial(d-toEmpty, once, more)
	again1, again2 := s.Occupy(toSingle, once)
	new1, new2 := s.Occupy(toEmpty, empty)
	return once - again1 - again2 + new1, more + again1 + again2 + new2
}

// maxLoad caps the mean picks for each box in poisson, whose table then needs
// fewer than 64 entries.
const maxLoad = 4

// poisson makes most of d picks, by giving every box a Poisson number of them.
// Whatever their total is, they are then that many independent uniform picks.
func (s *Stream) poisson(d, m int) (once, more, thrown int) {
	load := min((float64(d)-float64(1.5*math.Sqrt(float64(d))))/float64(m), maxLoad)
	// A box gets j picks, or more than j, in proportion to just[j] and above[j].
	// The table ends where the chance that any box gets there is below 2^−64.
	var just, above [64]float64
	just[0] = 1
	last := 0
	for ; just[last]*float64(m) > 0x1p-64; last++ {
		just[last+1] = float64(just[last] * (load / float64(last+1)))
	}
	for j := last; j > 0; j-- {
		above[j-1] = above[j] + just[j]
	}
	for {
		hit := s.binomial(m, above[0], just[0])
		more = s.binomial(hit, above[1], just[1])
		left := d - hit - more
		for j, boxes := 2, more; boxes > 0 && left >= 0; j++ {
			boxes = s.binomial(boxes, above[j], just[j])
			left -= boxes
		}
		if left >= 0 {
			return hit - more, more, d - left
		}
	}
}

// skip makes the picks in order. Put the boxes in use first: then a pick can
// collide only if it is among the first d. It skips from one such pick to the next.
func (s *Stream) skip(d, m int) (once, more int) {
	// The picks that are looked at fall in the first boxes, the front, which is
	// this share of all. logRest is ln(1 − share), once it is needed.
	front := float64(m)
	share, logRest := 1.0, 0.0
	if d < m/4 {
		front = float64(d)
		share = front / float64(m)
	}
	for ; d > 0; d-- {
		if share < 1 {
			v := s.uniform()
			if v > float64(d)*share { // which is at least the chance of such a pick
				break
			}
			if logRest == 0 {
				logRest = math.Log1p(-share)
			}
			free := math.Log1p(-v) / logRest
			if free >= float64(d) {
				break
			}
			once += int(free)
			d -= int(free)
		}
		box := int(s.uniform() * front)
		if box < once {
			once--
			more++
		} else if box >= once+more {
			once++
		}
	}
	return once + d, more
}
