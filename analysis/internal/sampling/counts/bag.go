package counts

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
)

// A class is 1 minus a caller's trial number, so that the lower trial wins a tie.
type class = int32

// classOf returns the class of trial j+1, and trialIndex is its inverse.
func classOf(j int) class    { return class(-j) }
func trialIndex(c class) int { return int(-c) }

type run = runtype.Run[class]

// A group is so many runs with one type.
type group[N draw.Number] struct {
	run
	count N
}

// A bag holds runs. A type may have several groups, or an empty one, until the
// bag is tidied.
type bag[N draw.Number] []group[N]

func (b *bag[N]) add(x run, count N) {
	if count > 0 {
		*b = append(*b, group[N]{x, count})
	}
}

func (b *bag[N]) empty() { *b = (*b)[:0] }

func (b bag[N]) size() (size N) {
	for i := range b {
		size += b[i].count
	}
	return size
}

// take moves k uniformly chosen slots, from among the runs of a bag and so many
// plain slots, to another bag. It returns how many of them are plain.
func (r *ring[N]) take(k N, from bag[N], plain N, to *bag[N]) N {
	if k <= 0 {
		return 0
	}
	rest := from.size() + plain
	for i := 0; i < len(from) && k > 0; i++ {
		g := &from[i]
		rest -= g.count
		taken := min(k, g.count)
		if rest > 0 {
			taken = r.Hypergeometric(k, g.count, rest)
		}
		to.add(g.run, taken)
		g.count -= taken
		k -= taken
	}
	return max(min(k, plain), 0) // in means, rounding can leave k out of range
}

// tidy leaves one group for each type in the bag, as each group costs a draw.
// All runs must be alike in whether their walker is due.
func (r *ring[N]) tidy(b *bag[N]) {
	if len(*b) < 2 {
		return
	}
	const sides = int(runtype.Nobody) + 1
	classes := len(r.picks)
	if size := classes * classes * sides; len(r.places) < size {
		r.places = make([]int32, size)
	}
	// A type's place holds 1 more than the index of its group in kept, or 0.
	place := func(x run) *int32 {
		callers := trialIndex(x.Walker)*classes + trialIndex(x.Back)
		return &r.places[callers*sides+int(x.Left)]
	}
	kept := (*b)[:0]
	for _, g := range *b {
		at := place(g.run)
		if *at > 0 {
			kept[*at-1].count += g.count
		} else if g.count > 0 {
			kept = append(kept, g)
			*at = int32(len(kept))
		}
	}
	for _, g := range kept {
		*place(g.run) = 0
	}
	*b = kept
}
