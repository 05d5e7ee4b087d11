package reduced

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// A situation is something rare that a reduction has to get right. It is
// recognised in a state of the reference at the end of a round.
type situation struct {
	name string
	// in says whether it can occur with the parameters.
	in    func(model.Params) bool
	holds func(*model.State) bool
}

// pair returns the test for two callers that walk, or are about to pick, and are
// related in the way given.
func pair(first, second model.Mode, related func(s *model.State, a, b model.Node) bool) func(*model.State) bool {
	return func(s *model.State) bool {
		for v, a := range s.Nodes {
			for w, b := range s.Nodes {
				if v != w && a.Mode == first && b.Mode == second && related(s, a, b) {
					return true
				}
			}
		}
		return false
	}
}

func contest(s *model.State, a, b model.Node) bool {
	return a.Target == b.Target && !s.Informed(a.Target)
}

// canTurn reports whether a forward caller would find the node before its anchor uninformed.
func canTurn(s *model.State, a model.Node) bool { return !s.Informed(a.Anchor - 1) }

func reverses(p model.Params) bool { return p.Protocol == model.Reversing }
func restarts(p model.Params) bool { return p.R > 1 }

func reversesAndRestarts(p model.Params) bool { return reverses(p) && restarts(p) }

var situations = []situation{
	{"a head ties with a backward caller", reverses, pair(model.Forward, model.Backward, contest)},
	{"a head that ties can turn into another gap", reverses, pair(model.Forward, model.Backward, func(s *model.State, a, b model.Node) bool {
		return contest(s, a, b) && canTurn(s, a)
	})},
	{"tied callers are in different trials", reversesAndRestarts, pair(model.Forward, model.Backward, func(s *model.State, a, b model.Node) bool {
		return contest(s, a, b) && a.Trial != b.Trial
	})},
	{"two backward callers have one target", reverses, pair(model.Backward, model.Backward, contest)},
	{"a backward caller is ahead of one that will turn", reverses, pair(model.Forward, model.Backward, func(s *model.State, a, b model.Node) bool {
		return canTurn(s, a) && (b.Target+1)%s.N == a.Anchor
	})},
	{"a caller fails and then turns into a gap", reverses, pair(model.Forward, model.Random, func(s *model.State, a, _ model.Node) bool {
		return s.Informed(a.Target) && canTurn(s, a)
	})},
	{"a random call can meet a backward caller in another trial", reversesAndRestarts, pair(model.Backward, model.Random, func(s *model.State, a, b model.Node) bool {
		return !s.Informed(a.Target) && a.Trial != b.Trial && s.Uninformed > 4
	})},
	{"a random call can take a head's target", func(p model.Params) bool { return p.Timing == model.AnyTiming }, pair(model.Forward, model.Random, func(s *model.State, a, _ model.Node) bool {
		return !s.Informed(a.Target) && !s.Informed(a.Target+1)
	})},
	{"random callers are in different trials", restarts, pair(model.Random, model.Random, func(s *model.State, a, b model.Node) bool {
		return a.Trial != b.Trial && s.Uninformed > 4
	})},
}

// slow lets most picks fail, which keeps the rounds small, and puts the others
// near the ends of gaps, where callers meet.
type slow struct {
	*rand.Rand
	s *model.State
}

func (c slow) Pick(_, n int) int {
	for range n / 4 {
		if u := c.IntN(n); c.IntN(2) == 0 && (c.s.Informed(u) != c.s.Informed(u-1) || c.s.Informed(u-1) != c.s.Informed(u-3)) {
			return u
		}
	}
	return missTarget
}

func (c slow) Tie(callers []int) int { return c.IntN(len(callers)) }

// small reports whether the next round has few enough outcomes to go through.
func small(s *model.State) bool {
	var modes [model.Stopped + 1]int
	for _, node := range s.Nodes {
		modes[node.Mode]++
	}
	return modes[model.Random] <= 2 && modes[model.Forward]+modes[model.Backward] <= 6
}

// Sampled runs seldom meet a tie in a round that is small enough to compare, so
// this test looks for each situation until it has compared a few rounds with it.
func TestOneRoundInRareSituations(t *testing.T) {
	const quota = 3
	for _, p := range []model.Params{
		{Protocol: model.Reversing, R: 1}, {Protocol: model.Reversing, R: 2}, {Protocol: model.Reversing, R: 1, Timing: model.AnyTiming},
		{Protocol: model.Hybrid, R: 3}, {Protocol: model.Hybrid, R: 2, Timing: model.AnyTiming},
	} {
		p.Ties = model.AnyTies
		wanted := slices.DeleteFunc(slices.Clone(situations), func(s situation) bool { return !s.in(p) })
		met := map[string]int{}
		for run := 0; run < 20_000 && len(wanted) > 0; run++ {
			p.N = 10 + run%7
			ref, err := model.New(p)
			if err != nil {
				t.Fatal(err)
			}
			for ch := (slow{rand.New(rand.NewPCG(1, uint64(run))), ref}); ref.Uninformed > 0; ref.PlayRound(ch) {
				if !small(ref) || !slices.ContainsFunc(wanted, func(s situation) bool { return s.holds(ref) }) {
					continue
				}
				m := newMachine(p)
				want, ok := referenceRound(m, ref)
				if ok && !sameStates(m, reducedRound(m, ref), want) {
					t.Fatalf("%v: the rounds differ after %+v", p, ref.Nodes)
				}
				wanted = slices.DeleteFunc(wanted, func(s situation) bool {
					if ok && s.holds(ref) {
						met[s.name]++
					}
					return met[s.name] == quota
				})
			}
		}
		for _, s := range wanted {
			t.Errorf("%v: only %d rounds were compared in which %s", p, met[s.name], s.name)
		}
	}
}
