package unreduced

import (
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// In "keeper", a node remembers its pick, calls itself and stops.
const keeper model.Protocol = "keeper"

func init() {
	err := model.Register(model.Definition{Name: keeper, Stops: true, Call: func(t *model.Turn) {
		t.Own = []int{t.Pick()}
		t.Push(t.ID)
		t.Stop()
	}})
	if err != nil {
		panic(err)
	}
}

// afterFirstCall returns a state in which node 0 has made one call, on the pick.
func afterFirstCall(t *testing.T, p model.Params, pick int) *model.State {
	t.Helper()
	s, err := model.New(p)
	if err != nil {
		t.Fatal(err)
	}
	s.Step(model.Branch{PickIndex: pick})
	if s.Err() != nil {
		t.Fatal(s.Err())
	}
	return s
}

// Two states that differ in one part are kept apart wherever a claim can see that part.
func TestIdentityHasEachPart(t *testing.T) {
	builtIn := model.Params{Protocol: model.Reversing, N: 5, R: 1}
	users := model.Params{Protocol: keeper, N: 5}
	all := []search.Subject{search.Views, search.States, search.Endings}
	states := []search.Subject{search.States}
	for _, part := range []struct {
		name   string
		p      model.Params
		seenBy []search.Subject
		change func(*model.State)
	}{
		{"the round", builtIn, all, func(s *model.State) { s.Round += 256 }},
		{"the calls", builtIn, all, func(s *model.State) { s.Calls += 256 }},
		{"an informer", builtIn, all, func(s *model.State) { s.Nodes[1].Informer++ }},
		{"when a node was informed", builtIn, all, func(s *model.State) { s.Nodes[1].InformedAt++ }},
		{"an informer's trial", builtIn, all, func(s *model.State) { s.Nodes[1].InformerTrial++ }},
		{"a caller's target", builtIn, all, func(s *model.State) { s.Nodes[0].Target++ }},

		{"the round", users, all, func(s *model.State) { s.Round++ }},
		{"the last node's mode", users, all, func(s *model.State) { s.Nodes[4].Mode = model.Stopped }},
		{"an informer", users, []search.Subject{search.Views, search.States}, func(s *model.State) { s.Nodes[0].Informer++ }},
		{"the calls", users, states, func(s *model.State) { s.Calls++ }},
		{"when a node was informed", users, states, func(s *model.State) { s.Nodes[0].InformedAt++ }},
		{"an informer's trial", users, states, func(s *model.State) { s.Nodes[0].InformerTrial++ }},
		{"a stopped node's trial", users, states, func(s *model.State) { s.Nodes[0].Trial++ }},
		{"a stopped node's anchor", users, states, func(s *model.State) { s.Nodes[0].Anchor++ }},
		{"a stopped node's target", users, states, func(s *model.State) { s.Nodes[0].Target++ }},
		{"a stopped node's wait", users, states, func(s *model.State) { s.Nodes[0].Wait++ }},
		{"a stopped node's own state", users, states, func(s *model.State) { *s = *afterFirstCall(t, users, 2) }},
	} {
		for _, subject := range all {
			claim := search.Claim{Subject: subject, NewJudge: func() search.Judge { return nil }}
			x := newExplorer(t.Context(), search.Task{Params: part.p, Claims: []search.Claim{claim}}, 0)
			s := afterFirstCall(t, part.p, 1)
			before := x.identity(s)
			part.change(s)
			if apart := x.identity(s) != before; apart != slices.Contains(part.seenBy, subject) {
				t.Errorf("%s, subject %d: %s keeps states apart: %t", part.p.Protocol, subject, part.name, apart)
			}
		}
	}
}

// Once all nodes are informed, only a claim about states sees the past.
func TestIdentityOfFinishedRuns(t *testing.T) {
	p := model.Params{Protocol: model.Reversing, N: 2, R: 1}
	for _, subject := range []search.Subject{search.States, search.Endings} {
		claim := search.Claim{Subject: subject, NewJudge: func() search.Judge { return nil }}
		x := newExplorer(t.Context(), search.Task{Params: p, Claims: []search.Claim{claim}}, 0)
		s := afterFirstCall(t, p, 0)
		before := x.identity(s)
		s.Calls++
		if apart := x.identity(s) != before; apart != (subject == search.States) {
			t.Errorf("subject %d: the calls keep finished runs apart: %t", subject, apart)
		}
	}
}
