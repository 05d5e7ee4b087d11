package slots

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// The kernels keep weights, not probabilities. The weight of an arrangement is
// the expected number of uninformed nodes from which the ring reads that way.
// It depends only on the numbers of runs of each kind, and the weight after a
// step is a plain sum over the arrangements that lead there.

// A block holds the weights for one m, in order of the number of runs k. A
// weight's place does not depend on how far the block goes.
type block[T scalar] struct {
	weights []T
	runs    int // the largest k with a weight, or 0 if there is none
}

// A layer holds the states at the end of a round, by m and then by the number
// of random calls that are due in the next.
type layer[T scalar] [][]block[T]

// A kernel makes the calls of one protocol, for one worker. It works on levels:
// blocks by m, padded with zeros.
type kernel[T scalar] interface {
	// cells returns the length of a block with up to k runs.
	cells(k int) int
	// weight returns the sum of the weights of all arrangements in b, which is m
	// times their probability.
	weight(m int, b block[T]) T
	// walk makes the forward and backward calls from the states of b, and adds
	// the outcome to the levels. It returns the probability that they inform
	// everyone. With weighted set, each outcome counts as many times as it has
	// backward calls that succeed.
	walk(levels []block[T], m int, b block[T], weighted bool) T
	// pick makes one random call, in place, from levels that are empty outside
	// low to high. The runs of level m−1 already allow for those from level m.
	pick(levels []block[T], low, high int)
}

// A dense chain steps layers with kernels.
type dense[T scalar] struct {
	*numbers[T]
	job     *solve.Job
	n       int
	left    int // the most uninformed nodes with which the goal is reached
	perPick T   // the probability of each target
	kernels []kernel[T]
	levels  [][]block[T] // for each worker
}

const scalarBytes = 8

func runKernel[T scalar](job *solve.Job, r solve.Request, c *numbers[T]) (t tally[T], err error) {
	p, n := r.Params, r.N
	d := &dense[T]{numbers: c, job: job, n: n, left: mostLeft(p), perPick: c.inverses[options(p)]}
	newKernel := func() kernel[T] {
		if p.Protocol == model.Reversing {
			return newReversing(c, p)
		}
		return newOneWay(c, p)
	}
	d.kernels = []kernel[T]{newKernel()}
	cells, bytes := make([]int, n+1), 0
	for m := range cells {
		cells[m] = d.kernels[0].cells(min(m, n-m) + 3)
		bytes += cells[m] * scalarBytes
	}
	job.LimitWorkers(bytes)
	for worker := range job.Workers() {
		if err := job.Use(bytes); err != nil {
			return t, err
		}
		defer job.Free(bytes)
		if worker > 0 {
			d.kernels = append(d.kernels, newKernel())
		}
		levels := make([]block[T], n+1)
		for m := range levels {
			levels[m].weights = make([]T, cells[m])
		}
		d.levels = append(d.levels, levels)
	}

	// Node 0 is a linked run, the first of the kinds.
	now, visited := d.newLayer(), d.newLayer()
	start := block[T]{make([]T, d.kernels[0].cells(1)), 1}
	start.weights[1] = c.certainty()
	if err := d.addTo(&now[n-1][0], start, c.ints[1]); err != nil {
		return t, err
	}
	power, callsShare := 4.0, 0.0 // for the reports of progress
	if p.Protocol == model.Reversing {
		power, callsShare = 6, 15/float64(n+15)
	}
	t.pmf = make([]T, n)
	for round := 1; round < n; round++ {
		if r.Curve {
			t.uninformed = append(t.uninformed, d.uninformed(now))
		} else {
			d.free(now[:d.left+1]...)
		}
		if p.Protocol != model.Hybrid {
			if err := d.addLayer(visited, now, func(int) T { return c.ints[1] }); err != nil {
				return t, err
			}
		}
		var ends []T
		if now, ends, err = d.round(now, false); err != nil {
			return t, err
		}
		// The nodes informed before the last round have picked, but for node 0.
		for m, end := range ends {
			t.pmf[round] = c.add(t.pmf[round], end)
			t.picks = c.add(t.picks, c.mul(end, c.ints[n-1-m]))
		}
		job.Work(roundShare(n, round, power) * (1 - callsShare))
	}
	if r.Curve {
		t.uninformed = append(t.uninformed, 0)
	}

	switch p.Protocol {
	case model.Hybrid: // after round 1, each pick goes with one forward call
		t.calls = c.add(c.certainty(), c.add(t.picks, t.picks))
	case model.Quasirandom:
		t.calls = d.quasirandomCalls(visited)
	default:
		t.calls, err = d.reversingCalls(visited, t.picks)
	}
	job.Work(callsShare)
	d.free(now...)
	return t, err
}

// weight returns m times the probability of the states in the blocks.
func (d *dense[T]) weight(m int, blocks ...block[T]) (sum T) {
	for _, b := range blocks {
		if b.runs > 0 {
			sum = d.add(sum, d.kernels[0].weight(m, b))
		}
	}
	return sum
}

// uninformed returns the expected number of uninformed nodes.
func (d *dense[T]) uninformed(l layer[T]) (sum T) {
	for m, blocks := range l {
		sum = d.add(sum, d.weight(m, blocks...))
	}
	return sum
}

// quasirandomCalls adds up the informed nodes over all rounds, and frees the layer.
func (d *dense[T]) quasirandomCalls(visited layer[T]) (calls T) {
	defer d.free(visited...)
	for m, blocks := range visited {
		calls = d.add(calls, d.mul(d.mul(d.weight(m, blocks...), d.inverses[m]), d.ints[d.n-m]))
	}
	return calls
}

