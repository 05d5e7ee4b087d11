package exhaustive

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// The purity test finds a user's rule that depends on more than its argument. It shows the
// rule the same input again, and compares what it expects. So it never refuses a pure
// rule, and can miss a bug that rarely shows.
//
// Repeats find chance. Earlier inputs come between them, to find a rule that remembers
// the last one. Every ending and census is tested in full. Snapshots are too many, so they
// are sorted into kinds by their number of cases, which sets a rare hypothesis apart.
// The k-th snapshot of a kind gets snapshotRepeats/k repeats, and later ones a spot check.
const (
	// fullRepeats all miss a chance of 1 in 8, which is the least that a small map
	// has of coming in another order, less than once in 10^7 times.
	fullRepeats     = 128
	snapshotRepeats = 1 << 11
	spotCheckEvery  = 16
	// So many inputs are kept from the start, and then one each time their number doubles.
	keptAtFirst = 8
)

var errImpure = errors.New("its rule depends on more than its arguments, as it expects something else when it is called again: " +
	"it must keep nothing from one call to the next, draw no random number, and not go by the order of a map")

// An input shows a judge a snapshot, an ending or a census.
type input func(*judge) search.Miss

// A keptInput is an earlier input, with what the rule expected of it.
type keptInput struct {
	input
	expected []expectation
}

// A purityTest is the [search.Judge] of a user's claim.
type purityTest struct {
	judge
	// spare takes the calls of the rule that are not to be counted.
	spare judge
	// inputs counts all so far, and snapshots those of each kind.
	inputs    uint
	snapshots [bits.UintSize]int
	// kept holds earlier inputs, which are shown again in turn.
	kept []keptInput
	turn int
}

func newPurityTest(plain judge) *purityTest {
	plain.records = true
	return &purityTest{judge: plain, spare: plain}
}

func (v *purityTest) Snapshot(s *search.Snapshot) search.Miss {
	if v.claim.subject == search.Endings { // a search shows each judge all that it has
		return search.NoMiss
	}
	show := func(s *search.Snapshot) input {
		return func(j *judge) search.Miss { return j.Snapshot(s) }
	}
	before := v.tally.Cases
	miss := v.judge.Snapshot(s)
	v.test(show(s), v.repeatsOfSnapshot(v.tally.Cases-before))
	if v.keepsInput() {
		v.keep(show(s.Clone()))
	}
	return miss
}

func (v *purityTest) Ending(p model.Params, end search.Ending) search.Miss {
	if v.claim.subject != search.Endings {
		return search.NoMiss
	}
	unbounded, bug := v.testNever(newEnding(p, end))
	v.unbounded = unbounded
	miss := v.testInFull(func(j *judge) search.Miss { return j.Ending(p, end) })
	v.tally.Bug = cmp.Or(v.tally.Bug, bug)
	return miss
}

func (v *purityTest) Census(p model.Params, census model.Census, round int) search.Miss {
	census = slices.Clone(census) // it may be kept
	return v.testInFull(func(j *judge) search.Miss { return j.Census(p, census, round) })
}

// testInFull judges and tests an input that stays as it is.
func (v *purityTest) testInFull(in input) search.Miss {
	miss := in(&v.judge)
	v.test(in, fullRepeats)
	if v.keepsInput() {
		v.keep(in)
	}
	return miss
}

// repeatsOfSnapshot counts a snapshot with so many cases, and returns how often to repeat it.
func (v *purityTest) repeatsOfSnapshot(cases int64) int {
	kind := bits.Len(uint(cases))
	v.snapshots[kind]++
	k := v.snapshots[kind]
	if k > snapshotRepeats && k%spotCheckEvery == 0 {
		return 1
	}
	return min(snapshotRepeats/k, fullRepeats)
}

// test repeats the input that has just been judged.
func (v *purityTest) test(in input, repeats int) {
	for i := 0; i < repeats && v.tally.Bug == nil; i++ {
		if i < len(v.kept) {
			v.turn = (v.turn + 1) % len(v.kept)
			v.repeat(v.kept[v.turn].input, v.kept[v.turn].expected)
		}
		v.repeat(in, v.expected)
	}
}

// repeat notes a bug unless the rule expects the same of the input as before.
func (v *purityTest) repeat(in input, before []expectation) {
	v.spare.tally.Bug = nil
	in(&v.spare)
	if v.spare.tally.Bug != nil || !sameInAnyOrder(before, v.spare.expected) {
		v.tally.Bug = errImpure
	}
}

// keepsInput counts an input, and reports whether it is one to keep.
func (v *purityTest) keepsInput() bool {
	v.inputs++
	return v.inputs <= keptAtFirst || bits.OnesCount(v.inputs) == 1
}

// keep stores the input that has just been judged.
func (v *purityTest) keep(in input) {
	v.kept = append(v.kept, keptInput{in, slices.Clone(v.expected)})
}

// sameInAnyOrder compares two lists, and may sort them. A rule that ranges over a map
// is pure enough if only the order of its expectations comes from that.
func sameInAnyOrder(a, b []expectation) bool {
	if slices.Equal(a, b) {
		return true
	}
	slices.SortFunc(a, expectation.compare)
	slices.SortFunc(b, expectation.compare)
	return slices.Equal(a, b)
}
