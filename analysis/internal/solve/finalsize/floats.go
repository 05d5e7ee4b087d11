package finalsize

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// bigFloatBytes is about the size of a big.Float with its digits.
const bigFloatBytes = 96

// lawInFloats is [lawInFractions] in floats, and leaves out what cannot change a digit.
func lawInFloats(job *solve.Job, r solve.Request, s senders) (*solve.Law, error) {
	if err := job.Use(r.Live() * (bigFloatBytes + extendedFloatBytes)); err != nil {
		return nil, err
	}
	c := caller[big.Float, *big.Float]{floats, r.Params}
	source, err := c.row(job, s.source)
	if err != nil {
		return nil, err
	}
	fresh, err := c.row(job, s.fresh)
	if err != nil {
		return nil, err
	}
	floor := floorFor(r, source, fresh)
	for extend(fresh[len(fresh)-1]).atMost(floor) {
		fresh = fresh[:len(fresh)-1]
	}
	k, err := newKernel(job, fresh, r.Live())
	if err != nil {
		return nil, err
	}
	left, err := k.left(job, source, floor)
	if err != nil {
		return nil, err
	}

	never, reached, residue := c.figures(r.Params, left)
	law := &solve.Law{Untimed: true, Never: ratOf(never), Residue: ratOf(residue)}
	if never.Cmp(reached) > 0 {
		// This keeps it from passing 1, and from being 1 if the goal can be reached.
		if reached.Sign() == 0 && s.canReach(r.Goal(), len(source)-1) {
			reached = floor.float()
		}
		law.Never.Sub(big.NewRat(1, 1), ratOf(reached))
	}
	if r.Coverage {
		law.Left = binned(left)
	}
	return law, nil
}

// canReach reports whether some run reaches the goal, if the source can inform so many.
func (s senders) canReach(goal, bySource int) bool {
	return 1+bySource >= goal || bySource > 0 && len(s.fresh.messages()) > 0
}

func ratOf(x *big.Float) *big.Rat {
	r, _ := x.Rat(nil)
	return r
}

// binned gives each bin one entry, as a tiny chance makes a long fraction.
func binned(left []*big.Float) []*big.Rat {
	live := len(left)
	sums := make([]*big.Rat, live)
	for informed := 1; informed <= live; {
		from, to := solve.BinOf(informed, live)
		sum := newFloat()
		for _, chance := range left[live-to : live-from+1] {
			sum.Add(sum, chance)
		}
		if sum.Cmp(big.NewFloat(1)) > 0 { // by rounding
			sum.SetInt64(1)
		}
		sums[live-to] = ratOf(sum)
		informed = to + 1
	}
	return sums
}

// negligible is the most that all dropped chances may change a figure, relative to it.
const negligible = 0x1p-60

// floorFor returns the chance up to which an entry may be dropped. README.md has the bound.
func floorFor(r solve.Request, source, fresh []*big.Float) extendedFloat {
	if r.Coverage || r.Goal() == 1 {
		return zero
	}
	live := r.Live()
	leastNever := source[0]
	if r.Goal() == live {
		missedByAll := missesNode(source, live-1)
		missedByOne := missesNode(fresh, live-1)
		for range live - 2 {
			missedByAll.Mul(missedByAll, missedByOne)
		}
		leastNever = slices.MaxFunc([]*big.Float{leastNever, missedByAll}, (*big.Float).Cmp)
	}
	share := negligible / (2 * math.Pow(float64(live), 3))
	return extend(newFloat().Mul(leastNever, big.NewFloat(share)))
}

// missesNode returns the chance of missing a given node of those that the row is for.
func missesNode(row []*big.Float, nodes int) *big.Float {
	sum := newFloat()
	for d, chance := range row {
		floats.addProduct(sum, chance, floats.whole(nodes-d))
	}
	return sum.Quo(sum, floats.whole(nodes))
}

// A kernel has the rows of a fresh sender for all numbers of uninformed nodes.
type kernel struct {
	live, width int
	// Entry u·width+d is the chance of going from u+d uninformed nodes to u.
	entries []extendedFloat
	// lessOne[u] says that the entry for staying at u is that chance minus 1. A chance
	// near 1 is used many times over, and so would its rounding error be.
	lessOne []bool
}

// newKernel uses up the row for all other nodes.
func newKernel(job *solve.Job, row []*big.Float, live int) (*kernel, error) {
	k := &kernel{live: live, width: len(row)}
	if err := job.Use(live * k.width * extendedFloatBytes); err != nil {
		return nil, err
	}
	k.entries = slices.Repeat([]extendedFloat{zero}, live*k.width)
	k.lessOne = make([]bool, live)
	for u := live - 1; u > 0; u-- {
		if err := job.Err(); err != nil {
			return nil, err
		}
		leave := newFloat()
		for d, chance := range row {
			k.entries[(u-d)*k.width+d] = extend(chance)
			if d > 0 {
				leave.Add(leave, chance)
			}
		}
		if leave.Cmp(row[0]) < 0 {
			w := extend(leave)
			k.entries[u*k.width] = extendedFloat{-w.mantissa, w.exponent}
			k.lessOne[u] = true
		}
		row = thin(row, u)
	}
	return k, nil
}

// leastExponent is that of the least chance that can be handed on, about 10^−5,000,000.
const leastExponent = -(1 << 24) / unitBits

var errTooSmall = errors.New("a probability is below 10^−5,000,000, which is too small to write down")

// left returns the law of the number of nodes that are never informed.
func (k *kernel) left(job *solve.Job, source []*big.Float, floor extendedFloat) ([]*big.Float, error) {
	left := floats.zeros(k.live)
	// going[u] is the chance of u uninformed nodes while the rumor is still going. It is
	// zero but for u from low to high.
	going := slices.Repeat([]extendedFloat{zero}, k.live)
	for d, chance := range source {
		going[k.live-1-d] = extend(chance)
	}
	low := k.live - len(source)
	high := k.live - 1
	// The inflow of each step to u=0 is summed in more bits.
	allInformed := left[0]
	for sent := 1; ; sent++ {
		if err := job.Err(); err != nil {
			return nil, err
		}
		if going[0] != zero && !going[0].atMost(extend(allInformed).times(unnoticed).normal()) {
			allInformed.Add(allInformed, going[0].float())
		}
		going[0] = zero
		if u := k.live - sent; going[u] != zero {
			if going[u].exponent < leastExponent {
				return nil, errTooSmall
			}
			left[u] = going[u].float()
			going[u] = zero
		}
		for ; low <= high && going[low].atMost(floor); low++ {
			going[low] = zero
		}
		for ; low <= high && going[high].atMost(floor); high-- {
			going[high] = zero
		}
		if low > high {
			return left, nil
		}
		low = max(low-k.width+1, 0)
		k.send(going, low, high)
		job.Advance(1)
	}
}

// unnoticed is a share of a big.Float that does not change it.
var unnoticed = extendedFloat{mantissa: 1, exponent: -1}

// send lets one more node make all its calls.
func (k *kernel) send(going []extendedFloat, low, high int) {
	for u := low; u <= high; u++ {
		from := going[u:min(u+k.width, high+1)]
		entries := k.entries[u*k.width:][:len(from)]
		sum := zero
		for d := len(from) - 1; d >= 0; d-- {
			sum = sum.plus(from[d].times(entries[d]))
		}
		if k.lessOne[u] {
			sum = sum.plus(going[u])
		}
		going[u] = sum.normal()
	}
}
