package slots

import "github.com/rumorcheck/rumorcheck/model"

// reversing is the kernel of reversing with R=1. A run has the type L (linked), B (a
// back caller is due next round) or D (delayed: one is due in the round after). A gap
// has the type of the run on its right. README.md derives the formulas.
//
// A block has a weight for each three counts of L, D and B. Those with k runs in all
// form a triangle, whose row s has those with D+B = s, in order of B. A weight's
// position within its triangle thus depends on D and B alone.
type reversing[T scalar] struct {
	*numbers[T]
	n             int
	backwardFirst bool
	places        []place[T]
	// turns[triangle(s)+closed][l] is the ways to place l turning L, and the
	// closed gaps, among the s−closed that were D or B and are left.
	turns [][]T
	// Scratch space, described where it is used.
	sums                            [2][]T
	withSingles, row, halfway, ways []T
}

// Row s of a triangle starts at triangle(s), and the triangle for k runs at tetra(k).
func triangle(s int) int { return s * (s + 1) >> 1 }
func tetra(k int) int    { return int(uint32(k*(k+1)*(k+2)) / 6) }

// indexOf returns where a block has the weight for k runs, of which s are D or B, and b are B.
func indexOf(k, s, b int) int { return tetra(k) + triangle(s) + b }

// A place describes a position in a triangle.
type place[T scalar] struct {
	d, b T // the counts of D and B, as plain numbers even among residues
	// The positions with one D or one B fewer. If there is none, the position
	// is arbitrary and its weight is multiplied by 0.
	lessD, lessB int32
}

func newReversing[T scalar](c *numbers[T], p model.Params) *reversing[T] {
	most := p.N/2 + padding // runs
	cells := tetra(most + 1)
	r := &reversing[T]{
		numbers:       c,
		n:             p.N,
		backwardFirst: p.Ties == model.BackwardFirst,
		turns:         make([][]T, triangle(most+1)),
		sums:          [2][]T{make([]T, cells), make([]T, cells)},
		withSingles:   make([]T, cells),
		row:           make([]T, most+1),
		halfway:       make([]T, triangle(most+1)),
		ways:          make([]T, most+1),
	}
	for s := range most + 1 {
		for closed := range s + 1 {
			turned := s - closed
			turns := &r.turns[triangle(s)+closed]
			for l := range min(closed, most-s) + 1 {
				*turns = append(*turns, c.mul(c.choose[turned+l][l], c.spread(closed, l, turned)))
			}
		}
		for b := range s + 1 {
			lessD := int32(triangle(s-1) + b)
			r.places = append(r.places, place[T]{d: T(s - b), b: T(b), lessD: lessD, lessB: max(lessD-1, 0)})
		}
	}
	return r
}

func (*reversing[T]) cells(k int) int { return tetra(k + 1) }

func (r *reversing[T]) weight(m int, b block[T]) (sum T) {
	f := r.field
	for k := 1; k <= b.runs; k++ {
		var ofK T
		for s := range k + 1 {
			var ofS T
			for backward, w := range b.weights[indexOf(k, s, 0):][:s+1] {
				ofS = f.add(ofS, f.mul(w, r.choose[s][backward]))
			}
			ofK = f.add(ofK, f.mul(ofS, r.choose[k][s]))
		}
		sum = f.add(sum, f.mul(ofK, r.choose[m][k]))
	}
	return sum
}

// sumTypes sets each weight of the triangle for k runs to the sum of the three
// with one run more. The sums are not reduced.
func sumTypes[T scalar](sums, more []T, k int) {
	for s := range k + 1 {
		j := triangle(s)
		out := sums[j : j+s+1]
		// An L more is in the same row of the larger triangle, and a D or B in the next.
		l := more[j:][:len(out)]
		d := more[j+s+1]
		for i, b := range more[j+s+2:][:len(out)] {
			out[i] = l[i] + d + b
			d = b
		}
	}
}

// A summedLevel is a level before a random call.
type summedLevel[T scalar] struct {
	weights []T
	// sums has, for some counts c, the sum of the weights of c+L, c+D and c+B.
	sums []T
}

// sumLevel fills in sums for the triangles of up to so many runs.
func sumLevel[T scalar](level block[T], runs int, sums []T) summedLevel[T] {
	for k := range runs + 1 {
		if k < level.runs {
			sumTypes(sums[tetra(k):], level.weights[tetra(k+1):], k)
		} else {
			clear(sums[tetra(k):tetra(k+1)])
		}
	}
	return summedLevel[T]{level.weights, sums}
}

// pick works in place. A call that fails stays at level m, and one that succeeds comes
// from level m+1. So the lowest level goes first, while the one above is unchanged.
func (r *reversing[T]) pick(levels []block[T], low, high int) {
	level := sumLevel(levels[low], levels[low].runs, r.sums[0])
	spare := r.sums[1]
	for m := low; m <= high; m++ {
		above := sumLevel(levels[m+1], max(levels[m].runs, levels[m+1].runs), spare)
		for k := 1; k <= levels[m].runs; k++ {
			r.pickTriangle(level, above, m, k)
		}
		level, spare = above, level.sums
	}
}