// reversingCalls returns the expected calls up to round T, and frees the layer.
//
// There are 3n−1−3m−F of them, if round T begins with m nodes uninformed and
// has F forward and random calls. Now F is twice the number due,
// less the backward calls that succeeded in round T−1; in round 1 it is 1. The
// mean of F takes two more rounds, from the sum of all layers.
func (d *dense[T]) reversingCalls(visited layer[T], picks T) (T, error) {
	minusOne := d.ratio(-1, 1)
	callers := d.newLayer()
	err := d.addLayer(callers, visited, func(due int) T { return d.ints[max(1, 2*due)] })
	if err != nil {
		return 0, err
	}
	backward, _, err := d.round(visited, true)
	if err != nil {
		return 0, err
	}
	if err := d.addLayer(callers, backward, func(int) T { return minusOne }); err != nil {
		return 0, err
	}
	d.free(backward...)
	for m, blocks := range callers {
		// A round informs at most three nodes for each that is due, or node 0's one.
		d.free(blocks[:min(len(blocks), (max(m-d.left, 0)+1)/3)])
	}
	rest, ends, err := d.round(callers, false)
	d.free(rest...)
	// With picks = n−1−m, 3n−1−3m is 2+3·picks.
	calls := d.add(d.mul(d.certainty(), d.ints[2]), d.mul(picks, d.ints[3]))
	for _, end := range ends {
		calls = d.add(calls, d.mul(end, minusOne))
	}
	return calls, err
}

func (d *dense[T]) newLayer() layer[T] {
	l := make(layer[T], d.n)
	for m := range l {
		l[m] = make([]block[T], (d.n-m)/2+1) // the informed nodes at most double
	}
	return l
}

func (d *dense[T]) free(rows ...[]block[T]) {
	for _, blocks := range rows {
		for _, b := range blocks {
			d.job.Free(len(b.weights) * scalarBytes)
		}
		clear(blocks)
	}
}

// addLayer adds to each block of sum that of l, times a factor. It leaves out the
// states that have reached the goal.
func (d *dense[T]) addLayer(sum, l layer[T], factor func(due int) T) error {
	return d.job.Each(len(l)-d.left-1, func(_, i int) error {
		m := d.left + 1 + i
		for due, b := range l[m] {
			if err := d.addTo(&sum[m][due], b, factor(due)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (d *dense[T]) addTo(sum *block[T], b block[T], factor T) error {
	if more := len(b.weights) - len(sum.weights); more > 0 {
		if err := d.job.Use(more * scalarBytes); err != nil {
			return err
		}
		weights := make([]T, len(b.weights))
		copy(weights, sum.weights)
		*sum = block[T]{weights, b.runs}
	}
	f := d.field
	for i, w := range b.weights {
		sum.weights[i] = f.add(sum.weights[i], f.mul(w, factor))
	}
	return nil
}

// round plays one round, and frees the layer. It also returns, for each m, the
// probability of reaching the goal from there in this round.
func (d *dense[T]) round(now layer[T], weighted bool) (next layer[T], ends []T, err error) {
	next, ends = d.newLayer(), make([]T, d.n)
	err = d.job.Each(d.n, func(worker, m int) (err error) {
		defer d.free(now[m])
		ends[m], err = d.slice(d.kernels[worker], d.levels[worker], m, now[m], next, weighted)
		if m <= d.left {
			ends[m] = 0
			return err
		}
		for left := max(1, m-(d.n-m)); left <= d.left; left++ {
			ends[m] = d.add(ends[m], d.mul(d.weight(left, next[left][m-left]), d.inverses[left]))
		}
		return err
	})
	return next, ends, err
}

// slice plays the round for the states with m uninformed nodes. Horner's rule
// folds in the random calls: the states with the most due go first, and the
// others join them on the way. No other slice writes to the same blocks of next.
func (d *dense[T]) slice(k kernel[T], levels []block[T], m int, blocks []block[T], next layer[T], weighted bool) (end T, err error) {
	low := m // the levels below are empty
	for due := len(blocks) - 1; due >= 0; due-- {
		if b := blocks[due]; b.runs > 0 {
			end = d.add(end, k.walk(levels, m, b, weighted))
			low = min(low, max(1, m-2*b.runs))
		}
		for low < m && levels[low].runs == 0 {
			low++
		}
		if low == m || due == 0 {
			continue
		}
		if err := d.job.Err(); err != nil {
			return 0, err
		}
		if low == 1 {
			for _, w := range levels[1].weights[:k.cells(1)] {
				end = d.add(end, d.mul(w, d.perPick))
			}
		}
		high := low
		for i := low; i < m; i++ {
			if levels[i].runs > 0 {
				high = i
				levels[i-1].runs = max(levels[i-1].runs, min(levels[i].runs+1, i-1, d.n-i+1))
			}
		}
		low = max(1, low-1)
		k.pick(levels, low, high)
	}
	for left, level := range levels[:m] {
		if level.runs == 0 {
			continue
		}
		weights := level.weights[:k.cells(level.runs)]
		// The bounds on the runs are cautious, so cut off the zeros.
		for level.runs > 0 && !slices.ContainsFunc(weights[k.cells(level.runs-1):k.cells(level.runs)], nonZero) {
			level.runs--
		}
		if level.runs > 0 {
			if err := d.job.Use(k.cells(level.runs) * scalarBytes); err != nil {
				return 0, err
			}
			next[left][m-left] = block[T]{slices.Clone(weights[:k.cells(level.runs)]), level.runs}
		}
		clear(weights)
		levels[left].runs = 0
	}
	return end, nil
}

func nonZero[T scalar](x T) bool { return x != 0 }
