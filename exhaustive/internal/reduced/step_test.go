package reduced

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

var runs = flag.Int("runs", 2, "sampled runs for each size in TestOneRoundEqualsReference")

// long asks for the larger sizes of the slow tests.
var long = os.Getenv("RUMORCHECK_LONG_TESTS") != ""

// A stateSet maps states, with their roles cleared, to their united roles.
type stateSet map[state]Roles

func (set stateSet) add(s state) {
	roles := s.roles
	s.roles = Roles{}
	for i, mask := range set[s] {
		roles[i] |= mask
	}
	set[s] = roles
}

// reducedRound returns all states one round after those that stand for ref.
func reducedRound(m *machine, ref *model.State) stateSet {
	ends, within := stateSet{}, stateSet{}
	for _, s := range m.abstract(ref) {
		within.add(s)
	}
	for len(within) > 0 {
		next := stateSet{}
		w := stepper{machine: m, emit: func(s *state, _ move) {
			if m.due(s) == 0 {
				ends.add(*s)
			} else {
				next.add(*s)
			}
		}}
		for s, roles := range within {
			s.roles = roles
			w.step(&s)
		}
		within = next
	}
	return ends
}

// referenceRound returns what stands for the reference's states one round after
// ref, or false if there are too many of those to go through.
func referenceRound(m *machine, ref *model.State) (stateSet, bool) {
	ends, seen := stateSet{}, map[string]bool{}
	for todo := []*model.State{ref}; len(todo) > 0; todo = todo[1:] {
		for _, s := range todo[0].Successors() {
			key := search.AppendAnonymousKey(nil, s, nil)
			for u, node := range s.Nodes {
				key = append(key, byte(search.RoleOf(s, u)), byte(min(node.Informer, 1)))
			}
			if seen[string(key)] {
				continue
			}
			if seen[string(key)] = true; len(seen) > 1500 {
				return nil, false
			}
			if !s.RoundOver() {
				todo = append(todo, s)
				continue
			}
			for _, a := range m.abstract(s) {
				ends.add(a)
			}
		}
	}
	return ends, true
}

// sameStates ignores roles once all are informed, as nothing looks at them then.
func sameStates(m *machine, a, b stateSet) bool {
	for s, roles := range a {
		if other, ok := b[s]; !ok || s.informed != m.all && roles != other {
			return false
		}
	}
	return len(a) == len(b)
}

// clustered favours picks near the last one, which makes for ties and for slow
// runs with few random calls in a round.
type clustered struct {
	*rand.Rand
	last int
}

func (c *clustered) Pick(_, n int) int {
	if c.IntN(3) > 0 {
		c.last += c.IntN(5) - 2
	} else {
		c.last = c.IntN(n)
	}
	return (c.last%n + n) % n
}

func (c *clustered) Tie(callers []int) int { return c.IntN(len(callers)) }

// compareRounds compares whole rounds from the states of sampled runs, and
// returns the number compared and the first state from which they differ.
func compareRounds(t *testing.T, p model.Params, runs int, tamper func(*machine)) (compared int, differs *model.State) {
	t.Helper()
	p.Ties = model.AnyTies
	m, tampered := newMachine(p), newMachine(p)
	tamper(tampered)
	for run := range runs {
		ref, err := model.New(p)
		if err != nil {
			t.Fatal(err)
		}
		if start := m.abstract(ref); len(start) != 1 || start[0] != m.initial() {
			t.Fatalf("%v: the initial state is %+v, want %+v", p, m.initial(), start)
		}
		for ch := (&clustered{Rand: rand.New(rand.NewPCG(uint64(p.N), uint64(run)))}); ref.Uninformed > 0; ref.PlayRound(ch) {
			want, ok := referenceRound(m, ref)
			if !ok {
				continue
			}
			if compared++; !sameStates(m, reducedRound(tampered, ref), want) {
				return compared, ref
			}
		}
	}
	return compared, nil
}

// quickUpTo returns the largest n at which rounds are quickly compared.
func quickUpTo(p model.Params) int {
	switch {
	case p.R == 1:
		return MaxN
	case p.Protocol == model.Reversing:
		return 17
	case p.R > 3:
		return 14
	}
	return 12
}

// The induction step of the soundness argument, at sizes where whole
// explorations of the reference are out of reach and ties matter.
func TestOneRoundEqualsReference(t *testing.T) {
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		for _, timing := range []model.Timing{model.RandomLast, model.AnyTiming} {
			for _, r := range []int{1, 2, 3, 1000} {
				t.Run(fmt.Sprintf("%s/%s/R=%d", protocol, timing, r), func(t *testing.T) {
					t.Parallel()
					total := 0
					for _, n := range []int{2, 3, 5, 8, 10, 12, 14, 17, 21, 32} {
						p := model.Params{Protocol: protocol, N: n, R: r, Timing: timing}
						if !fits(p) || !long && n > quickUpTo(p) {
							continue
						}
						compared, differs := compareRounds(t, p, *runs, func(*machine) {})
						if total += compared; differs != nil {
							t.Fatalf("%v: the rounds differ after %+v", p, differs.Nodes)
						}
					}
					if total < 20**runs {
						t.Errorf("only %d rounds were compared", total)
					}
				})
			}
		}
	}
}

func TestOneRoundComparisonCanFail(t *testing.T) {
	p := model.Params{Protocol: model.Reversing, N: 12, R: 2, Timing: model.AnyTiming}
	for name, tamper := range map[string]func(*machine){
		"random calls always last": func(m *machine) { m.params.Timing = model.RandomLast },
		"never reverses":           func(m *machine) { m.reversing = false },
		"miscounts trials":         func(m *machine) { m.params.R++ },
	} {
		if _, differs := compareRounds(t, p, 5, tamper); differs == nil {
			t.Errorf("the mutant %q of a stepper went unnoticed", name)
		}
	}
}
