package fuzz

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

var withFaults = []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom}

// lossOptions is the denominator of every loss. It is a prime above maxNodes, which
// tells the draw of a loss from a pick.
const lossOptions = 10_007

// addFaults takes the loss and the crashed nodes as shares of 256. Retries exclude crashes.
func addFaults(p model.Params, loss, crashed uint8, retry bool) model.Params {
	p.Loss, _ = model.ParseProbability(fmt.Sprintf("%d/%d", int(loss)*lossOptions/256, lossOptions))
	p.Retry = retry
	if !retry {
		p.Crashed = int(crashed) * p.N / 256
	}
	return p
}

// A draw is a question to a Chooser, and its answer.
type draw struct{ node, options, pick int }

// An orderedAdapter makes an Engine of an engine.Ordered. It is also its Chooser, and
// panics unless it is asked just what the reference was.
type orderedAdapter struct {
	engine *engine.Ordered
	draws  []draw
}

func (a *orderedAdapter) Reset() {
	a.engine.Reset(a)
	a.finish(nil)
}

func (a *orderedAdapter) Step([]int)            { a.finish(a.engine.Step(context.Background())) }
func (a *orderedAdapter) Informed(v int) bool   { return a.engine.Informed(v) }
func (a *orderedAdapter) Counts() engine.Counts { return a.engine.Counts() }
func (a *orderedAdapter) Tie([]int) int         { panic("the engine asks for a tie") }

func (a *orderedAdapter) finish(err error) {
	if err != nil || len(a.draws) > 0 {
		panic(fmt.Sprintf("the engine left %d draws unused, with the error %v", len(a.draws), err))
	}
}

func (a *orderedAdapter) Pick(node, options int) int {
	if len(a.draws) == 0 || a.draws[0].node != node || a.draws[0].options != options {
		panic(fmt.Sprintf("node %d draws among %d, but the reference's next draws are %+v", node, options, a.draws[:min(len(a.draws), 3)]))
	}
	pick := a.draws[0].pick
	a.draws = a.draws[1:]
	return pick
}

// compareWithFaults plays the runs of a scenario on one engine.
func compareWithFaults(t rapid.TB, sc scenario) {
	e, err := engine.NewOrdered(sc.Params)
	if err != nil {
		t.Fatal(err)
	}
	for phases := range sc.runs() {
		if m := playWithFaults(t, e, sc.Params, phases); m != nil {
			t.Fatalf("%v: the engine and the reference differ after round %d (-reference +engine):\n%s", sc.Params, m.Round, m.Diff)
		}
	}
}

// playWithFaults compares one run until it stops, is given up or has cost too much.
func playWithFaults(t rapid.TB, e *engine.Ordered, p model.Params, phases []phase) *Mismatch {
	adapter := &orderedAdapter{engine: e}
	d := &duel{params: p, engine: adapter}
	aimed := follow(phases)
	faults := rand.New(rand.NewPCG(uint64(phases[0].Arg), uint64(phases[0].Rounds)))
	ref := &reference{counts: engine.Counts{Informed: 1}}
	ref.choose = func(s *model.State, node, options int) (int, bool) {
		pick, ok := faults.IntN(options), true
		switch {
		case s == nil: // a crash
		case options == lossOptions && pick%8 == 0: // just lost, or just not
			pick = int(p.Loss.Rat().Num().Int64()) - faults.IntN(2)
		case options != lossOptions:
			pick, ok = aimed(s, node, options)
		}
		adapter.draws = append(adapter.draws, draw{node, options, pick})
		return pick, ok
	}
	s, err := model.Start(p, ref)
	if err != nil {
		t.Fatal(err)
	}
	ref.state = s

	const mostRounds = 200
	m := d.compareAfter(adapter.Reset, ref)
	for m == nil && !s.Stopped() && workDone(s) < runBudget && s.Round < mostRounds {
		picks, ok := ref.playRound()
		if !ok {
			break
		}
		m = d.compareAfter(func() { adapter.Step(picks) }, ref)
		if m == nil && e.Stopped() != s.Stopped() {
			m = &Mismatch{Round: s.Round, Diff: fmt.Sprintf("- Stopped: %t", s.Stopped())}
		}
	}
	return m
}

func FuzzWithFaults(f *testing.F) {
	faults := []struct {
		loss, crashed uint8
		retry         bool
	}{{26, 0, false}, {128, 0, true}, {0, 64, false}, {60, 200, false}}
	for protocol := range withFaults {
		for i, seed := range seeds {
			with := faults[(protocol+i)%len(faults)]
			f.Add(uint8(protocol), seed.n-1, seed.r-1, seed.delay, i%3 == 1, with.loss, with.crashed, with.retry, encode(seed.phases))
		}
	}
	f.Fuzz(func(t *testing.T, protocol uint8, n uint16, r, delay uint32, variant bool, loss, crashed uint8, retry bool, script []byte) {
		p := newParams(withFaults[int(protocol)%len(withFaults)],
			1+int(n)%maxNodes, 1+int(r)%model.MaxR, int(delay)%(model.MaxDelay+1), variant)
		compareWithFaults(t, scenario{addFaults(p, loss, crashed, retry), decode(script)})
	})
}

func TestPropertiesWithFaults(t *testing.T) {
	generator := scenarios(withFaults)
	rapid.Check(t, func(t *rapid.T) {
		sc := generator.Draw(t, "scenario")
		sc.Params = addFaults(sc.Params, rapid.Uint8().Draw(t, "loss"), rapid.Uint8().Draw(t, "crashed"), rapid.Bool().Draw(t, "retry"))
		compareWithFaults(t, sc)
	})
}
