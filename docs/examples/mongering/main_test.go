package main

import (
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func init() {
	for _, machine := range extension.Machines {
		if err := machine.Register(); err != nil {
			log.Fatal(err)
		}
	}
}

// Tables 1 to 3 of Demers et al. are samples too, given to two or three digits. The
// row for pull is from memory, and agrees with a separate simulation.
func TestPublishedTables(t *testing.T) {
	const n, tolerance = 1000, 0.05
	for _, row := range []struct {
		protocol                   model.Protocol
		k, runs                    int
		residue, traffic, lastNews float64
	}{
		{mongering.Name, 1, 1000, 0.18, 1.7, 16.8},
		{mongering.Name, 2, 1000, 0.037, 3.3, 16.9},
		{mongering.Name, 3, 1000, 0.011, 4.5, 17.4},
		{blind.Name, 1, 4000, 0.96, 0.04, 38},
		{blind.Name, 2, 1000, 0.20, 1.6, 33},
		{blind.Name, 3, 1000, 0.060, 2.8, 32},
		{pull.Name, 1, 100, 0.031, 2.70, 17.6},
	} {
		p := model.Params{Protocol: row.protocol, N: n, R: row.k, NoSelfCalls: true}
		sample, err := analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Seed: 1, Runs: row.runs, Coverage: true})
		if err != nil {
			t.Fatal(err)
		}
		near := func(figure string, got, want float64) {
			t.Logf("%v: %s %.4g", p, figure, got)
			if !(math.Abs(got/want-1) <= tolerance) {
				t.Errorf("%v: the %s is %.4g, want %v", p, figure, got, want)
			}
		}
		residue, _ := sample.Residue(0.95)
		messages, _ := sample.MeanMessages()
		lastNews, _ := sample.MeanLastNews()
		near("residue", residue.Value, row.residue)
		near("traffic", messages/n, row.traffic)
		near("last round with news", lastNews, row.lastNews)
	}
}

// The laws in testdata come from a separate program.
func TestKnownLaws(t *testing.T) {
	for line := range strings.Lines(read(t, "laws.jsonl")) {
		var want struct {
			Args                   string
			PMF                    map[int]float64
			Never, Residue, Within float64
		}
		decode(t, line, &want)
		exact, err := analysis.Exact(t.Context(), paramsOf(t, want.Args), analysis.Options{Arith: analysis.Float})
		if err != nil {
			t.Fatal(err)
		}
		near := func(figure any, got analysis.Number, known float64) {
			if !(math.Abs(got.Float64()-known) <= want.Within) {
				t.Errorf("%s: %v has %v, want %v", want.Args, figure, got, known)
			}
		}
		near("never", exact.Never, want.Never)
		near("residue", exact.Residue, want.Residue)
		for round, p := range want.PMF {
			near(round, exact.Distribution.PMF(round), p)
		}
	}
}

func paramsOf(t *testing.T, args string) (p model.Params) {
	t.Helper()
	flags := flag.NewFlagSet("exact", flag.ContinueOnError)
	protocol := flags.String("protocol", "", "")
	selfCalls := flags.Bool("self-calls", true, "")
	flags.IntVar(&p.N, "n", 0, "")
	flags.IntVar(&p.R, "r", 0, "")
	flags.IntVar(&p.Crashed, "crashed", 0, "")
	flags.TextVar(&p.Loss, "loss", model.Probability{}, "")
	if err := flags.Parse(strings.Fields(args)); err != nil {
		t.Fatal(err)
	}
	p.Protocol = model.Protocol(*protocol)
	p.NoSelfCalls = !*selfCalls
	return p
}

// At n=3 and R=1, node 0 informs one node, and each of the two then calls the
// third with probability 1/2, or else stops. So the third is missed in 1 run of 4.
// With half the calls lost, each caller stops before it gets through with
// probability 1/2, which gives 1 in 4 again.
func TestExactResidue(t *testing.T) {
	half, _ := model.ParseProbability("1/2")
	for _, loss := range []model.Probability{{}, half} {
		p := model.Params{Protocol: mongering.Name, N: 3, R: 1, NoSelfCalls: true, Loss: loss}
		exact, err := analysis.Exact(t.Context(), p, analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if never, residue := exact.Never.Float64(), exact.Residue.Float64(); math.Abs(never-1.0/4) > 1e-12 || math.Abs(residue-1.0/12) > 1e-12 {
			t.Errorf("%v: never is %g and the residue %g, want 1/4 and 1/12", p, never, residue)
		}
	}
}

// Without self-calls a node gives up only once two are informed, and those two may
// call each other until they do. The others are more than half from n=5 on.
func TestPatient(t *testing.T) {
	for n, want := range map[int]exhaustive.Verdict{4: exhaustive.Holds, 5: exhaustive.Violated} {
		p := model.Params{Protocol: mongering.Name, N: n, R: 2, NoSelfCalls: true}
		results, err := exhaustive.Check(t.Context(), p, []exhaustive.Claim{patient}, exhaustive.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := results[0].Verdict; got != want {
			t.Errorf("n=%d: the verdict is %v, want %v", n, got, want)
		}
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func decode(t *testing.T, text string, into any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), into); err != nil {
		t.Fatal(err)
	}
}
