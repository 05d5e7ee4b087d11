package model

import "testing"

// Each case makes two states that differ in one thing on which their future depends.
func TestKeyHasEveryPart(t *testing.T) {
	const caller, silent, stopped = 1, 2, 3
	users := define(t, Definition{Uses: []Setting{SettingFanout}, Call: callPartner})
	tying := define(t, Definition{Uses: []Setting{SettingTies}, Call: callPartner})
	inform := func(s *State, v int, mode Mode) { s.Nodes[v] = Node{InformedAt: 1, Mode: mode, Trial: 1} }
	own := func(v int, values ...int) func(*State) {
		return func(s *State) { s.setOwn(v, values) }
	}
	pending := func(tied int, nodes ...int) func(*State) {
		return func(s *State) { s.pending, s.leftInGroup = nodes, tied }
	}
	both := func(first, second func(*State)) func(*State) {
		return func(s *State) { first(s); second(s) }
	}
	nothing := func(*State) {}
	builtIn, plain := Params{Protocol: Push}, Params{Protocol: users}
	for name, c := range map[string]struct {
		Params
		a, b func(*State)
	}{
		"mode":                 {builtIn, nothing, func(s *State) { s.Nodes[caller].Mode = Backward }},
		"crashed":              {builtIn, nothing, func(s *State) { s.Nodes[silent].Mode = Crashed }},
		"informed":             {builtIn, nothing, func(s *State) { s.Nodes[stopped].Informer = -1 }},
		"pending":              {builtIn, pending(1, 0), pending(1, caller)},
		"informed this round":  {builtIn, pending(1, 0), both(pending(1, 0), func(s *State) { s.Nodes[stopped].InformedAt = s.Round })},
		"trial":                {builtIn, nothing, func(s *State) { s.Nodes[caller].Trial += 256 }},
		"anchor":               {builtIn, nothing, func(s *State) { s.Nodes[caller].Anchor++ }},
		"target":               {builtIn, nothing, func(s *State) { s.Nodes[caller].Target++ }},
		"wait":                 {builtIn, nothing, func(s *State) { s.Nodes[caller].Wait += 1 << 16 }},
		"stopped yet pending":  {plain, pending(1, stopped), both(pending(1, stopped), func(s *State) { s.Nodes[stopped].Target++ })},
		"calls left":           {Params{Protocol: Push, Fanout: 3}, pending(1, 0), pending(2, 0, 0)},
		"a user's calls left":  {Params{Protocol: users, Fanout: 3}, pending(1, 0), pending(2, 0, 0)},
		"order":                {plain, pending(2, 0, caller), pending(2, caller, 0)},
		"group":                {Params{Protocol: tying, Ties: AnyTies}, pending(1, 0, caller), pending(2, 0, caller)},
		"own of a caller":      {plain, own(caller, 1), own(caller, 2)},
		"own of a silent node": {plain, own(silent, 1), own(silent, 2)},
		"own of a pending one": {plain, both(pending(1, stopped), own(stopped, 1)), both(pending(1, stopped), own(stopped, 2))},
		"whose own":            {plain, own(0, 1), own(caller, 1)},
		"where own ends":       {plain, own(0, 5, caller, 7), both(own(0, 5), own(caller, 7))},
		"a late entry of own":  {plain, own(0, 1, 1, 1, 1, 1), own(0, 1, 1, 1, 1, -1)},
	} {
		c.N = 4
		key := func(change func(*State)) string {
			s, err := New(c.Params)
			if err != nil {
				t.Fatal(err)
			}
			s.Round = 2
			inform(s, caller, Forward)
			inform(s, stopped, Stopped)
			change(s)
			return string(s.AppendKey(nil))
		}
		if key(c.a) == key(c.b) {
			t.Errorf("%s: the two states have one key", name)
		}
	}
}
