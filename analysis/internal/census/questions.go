package census

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// questions are what a node may yet ask, from some decision on. To overstate them
// costs draws, and changes no law.
type questions struct {
	// These are messages.
	answers, called []int
	// boundless stands for every question. It is set for a tree that asks how often
	// a node was called, and so has no end of branches, or that is too large.
	boundless bool
}

// mostLooks is the number of decisions past which a tree is too large to go through.
const mostLooks = 1 << 12

var noQuestions questions

// questionsOf returns those of a cell's two trees.
func (r *Round) questionsOf(c *cell) (next, messages *questions) {
	next, messages = &noQuestions, &noQuestions
	if c.next.asks() {
		next = r.questionsIn(c.next, place{c.state.Next(), c.state.Calls})
	}
	if c.messages.asks() {
		messages = r.questionsIn(c.messages, place{c.state.Messages(), c.state.Calls})
	}
	return next, messages
}

// questionsIn returns the questions from a place in a tree on. A boundless tree is not searched
// again, as that would grow more of it than all runs need.
func (r *Round) questionsIn(at, root place) *questions {
	whole := r.questionsFrom(root)
	if whole.boundless || at == root {
		return whole
	}
	return r.questionsFrom(at)
}

func (r *Round) questionsFrom(at place) *questions {
	q := r.questionsAt[at.Decision]
	if q == nil {
		q = new(questions)
		q.boundless = !walk(at.Decision, at.unanswered, q.note)
		r.questionsAt[at.Decision] = q
	}
	return q
}

func (q *questions) asksForAnswers(message int) bool {
	return q.boundless || slices.Contains(q.answers, message)
}

func (q *questions) asksIfCalled(message int) bool {
	return q.boundless || slices.Contains(q.called, message)
}

func (q *questions) note(d *model.Decision) {
	switch {
	case d.Kind == model.AskAnswers && !slices.Contains(q.answers, d.Message):
		q.answers = append(q.answers, d.Message)
	case d.Kind == model.AskCalled && !slices.Contains(q.called, d.Message):
		q.called = append(q.called, d.Message)
	}
}

// walk visits the decisions from root on, and reports whether that was all of them.
func walk(root *model.Decision, calls int, visit func(*model.Decision)) (whole bool) {
	looks := 0
	var descend func(d *model.Decision, open int) bool
	descend = func(d *model.Decision, open int) bool {
		looks++
		if looks > mostLooks || d.Kind == model.AskTimesCalled {
			return false
		}
		visit(d)
		switch d.Kind {
		case model.AskNothing:
			return true
		case model.AskAnswers:
			for answer := range open + 1 {
				if !descend(d.After(answer), open-answer) {
					return false
				}
			}
			return true
		}
		return descend(d.After(1), open) && descend(d.After(0), open)
	}
	return descend(root, calls)
}

// mostStatesSearched is how many states Supports goes through, beyond one for each of R.
const mostStatesSearched = 1 << 12

var errTimesCalled = errors.New("does not take distinct calls for a machine that asks how often a node was called, " +
	"or is too large to rule that out")

var support = model.Support{
	AnyProtocol: true,
	Settings: []model.Setting{
		model.SettingR, model.SettingFanout, model.SettingSelfCalls, model.SettingDistinct,
		model.SettingLoss, model.SettingCrashed, model.SettingUntil,
	},
}

// Supports returns nil if a [Round] plays p, which must be valid, and else a phrase
// that begins "does not". A bug in the machine is left for the round to report.
func Supports(p model.Params) error {
	if !p.Protocol.IsMachine() {
		return fmt.Errorf("does not take the protocol %s, which is no machine", p.Protocol)
	}
	if err := support.Check(p); err != nil {
		return err
	}
	if !p.Distinct {
		return nil
	}
	chart, err := model.ChartOf(p)
	if err != nil {
		return nil
	}
	states := []*model.MachineState{chart.Source, chart.Others}
	seen := map[*model.MachineState]bool{chart.Source: true, chart.Others: true}
	visit := func(d *model.Decision) {
		if d.To != nil && !seen[d.To] {
			seen[d.To] = true
			states = append(states, d.To)
		}
	}
	for i := 0; i < len(states); i++ {
		if i > mostStatesSearched+p.R {
			return errTimesCalled
		}
		s := states[i]
		for _, root := range []*model.Decision{s.Next(), s.Messages()} {
			if root != nil && !walk(root, s.Calls, visit) {
				return errTimesCalled
			}
		}
	}
	return nil
}
