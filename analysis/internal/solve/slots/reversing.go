package slots

import "github.com/rumorcheck/rumorcheck/model"

// reversing is the kernel of reversing with R=1. A run is linked (L), delayed
// (D) or backward (B), by what is coming for the gap on its left.
//
// The weights for k runs form a triangle that starts at tetra(k). Its row
// s = D+B starts at triangle(s), and has the weight for B at place B.
type reversing[T scalar] struct {
	*numbers[T]
	n             int
	backwardFirst bool
	places        []place[T]
	// turns[triangle(s)+closed][l] is the ways to place l turning L, and the
	// closed gaps, among the s−closed that were D or B and are left.
	turns [][]T
	// Scratch space, described where it is used.
	sums                        [2][]T
	thinned, row, halfway, ways []T
}

func triangle(s int) int { return s * (s + 1) >> 1 }
func tetra(k int) int    { return int(uint32(k*(k+1)*(k+2)) / 6) }

// A place describes a position in a triangle.
type place[T scalar] struct {
	d, b T // as plain numbers, also among residues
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
		thinned:       make([]T, cells),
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
			for backward, w := range b.weights[tetra(k)+triangle(s):][:s+1] {
				ofS = f.add(ofS, f.mul(w, r.choose[s][backward]))
			}
			ofK = f.add(ofK, f.mul(ofS, r.choose[k][s]))
		}
		sum = f.add(sum, f.mul(ofK, r.choose[m][k]))
	}
	return sum
}

// sumKinds sets each weight of the triangle for k runs to the sum of the three
// with one run more. The sums are not reduced.
func sumKinds[T scalar](sums, more []T, k int) {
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

// pick applies the stencil of a random call. A weight at level m comes from
//
//	itself, by a miss;
//	any kind in place of a B, by a call to the first node of that run;
//	two plain slots in place of an L, at level m+1;
//	a B and any slot in place of a B;
//	a D and any slot, an L and any slot, or a plain slot and any run, in place of a D.
//
// The coefficients add up to less than 7n, for which residues have headroom.
func (r *reversing[T]) pick(levels []block[T], low, high int) {
	sum := func(sums []T, m, runs int) {
		for k := range runs + 1 {
			if k < levels[m].runs {
				sumKinds(sums[tetra(k):], levels[m].weights[tetra(k+1):], k)
			} else {
				clear(sums[tetra(k):tetra(k+1)])
			}
		}
	}
	sums, sumsAbove := r.sums[0], r.sums[1]
	sum(sums, low, levels[low].runs)
	for m := low; m <= high; m++ {
		sum(sumsAbove, m+1, max(levels[m].runs, levels[m+1].runs))
		for k := 1; k <= levels[m].runs; k++ {
			r.pickTriangle(levels[m].weights, sums, levels[m+1].weights, sumsAbove, k, T(r.n-m-k))
		}
		sums, sumsAbove = sumsAbove, sums
	}
}

// pickTriangle applies the stencil to the weights for k runs.
func (r *reversing[T]) pickTriangle(weights, sums, above, sumsAbove []T, k int, misses T) {
	f, perPick := r.field, r.inverses[r.n]
	runs := T(k)
	less := tetra(k - 1)
	base := tetra(k)
	out := weights[base:tetra(k+1)]
	size := len(out) // cutting all to one length spares the loop its bounds checks
	places := r.places[:size]

	// From the level above, w has the weights and v those with any one run more.
	// Both are for k runs, and with Less for k−1.
	w := above[base:][:size]
	v := sumsAbove[base:][:size]
	wLess := above[less:][:size]
	vLess := sumsAbove[less:][:size]
	marked := sums[less:][:size] // from this level: k−1 runs, and one of any kind
	for j := range out {
		p := &places[j]
		i := p.lessD
		u := w[j] + v[j] // the same runs, and any slot
		sum := misses*out[j] + (runs-p.d-p.b)*wLess[j]
		sum += p.b * (u + marked[p.lessB])
		sum += p.d * (u + vLess[i] + (w[i] + v[i]))
		out[j] = f.mul(sum, perPick)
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

// thin fills r.thinned from the weights for k runs. Its triangle for j runs sums
// over the kinds of k−j gaps of one node.
func (r *reversing[T]) thin(k int, weights []T) {
	f, one := r.field, r.ints[1]
	copy(r.thinned[tetra(k):], weights)
	for j := k - 1; j >= 0; j-- {
		sums := r.thinned[tetra(j):tetra(j+1)]
		sumKinds(sums, r.thinned[tetra(j+1):], j)
		if !isFloat[T]() {
			for i, x := range sums {
				sums[i] = f.mul(x, one) // which reduces it
			}
		}
	}
}

// walkForwardFirst walks from the states with k runs. A gap of one node closes.
// Any other loses two nodes if its run is a B, and else one.
func (r *reversing[T]) walkForwardFirst(levels []block[T], m, k int, weights []T, weighted bool) (end T) {
	f := r.field
	r.thin(k, weights)
	// All gaps close if each has one node, or is a pair: two nodes before a B.
	if pairs := m - k; pairs <= k {
		allB := r.thinned[tetra(pairs)+triangle(pairs)+pairs]
		end = f.mul(f.mul(allB, r.choose[k][pairs]), r.inverses[k])
	}
	for left := 1; left <= min(k, m-k); left++ {
		closed := k - left
		for turned := 0; turned <= left; turned++ { // the gaps left that are D or B
			// row[c] is for c backward successes: the B among the turned, and
			// the pairs, closed gaps of two nodes.
			row := r.row[:min(closed+turned, m-k-left)+1]
			clear(row)
			whichPairs, whichB := r.choose[closed], r.choose[turned]
			for pairs := range min(closed+1, len(row)) {
				out := row[pairs:min(len(row), pairs+turned+1)]
				in := r.thinned[tetra(left+pairs)+triangle(turned+pairs)+pairs:][:len(out)]
				ways := whichPairs[pairs]
				for i, which := range whichB[:len(out)] {
					out[i] += f.mul(f.mul(in[i], which), ways)
				}
			}
			if weighted {
				for c, w := range row {
					row[c] = f.mul(w, r.ints[c])
				}
			}
			r.link(levels, m-k, left, turned, closed, row)
		}
	}
	return end
}

// link puts the closed gaps between those that are left, for the weights of
// levels m, m−1 and so on. The turned become B. An L becomes a D if the gap
// after it has closed.
func (r *reversing[T]) link(levels []block[T], m, left, turned, closed int, weights []T) {
	f := r.field
	delayed := r.ways[:min(left-turned, closed)+1]
	for d := range delayed {
		delayed[d] = r.spread(closed, d, turned)
	}
	first := tetra(left) + triangle(turned) + turned
	for c, w := range weights {
		if w == 0 {
			continue
		}
		level := &levels[m-c]
		level.runs = max(level.runs, left)
		out, i := level.weights, first
		for d, ways := range delayed {
			out[i] = f.add(out[i], f.mul(w, ways))
			i += turned + d + 1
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
			w := b.weights[tetra(k)+triangle(s)+backward]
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
		for left := k; left > 0; left-- {
			for turned := range left + 1 {
				if left <= m-k && row[turned] != 0 {
					r.link(levels, m-k, left, turned, k-left, row[turned:turned+1])
				}
				if turned < left { // sum over the kind of one more closed gap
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
