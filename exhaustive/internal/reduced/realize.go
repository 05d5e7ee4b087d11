package reduced

import (
	"cmp"
	"context"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// missTarget is a pick that fails and turns to no avail in any round with a
// random call: nodes 0 and 1 are both informed after round 1.
const missTarget = 1

// realize finds the call orders with which the reference follows a path. Over
// the first past links, the origin must also have the links' roles.
func (m *machine) realize(ctx context.Context, path []link, origin, past int) (model.Trace, error) {
	p := m.params
	p.Ties = model.AnyTies
	ref, err := model.New(p)
	if err != nil {
		return model.Trace{}, err
	}
	var taken []model.Branch
	var picks []int
	for i, l := range path {
		picks = append(picks, nodes(l.move.picks)...)
		if l.move.miss {
			picks = append(picks, missTarget)
		}
		if m.due(&l.to) > 0 {
			continue
		}
		arrived := func(s *model.State) bool {
			roleMatters := i < past && s.Uninformed > 0
			if roleMatters && search.RoleOf(s, origin) != l.role {
				return false
			}
			return slices.ContainsFunc(m.abstract(s), func(a state) bool { return equal(a, l.to) })
		}
		orders := orderSearch{ctx: ctx, origin: origin, seen: map[string]bool{}, arrived: arrived}
		ref = orders.from(ref, picks)
		if ref == nil {
			return model.Trace{}, cmp.Or(context.Cause(ctx), errLost)
		}
		taken = append(taken, orders.taken...)
		picks = nil
	}
	return search.Trace(p, nil, taken)
}

// An orderSearch tries the call orders of one round whose picks are given.
type orderSearch struct {
	ctx     context.Context
	origin  int
	arrived func(*model.State) bool
	seen    map[string]bool
	taken   []model.Branch
}

// from returns a state at the round's end that has arrived, or nil.
func (o *orderSearch) from(s *model.State, picks []int) *model.State {
	pick := missTarget
	if len(picks) > 0 {
		pick = picks[0]
	}
	for b, next := range s.Successors() {
		rest := picks
		if b.Picks > 1 {
			if b.PickIndex != pick {
				continue
			}
			rest = picks[min(1, len(picks)):]
		}
		key := []byte{byte(search.RoleOf(next, o.origin)), byte(len(rest))}
		key = search.AppendAnonymousKey(key, next, nil)
		if o.seen[string(key)] || o.ctx.Err() != nil {
			continue
		}
		o.seen[string(key)] = true
		o.taken = append(o.taken, b)
		if !next.RoundOver() {
			next = o.from(next, rest)
		} else if !o.arrived(next) {
			next = nil
		}
		if next != nil {
			return next
		}
		o.taken = o.taken[:len(o.taken)-1]
	}
	return nil
}
