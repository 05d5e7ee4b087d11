package analysis_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// goldenGraph reads a file of edges. Its source is the first node, unless one is named.
func goldenGraph(t testing.TB, file, source string, directed bool) (graph model.Graph, n int) {
	t.Helper()
	data, err := os.ReadFile("../testdata/golden/graphs/" + file)
	if err != nil {
		t.Fatal(err)
	}
	return graphOf(t, string(data), source, directed)
}

// graphOf takes each two words of the text for an edge.
func graphOf(t testing.TB, text, source string, directed bool) (graph model.Graph, n int) {
	t.Helper()
	names := strings.Fields(source)
	number := func(name string) int32 {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		return int32(slices.Index(names, name))
	}
	var edges []model.Edge
	for ends := range slices.Chunk(strings.Fields(text), 2) {
		edges = append(edges, model.Edge{From: number(ends[0]), To: number(ends[1])})
	}
	graph, err := model.NewGraph(names, edges, directed)
	if err != nil {
		t.Fatal(err)
	}
	return graph, len(names)
}

func TestGoldenGraphs(t *testing.T) {
	t.Parallel()
	holdToGolden(t, "graphs.jsonl")
}

func TestCompleteGraphIsNoSelfCalls(t *testing.T) {
	t.Parallel()
	shuffled, _ := parseRequest(t, "--protocol quasirandom --n 4")
	shuffled.Lists = model.Shuffled
	all := []model.Params{shuffled}
	for _, protocol := range []string{
		"push", "pull --fanout 2", "push-pull", "quasirandom", "push-limited --r 2", "push-limited --r 3 --fanout 2 --distinct",
	} {
		for _, settings := range []string{"--n 2", "--n 4", "--n 3 --loss 1/7", "--n 4 --crashed 1", "--n 5 --until 3"} {
			p, _ := parseRequest(t, fmt.Sprintf("--protocol %s %s", protocol, settings))
			all = append(all, p)
		}
	}
	for _, p := range all {
		opts := analysis.Options{Arith: analysis.Fraction, Curve: p.Until == 0}
		onGraph := p
		onGraph.Graph = model.Complete
		p.NoSelfCalls = true
		if diff := cmp.Diff(figures(mustExact(t, p, opts)), figures(mustExact(t, onGraph, opts))); diff != "" {
			t.Errorf("%v (-without +with the graph):\n%s", p, diff)
		}
	}
}

// Each figure is worked out by hand.
func TestFiguresOnGraphs(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]map[string]string{
		// The source takes one round, and each inner node two on average.
		"--protocol push --graph line --n 30": {"mean": "57", "variance": "56", "never": "0"},
		// The centre collects 4 coupons.
		"--protocol push --graph star --n 5":                {"mean": "25/3"},
		"--protocol pull --graph star --n 9":                {"mean": "1", "calls": "8"},
		"--protocol flood --graph hypercube --n 16":         {"mean": "4", "calls": "60", "picks": "0"},
		"--protocol flood --graph line --n 4 --loss 1/2":    {"never": "7/8", "residue": "17/32"},
		"--protocol push --graph line --n 4 --crashed 1":    {"never": "2/3", "residue": "1/3", "mean": "3"},
		"--protocol flood --n 3 --loss 1/2":                 {"never": "1/2", "pmf 1": "1/4"},
		"--protocol push-limited --graph line --n 3 --r 2":  {"never": "1/4"},
		"--protocol quasirandom --graph star --n 6 --curve": {"mean": "5", "curve 2": "3"},
	} {
		got := figures(exactFor(t, args+" --arith fraction"))
		for name, value := range want {
			if got[name].String() != value {
				t.Errorf("%s: %s is %v, want %s", args, name, got[name], value)
			}
		}
	}
}

func TestCoverageOfAGraphInTwoParts(t *testing.T) {
	t.Parallel()
	graph, n := graphOf(t, "a b  b c  d e", "", false)
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull, model.Quasirandom, model.Flood} {
		r := mustExact(t, model.Params{Protocol: protocol, N: n, Graph: graph}, analysis.Options{Coverage: true})
		if got := fmt.Sprint(r.Never, r.Residue, r.Coverage.Final); got != "1 2/5 [{3 3 1}]" {
			t.Errorf("%s: never, the residue and the coverage are %s", protocol, got)
		}
	}
}

func TestOnlyEnumerationTakesAGraph(t *testing.T) {
	t.Parallel()
	for _, protocol := range []string{"push --graph line", "quasirandom --graph complete", "push-limited --r 2 --graph cycle", "flood"} {
		p, _ := parseRequest(t, "--n 5 --protocol "+protocol)
		for method := analysis.Enumeration + 1; method <= analysis.SymmetricEnumeration; method++ {
			err := analysis.CheckReach(p, analysis.Options{Method: method})
			if err == nil || !strings.HasSuffix(err.Error(), "use enumeration") {
				t.Errorf("%v by %v: got %v", p, method, err)
			}
		}
		if _, err := analysis.Limit(p); err == nil {
			t.Errorf("%v has a limit law", p)
		}
		if cost, err := analysis.EstimateExact(p, analysis.Options{}); err != nil || cost.Work != 0 || analysis.Cheap(p, analysis.Options{}) {
			t.Errorf("%v is cheap, or has the forecast %+v, %v", p, cost, err)
		}
		for _, p.Loss = range []model.Probability{{}, probability(t, "0.1")} {
			if list, err := analysis.FormulasFor(p, analysis.DefaultEps, analysis.DefaultH); len(list) > 0 || err != nil {
				t.Errorf("%v has the formulas %v, %v", p, list, err)
			}
		}
	}
}

func TestExactRefusesRandomAndLargeGraphs(t *testing.T) {
	t.Parallel()
	random := model.Params{Protocol: model.Push, N: 4, Graph: "regular:3"}
	for _, method := range []analysis.Method{analysis.AutoMethod, analysis.Enumeration} {
		if err := analysis.CheckReach(random, analysis.Options{Method: method}); err == nil || !strings.Contains(err.Error(), "draws a graph") {
			t.Errorf("%v by %v: got %v", random, method, err)
		}
	}
	large := model.Params{Protocol: model.Push, N: 144, Graph: model.Grid}
	reach, ok := errors.AsType[*analysis.ReachError](analysis.CheckReach(large, analysis.Options{}))
	if !ok || reach.MaxN != 128 || !strings.Contains(reach.Error(), "a graph is tried up to n=128") {
		t.Errorf("%v: got %v", large, reach)
	}
}

func TestContendersKeepTheGraph(t *testing.T) {
	t.Parallel()
	like := model.Params{N: 8, Graph: model.Hypercube}
	var names []model.Protocol
	for _, p := range analysis.Contenders(like, nil, []int{1}) {
		names = append(names, p.Protocol)
	}
	if got := fmt.Sprint(names); got != "[quasirandom push pull push-pull flood]" {
		t.Errorf("the usual contenders on a graph are %s", got)
	}
	for _, p := range analysis.Contenders(like, []model.Protocol{model.Push, model.Reversing}, []int{1}) {
		if p.Graph != like.Graph {
			t.Errorf("%v has lost the graph", p)
		}
	}
}
