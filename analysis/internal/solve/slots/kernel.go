package slots

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// The kernels keep weights, not probabilities. The weight of an arrangement is
// the expected number of uninformed nodes from which the ring reads that way.
// It depends only on the numbers of runs of each type, and the weight after a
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
	job      *solve.Job
	protocol model.Protocol
	n        int
	left     int // the most uninformed nodes with which the goal is reached
	perPick  T   // the probability of each target
	kernels  []kernel[T]
	levels   [][]block[T] // for each worker
}

const scalarBytes = 8

// padding is the number of runs beyond the possible that a level has zeros for,
// so that the kernels can read there without a test.
const padding = 3

func runKernel[T scalar](job *solve.Job, r solve.Request, c *numbers[T]) (tally[T], error) {
	d := &dense[T]{
		numbers:  c,
		job:      job,
		protocol: r.Protocol,
		n:        r.N,
		left:     mostLeft(r.Params),
		perPick:  c.inverses[r.Partners()],
		kernels:  []kernel[T]{newKernel(c, r.Params)},
	}
	bytes := 0 // of one worker's levels
	for m := range d.n + 1 {
		bytes += d.levelCells(m) * scalarBytes
	}
	job.LimitWorkers(bytes)
	for worker := range job.Workers() {
		if err := job.Use(bytes); err != nil {
			return tally[T]{}, err
		}
		defer job.Free(bytes)
		if worker > 0 {
			d.kernels = append(d.kernels, newKernel(c, r.Params))
		}
		d.levels = append(d.levels, d.newLevels())
	}
	return d.run(r.Curve)
}

func newKernel[T scalar](c *numbers[T], p model.Params) kernel[T] {
	if p.Protocol == model.Reversing {
		return newReversing(c, p)
	}
	return newOneWay(c, p)
}

// mostRuns returns the most runs beside m uninformed nodes: each takes a slot
// and an informed node.
func (d *dense[T]) mostRuns(m int) int { return min(m, d.n-m) }

func (d *dense[T]) levelCells(m int) int { return d.kernels[0].cells(d.mostRuns(m) + padding) }

func (d *dense[T]) newLevels() []block[T] {
	levels := make([]block[T], d.n+1)
	for m := range levels {
		levels[m].weights = make([]T, d.levelCells(m))
	}
	return levels
}

// firstLayer returns the end of round 0. Node 0 is a linked run, the first of the types.
func (d *dense[T]) firstLayer() (layer[T], error) {
	start := block[T]{weights: make([]T, d.kernels[0].cells(1)), runs: 1}
	start.weights[1] = d.certainty()
	l := d.newLayer()
	err := d.addTo(&l[d.n-1][0], start, d.ints[1])
	return l, err
}

// run plays all rounds.
func (d *dense[T]) run(curve bool) (t tally[T], err error) {
	now, err := d.firstLayer()
	if err != nil {
		return t, err
	}
	visited := d.newLayer() // the sum of all layers, from which the calls follow
	power, callsShare := kernelProgress(d.protocol, d.n)
	t.pmf = make([]T, d.n)
	for round := 1; round < d.n; round++ {
		if curve {
			t.uninformed = append(t.uninformed, d.uninformed(now))
		} else {
			d.free(now[:d.left+1]...) // these have reached the goal
		}
		if d.protocol != model.Hybrid {
			if err := d.addLayer(visited, now, func(int) T { return d.ints[1] }); err != nil {
				return t, err
			}
		}
		var ends []T
		now, ends, err = d.round(now, false)
		if err != nil {
			return t, err
		}
		for m, end := range ends {
			// The nodes informed before the last round have picked, but for node 0.
			picks := d.ints[d.n-1-m]
			t.pmf[round] = d.add(t.pmf[round], end)
			t.picks = d.add(t.picks, d.mul(end, picks))
		}
		d.job.Work(roundShare(d.n, round, power) * (1 - callsShare))
	}
	if curve {
		t.uninformed = append(t.uninformed, 0)
	}
	t.calls, err = d.calls(visited, t.picks)
	d.job.Work(callsShare)
	d.free(now...)
	return t, err
}