// pickTriangle replaces each weight of level m that has k runs with that after a
// random call. The call changes nothing, or it gives one of the k runs its type: by
// informing a node, or by failing at the run's first node. So the new
// weight of the counts c adds up, for each run of c, the old weights of all that can
// have stood in its place. The coefficients total less than 7n, for which residues
// have headroom.
func (r *reversing[T]) pickTriangle(level, above summedLevel[T], m, k int) {
	f, perPick := r.field, r.inverses[r.n]
	runs := T(k)
	misses := T(r.n - m - k) // the informed nodes that are not the first of a run
	weights := level.weights[tetra(k):tetra(k+1)]

	// The triangles that are read: above is level m+1, and Fewer is k−1 runs. Cutting all to one
	// length spares the loop bounds checks. The smaller ones then reach into the next
	// triangle, but what is read there is multiplied by 0.
	size := len(weights)
	places := r.places[:size]
	aboveWeights := above.weights[tetra(k):][:size]
	aboveSums := above.sums[tetra(k):][:size]
	aboveWeightsFewer := above.weights[tetra(k-1):][:size]
	aboveSumsFewer := above.sums[tetra(k-1):][:size]
	sumsFewer := level.sums[tetra(k-1):][:size]

	for j := range weights {
		c := &places[j]
		l := runs - c.d - c.b
		// With k−1 runs, the positions j, lessD and lessB stand for c−L, c−D and c−B.
		// With k runs, lessD stands for c−D+L.
		lessD := c.lessD

		// The call informs the node between two slots, which merge. They were:
		plainThenPlain := aboveWeightsFewer[j]                  // and become an L
		plainThenRun := aboveSumsFewer[lessD]                   // and become a D
		linkedThenAny := aboveWeights[lessD] + aboveSums[lessD] // and become a D
		sameThenAny := aboveWeights[j] + aboveSums[j]           // a D or a B first, which stays one
		// Or it fails at the first node of any run, which becomes a B.
		claimed := sumsFewer[c.lessB]

		sum := misses*weights[j] + l*plainThenPlain
		sum += c.b * (sameThenAny + claimed)
		sum += c.d * (sameThenAny + plainThenRun + linkedThenAny)
		weights[j] = f.mul(sum, perPick)
	}
}

func (r *reversing[T]) walk(levels []block[T], m int, b block[T], weighted bool) (end T) {
	if r.backwardFirst {
		for backward := 0; backward <= b.runs; backward++ {
			end = r.add(end, r.walkBackwardFirst(levels, m, b, backward, weighted))
		}
		return end
	}
	for k := 1; k <= b.runs; k++ {
		end = r.add(end, r.walkForwardFirst(levels, m, k, b.weights[tetra(k):tetra(k+1)], weighted))
	}
	return end
}

// gapCounts say what the forward and backward calls of a round do to the gaps.
type gapCounts struct {
	// The open gaps keep an uninformed node, and the closed ones do not.
	open, closed int
	// turned counts the open gaps that were D or B. They are B in the next round.
	turned int
}

// walkForwardFirst makes the forward calls, and then the backward ones, from the
// states with m uninformed nodes in k gaps. The weights are their triangle. The rest is
// as in [kernel.walk].
//
// Every gap loses a node to its walker. A B then loses another to its back caller, if
// it has one left. So two sorts of gap close: a single, which has one node and any
// type, and a pair, which is a B of two nodes.
func (r *reversing[T]) walkForwardFirst(levels []block[T], m, k int, weights []T, weighted bool) (end T) {
	r.sumOverSingles(k, weights)
	afterForward := m - k // the nodes that the walkers leave uninformed
	for open := 1; open <= min(k, afterForward); open++ {
		mostSuccesses := afterForward - open // as each open gap keeps a node
		for turned := range open + 1 {
			gaps := gapCounts{open: open, closed: k - open, turned: turned}
			bySuccesses := r.byBackwardSuccesses(gaps, mostSuccesses)
			if weighted {
				for successes, w := range bySuccesses {
					bySuccesses[successes] = r.mul(w, r.ints[successes])
				}
			}
			r.placeClosedGaps(levels, afterForward, gaps, bySuccesses)
		}
	}
	// If all gaps close, each node that the walkers leave is the second of a pair.
	return r.allGapsClose(k, afterForward)
}

// sumOverSingles fills r.withSingles from the triangle for k gaps. Its weight for the
// counts of j gaps is that of those and k−j singles, summed over the types of the singles.
func (r *reversing[T]) sumOverSingles(k int, weights []T) {
	f, one := r.field, r.ints[1]
	copy(r.withSingles[tetra(k):], weights)
	for j := k - 1; j >= 0; j-- {
		sums := r.withSingles[tetra(j):tetra(j+1)]
		sumTypes(sums, r.withSingles[tetra(j+1):], j)
		if !isFloat[T]() {
			for i, x := range sums {
				sums[i] = f.mul(x, one) // which reduces it
			}
		}
	}
}

