package analysis_test

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func sampleOf(t *testing.T, p model.Params, runs int, seed uint64) *analysis.Sample {
	t.Helper()
	s, err := analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Runs: runs, Seed: seed, Workers: 1, Coverage: true})
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return s
}

// No run of these samples falls short, so only the rules can tell whether one could.
func TestWhatCanStallOnAGraph(t *testing.T) {
	t.Parallel()
	for args, canStall := range map[string]bool{
		"--protocol push --graph line --n 5 --loss 0.5":             false,
		"--protocol pull --graph complete --n 5 --crashed 2":        false,
		"--protocol flood --graph grid --n 9":                       false,
		"--protocol flood --n 5 --crashed 1":                        false,
		"--protocol flood --graph grid --n 9 --loss 0.000001":       true,
		"--protocol push --graph hypercube --n 32 --crashed 5":      true,
		"--protocol push-pull --graph gnp:18 --n 20":                true,
		"--protocol push --graph GRAPHS/petersen.txt":               true, // a sample does not know the lists
		"--protocol push-limited --graph line --n 3 --r 30":         true,
		"--protocol quasirandom --graph star --n 5 --loss 0.000001": false,
	} {
		p, _ := parseRequest(t, args)
		never, _ := sampleOf(t, p, 10, 1).NeverShare(0.95)
		if never.Value != 0 || never.High > 0 != canStall {
			t.Errorf("%s: never is %+v", args, never)
		}
	}
}

// The source reaches the hub of a star by a bridge. Most runs that fall short lose a
// leaf, and a rare one loses the bridge and with it all nodes.
func TestResidueAllowsForABridge(t *testing.T) {
	t.Parallel()
	const leaves, loss = 30, 0.02
	names := make([]string, leaves+2)
	edges := []model.Edge{{From: 0, To: 1}}
	for leaf := range int32(leaves) {
		edges = append(edges, model.Edge{From: 1, To: leaf + 2})
	}
	graph, err := model.NewGraph(names, edges, true)
	if err != nil {
		t.Fatal(err)
	}
	p := model.Params{Protocol: model.Flood, N: len(names), Graph: graph, Loss: probability(t, "0.02")}
	const residue = (loss*(leaves+1) + (1-loss)*loss*leaves) / (leaves + 2)
	residueIsCovered(t, p, residue)
}

// Each of these can lose most nodes near the source, or keep them there.
func TestResidueOnGraphsKeepsItsLevel(t *testing.T) {
	t.Parallel()
	for _, args := range []string{
		"--protocol push --graph tree:2 --n 7 --crashed 1",
		"--protocol flood --graph line --n 8 --loss 0.02",
		"--protocol flood --graph hypercube --n 8 --loss 0.9",
		"--protocol push-limited --graph GRAPHS/kite.txt --r 4 --source f",
	} {
		p, _ := parseRequest(t, args)
		residueIsCovered(t, p, mustExact(t, p, analysis.Options{}).Residue.Float64())
	}
}

func residueIsCovered(t *testing.T, p model.Params, residue float64) {
	t.Helper()
	seeds := analysis.Sized(100, 300)
	for _, runs := range analysis.Sized([]int{40}, []int{10, 40, 150}) {
		covered := 0
		for seed := range uint64(seeds) {
			if i, _ := sampleOf(t, p, runs, seed).Residue(0.95); i.Low <= residue && residue <= i.High {
				covered++
			}
		}
		t.Logf("%v, %d runs: %d of %d intervals at 95%% cover the residue", p, runs, covered, seeds)
		if covered < seeds*94/100 {
			t.Fail()
		}
	}
}

// If the hub crashes, the last news is in round 0. Otherwise it is at T. Only the samples
// that have missed that crash keep their interval.
func TestLastNewsAllowsForABridge(t *testing.T) {
	t.Parallel()
	graph, n := graphOf(t, "s hub  hub a  hub b  hub c  hub d  hub e  hub f  hub g  hub h", "", false)
	p := model.Params{Protocol: model.Quasirandom, N: n, Graph: graph, Crashed: 1}
	law := mustExact(t, p, analysis.Options{})
	mean := (1 - law.Never.Float64()) * law.Distribution.Mean().Float64()
	given, covered := 0, 0
	for seed := range uint64(500) {
		low, high, ok := sampleOf(t, p, 20, seed).LastNewsInterval(0.95)
		if ok {
			given++
		}
		if ok && low <= mean && mean <= high {
			covered++
		}
	}
	if given < 20 || covered < given*94/100 {
		t.Errorf("%d of %d intervals at 95%% cover the last news", covered, given)
	}
}

// Every run leaves the same nodes, but others might leave more or fewer.
func TestResidueOfAGraphInTwoParts(t *testing.T) {
	t.Parallel()
	graph, n := graphOf(t, "a b  b c  d e", "", false)
	s := sampleOf(t, model.Params{Protocol: model.Push, N: n, Graph: graph}, 400, 1)
	if i, _ := s.Residue(0.95); i.Value != 0.4 || !(i.Low > 0.39 && i.Low < 0.397) || !(i.High > 0.405 && i.High < 0.41) {
		t.Errorf("the residue is %+v", i)
	}
	if low, high, ok := s.LastNewsInterval(0.95); ok {
		t.Errorf("the last news is from %v to %v, though a run might get further", low, high)
	}
	s = sampleOf(t, model.Params{Protocol: model.Push, N: 5, Graph: model.Line}, 400, 1)
	if low, high, _ := s.LastNewsInterval(0.95); low > 7 || high < 7 {
		t.Errorf("the last news on a line is from %v to %v, but has the mean 7", low, high)
	}
}
