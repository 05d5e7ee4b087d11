package census

import "github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"

// Draws make the choices of a round. No argument is negative or over 2^62, and a
// round asks for no draw whose arguments are 0 or leave it no choice at a glance.
type Draws interface {
	// Binomial returns the hits in d trials, at odds of hit to miss.
	Binomial(d, hit, miss int) int
	// Hypergeometric returns the good items among k that are drawn without replacement.
	Hypergeometric(k, good, bad int) int
	// Hit returns how many of u nodes are hit by d independent calls, each of which
	// is uniform among q ≥ u options that include those nodes.
	Hit(d, u, q int) int
}

// Histograms are draws whose result has at index j the nodes that have j of something,
// and is the caller's to change. [Draws] that implement them spare a round the work
// of making them a call at a time, as callByCall does.
type Histograms interface {
	// Tally counts each node's hits in so many trials, at odds of hit to miss. If
	// they are distinct, those are items that a node draws without replacement.
	Tally(nodes, trials, hit, miss int, distinct bool) []int
	// Loads counts the calls to each of m nodes, of d independent uniform ones.
	Loads(d, m int) []int
	// Mutual counts the calls to each of d nodes that make one call each. It is
	// uniform among q options, which include the d−1 others and not the caller.
	Mutual(d, q int) []int
}

// sparing makes no draw where the outcome is plain.
type sparing struct{ draws Draws }

func (s sparing) Binomial(d, hit, miss int) int {
	switch {
	case d == 0 || hit == 0:
		return 0
	case miss == 0:
		return d
	}
	return s.draws.Binomial(d, hit, miss)
}

func (s sparing) Hypergeometric(k, good, bad int) int {
	switch {
	case k == 0 || good == 0:
		return 0
	case bad == 0:
		return k
	case k == good+bad:
		return good
	}
	return s.draws.Hypergeometric(k, good, bad)
}

func (s sparing) Hit(d, u, q int) int {
	switch {
	case d == 0 || u == 0:
		return 0
	case u == q && (d == 1 || u == 1):
		return 1
	}
	return s.draws.Hit(d, u, q)
}

// callByCall makes [Histograms] of the draws alone.
type callByCall struct{ sparing }

func (c callByCall) Tally(nodes, trials, hit, miss int, distinct bool) []int {
	if nodes < trials {
		return c.tallyByNode(nodes, trials, hit, miss, distinct)
	}
	tally := make([]int, trials+1)
	tally[0] = nodes
	for made := range trials {
		for hits := made; hits >= 0; hits-- {
			good, bad := hit, miss
			if distinct {
				good -= hits
				bad -= made - hits
			}
			more := c.Binomial(tally[hits], good, bad)
			tally[hits] -= more
			tally[hits+1] += more
		}
	}
	return tally
}

// tallyByNode makes one draw for each node. Its outcomes grow as a power of the trials,
// where a draw for each trial would double them at least.
func (c callByCall) tallyByNode(nodes, trials, hit, miss int, distinct bool) []int {
	hits := c.Binomial
	if distinct {
		hits = c.Hypergeometric
	}
	tally := make([]int, trials+1)
	for range nodes {
		tally[hits(trials, hit, miss)]++
	}
	return tally
}

func (c callByCall) Loads(d, m int) []int {
	var loads []int
	for ; m > 0 && d > 0; m-- {
		calls := c.Binomial(d, 1, m-1)
		loads = draw.Add(loads, calls, 1)
		d -= calls
	}
	return draw.Add(loads, 0, m)
}

func (c callByCall) Mutual(d, q int) []int {
	// These are the loads of the nodes that have yet to call, and of those that have.
	waiting, done := []int{d}, []int{0}
	for called := range d {
		others := d - called - 1
		own := c.takeOne(waiting, others+1)
		switch {
		case c.Binomial(1, others, q-others) == 1:
			waiting = draw.Add(waiting, c.takeOne(waiting, others)+1, 1)
		case c.Binomial(1, called, q-others-called) == 1:
			done = draw.Add(done, c.takeOne(done, called)+1, 1)
		}
		done = draw.Add(done, own, 1)
	}
	return done
}

// takeOne takes a uniform node out of a histogram of so many, and returns its index.
func (c callByCall) takeOne(histogram []int, nodes int) int {
	for j := 0; ; j++ {
		nodes -= histogram[j]
		if c.Binomial(1, histogram[j], nodes) == 1 {
			histogram[j]--
			return j
		}
	}
}
