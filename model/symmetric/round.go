package symmetric

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Move leads from one state to the next. It makes at most one choice of a caller
// and its pick, and then all calls that leave no choice.
type Move struct {
	// Begins says that it begins a round.
	Begins bool
	// Tie is the share of the tied callers that it stands for, and Pick that of their
	// picks. Moves for the same callers follow each other, and Last marks the last.
	Tie, Pick Share
	Last      bool
	// Calls and Picks count those of the whole round that the move begins. With
	// [Options.Brief], a call that is played ahead counts at that time instead.
	Calls, Picks int
	// Lingers is the number of rounds after this one in which dropped callers still call.
	Lingers int
}

// A Share is so many Ways out Of all.
type Share struct{ Ways, Of int }

var whole = Share{1, 1}

// Moves calls yield for each way in which s, which has not stopped, can go on. The
// next state holds only during that call. Moves stops at the first error of yield
// or of the protocol, and returns it. That may be [ErrDeclined].
func (sp *Space) Moves(s *State, yield func(Move, *State) error) error {
	opening := Move{Tie: whole, Pick: whole, Last: true}
	if s.RoundOver() {
		s = s.Clone()
		if err := sp.begin(s, &opening); err != nil {
			return err
		}
		if s.RoundOver() {
			return yield(opening, s)
		}
	}
	rivals, err := sp.rivals(s)
	if err != nil {
		return err
	}
	next := new(State)
	for _, rival := range rivals {
		options, err := sp.distinctOptions(s, rival.index)
		if err != nil {
			return err
		}
		for k, option := range options {
			move := opening
			move.Tie = rival.Share
			move.Pick = option.Share
			move.Last = k == len(options)-1
			next.set(s)
			if err := sp.call(next, rival.index, option.index); err != nil {
				return err
			}
			if err := sp.settle(next, &move); err != nil {
				return err
			}
			if err := yield(move, next); err != nil {
				return err
			}
		}
	}
	return nil
}

// begin begins a round, and makes the calls that leave no choice.
func (sp *Space) begin(s *State, move *Move) error {
	move.Begins = true
	s.Round++
	for i := range s.callers {
		c := &s.callers[i]
		if c.ahead != nothingAhead { // as it is for every caller that waits
			calls, rest := c.ahead.first()
			move.Calls += calls
			c.ahead = rest
			continue
		}
		action, err := sp.actionOf(c.localState)
		if err != nil {
			return err
		}
		c.pending = true
		s.pending++
		move.Calls++
		if action.picks {
			move.Picks++
		}
	}
	return sp.settle(s, move)
}

// settle makes each call that commutes with all that could come before it.
func (sp *Space) settle(s *State, move *Move) error {
	for s.pending > 0 {
		i := sp.uncontested(s)
		if i < 0 {
			break
		}
		if err := sp.call(s, i, 0); err != nil {
			return err
		}
	}
	return sp.tidy(s, move)
}

// A front sums up the pending callers that the timing and the tie rule put first.
type front struct {
	rank  rank
	picks bool
	// contested has the nodes that two or more of them call without a pick.
	contested nodes
}

func (sp *Space) frontOf(s *State) (f front) {
	var called nodes
	found := false
	for i := range s.callers {
		c := &s.callers[i]
		if !c.pending {
			continue
		}
		rank := sp.rankOf(c)
		if !found || rank.compare(f.rank) < 0 {
			found = true
			f = front{rank: rank}
			called = 0
		}
		switch {
		case rank != f.rank:
		case sp.picks(c):
			f.picks = true
		default:
			callee := node(sp.callee(c.localState, 0))
			f.contested |= called & callee
			called |= callee
		}
	}
	return f
}

// picks reports whether a pending caller picks.
func (sp *Space) picks(c *caller) bool { return sp.orbits[c.orbit].action.picks }

// uncontested returns the index of a pending caller whose answer no other can change, or −1.
func (sp *Space) uncontested(s *State) int {
	var f front
	hasFront := false
	for i := range s.callers {
		c := &s.callers[i]
		if !c.pending || sp.picks(c) {
			continue
		}
		callee := sp.callee(c.localState, 0)
		if s.answer(callee) != model.DidNotKnow {
			return i
		}
		if !hasFront {
			f = sp.frontOf(s)
			hasFront = true
		}
		if sp.rankOf(c) == f.rank && !f.picks && !f.contested.has(callee) {
			return i
		}
	}
	return -1
}

