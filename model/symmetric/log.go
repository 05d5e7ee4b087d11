package symmetric

import "github.com/rumorcheck/rumorcheck/model"

// An entry is the latest call of a log. Calls that were played ahead have none.
type entry struct {
	before    *entry
	round, id int
	// place is the Chooser's answer, if the call picks.
	place int
}

// Record has s, which is a start, and all states that follow it keep their calls for
// [State.Branches].
func (s *State) Record() { s.log = &entry{} }

func (sp *Space) record(s *State, c *caller, option int) {
	if s.log == nil {
		return
	}
	action := sp.orbits[c.orbit].action
	pick := sp.plus(action.options[option].pick, int(c.place))
	place := placeOf(pick, sp.turned(action.barred, int(c.place)))
	s.log = &entry{before: s.log, round: s.Round, id: int(c.id), place: place}
}

// Branches returns the steps that take the reference through the recorded calls, to the
// end of the round of s. If s has stopped short of some nodes, they go on until the
// reference has too. It uses up ref, which is the start that s comes from.
func (s *State) Branches(ref *model.State) []model.Branch {
	p := &logChooser{ref: ref, calls: map[callKey]loggedCall{}}
	order := 0
	for e := s.log; e != nil; e = e.before {
		order--
		p.calls[callKey{e.round, e.id}] = loggedCall{order, e.place}
	}
	// Once all are informed, a claim may still count the calls.
	toTheEnd := s.Stopped() && (s.Uninformed > 0 || ref.Protocol.Stops())
	var taken []model.Branch
	for !ref.Stopped() && (toTheEnd || ref.Round < s.Round || !ref.RoundOver()) {
		p.branch = model.Branch{}
		ref.Step(p)
		taken = append(taken, p.branch)
	}
	return taken
}

// A logChooser is a [model.Chooser] that follows a log. A call that is not in it comes
// after those that are: it informs nobody, so its place makes no difference.
type logChooser struct {
	ref   *model.State
	calls map[callKey]loggedCall
	// branch has the choices of this step.
	branch model.Branch
}

type callKey struct{ round, id int }

// A loggedCall is a call of the log. Its order is below 0, and the least goes first.
type loggedCall struct{ order, place int }

func (p *logChooser) callOf(id int) loggedCall { return p.calls[callKey{p.ref.Round, id}] }

func (p *logChooser) Pick(id, _ int) int {
	p.branch.PickIndex = p.callOf(id).place
	return p.branch.PickIndex
}

func (p *logChooser) Tie(callers []int) int {
	for i, id := range callers {
		if p.callOf(id).order < p.callOf(callers[p.branch.TieIndex]).order {
			p.branch.TieIndex = i
		}
	}
	return p.branch.TieIndex
}
