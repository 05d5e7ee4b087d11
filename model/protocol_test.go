package model

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var defined int

// define registers d under a new name.
func define(t testing.TB, d Definition) Protocol {
	defined++
	d.Name = Protocol(fmt.Sprint("test", defined))
	if err := Register(d); err != nil {
		t.Fatal(err)
	}
	return d.Name
}

func TestRegisterRefuses(t *testing.T) {
	for want, d := range map[string]Definition{
		"taken by push-pull":  {Name: "pushpull", Call: callPartner},
		"a name is":           {Name: "My Protocol", Call: callPartner},
		"no Call":             {Name: "mute"},
		`unknown setting "k"`: {Name: "counted", Call: callPartner, Uses: []Setting{"k"}},
		"needs the setting r": {Name: "late", Call: callPartner, Uses: []Setting{SettingDelay}},
		"fanout cannot":       {Name: "wide", Call: callPartner, Uses: []Setting{SettingFanout, SettingTies}},
	} {
		if err := Register(d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBugsOfDefinitionsAreNamed(t *testing.T) {
	for want, d := range map[string]Definition{
		"in round 1, node 0 calls node 4": {Call: func(t *Turn) { t.Push(t.N) }},
		"calls twice":                     {Call: func(t *Turn) { t.Push(1); t.Push(2) }},
		"makes no call":                   {Call: func(*Turn) {}},
		"picks twice":                     {Call: func(t *Turn) { t.Push(t.Pick(t.Pick())) }},
		"no node left":                    {Call: func(t *Turn) { t.Push(t.Pick(0, 1, 2, 3, 3, 9)) }},
		"in round 0, node 0 picks":        {Start: func(t *Turn) { t.Pick() }, Call: callPartner},
		"calls outside Call":              {Learn: func(t *Turn) { t.Push(0) }, Call: callPartner},
		"does not have":                   {Start: startCalling, Call: func(t *Turn) { t.Push(0) }},
		"index out of range":              {Call: func(t *Turn) { t.Push(t.Own[0]) }},
		"only for reading":                {Call: func(t *Turn) { t.Push(1); t.ID++ }},
		"informer outside Learn":          {Call: func(t *Turn) { t.Push(t.Pick(t.Informer())) }},
		"node 0 asks for its informer":    {Start: func(t *Turn) { t.Informer() }, Call: callPartner},
		"the mode crashed":                {Call: func(t *Turn) { t.Push(1); t.Mode = Crashed }},
		"the target -1":                   {Call: func(t *Turn) { t.Push(1); t.Target-- }},
		"the wait -1":                     {Call: func(t *Turn) { t.Push(1); t.Wait-- }},
	} {
		if _, err := Play(Params{Protocol: define(t, d), N: 4}, Seeded(1, 0)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestEndlessRunsAreGivenUp(t *testing.T) {
	for _, call := range []func(*Turn){
		func(t *Turn) { t.Push(0) },
		func(t *Turn) { t.Push(0); t.Wait = MaxDelay },
	} {
		if _, err := Play(Params{Protocol: define(t, Definition{Call: call}), N: 4}, Branch{}); !errors.Is(err, ErrEndless) {
			t.Errorf("got %v, want ErrEndless", err)
		}
	}
}

func TestOwnState(t *testing.T) {
	// Each node calls at the offsets 1, 2 and 3 from itself, and then stops.
	p := Params{N: 6, Protocol: define(t, Definition{Stops: true, Own: []int{1}, Call: func(t *Turn) {
		t.Push((t.ID + t.Own[0]) % t.N)
		if t.Own[0]++; t.Own[0] > 3 {
			t.Stop()
		}
	}})}
	run, err := Play(p, nil)
	want := []string{"0f1!", "0f2! 1f2", "0f3! 1f3 2f3", "1f4! 2f4 3f4", "2f5! 3f5 4f5"}
	if diff := cmp.Diff(want, describe(run)); diff != "" || err != nil {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}

	s, _ := New(p)
	s.Nodes[1].Informer = 0 // so that node 0's call changes its own state alone
	next := s.Clone()
	next.PlayRound(nil)
	if s.Own(0)[0] != 1 || next.Own(0)[0] != 2 || string(s.AppendKey(nil)) == string(next.AppendKey(nil)) {
		t.Errorf("the own states are %v and %v, want 1 and 2 under different keys", s.Own(0), next.Own(0))
	}
}

func TestLearnKnowsTheInformer(t *testing.T) {
	// Nodes 1 and 2 pull from the node before them, and count their calls.
	p := Params{N: 3, Protocol: define(t, Definition{
		Own:   []int{0},
		Start: startCalling,
		Learn: func(t *Turn) { t.Own = append(t.Own, t.Informer()); t.Stop() },
		Call:  func(t *Turn) { t.Own[0]++; t.Exchange(max(t.ID-1, 0)) },
	})}
	run, err := Play(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(run.Final.Own(1), run.Final.Own(2), run.Final.Nodes[2].Mode); got != "[1 0] [2 1] stopped" {
		t.Errorf("the own states and node 2's mode are %s, want [1 0] [2 1] stopped", got)
	}
}

func TestRetriesCallTheSameNode(t *testing.T) {
	// The caller moves on before it calls, and not after.
	p := Params{N: 3, Loss: Probability{1, 2}, Retry: true, Protocol: define(t, Definition{
		Uses:  []Setting{SettingRetry},
		Learn: (*Turn).Stop,
		Call: func(t *Turn) {
			j := t.Target + 1
			if t.Mode == Random {
				j = t.Pick()
			}
			t.Walk(Forward, 0, j)
			t.Push(t.Target)
		},
	})}
	run, err := Trace{Params: p, Picks: []int{1}, Lost: []int{2}}.Replay()
	if err != nil {
		t.Fatal(err)
	}
	if got := run.Rounds[2][0].Target; got != 2 {
		t.Errorf("the lost call to node 2 is followed by one to node %d", got)
	}
}

// A node that is informed before its own call changes its mode, but keeps its
// place in the round.
func TestKeyHasTheOrderOfCalls(t *testing.T) {
	for _, ties := range []Ties{ForwardFirst, AnyTies} {
		p := Params{N: 3, Ties: ties, Protocol: define(t, Definition{
			Uses:  []Setting{SettingTies},
			Start: func(t *Turn) { t.Walk(Forward, 0, 1) },
			Call:  func(t *Turn) { t.Exchange(t.Target) },
		})}
		keys := map[string]bool{}
		for _, mode := range []Mode{Forward, Random} {
			s, _ := New(p)
			s.Nodes[1].Mode = mode
			s.Step(Branch{})
			keys[string(s.AppendKey(nil))] = true
		}
		if len(keys) != 2 {
			t.Errorf("ties %v: the key does not tell whether node 1 has to wait for node 2", ties)
		}
	}
}
