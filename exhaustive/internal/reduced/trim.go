package reduced

import "github.com/rumorcheck/rumorcheck/model"

// trim drops the trials that cannot begin while a node is still uninformed.
// The heads close every gap within as many rounds as the longest has nodes.
func (m *machine) trim(s *state) {
	// horizon is the last round, counted from now, in which a random call can succeed.
	horizon := m.longestGap(s.informed)
	if horizon == 0 {
		s.solo = false
	}
	if horizon == 0 || m.params.Timing == model.RandomLast {
		horizon--
	}
	if horizon >= m.failures*m.classes+1 {
		return
	}
	// fit[k] is how many trials fit if the first begins k rounds from now.
	var fit [lanes]int
	for k := range min(lanes, horizon+1) {
		fit[k] = (horizon-k)>>(m.failures-1) + 1 // the shift divides by failures, which is 1 or 2
	}
	m.trimPool(s, &fit)
	m.trimPlaces(s, &fit)
}

// trimPool moves each caller of the pool down to the class of the trials that fit.
func (m *machine) trimPool(s *state, fit *[lanes]int) {
	for i, counts := range s.pool[:m.classes] {
		trials := i + 1
		for k := lanes - 1; k >= 0 && trials > fit[k]; k-- {
			lane := counts & (laneMask << (laneBits * k))
			callers := lane >> (laneBits * k)
			s.pool[i] -= lane
			s.calls += callers * uint32((trials-fit[k])*m.failures)
			if fit[k] > 0 {
				s.pool[fit[k]-1] += lane
			}
		}
	}
}

// trimPlaces leaves each caller at a place the trials that fit after its present one.
func (m *machine) trimPlaces(s *state, fit *[lanes]int) {
	var places uint32
	for _, plane := range s.left[:m.planes] {
		places |= plane
	}
	for ; places != 0; places &= places - 1 {
		x := lowest(places)
		failuresToCome := m.failures
		if s.back&x != 0 {
			failuresToCome = 1
		}
		m.setLeft(s, x, m.cut(s, m.leftAt(s, x), fit[failuresToCome+1]))
	}
}
