package unreduced

import (
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// errLost means that the protocol does not do the same thing twice.
var errLost = errors.New("a run cannot be played again: the protocol's definition must depend on the Turn alone")

// witness extends the way to the earliest miss of claim number i to a run in
// which the miss happens.
func (x *explorer) witness(i int) (model.Trace, error) {
	seen, endings := x.earliest[i], x.Claims[i].Subject == search.Endings
	s, err := model.New(x.Params)
	if err != nil {
		return model.Trace{}, err
	}
	// passed holds the keys at the ends of the rounds before the present state.
	path, passed := []model.Branch(nil), map[string]bool{}
	take := func(b model.Branch) {
		if s.RoundOver() {
			passed[string(s.AppendKey(nil))] = true
		}
		path = append(path, b)
		s.Step(b)
	}
	for _, b := range seen.path {
		take(b)
	}
	// rest is what is left of the ending that is sought.
	rest := seen.ending
	for !x.builtIn || s.Uninformed > 0 { // all later calls of a built-in protocol fail
		o := x.outlooks[x.identity(s)]
		if o == nil {
			return model.Trace{}, errLost
		}
		if o.loops && (!endings || rest == circling(s)) {
			if !passed[string(s.AppendKey(nil))] {
				path = append(path, circle(s, len(x.outlooks)*s.N*s.N)...)
			}
			break
		}
		if o.last {
			break
		}
		found := false
		for b, next := range s.Successors() {
			ahead := x.outlooks[x.identity(next)]
			if ahead == nil {
				break
			}
			after := ahead.from(s, next)
			if k := slices.Index(after.endings, rest); endings && k >= 0 {
				found, rest = true, ahead.endings[k]
			} else if !endings {
				found = seen.Node == search.NoNode || after.wait[seen.Node] == o.wait[seen.Node]
			}
			if found {
				take(b)
				break
			}
		}
		if !found {
			return model.Trace{}, errLost
		}
	}
	return search.Trace(x.Params, path)
}

// circle returns a shortest way from s back to its key, breadth first, or nil if
// so many states do not show one.
func circle(s *model.State, most int) []model.Branch {
	type way struct {
		to   *model.State
		path []model.Branch
	}
	goal, met := string(s.AppendKey(nil)), map[string]bool{}
	for todo := []way{{to: s}}; len(todo) > 0 && len(met) < most; todo = todo[1:] {
		for b, next := range todo[0].to.Successors() {
			key, path := string(next.AppendKey(nil)), append(slices.Clip(todo[0].path), b)
			if key == goal {
				return path
			}
			if !met[key] && next.Uninformed == s.Uninformed {
				met[key], todo = true, append(todo, way{next, path})
			}
		}
	}
	return nil
}
