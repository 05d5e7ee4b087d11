package model

import (
	"slices"
	"testing"
)

// restless has nodes wait while they are idle, calling or stopped, and stop
// before the rumor reaches them or as it does.
var restless = Definition{
	Start: func(t *Turn) {
		t.Wait = t.ID % 4
		if t.ID%3 == 1 {
			t.Mode = Random
		}
	},
	Learn: func(t *Turn) {
		if t.ID%5 == 1 {
			t.Stop()
		}
	},
	Call: func(t *Turn) {
		if t.Exchange(t.Pick()) != JustLearned && t.ID%2 == 1 {
			t.Stop()
		}
		t.Wait = t.ID % 3
	},
}

func TestDigestChangesNoRun(t *testing.T) {
	const n, rounds = 4 * readAheadCalls, 20
	loss := Probability{num: 1, den: 5}
	for _, p := range []Params{
		{Protocol: Reversing, N: n, R: 2, Delay: 3},
		{Protocol: Reversing, N: n, R: 1, Ties: RandomTies, Loss: loss, Retry: true},
		{Protocol: Hybrid, N: n, R: 2, Loss: loss, Crashed: 20},
		{Protocol: Quasirandom, N: n, Lists: Shuffled, NoSelfCalls: true},
		{Protocol: Doubling, N: n},
		{Protocol: PushPull, N: n, Fanout: 2, Crashed: 20},
		{Protocol: define(t, restless), N: n, Crashed: 20},
	} {
		ch, plainCh := Seeded(1, 0), Seeded(1, 0)
		s, err := Start(p, ch)
		if err != nil {
			t.Fatal(err)
		}
		s.digest = newDigest(n)
		plain, _ := Start(p, plainCh)
		plain.digest = nil
		for s.Round < rounds {
			if s.Calls%readAheadCalls == 0 {
				s.Clone().PlayRound(Seeded(2, 0)) // which must leave s alone
			}
			got, _ := s.Step(ch)
			want, _ := plain.Step(plainCh)
			if got != want || !slices.Equal(s.Nodes, plain.Nodes) {
				t.Fatalf("%v: with a digest the call %+v or its state differs from the plain %+v", p, got, want)
			}
		}
		if s.Err() != nil {
			t.Errorf("%v: %v", p, s.Err())
		}
	}
}
