package reduced

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// An evaluator holds one worker's judges, and the earliest miss of each.
type evaluator struct {
	params   model.Params
	snapshot *search.Snapshot
	judges   []search.Judge
	earliest []placedMiss
}

// A placedMiss is a miss with the snapshot in which its hypothesis holds.
type placedMiss struct {
	search.Miss
	snapshot ID
}

// before orders misses by deadline, and beyond that in some fixed way.
func (m placedMiss) before(other placedMiss) bool {
	if m.Deadline != other.Deadline {
		return m.Deadline < other.Deadline
	}
	return m.snapshot.Compare(other.snapshot) < 0
}

func newEvaluator(t search.Task) *evaluator {
	b := &evaluator{params: t.Params, snapshot: search.NewSnapshot(t.N)}
	for _, c := range t.Claims {
		b.judges = append(b.judges, c.NewJudge())
		b.earliest = append(b.earliest, placedMiss{Miss: search.NoMiss})
	}
	return b
}

// judge shows a snapshot to each claim's judge, and keeps the earliest misses.
func (b *evaluator) judge(s *PackedSnapshot) {
	show(b.snapshot, s)
	for i, judge := range b.judges {
		var m search.Miss
		if len(b.snapshot.Gaps) > 0 {
			m = judge.Snapshot(b.snapshot)
		} else {
			m = judge.Ending(b.params, search.Ending{Round: s.Round, Messages: s.Messages})
			m.Role = s.Roles.first(0) // any role of node 0 will do
		}
		if m.Deadline == search.NoMiss.Deadline || m.Deadline > b.earliest[i].Deadline {
			continue
		}
		placed := placedMiss{m, s.ID()}
		if placed.before(b.earliest[i]) {
			b.earliest[i] = placed
		}
	}
}

// show unpacks snap into s.
func show(s *search.Snapshot, snap *PackedSnapshot) {
	s.Round = snap.Round
	s.Solo = snap.Solo
	for u := range s.N {
		s.Informed[u] = snap.Informed>>u&1 != 0
		s.Wait[u] = int(snap.Latest[u]) - snap.Round
	}
	s.FindGaps()
	s.Origins = s.Origins[:0]
	s.RoleVariants = s.RoleVariants[:0]
	for u := range s.N {
		o := s.Origin(u)
		// Roles that a View cannot tell apart make one case: all but the first
		// of the plain ones are variants.
		hasPlain := false
		for role, nodes := range snap.Roles {
			if nodes>>u&1 == 0 {
				continue
			}
			s.SetRole(&o, search.Role(role))
			plain := !o.Turned && !o.Shares
			if plain && hasPlain {
				s.RoleVariants = append(s.RoleVariants, o)
				continue
			}
			hasPlain = hasPlain || plain
			s.Origins = append(s.Origins, o)
		}
	}
}
