package model

import (
	"math/rand/v2"
	"testing"
)

func TestAChanceOfOneInAThousandIsCaught(t *testing.T) {
	type machine = Machine[int, bool]
	type round = *Round[bool]
	// Each function slips only in the state 3, which is the last to be met.
	for want, spoil := range map[string]func(m *machine, slips func(s int) bool){
		"its Informed depends on more": func(m *machine, slips func(int) bool) {
			m.Informed = func(s int) bool { return s > 0 && !slips(s) }
		},
		"its Says depends on more": func(m *machine, slips func(int) bool) {
			m.Says = func(s int) bool { return s > 0 && !slips(s) }
		},
		"its Calls depends on more": func(m *machine, slips func(int) bool) {
			m.Calls = func(_ Params, s int) int { return min(s, 1) + oneIf(slips(s)) }
		},
		"its Next depends on more": func(m *machine, slips func(int) bool) {
			sound := m.Next
			m.Next = func(r round, s int) int { return sound(r, s) - oneIf(slips(s)) }
		},
		"its Next depends on more than": func(m *machine, slips func(int) bool) { // by a question
			sound := m.Next
			m.Next = func(r round, s int) int {
				r.CalledWith(slips(s))
				return sound(r, s)
			}
		},
		"its Messages depends on more": func(m *machine, slips func(int) bool) {
			m.Stops = true
			m.Messages = func(_ round, s int) int { return oneIf(slips(s)) }
		},
	} {
		for seed := range uint64(5) {
			random := rand.New(rand.NewPCG(seed, 0))
			m := counting()
			spoil(&m, func(s int) bool { return s == 3 && random.IntN(1000) == 0 })
			_, err := Play(Params{Protocol: defineMachine(t, m), N: 30}, Seeded(1, 0))
			if !mentions(err, want) {
				t.Errorf("with seed %d the error is %v, want one with %q", seed, err, want)
			}
		}
	}
}

// A caller may drop the first error, as a forecast does.
func TestABugOfRoundZeroIsFoundAgain(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	m := counting()
	m.Calls = func(Params, int) int { return oneIf(random.IntN(1000) == 0) }
	p := Params{Protocol: defineMachine(t, m), N: 3}
	for try := range 50 {
		if _, err := ChartOf(p); !mentions(err, "its Calls depends on more") {
			t.Fatalf("try %d gives %v", try, err)
		}
	}
}