// calls returns the expected calls up to round T, and frees the layer.
func (d *dense[T]) calls(visited layer[T], picks T) (T, error) {
	switch d.protocol {
	case model.Hybrid: // after round 1, each pick goes with one forward call
		return d.add(d.certainty(), d.add(picks, picks)), nil
	case model.Quasirandom:
		return d.quasirandomCalls(visited), nil
	}
	return d.reversingCalls(visited, picks)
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

// probability returns that of the states in the blocks.
func (d *dense[T]) probability(m int, blocks ...block[T]) T {
	return d.mul(d.weight(m, blocks...), d.inverses[m])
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
		calls = d.add(calls, d.mul(d.probability(m, blocks...), d.ints[d.n-m]))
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
		// With fewer due than this, the goal is out of reach.
		leastDue := (max(m-d.left, 0) + 1) / 3
		d.free(blocks[:min(len(blocks), leastDue)])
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
	next = d.newLayer()
	ends = make([]T, d.n)
	err = d.job.Each(d.n, func(worker, m int) error {
		defer d.free(now[m])
		end, err := d.playFrom(worker, m, now[m], next, weighted)
		if m <= d.left { // the goal was reached in an earlier round
			return err
		}
		fewest := max(1, m-(d.n-m)) // the informed nodes at most double
		for left := fewest; left <= d.left; left++ {
			end = d.add(end, d.probability(left, next[left][m-left]))
		}
		ends[m] = end
		return err
	})
	return next, ends, err
}

// playFrom plays the round for the states with m uninformed nodes, and returns the
// probability that it informs everyone. Horner's rule folds in the random calls:
// the states with the most due go first, and the others join them on the way.
func (d *dense[T]) playFrom(worker, m int, blocks []block[T], next layer[T], weighted bool) (end T, err error) {
	k, levels := d.kernels[worker], d.levels[worker]
	low := m // the levels below are empty
	for due, b := range slices.Backward(blocks) {
		if b.runs > 0 {
			end = d.add(end, k.walk(levels, m, b, weighted))
			low = min(low, max(1, m-2*b.runs)) // a run grows by at most a node at each end
		}
		for low < m && levels[low].runs == 0 {
			low++
		}
		// A walk always informs a node, so low is m only while the levels are empty.
		if low == m || due == 0 {
			continue
		}
		if err := d.job.Err(); err != nil {
			return 0, err
		}
		if low == 1 { // the call may find the last uninformed node; there a weight is a probability
			for _, w := range levels[1].weights[:k.cells(1)] {
				end = d.add(end, d.mul(w, d.perPick))
			}
		}
		high := d.raiseRunsForPick(levels[:m], low)
		low = max(1, low-1)
		k.pick(levels, low, high)
	}
	return end, d.store(k, levels, m, next)
}

// raiseRunsForPick raises the runs of each level to what a random call can bring
// from the level above. It returns the highest level that is not empty.
func (d *dense[T]) raiseRunsForPick(levels []block[T], low int) (high int) {
	high = low
	for m := low; m < len(levels); m++ {
		if levels[m].runs == 0 {
			continue
		}
		high = m
		runs := min(levels[m].runs+1, d.mostRuns(m-1))
		levels[m-1].runs = max(levels[m-1].runs, runs)
	}
	return high
}

// store empties the levels into next, after a round that began with m uninformed
// nodes. Each node that it informed has a call due, so no other m leads to these blocks.
func (d *dense[T]) store(k kernel[T], levels []block[T], m int, next layer[T]) error {
	for left, level := range levels[:m] {
		if level.runs == 0 {
			continue
		}
		if b := trimmed(k, level); b.runs > 0 {
			if err := d.job.Use(len(b.weights) * scalarBytes); err != nil {
				return err
			}
			next[left][m-left] = block[T]{slices.Clone(b.weights), b.runs}
		}
		clear(level.weights[:k.cells(level.runs)])
		levels[left].runs = 0
	}
	return nil
}

// trimmed cuts off the zeros that the cautious bounds on the runs leave at a level's end.
func trimmed[T scalar](k kernel[T], level block[T]) block[T] {
	for runs := level.runs; runs > 0; runs-- {
		weights := level.weights[:k.cells(runs)]
		if slices.ContainsFunc(weights[k.cells(runs-1):], nonZero) {
			return block[T]{weights, runs}
		}
	}
	return block[T]{}
}

func nonZero[T scalar](x T) bool { return x != 0 }
