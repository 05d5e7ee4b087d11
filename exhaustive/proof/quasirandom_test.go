package proof

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// A spread is what a run of quasirandom has done so far.
type spread struct {
	// picks has each node's pick, and 0 for a node that has made none.
	picks []int
	// informed has the informed nodes, as bits, after each round from round 0 on.
	informed []uint64
}

func startQuasirandom(t *testing.T, n int) (*model.State, spread) {
	s, err := model.New(model.Params{Protocol: model.Quasirandom, Lists: model.Identical, N: n})
	if err != nil {
		t.Fatal(err)
	}
	return s, spread{picks: make([]int, n), informed: []uint64{informedBits(s)}}
}

func informedBits(s *model.State) (bits uint64) {
	for v := range s.N {
		if s.Informed(v) {
			bits |= 1 << v
		}
	}
	return bits
}

// step steps the reference, and returns the longer run.
func (run spread) step(s *model.State, ch model.Chooser) spread {
	call, ok := s.Step(ch)
	if ok && call.Mode == model.Random {
		run.picks = slices.Clone(run.picks)
		run.picks[call.Caller] = call.Target
	}
	if s.RoundOver() {
		run.informed = append(slices.Clip(run.informed), informedBits(s))
	}
	return run
}

// spreadOver reports whether a round has ended with everyone informed. It ends
// the test after round n, as node 0 alone is done sooner.
func spreadOver(t *testing.T, s *model.State) bool {
	if s.Err() != nil || s.Round > s.N {
		t.Fatalf("%+v: the reference is in round %d, with the error %v", s.Params, s.Round, s.Err())
	}
	return s.RoundOver() && s.Reached()
}

func allSpreads(t *testing.T, s *model.State, run spread) (runs []spread) {
	if spreadOver(t, s) {
		return []spread{run}
	}
	for branch := range s.Successors() {
		next := s.Clone()
		runs = append(runs, allSpreads(t, next, run.step(next, branch))...)
	}
	return runs
}

func TestQuasirandomRuns(t *testing.T) {
	t.Parallel()
	var batches [][]spread
	for n := 1; n <= 5; n++ {
		s, run := startQuasirandom(t, n)
		batches = append(batches, allSpreads(t, s, run))
	}
	for _, n := range []int{6, 7, 8, 11, 16, 23} {
		batches = append(batches, seededSpreads(t, n))
	}
	if os.Getenv("RUMORCHECK_LONG_TESTS") != "" {
		batches = append(batches, seededSpreads(t, 32), seededSpreads(t, 41))
	}
	compareSpreads(t, batches)
}

func seededSpreads(t *testing.T, n int) (runs []spread) {
	const seeds = 3
	for seed := range uint64(seeds) {
		s, run := startQuasirandom(t, n)
		ch := model.Seeded(seed, uint64(n))
		for !spreadOver(t, s) {
			run = run.step(s, ch)
		}
		runs = append(runs, run)
	}
	return runs
}

// spreadCommand asks Coq whom quasirandom informs on the picks of each run, for
// as many rounds. The runs have the same n.
func spreadCommand(runs []spread) string {
	var terms []string
	for _, run := range runs {
		picks := strings.ReplaceAll(fmt.Sprint(run.picks), " ", ";")
		terms = append(terms, fmt.Sprintf("(%d, %s)", len(run.informed), picks))
	}
	// Of these settings, quasirandom reads only n.
	params := coqParams(model.Params{Protocol: model.Reversing, N: len(runs[0].picks), R: 1})
	return fmt.Sprintf("Eval vm_compute in flat_map (@spread %s) [%s].\n", params, strings.Join(terms, ";"))
}

// compareSpreads fails at the first round after which Coq differs from the reference.
func compareSpreads(t *testing.T, batches [][]spread) {
	var commands []string
	for _, runs := range batches {
		commands = append(commands, spreadCommand(runs))
	}
	agreed := 0
	for i, answer := range ask(t, commands) {
		numbers := strings.NewReader(strings.ReplaceAll(answer, ";", " "))
		for _, run := range batches[i] {
			for round, want := range run.informed {
				var got uint64
				if _, err := fmt.Fscan(numbers, &got); err != nil {
					t.Fatalf("cannot read Coq's answer %q: %v", answer, err)
				}
				if got != want {
					t.Fatalf("the models differ on whom quasirandom informs by round %d with the picks %v\nCoq: %b\nGo:  %b",
						round, run.picks, got, want)
				}
			}
			agreed++
		}
	}
	t.Logf("the models agree on %d runs", agreed)
}
