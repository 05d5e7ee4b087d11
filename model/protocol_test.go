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
func define(t *testing.T, d Definition) Protocol {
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

func TestFaultyDefinitionsAreNamed(t *testing.T) {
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
		"only for reading":                {Call: func(t *Turn) { t.Push(1); t.Informer = -1 }},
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
