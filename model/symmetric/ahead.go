package symmetric

import (
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// An ahead lists the coming rounds that a caller has already played. From the lowest
// bit up, each has a 1 for a call and a 0 for none. A last 1 ends the list.
type ahead uint16

const (
	nothingAhead ahead = 1
	// mostAhead also ends the lookahead of a caller that calls in vain for ever.
	mostAhead = aheadBits - 1
)

func (a ahead) rounds() int { return bits.Len16(uint16(a)) - 1 }

// and returns the list with one more round at its end, which has 0 or 1 calls.
func (a ahead) and(calls int) ahead {
	end := ahead(1) << a.rounds()
	return a&^end | ahead(calls)*end | end<<1
}

// first returns the calls of the first round, and the list of the others.
func (a ahead) first() (calls int, rest ahead) { return int(a & 1), a >> 1 }

// lookAhead plays on a caller that is done with this round, for as long as nothing
// that others do can change its calls.
func (sp *Space) lookAhead(s *State, c *caller, move *Move) error {
	for c.localState != stopped && c.ahead.rounds() < mostAhead {
		if c.told != 0 {
			inSight, err := sp.keepsInSight(s, c)
			if inSight || err != nil {
				return err
			}
		}
		if sp.orbits[c.orbit].Wait > 0 {
			next, err := sp.afterWaiting(c.localState)
			if err != nil {
				return err
			}
			c.localState = next
			c.ahead = c.ahead.and(0)
			continue
		}
		action, err := sp.actionOf(c.localState)
		if err != nil || action.picks {
			return err
		}
		answer := s.laterAnswer(sp.callee(c.localState, 0))
		if answer == model.DidNotKnow {
			return nil
		}
		if err := sp.receive(c, 0, answer); err != nil {
			return err
		}
		if sp.opts.Brief {
			move.Calls++
			c.ahead = c.ahead.and(0)
		} else {
			c.ahead = c.ahead.and(1)
		}
	}
	return nil
}

// receive gives a caller the answer to its call with option i.
func (sp *Space) receive(c *caller, i int, answer model.Answer) error {
	next, err := sp.after(c.localState, i, answer)
	newTrial := sp.orbits[next.orbit].Trial != sp.orbits[c.orbit].Trial
	if next == stopped || sp.opts.ByTrial && newTrial {
		c.told = 0
	}
	c.localState = next
	return err
}

// advance looks ahead for a caller, and reports whether it is still needed.
func (sp *Space) advance(s *State, c *caller, move *Move) (needed bool, err error) {
	if err := sp.lookAhead(s, c, move); err != nil {
		return false, err
	}
	if c.localState == stopped && sp.opts.Brief {
		move.Lingers = max(move.Lingers, c.ahead.rounds())
		c.ahead = nothingAhead
	}
	return c.localState != stopped || c.ahead != nothingAhead, nil
}

// tidy ends a move. It takes from s whatever the calls have made needless.
func (sp *Space) tidy(s *State, move *Move) error {
	kept := s.callers[:0]
	tells := false
	for _, c := range s.callers {
		if c.pending {
			tells = tells || sp.orbits[c.orbit].action.tells
			kept = append(kept, c)
			continue
		}
		needed, err := sp.advance(s, &c, move)
		if err != nil {
			return err
		}
		if needed {
			kept = append(kept, c)
		}
	}
	s.callers = kept
	if !tells {
		s.fresh = 0
	}
	return nil
}
