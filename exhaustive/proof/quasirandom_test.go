package proof

import (
	"fmt"
	"slices"
	"strconv"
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
	var runs []spread
	for n := 1; n <= 5; n++ {
		s, run := startQuasirandom(t, n)
		runs = append(runs, allSpreads(t, s, run)...)
	}
	const runsPerSize = 4
	for _, n := range []int{6, 7, 8, 11, 16, 23, 32, 41} {
		for seed := range uint64(runsPerSize) {
			s, run := startQuasirandom(t, n)
			ch := model.Seeded(seed, uint64(n))
			for !spreadOver(t, s) {
				run = run.step(s, ch)
			}
			runs = append(runs, run)
		}
	}
	compareSpreads(t, runs)
}

// command asks Coq whom quasirandom informs in as many rounds, on the same picks.
func (run spread) command() string {
	params := coqParams(model.Params{N: len(run.picks), R: 1})
	return fmt.Sprintf("Eval vm_compute in @spread %s %d%%nat %s.\n", params, len(run.informed)-1, coqList(run.picks))
}

func coqList[T int | uint64](numbers []T) string {
	var terms []string
	for _, x := range numbers {
		terms = append(terms, strconv.FormatUint(uint64(x), 10))
	}
	return "[" + strings.Join(terms, ";") + "]"
}

// compareSpreads fails at the first run on which Coq differs from the
// reference.
func compareSpreads(t *testing.T, runs []spread) {
	var commands []string
	for _, run := range runs {
		commands = append(commands, run.command())
	}
	answers := ask(t, commands)
	for i, run := range runs {
		got := "[" + strings.Join(strings.Fields(answers[i]), "") + "]"
		if want := coqList(run.informed); got != want {
			t.Fatalf("the models differ on whom quasirandom informs with the picks %v, as bits after each round\n"+
				"Coq: %s\nGo:  %s", run.picks, got, want)
		}
	}
	t.Logf("the models agree on %d runs", len(runs))
}
