package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/model"
)

// fork takes the next step in every way, in the order of [model.State.Successors],
// and uses s up. It differs from that in letting the reducer order the calls.
func (b *builder) fork(s state, yield func(next *model.State, label uint32) error) error {
	ch := &chooser{reducer: b.reducer, origin: s.origin}
	for ch.Next() {
		ch.state = s.State
		if !ch.surelyLast() {
			ch.state = s.Clone()
		}
		call, called := ch.state.Step(ch)
		taken := step{
			ties:  int32(ch.Ties),
			picks: int32(ch.Picks),
			lossy: ch.Lossy,
			lost:  ch.Lost,
			call:  called,
			pick:  call.Mode == model.Random,
			last:  ch.atLastPick(),
		}
		if err := yield(ch.state, b.labelOf(taken)); err != nil {
			return err
		}
	}
	return nil
}

// A chooser goes through the branches of a step, but leaves a tie to the reducer
// if that can settle it.
type chooser struct {
	model.Odometer
	state   *model.State
	reducer *reducer
	origin  int
}

func (c *chooser) Tie(callers []int) int {
	if c.reducer != nil {
		if i, ok := c.reducer.nextCaller(c.state, c.origin, callers); ok {
			return i
		}
	}
	return c.Odometer.Tie(callers)
}

func (c *chooser) atLastPick() bool { return c.PickIndex == c.Picks-1 }

// surelyLast reports, before the step, that no branch follows this one. A lost call
// repeats the tie and pick of the branch before it, so their numbers are known.
func (c *chooser) surelyLast() bool {
	return c.Lost && c.atLastPick() && c.TieIndex == c.Ties-1
}

// A step is all that its label depends on.
type step struct {
	// The step is one of so many ties and picks.
	ties, picks int32
	// lossy says that the call could be lost, and lost that it was.
	lossy, lost bool
	// call says that a call was made, pick that it was random, and last that no
	// other pick follows for this caller.
	call, pick, last bool
}

// labelOf returns the number of the step's label, which equal steps share.
func (b *builder) labelOf(s step) uint32 {
	i, ok := b.stepLabel[s]
	if !ok {
		i = uint32(len(b.labels))
		b.labels = append(b.labels, label{s.probability(b.Loss), count(s.call), count(s.pick), s.last})
		b.stepLabel[s] = i
	}
	return i
}

func (s step) probability(loss model.Probability) *big.Rat {
	share := big.NewRat(1, int64(s.ties)*int64(s.picks))
	switch {
	case !s.lossy:
		return share
	case s.lost:
		return share.Mul(share, loss.Rat())
	}
	arrives := new(big.Rat).Sub(big.NewRat(1, 1), loss.Rat())
	return share.Mul(share, arrives)
}
