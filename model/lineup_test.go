package model

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// sortedCallers is the order of the next round by a plain sort, with the size of
// its first group.
func sortedCallers(s *State) (callers []int, tied int) {
	group := func(v int) int {
		if s.Timing == RandomLast && s.Nodes[v].Mode == Random {
			return 1
		}
		return 0
	}
	modes := map[Ties][]Mode{
		ForwardFirst:  {Random, Forward, Backward},
		BackwardFirst: {Random, Backward, Forward},
	}[s.Ties]
	breakTie := func(a, b Node) int {
		if modes == nil {
			return 0
		}
		return cmp.Or(slices.Index(modes, a.Mode)-slices.Index(modes, b.Mode), a.Trial-b.Trial)
	}
	for v, node := range s.Nodes {
		if node.Wait > 0 || !node.calls() {
			continue
		}
		for range s.CallsPerRound() {
			callers = append(callers, v)
			tied += 1 - group(v)
		}
	}
	slices.SortFunc(callers, func(v, u int) int {
		return cmp.Or(group(v)-group(u), breakTie(s.Nodes[v], s.Nodes[u]), v-u)
	})
	return callers, tied
}

func TestLineUpIsThePlainSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	trials := []int{0, 1, 2, lateTrial - 1, lateTrial, lateTrial + 1, 256, MaxR}
	for range 1000 {
		p := Params{
			N:      1 + random.IntN(200),
			Timing: Timing(random.IntN(int(AnyTiming) + 1)),
			Ties:   Ties(random.IntN(int(AnyTies) + 1)),
			Fanout: random.IntN(4),
		}
		s := &State{Params: p, Nodes: make([]Node, p.N)}
		for v := range s.Nodes {
			s.Nodes[v] = Node{
				Mode:  Mode(random.IntN(int(Crashed) + 1)),
				Trial: trials[random.IntN(len(trials))],
				Wait:  random.IntN(5) / 4,
			}
		}
		want, tied := sortedCallers(s)
		s.beginRound()
		if !slices.Equal(s.pending, want) || s.tied != tied {
			t.Fatalf("%v: the callers are %v with %d tied, want %v with %d", p, s.pending, s.tied, want, tied)
		}
	}
}
