package fuzz

import (
	"errors"
	"slices"
	"time"

	"github.com/rumorcheck/rumorcheck/model"
)

// shrinkTime stays well below the ten seconds that native fuzzing allows a case.
const shrinkTime = 3 * time.Second

// try plays a scenario. If there is a mismatch, it returns that of the simplest
// scenario it can find that has one too. Native fuzzing shrinks no numbers, and
// rapid cannot take n from one of its ranges to another.
func (h Harness) try(sc scenario) error {
	err := h.play(sc)
	if _, ok := errors.AsType[*Mismatch](err); !ok {
		return err
	}
	deadline := time.Now().Add(shrinkTime)
	for {
		simpler, m := h.shrinkOnce(sc, deadline)
		if m == nil {
			return err
		}
		sc, err = simpler, m
	}
}

// shrinkOnce returns the first simpler scenario that has a mismatch. The mismatch
// is nil if none is found by the deadline.
func (h Harness) shrinkOnce(sc scenario, deadline time.Time) (scenario, *Mismatch) {
	for _, candidate := range sc.simpler() {
		if time.Now().After(deadline) {
			break
		}
		if m, ok := errors.AsType[*Mismatch](h.play(candidate)); ok {
			return candidate, m
		}
	}
	return sc, nil
}

// simpler returns scenarios that are simpler than sc in one respect, the boldest
// changes first.
func (sc scenario) simpler() (all []scenario) {
	for _, p := range simplerParams(sc.Params) {
		all = append(all, scenario{p, sc.Phases})
	}
	for i, ph := range sc.Phases {
		before, after := sc.Phases[:i], sc.Phases[i+1:]
		all = append(all, scenario{sc.Params, slices.Concat(before, after)})
		for _, plainer := range ph.simpler() {
			all = append(all, scenario{sc.Params, slices.Concat(before, []phase{plainer}, after)})
		}
	}
	return all
}

func simplerParams(p model.Params) []model.Params {
	// Aimed picks fall differently at each n, so the small ones are all tried.
	const smallBelow = 2*wordBits + 2
	var all []model.Params
	for n := 1; n < min(p.N, smallBelow); n++ {
		smaller := p
		smaller.N = n
		all = append(all, smaller)
	}
	all = slices.Concat(all,
		lowered(p, 1, func(p *model.Params) *int { return &p.N }),
		lowered(p, 1, func(p *model.Params) *int { return &p.R }),
		lowered(p, 0, func(p *model.Params) *int { return &p.Delay }),
		lowered(p, 0, func(p *model.Params) *model.Ties { return &p.Ties }))
	if p.NoSelfCalls {
		p.NoSelfCalls = false
		all = append(all, p)
	}
	return all
}

func (ph phase) simpler() []phase {
	return slices.Concat(
		lowered(ph, 0, func(ph *phase) *uint8 { return &ph.Mix }),
		lowered(ph, 0, func(ph *phase) *uint8 { return &ph.Rounds }),
		lowered(ph, 0, func(ph *phase) *aim { return &ph.Aim }))
}

// lowered returns copies of x with a lower value in a field: least, and then
// the value less each power of two, which keeps n's place within a word as long
// as it can.
func lowered[T any, N ~int | ~uint8](x T, least N, field func(*T) *N) []T {
	value := *field(&x)
	if value <= least {
		return nil
	}
	var copies []T
	for step := 1; step < int(value-least); step *= 2 {
		*field(&x) = value - N(step)
		copies = append(copies, x)
	}
	*field(&x) = least
	copies = append(copies, x)
	slices.Reverse(copies)
	return copies
}
