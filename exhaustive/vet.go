package exhaustive

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Vetting finds a user's rule that depends on more than its argument. It shows the
// rule the same input again, and compares what it expects. So it never refuses a pure
// rule, and can miss a fault that rarely shows.
//
// Repeats find chance. Earlier inputs come between them, to find a rule that remembers
// the last one. Every ending and census is vetted in full. Scenes are too many, so they
// are sorted into kinds by their number of cases, which sets a rare hypothesis apart.
// The k-th scene of a kind gets sceneRepeats/k repeats, and later ones a spot check.
const (
	// fullRepeats all miss a chance of 1 in 8, which is the least that a small map
	// has of coming in another order, less than once in 10^7 times.
	fullRepeats    = 128
	sceneRepeats   = 1 << 11
	spotCheckEvery = 16
	// So many inputs are kept from the start, and then one each time their number doubles.
	keptAtFirst = 8
)

var errImpure = errors.New("its rule depends on more than its arguments, as it expects something else when it is called again: " +
	"it must keep nothing from one call to the next, draw no random number, and not go by the order of a map")

// An input shows a judge a scene, an ending or a census.
type input func(*judge) search.Miss

// A precedent is an input with what the rule expected of it.
type precedent struct {
	input
	expected []expectation
}

// A vetter is the [search.Judge] of a user's claim.
type vetter struct {
	judge
	// spare takes the calls of the rule that are not to be counted.
	spare judge
	// inputs counts all so far, and scenes those of each kind.
	inputs uint
	scenes [bits.UintSize]int
	// kept holds earlier inputs, which are shown again in turn.
	kept []precedent
	turn int
}

func newVetter(plain judge) *vetter {
	plain.records = true
	return &vetter{judge: plain, spare: plain}
}

func (v *vetter) Scene(s *search.Scene) search.Miss {
	if v.claim.subject == search.Endings { // a search shows each judge all that it has
		return search.NoMiss
	}
	show := func(s *search.Scene) input {
		return func(j *judge) search.Miss { return j.Scene(s) }
	}
	before := v.tally.Cases
	miss := v.judge.Scene(s)
	v.vet(show(s), v.repeatsOfScene(v.tally.Cases-before))
	if v.keepsInput() {
		v.keep(show(s.Clone()))
	}
	return miss
}

func (v *vetter) Ending(p model.Params, end search.Ending) search.Miss {
	if v.claim.subject != search.Endings {
		return search.NoMiss
	}
	unbounded, fault := v.vetNever(newEnding(p, end))
	v.unbounded = unbounded
	miss := v.vetInFull(func(j *judge) search.Miss { return j.Ending(p, end) })
	v.tally.Fault = cmp.Or(v.tally.Fault, fault)
	return miss
}

func (v *vetter) Census(p model.Params, census model.Census, round int) search.Miss {
	census = slices.Clone(census) // it may be kept
	return v.vetInFull(func(j *judge) search.Miss { return j.Census(p, census, round) })
}

// vetInFull judges and vets an input that stays as it is.
func (v *vetter) vetInFull(in input) search.Miss {
	miss := in(&v.judge)
	v.vet(in, fullRepeats)
	if v.keepsInput() {
		v.keep(in)
	}
	return miss
}

// repeatsOfScene counts a scene with so many cases, and returns how often to repeat it.
func (v *vetter) repeatsOfScene(cases int64) int {
	kind := bits.Len(uint(cases))
	v.scenes[kind]++
	k := v.scenes[kind]
	if k > sceneRepeats && k%spotCheckEvery == 0 {
		return 1
	}
	return min(sceneRepeats/k, fullRepeats)
}

// vet repeats the input that has just been judged.
func (v *vetter) vet(in input, repeats int) {
	for i := 0; i < repeats && v.tally.Fault == nil; i++ {
		if i < len(v.kept) {
			v.turn = (v.turn + 1) % len(v.kept)
			v.repeat(v.kept[v.turn].input, v.kept[v.turn].expected)
		}
		v.repeat(in, v.expected)
	}
}

// repeat faults the claim unless its rule expects the same of the input as before.
func (v *vetter) repeat(in input, before []expectation) {
	v.spare.tally.Fault = nil
	in(&v.spare)
	if v.spare.tally.Fault != nil || !sameInAnyOrder(before, v.spare.expected) {
		v.tally.Fault = errImpure
	}
}

// keepsInput counts an input, and reports whether it is one to keep.
func (v *vetter) keepsInput() bool {
	v.inputs++
	return v.inputs <= keptAtFirst || bits.OnesCount(v.inputs) == 1
}

// keep stores the input that has just been judged.
func (v *vetter) keep(in input) {
	v.kept = append(v.kept, precedent{in, slices.Clone(v.expected)})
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