// byBackwardSuccesses returns the weight of the states whose gaps fare as given, by the
// number of backward calls that succeed, up to most. One succeeds in each pair, and one
// in each open B. The result is not reduced, and lasts until the next call.
func (r *reversing[T]) byBackwardSuccesses(gaps gapCounts, most int) []T {
	f := r.field
	most = min(most, gaps.closed+gaps.turned)
	bySuccesses := r.row[:most+1]
	clear(bySuccesses)
	whichArePairs := r.choose[gaps.closed]
	whichAreB := r.choose[gaps.turned]
	for pairs := range min(gaps.closed, most) + 1 {
		// Both slices go by the number of open B. Without the singles there are open+pairs
		// gaps, of which turned+pairs are D or B, and pairs+openB are B.
		sums := bySuccesses[pairs : min(pairs+gaps.turned, most)+1]
		weights := r.withSingles[indexOf(gaps.open+pairs, gaps.turned+pairs, pairs):][:len(sums)]
		pairWays := whichArePairs[pairs]
		for openB, bWays := range whichAreB[:len(sums)] {
			sums[openB] += f.mul(f.mul(weights[openB], bWays), pairWays)
		}
	}
	return bySuccesses
}

// allGapsClose returns the probability that so many of k gaps are pairs, and all others singles.
func (r *reversing[T]) allGapsClose(k, pairs int) T {
	if pairs > k {
		return 0
	}
	weight := r.withSingles[indexOf(pairs, pairs, pairs)]
	ofAllOrders := r.mul(weight, r.choose[k][pairs])
	return r.mul(ofAllOrders, r.inverses[k]) // as those read each ring from each of its gaps
}

// placeClosedGaps puts the closed gaps between the open ones in every way, and adds weights[i] to
// level m−i for each. An L becomes a D if the gap after it has closed.
func (r *reversing[T]) placeClosedGaps(levels []block[T], m int, gaps gapCounts, weights []T) {
	f, turned := r.field, gaps.turned
	byDelayed := r.ways[:min(gaps.open-turned, gaps.closed)+1]
	for d := range byDelayed {
		byDelayed[d] = r.spread(gaps.closed, d, turned)
	}
	noneDelayed := indexOf(gaps.open, turned, turned)
	for i, w := range weights {
		if w == 0 {
			continue
		}
		level := &levels[m-i]
		level.runs = max(level.runs, gaps.open)
		out, at := level.weights, noneDelayed
		for d, ways := range byDelayed {
			out[at] = f.add(out[at], f.mul(w, ways))
			at += turned + d + 1 // a row down, which has one D more
		}
	}
}

// walkBackwardFirst walks from the states with so many B. First each of those
// gaps loses a node. An L turns at once if that closes the gap after it, and is
// then no different from the D and B. Then every gap loses a node.
func (r *reversing[T]) walkBackwardFirst(levels []block[T], m int, b block[T], backward int, weighted bool) (end T) {
	f := r.field
	// Row k of halfway is for k gaps after the backward calls, by the turned.
	halfway := r.halfway[:triangle(b.runs+1)]
	clear(halfway)
	m -= backward
	for k := max(1, backward); k <= b.runs; k++ {
		for s := backward; s <= k; s++ {
			w := b.weights[indexOf(k, s, backward)]
			if weighted {
				w = f.mul(w, r.ints[backward])
			}
			if w == 0 {
				continue
			}
			if m == 0 {
				return f.mul(w, r.inverses[k])
			}
			for closed := max(0, k-m); closed <= min(backward, k-1); closed++ {
				turned := s - closed
				turns := r.turns[triangle(s)+closed][:min(k-s, closed)+1]
				x := f.mul(w, r.choose[turned][s-backward])
				out := halfway[triangle(k-closed)+turned:][:len(turns)]
				for l, ways := range turns {
					out[l] = f.add(out[l], f.mul(x, ways))
				}
			}
		}
	}
	return r.walkFromHalfway(levels, m, b.runs)
}

// walkFromHalfway makes the forward calls after the backward ones, which have left
// m nodes uninformed in at most so many gaps.
func (r *reversing[T]) walkFromHalfway(levels []block[T], m, runs int) (end T) {
	f, halfway := r.field, r.halfway
	for k := 1; k <= min(runs, m); k++ {
		row := halfway[triangle(k):triangle(k+1)]
		for open := k; open > 0; open-- {
			for turned := range open + 1 {
				if open <= m-k && row[turned] != 0 {
					gaps := gapCounts{open: open, closed: k - open, turned: turned}
					r.placeClosedGaps(levels, m-k, gaps, row[turned:turned+1])
				}
				if turned < open { // sum over the type of one more closed gap
					row[turned] = f.add(row[turned], row[turned+1])
				}
			}
		}
		if k == m {
			end = f.mul(row[0], r.inverses[k])
		}
	}
	return end
}
