package enumerate

import "math/big"

// powerSums add up 1, T and T² over the runs that reach the goal, each weighed by its
// probability.
type powerSums struct{ runs, times, squares *big.Rat }

// restart leaves the visits to the beginning of a round as the mass for another pass.
func (c *chain[T]) restart(v uint32, visits *T) {
	if !c.g.vertices.at(v).is(between) {
		c.drop(visits)
	}
}

// powerSums follows a pass that has restarted with two more. Each starts anew from
// every visit that the pass before paid to the beginning of a round. So a run of T
// rounds arrives once in the first pass, T times in the second, and T(T+1)/2 times
// in the third.
func (c *chain[T]) powerSums() (sums powerSums, err error) {
	sums.runs = c.rat(&c.mass[goal])
	pass := func() (*big.Rat, error) {
		c.drop(&c.mass[goal])
		err := c.visit(canFinish, c.restart)
		return c.rat(&c.mass[goal]), err
	}
	sums.times, err = pass()
	if err != nil {
		return sums, err
	}
	triangles, err := pass()
	sums.squares = new(big.Rat).Add(triangles, triangles) // T² = 2·T(T+1)/2 − T
	sums.squares.Sub(sums.squares, sums.times)
	return sums, err
}

// delay makes every run a round longer.
func (s powerSums) delay() {
	s.squares.Add(s.squares, s.times) // (T+1)² = T² + T + (T+1)
	s.times.Add(s.times, s.runs)
	s.squares.Add(s.squares, s.times)
}

// moments are given that the goal is reached.
func (s powerSums) moments() (mean, variance *big.Rat) {
	mean = new(big.Rat).Quo(s.times, s.runs)
	variance = new(big.Rat).Quo(s.squares, s.runs)
	return mean, variance.Sub(variance, new(big.Rat).Mul(mean, mean))
}
