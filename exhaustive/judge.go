package exhaustive

import (
	"cmp"
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A judge is the [search.Judge] of a claim about single runs.
type judge struct{ Expect }

func (c Claim) newJudge() search.Judge {
	plain := judge{Expect{claim: c, tally: search.Tally{Timed: c.subject != search.Views}}}
	if c.userRule {
		return newPurityTest(plain)
	}
	return &plain
}

func (j *judge) Tally() search.Tally { return j.tally }

// begin readies the judge for a snapshot, or for an ending if that is nil.
func (j *judge) begin(s *search.Snapshot, round int) {
	j.view = View{snapshot: s, origin: &node0}
	j.round = round
	j.first = search.NoMiss
	j.expected = j.expected[:0]
}

// node0 is the origin for rules that get no View.
var node0 search.Origin

// survive turns a panic of the rule into a bug of the claim.
func (j *judge) survive(m *search.Miss) {
	if cause := recover(); cause != nil {
		*m = search.NoMiss
		j.tally.Bug = cmp.Or(j.tally.Bug, fmt.Errorf("its rule panics: %v", cause))
	}
}

func (j *judge) Snapshot(s *search.Snapshot) (m search.Miss) {
	defer j.survive(&m)
	j.begin(s, s.Round)
	s.RoundAsked = false
	s.InformersAsked = false
	switch j.claim.subject {
	case search.States:
		j.claim.onState(s.State.Clone(), &j.Expect)
	case search.Views:
		j.seeFrom(s.Origins)
		if j.claim.byRole {
			j.seeFrom(s.RoleVariants)
		}
		j.tally.Timed = j.tally.Timed || s.RoundAsked
		j.tally.Informers = j.tally.Informers || s.InformersAsked
	}
	return j.first
}

func (j *judge) seeFrom(origins []search.Origin) {
	for i := range origins {
		j.view.origin = &origins[i]
		j.claim.onView(j.view, &j.Expect)
	}
}

func (j *judge) Ending(p model.Params, end search.Ending) search.Miss {
	return j.judgeEnding(newEnding(p, end), end.Round)
}

func (j *judge) judgeEnding(end Ending, round int) (m search.Miss) {
	defer j.survive(&m)
	j.begin(nil, round)
	if j.claim.subject == search.Endings {
		j.claim.onEnding(end, &j.Expect)
	}
	return j.first
}

func (j *judge) Census(p model.Params, census model.Census, round int) (m search.Miss) {
	defer j.survive(&m)
	j.begin(nil, round)
	j.claim.onCensus(p, census, &j.Expect)
	return j.first
}
