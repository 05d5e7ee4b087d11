package fuzz

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

var extraNodes = flag.Int("extra-nodes", 0, "compare on all picks with so many more nodes")

// TestMain makes the properties repeatable, unless the flags say otherwise.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// adapter makes an Engine of the project's own.
type adapter struct {
	*engine.Engine
	options int
	picks   []int
}

func newAdapter(p model.Params) (Engine, error) {
	e, err := engine.New(p)
	a := &adapter{Engine: e, options: p.N}
	if p.NoSelfCalls {
		a.options--
	}
	return a, err
}

func (a *adapter) Step(picks []int) {
	a.picks = picks
	if err := a.Engine.Step(context.Background(), a); err != nil || len(a.picks) > 0 {
		panic(fmt.Sprintf("the engine left %d picks unused, with the error %v", len(a.picks), err))
	}
}

func (a *adapter) Fill(picks []uint32, options int) {
	if len(picks) > len(a.picks) || options != a.options {
		panic(fmt.Sprintf("the engine wants %d picks below %d, but the reference has %d left, below %d", len(picks), options, len(a.picks), a.options))
	}
	for i := range picks {
		picks[i] = uint32(a.picks[i])
	}
	a.picks = a.picks[len(picks):]
}

var (
	withTrials    = []model.Protocol{model.Reversing, model.Hybrid}
	withoutTrials = []model.Protocol{model.Quasirandom, model.Push, model.Pull, model.PushPull}
)

func FuzzWithTrials(f *testing.F)    { Harness{newAdapter, withTrials}.Fuzz(f) }
func FuzzWithoutTrials(f *testing.F) { Harness{newAdapter, withoutTrials}.Fuzz(f) }

func TestProperties(t *testing.T) {
	for _, protocol := range slices.Concat(withTrials, withoutTrials) {
		t.Run(string(protocol), func(t *testing.T) { Harness{newAdapter, []model.Protocol{protocol}}.Check(t) })
	}
}

func TestAllPicks(t *testing.T) {
	const quickNodes = 4 // a larger maxN is left to the long tests
	for _, test := range []struct {
		protocol       model.Protocol
		r, delay, maxN int
		// rounds cuts off the protocols whose runs need not end.
		rounds int
	}{
		{model.Reversing, 1, 0, 8, 99},
		{model.Reversing, 2, 0, 6, 99},
		{model.Reversing, 3, 1, 7, 99},
		{model.Hybrid, 1, 0, 7, 99},
		{model.Hybrid, 3, 0, 5, 99},
		{model.Quasirandom, 0, 0, 7, 99},
		{model.Push, 0, 0, 4, 3},
		{model.Pull, 0, 0, 4, 2},
		{model.PushPull, 0, 0, 3, 3},
	} {
		largest := test.maxN + *extraNodes
		if test.maxN > quickNodes && os.Getenv("RUMORCHECK_LONG_TESTS") == "" {
			largest--
		}
		for n := 1; n <= largest; n++ {
			for _, variant := range []bool{false, true} {
				p := newParams(test.protocol, n, test.r, test.delay, variant)
				runs, err := Harness{New: newAdapter}.AllPicks(p, test.rounds)
				if err != nil {
					t.Fatal(err)
				}
				if n == largest {
					t.Logf("%v: %d sequences", p, runs)
				}
			}
		}
	}
}
