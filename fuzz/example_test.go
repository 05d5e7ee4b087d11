package fuzz_test

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/fuzz"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// myPull is an engine for the pull protocol.
type myPull struct {
	informed []bool
	counts   engine.Counts
	// hasty is a bug: nodes pass the rumor on in the round they get it.
	hasty bool
}

func (e *myPull) Reset() {
	clear(e.informed)
	e.informed[0], e.counts = true, engine.Counts{Informed: 1}
}

func (e *myPull) Step(picks []int) {
	knew := slices.Clone(e.informed)
	if e.hasty {
		knew = e.informed
	}
	e.counts.Rounds++
	e.counts.Random += len(picks)
	for v, informed := range e.informed {
		if informed {
			continue
		}
		if knew[picks[0]] {
			e.informed[v] = true
			e.counts.Informed++
		}
		picks = picks[1:]
	}
}

func (e *myPull) Informed(v int) bool   { return e.informed[v] }
func (e *myPull) Counts() engine.Counts { return e.counts }

// This tests an engine of one's own, without and with a bug. In a test file,
// the same harness makes a property and a fuzz target:
//
//	func TestMyPull(t *testing.T) { harness.Check(t) }
//	func FuzzMyPull(f *testing.F) { harness.Fuzz(f) }
func Example() {
	for _, hasty := range []bool{false, true} {
		harness := fuzz.Harness{
			Protocols: []model.Protocol{model.Pull},
			New: func(p model.Params) (fuzz.Engine, error) {
				if p.NoSelfCalls {
					return nil, errors.ErrUnsupported
				}
				return &myPull{informed: make([]bool, p.N), hasty: hasty}, nil
			},
		}
		runs, err := harness.AllPicks(model.Params{Protocol: model.Pull, N: 3}, 2)
		if m, ok := errors.AsType[*fuzz.Mismatch](err); ok {
			fmt.Printf("round %d, node %d: %s\n", m.Round, m.Node, m.Command())
		} else {
			fmt.Println(runs, "runs, error:", err)
		}
	}
	// Output:
	// 49 runs, error: <nil>
	// round 1, node 2: rumorcheck trace --protocol pull --n 3 --picks 0,1,0
}
