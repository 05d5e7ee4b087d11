// Package machines has machines for the tests of all packages: copies of built-in
// protocols, and randomly generated ones.
package machines

import (
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/rumorcheck/rumorcheck/model"
)

var registered sync.Map // of func() model.Protocol, by name

// once registers the machine of that name, unless that has been done.
func once(name model.Protocol, make func() model.AnyMachine) model.Protocol {
	register, _ := registered.LoadOrStore(name, sync.OnceValue(func() model.Protocol {
		if err := make().Register(); err != nil {
			panic(err)
		}
		return name
	}))
	return register.(func() model.Protocol)()
}

// Copy returns a machine that is [model.Push], [model.Pull] or [model.PushPull].
func Copy(of model.Protocol) model.Protocol {
	name := of + "-machine"
	pushes := of != model.Pull
	pulls := of != model.Push
	return once(name, func() model.AnyMachine {
		return model.Machine[bool, bool]{
			Name:     name,
			Uses:     []model.Setting{model.SettingFanout},
			Source:   true,
			Informed: func(informed bool) bool { return informed },
			Says:     func(informed bool) bool { return informed },
			Calls: func(p model.Params, informed bool) int {
				if informed && pushes || !informed && pulls {
					return p.Fanout
				}
				return 0
			},
			Next: func(r *model.Round[bool], informed bool) bool {
				return informed || pushes && r.CalledWith(true) || r.Answers(true) > 0
			},
		}
	})
}

// A random machine has the uninformed states 0 and 1, which say 0, and the informed
// ones from firstInformed on, which say 1 or 2.
const (
	firstInformed = 2
	states        = 5
	messages      = 3
)

// Random returns the machine of a seed. It uses the fanout, and not R. Its states
// only rise, so that it stops, unless the seed is one of every four.
func Random(seed uint64) model.Protocol {
	name := model.Protocol(fmt.Sprint("random-machine-", seed))
	return once(name, func() model.AnyMachine {
		g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), cycles: seed%4 == 3}
		return g.machine(name)
	})
}

type generator struct {
	*rand.Rand
	cycles bool
}

type rule func(*model.Round[int]) int

func (g generator) machine(name model.Protocol) model.Machine[int, int] {
	var says, calls [states]int
	var next [states]rule
	for s := range states {
		if s >= firstInformed {
			says[s] = 1 + g.IntN(messages-1)
		}
		calls[s] = g.IntN(3)
		next[s] = g.rule(s, 2, false)
	}
	calls[firstInformed] = 1 + g.IntN(2)
	m := model.Machine[int, int]{
		Name:     name,
		Uses:     []model.Setting{model.SettingFanout},
		Stops:    !g.cycles,
		Source:   firstInformed,
		Informed: func(s int) bool { return s >= firstInformed },
		Says:     func(s int) int { return says[s] },
		Calls:    func(p model.Params, s int) int { return min(calls[s], p.Fanout) },
		Next:     func(r *model.Round[int], s int) int { return next[s](r) },
	}
	if m.Stops && g.IntN(2) == 0 {
		counted := g.IntN(messages)
		m.Messages = func(r *model.Round[int], s int) int { return r.Answers(counted) + r.Calls*min(says[s], 1) }
	}
	return m
}

// rule returns a tree of so many questions for state s. On the way to it, the node
// may have heard the rumor.
func (g generator) rule(s, depth int, heard bool) rule {
	uninformed := s < firstInformed && !heard
	if depth == 0 || !uninformed && g.IntN(4) == 0 {
		to := g.successor(s, heard)
		return func(*model.Round[int]) int { return to }
	}
	message := g.IntN(messages)
	if uninformed && g.IntN(4) > 0 {
		message = 1 + g.IntN(messages-1)
	}
	least := 1 + g.IntN(3)/2
	tests := []func(*model.Round[int]) bool{
		func(r *model.Round[int]) bool { return r.Coin(least, 3) },
		func(r *model.Round[int]) bool { return r.Answers(message) >= least },
		func(r *model.Round[int]) bool { return r.Answers(message) > 0 },
		func(r *model.Round[int]) bool { return r.CalledWith(message) },
		func(r *model.Round[int]) bool { return r.CalledWith(message) },
		func(r *model.Round[int]) bool { return r.TimesCalledWith(message) >= least },
	}
	kind := g.IntN(len(tests))
	isCoin := kind == 0
	yes := g.rule(s, depth-1, heard || !isCoin && message > 0)
	no := g.rule(s, depth-1, heard)
	return func(r *model.Round[int]) int {
		if tests[kind](r) {
			return yes(r)
		}
		return no(r)
	}
}

func (g generator) successor(s int, heard bool) int {
	least, most := firstInformed, states-1
	if s < firstInformed && !heard {
		least, most = 0, firstInformed-1
	}
	if !g.cycles {
		least = max(least, s)
	}
	return least + min(g.IntN(most-least+1), g.IntN(most-least+1))
}

// Settings returns parameters for a machine on n ≥ 2 nodes, in which each setting is
// both on and off, and meets each other one.
func Settings(protocol model.Protocol, n int) []model.Params {
	third, _ := model.ParseProbability("1/3")
	all := []model.Params{
		{},
		{Fanout: 2, NoSelfCalls: true},
		{Fanout: 2, Distinct: true, Crashed: 1},
		{Loss: third, NoSelfCalls: true, Crashed: 1},
		{Fanout: 2, Loss: third, Until: n - 1},
		{Fanout: 2, Loss: third, Distinct: true, NoSelfCalls: true},
		{Distinct: true, NoSelfCalls: true, Crashed: 1, Until: max(n-2, 1)},
	}
	for i := range all {
		all[i].Protocol = protocol
		all[i].N = n
	}
	return all
}