// A rank orders the callers as the reference does, but for their ids.
type rank struct{ group, mode, trial int }

func (a rank) compare(b rank) int { return cmp.Or(a.group-b.group, a.mode-b.mode, a.trial-b.trial) }

func (sp *Space) rankOf(c *caller) (r rank) {
	orbit := sp.orbits[c.orbit]
	if sp.params.Timing == model.RandomLast && orbit.Mode == model.Random {
		r.group = 1
	}
	var late model.Mode
	switch sp.params.Ties {
	case model.ForwardFirst:
		late = model.Backward
	case model.BackwardFirst:
		late = model.Forward
	default:
		return r
	}
	if orbit.Mode == late {
		r.mode = 2
	} else if orbit.Mode != model.Random {
		r.mode = 1
	}
	r.trial = orbit.Trial
	return r
}

// A choice is a caller or an option, by its index, and the share of all that are just like it.
type choice struct {
	index int
	Share
}

// rivals returns the callers that may go next, in a state that is settled. Calls to
// different nodes commute, so unless one picks, those for one node are enough.
func (sp *Space) rivals(s *State) ([]choice, error) {
	f := sp.frontOf(s)
	var rivals []choice
	all := 0
	for i := range s.callers {
		c := &s.callers[i]
		if !c.pending || sp.rankOf(c) != f.rank {
			continue
		}
		if !f.picks && sp.callee(c.localState, 0) != sp.next(f.contested, 0) {
			continue
		}
		all++
		k := slices.IndexFunc(rivals, func(r choice) bool { return s.callers[r.index].code() == c.code() })
		if k < 0 {
			rivals = append(rivals, choice{i, Share{Ways: 1}})
			continue
		}
		rivals[k].Ways++
		if c.id < s.callers[rivals[k].index].id { // as a rule that goes by ids has it
			rivals[k].index = i
		}
	}
	idsDecide := !sp.params.Ties.Open()
	if idsDecide && len(rivals) > 1 {
		return nil, decline("ids break a tie between unlike callers, %v and %v",
			sp.stance(s.callers[rivals[0].index].localState), sp.stance(s.callers[rivals[1].index].localState))
	}
	for k := range rivals {
		rivals[k].Of = all
	}
	return rivals, nil
}

// distinctOptions returns the options of caller i. Of those that inform nobody and come to
// the same, it returns one.
func (sp *Space) distinctOptions(s *State, i int) ([]choice, error) {
	type effect struct {
		caller
		calls, lingers int
	}
	all := len(sp.orbits[s.callers[i].orbit].action.options)
	options := make([]choice, 0, all)
	effects := make([]effect, 0, MaxNodes) // by option; the zero value if it informs
	for option := range all {
		var u effect
		c := s.callers[i]
		if answer := s.answer(sp.callee(c.localState, option)); answer != model.DidNotKnow {
			var move Move
			if err := sp.receive(&c, option, answer); err != nil {
				return nil, err
			}
			if _, err := sp.advance(s, &c, &move); err != nil {
				return nil, err
			}
			u = effect{c, move.Calls, move.Lingers}
			if k := slices.Index(effects, u); k >= 0 {
				options[k].Ways++
				continue
			}
		}
		options = append(options, choice{option, Share{1, all}})
		effects = append(effects, u)
	}
	return options, nil
}

// call makes the call of caller i with one of its options.
func (sp *Space) call(s *State, i, option int) error {
	c := &s.callers[i]
	c.pending = false
	s.pending--
	sp.record(s, c, option)
	callee := sp.callee(c.localState, option)
	answer := s.answer(callee)
	if answer != model.DidNotKnow {
		return sp.receive(c, option, answer)
	}
	if sp.opts.Informers {
		sp.credit(s, c, callee)
	}
	if err := sp.receive(c, option, answer); err != nil {
		return err
	}
	s.informed |= node(callee)
	s.fresh |= node(callee)
	s.Uninformed--
	learner, err := sp.afterLearning()
	s.callers = append(s.callers, caller{localState: learner, ahead: nothingAhead, id: uint8(callee)})
	return err
}
