package finalsize

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// This file decides from the chart whether a machine qualifies. It looks at every
// answer that a node might get, so it may refuse a machine for a run that cannot happen.

// senders are the lives of a machine's informed nodes.
type senders struct {
	// source is that of node 0, and fresh that of a node informed by a call.
	source, fresh life
}

// A life has the states that an informed node can pass through. It begins in the
// first, and each leads only to itself and to later ones.
type life []*stage

// A stage is a state of a life.
type stage struct {
	*model.MachineState
	// stay is the chance of keeping the state for another round.
	stay  *big.Rat
	moves []move
}

// A move is the chance of going on to another state after a round.
type move struct {
	to     *model.MachineState
	chance *big.Rat
}

// silent reports whether a node in the stage has made its last call.
func (s *stage) silent() bool { return s.Calls == 0 && len(s.moves) == 0 }

func (l life) canFallSilent() bool { return slices.ContainsFunc(l, (*stage).silent) }

// messages returns what the node says in its calls.
func (l life) messages() (said []int) {
	for _, s := range l {
		if s.Calls > 0 && !slices.Contains(said, s.Says) {
			said = append(said, s.Says)
		}
	}
	return said
}

// These keep a look at the chart short, and far from its own limits.
const (
	mostStages    = 1 << 13
	mostDecisions = 1 << 16
)

var (
	errNoCurve  = errors.New("does not follow the rounds, so it has no curve")
	errTooLarge = fmt.Errorf("takes at most %d states and %d decisions", mostStages, mostDecisions)
)

func needs(rule string, state *model.MachineState) error {
	return fmt.Errorf("needs a machine in which %s, unlike in the state %v", rule, state)
}

func foundBug(err error) error { return fmt.Errorf("finds that %w", err) }

// sendersOf returns the senders of a machine, or why it does not qualify.
func sendersOf(p model.Params) (senders, error) {
	chart, err := model.ChartOf(p)
	if err != nil {
		return senders{}, foundBug(err)
	}
	if chart.Others.Calls > 0 {
		return senders{}, needs("only informed nodes call", chart.Others)
	}
	r := reader{others: chart.Others}
	source, err := r.lifeFrom(chart.Source)
	if err != nil {
		return senders{}, err
	}
	if err := r.checkListener(source.messages()); err != nil {
		return senders{}, err
	}
	if r.fresh == nil { // nobody ever calls
		return senders{source, source}, nil
	}
	fresh, err := r.lifeFrom(r.fresh)
	if err != nil {
		return senders{}, err
	}
	return senders{source, fresh}, r.checkListener(slices.Concat(source, fresh).messages())
}

// A reader walks a chart.
type reader struct {
	// others is the uninformed state, and fresh the one to which a call has led from it.
	others, fresh *model.MachineState
	decisions     int
}

// visit counts a decision, and returns why the walk may not go on from it.
func (r *reader) visit(d *model.Decision) error {
	r.decisions++
	switch {
	case d.Err != nil:
		return foundBug(d.Err)
	case r.decisions > mostDecisions:
		return errTooLarge
	}
	return nil
}

func (r *reader) lifeFrom(first *model.MachineState) (life, error) {
	var l life
	finished := map[*model.MachineState]bool{} // false while its successors are walked
	var walk func(*model.MachineState) error
	walk = func(state *model.MachineState) error {
		done, met := finished[state]
		switch {
		case done:
			return nil
		case met:
			return needs("a node never returns to a state that it has left", state)
		case len(finished) == mostStages:
			return errTooLarge
		}
		finished[state] = false
		s := &stage{MachineState: state, stay: new(big.Rat)}
		if err := r.addMoves(s, state.Next(), big.NewRat(1, 1)); err != nil {
			return err
		}
		if err := r.checkCount(state, state.Messages(), state.Calls); err != nil {
			return err
		}
		for _, m := range s.moves {
			if err := walk(m.to); err != nil {
				return err
			}
		}
		finished[state] = true
		l = append(l, s)
		return nil
	}
	err := walk(first)
	slices.Reverse(l)
	return l, err
}

// addMoves adds the leaves below d, to which the node comes with the given chance.
func (r *reader) addMoves(s *stage, d *model.Decision, chance *big.Rat) error {
	if err := r.visit(d); err != nil {
		return err
	}
	switch {
	case d.Kind == model.AskCoin:
		heads := big.NewRat(int64(d.Heads), int64(d.OutOf))
		heads.Mul(heads, chance)
		if err := r.addMoves(s, d.After(0), new(big.Rat).Sub(chance, heads)); err != nil {
			return err
		}
		return r.addMoves(s, d.After(1), heads)
	case d.Kind != model.AskNothing:
		return needs("an informed node ignores what it hears", s.MachineState)
	case d.To == s.MachineState:
		s.stay.Add(s.stay, chance)
	default:
		s.moves = append(s.moves, move{d.To, chance})
	}
	return nil
}

// checkCount looks for bugs in a tree that counts messages, if there is one. So many
// calls are left that no question accounts for.
func (r *reader) checkCount(state *model.MachineState, d *model.Decision, calls int) error {
	if d == nil {
		return nil
	}
	if err := r.visit(d); err != nil {
		return err
	}
	switch d.Kind {
	case model.AskTimesCalled:
		return needs("no node asks how often it is called", state)
	case model.AskCalled:
		if err := r.checkCount(state, d.After(0), calls); err != nil {
			return err
		}
		return r.checkCount(state, d.After(1), calls)
	case model.AskAnswers:
		for answers := range calls + 1 {
			if err := r.checkCount(state, d.After(answers), calls-answers); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkListener makes sure that any calls with the messages take an uninformed node to
// one informed state, and that nothing else changes it.
func (r *reader) checkListener(messages []int) error {
	if err := r.checkCount(r.others, r.others.Messages(), 0); err != nil {
		return err
	}
	return r.checkListenerTree(r.others.Next(), messages, false)
}

// checkListenerTree checks the leaves below d. On the way there, the node has perhaps been
// called, and has not yet asked for the open messages.
func (r *reader) checkListenerTree(d *model.Decision, open []int, called bool) error {
	if err := r.visit(d); err != nil {
		return err
	}
	switch d.Kind {
	case model.AskAnswers: // it makes no calls
		return r.checkListenerTree(d.After(0), open, called)
	case model.AskCalled:
		rest := slices.DeleteFunc(slices.Clone(open), func(m int) bool { return m == d.Message })
		if len(rest) < len(open) {
			if err := r.checkListenerTree(d.After(1), rest, true); err != nil {
				return err
			}
		}
		return r.checkListenerTree(d.After(0), rest, called)
	case model.AskNothing:
		if r.fitsLeaf(d.To, called, len(open) > 0) {
			return nil
		}
	}
	return needs("every call informs, always into one state, and nothing else changes an uninformed node", r.others)
}

// fitsLeaf reports whether an uninformed node may go to the state.
func (r *reader) fitsLeaf(to *model.MachineState, called, mayHaveMissedCall bool) bool {
	if !called {
		return to == r.others && !mayHaveMissedCall
	}
	if r.fresh == nil {
		r.fresh = to
	}
	return to.Informed && to == r.fresh
}
