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
// that others do can change its course.
func (sp *Space) lookAhead(s *State, c *caller, move *Move) error {
	for c.pose != stopped && c.ahead.rounds() < mostAhead {
		if c.told != 0 {
			inSight, err := sp.keepsInSight(s, c)
			if inSight || err != nil {
				return err
			}
		}
		if sp.shapes[c.shape].Wait > 0 {
			next, err := sp.afterWaiting(c.pose)
			if err != nil {
				return err
			}
			c.pose = next
			c.ahead = c.ahead.and(0)
			continue
		}
		habit, err := sp.habitOf(c.pose)
		if err != nil || habit.picks {
			return err
		}
		answer := s.laterAnswer(sp.callee(c.pose, 0))
		if answer == model.DidNotKnow {
			return nil
		}
		if err := sp.hear(c, 0, answer); err != nil {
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

// hear gives a caller the answer to its call with option i.
func (sp *Space) hear(c *caller, i int, answer model.Answer) error {
	next, err := sp.after(c.pose, i, answer)
	newTrial := sp.shapes[next.shape].Trial != sp.shapes[c.shape].Trial
	if next == stopped || sp.opts.ByTrial && newTrial {
		c.told = 0
	}
	c.pose = next
	return err
}

// advance looks ahead for a caller, and reports whether it is still needed.
func (sp *Space) advance(s *State, c *caller, move *Move) (needed bool, err error) {
	if err := sp.lookAhead(s, c, move); err != nil {
		return false, err
	}
	if c.pose == stopped && sp.opts.Brief {
		move.Lingers = max(move.Lingers, c.ahead.rounds())
		c.ahead = nothingAhead
	}
	return c.pose != stopped || c.ahead != nothingAhead, nil
}

// tidy ends a move. It takes from s whatever the calls have made needless.
func (sp *Space) tidy(s *State, move *Move) error {
	kept := s.callers[:0]
	tells := false
	for _, c := range s.callers {
		if c.pending {
			tells = tells || sp.shapes[c.shape].habit.tells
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
