package slots

import "github.com/rumorcheck/rumorcheck/model"

// oneWay is the kernel of hybrid with R=1 and of quasirandom. Nobody calls
// backward, so there is one type of run, and a block's weight k is for k runs.
type oneWay[T scalar] struct {
	*numbers[T]
	options int
}

func newOneWay[T scalar](c *numbers[T], p model.Params) oneWay[T] {
	return oneWay[T]{c, p.Partners()}
}

func (oneWay[T]) cells(k int) int { return k + 1 }

func (o oneWay[T]) weight(m int, b block[T]) (sum T) {
	for k, w := range b.weights {
		sum = o.add(sum, o.mul(w, o.choose[m][k]))
	}
	return sum
}

// walk takes a node from each of the k gaps. The gaps that close can lie
// anywhere between those that are left.
func (o oneWay[T]) walk(levels []block[T], m int, b block[T], _ bool) (end T) {
	f := o.field
	for k, w := range b.weights {
		if w == 0 {
			continue
		}
		if k == m {
			return f.mul(w, o.inverses[m])
		}
		level := &levels[m-k]
		left := min(k, m-k) // the most gaps that stay open
		level.runs = max(level.runs, left)
		out := level.weights[1 : left+1]
		for i, ways := range o.choose[k-1][:left] {
			out[i] = f.add(out[i], f.mul(w, ways))
		}
	}
	return 0
}

// pick lets any of the k runs come from two slots, each plain or a run. The
// coefficients add up to less than 4n, for which residues have headroom.
func (o oneWay[T]) pick(levels []block[T], low, high int) {
	f, perPick := o.field, o.inverses[o.options]
	for m := low; m <= high; m++ {
		out := levels[m].weights[1 : levels[m].runs+1]
		above := levels[m+1].weights
		misses := T(o.options - m)
		var k T
		// pair is the sum of two neighbouring weights of the level above.
		pair, last := above[1], above[1]
		for i, w := range above[2:][:len(out)] {
			k++
			out[i] = f.mul(misses*out[i]+k*(pair+(last+w)), perPick)
			pair, last = last+w, w
		}
	}
}
