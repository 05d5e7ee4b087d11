package engine

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/model"
)

func drawGraph(t *rapid.T, n int) model.Graph {
	if rapid.Bool().Draw(t, "family") {
		return rapid.SampledFrom([]model.Graph{"complete", "star", "tree:2", "regular:4", "gnp:2", "out:2"}).Draw(t, "graph")
	}
	node := rapid.Int32Range(0, int32(n-1))
	edges := make([]model.Edge, rapid.IntRange(0, 4*n).Draw(t, "edges"))
	for i := range edges {
		edges[i] = model.Edge{From: node.Draw(t, "from"), To: node.Draw(t, "to")}
	}
	g, err := model.NewGraph(make([]string, n), edges, rapid.Bool().Draw(t, "directed"))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func drawParamsOnGraph(t *rapid.T) model.Params {
	p := model.Params{
		Protocol: rapid.SampledFrom(graphSupport.Protocols).Draw(t, "protocol"),
		N:        rapid.SampledFrom([]int{1, 2, 5, 8, 13, 70}).Draw(t, "n"),
		Loss:     probability(rapid.SampledFrom([]string{"0", "1/3"}).Draw(t, "loss")),
	}
	p.Graph = drawGraph(t, p.N)
	if p.Protocol.Uses(model.SettingR) {
		p.R = rapid.IntRange(1, 5).Draw(t, "r")
	}
	if p.Protocol.Uses(model.SettingFanout) {
		p.Fanout = rapid.IntRange(0, 3).Draw(t, "fanout")
	}
	if rapid.Bool().Draw(t, "crashes") {
		p.Crashed = rapid.IntRange(0, p.N/2).Draw(t, "crashed")
	} else if p.Protocol.Uses(model.SettingRetry) {
		p.Retry = rapid.Bool().Draw(t, "retry")
	}
	if p.Validate() != nil {
		t.Skip("the family has no graph of this size")
	}
	return p
}

func checkOnGraph(t *rapid.T) {
	compareOnGraph(t.Context(), t, drawParamsOnGraph(t), rapid.Uint64().Draw(t, "seed"))
}

// compareOnGraph holds two runs of one engine to the reference's, round by round.
func compareOnGraph(ctx context.Context, t rapid.TB, p model.Params, seed uint64) {
	e, err := NewOnGraph(p)
	if err != nil {
		t.Fatal(err)
	}
	for run := range uint64(2) {
		got := questionLog{Chooser: Seeded(seed, run)}
		want := questionLog{Chooser: model.Seeded(seed, run)}
		s, err := model.Start(p, &want)
		if err != nil {
			t.Fatal(err)
		}
		e.Reset(&got)
		counts := Counts{}
		for !s.Stopped() && !e.Stopped() {
			for _, call := range s.PlayRound(&want) {
				if call.Mode == model.Random {
					counts.Random++
				} else {
					counts.Forward++
				}
			}
			counts.Rounds = s.Round
			counts.Informed = s.Live() - s.Uninformed
			if err := e.Step(ctx); err != nil || e.Counts() != counts {
				t.Fatalf("%v: counts %+v, error %v, want %+v", p, e.Counts(), err, counts)
			}
			for v := range p.N {
				if e.Informed(v) != s.Informed(v) {
					t.Fatalf("%v: the two differ on node %d in round %d", p, v, s.Round)
				}
			}
		}
		if s.Stopped() != e.Stopped() || !slices.Equal(got.asked, want.asked) {
			t.Fatalf("%v: the two differ in their end or their draws, in round %d", p, s.Round)
		}
	}
}

func TestOnGraphMatchesReference(t *testing.T) {
	for range 5 {
		rapid.Check(t, checkOnGraph)
	}
}

// These fill several batches, and end with a narrow frontier.
func TestPushOnLargerGraphs(t *testing.T) {
	for _, g := range []model.Graph{"out:8", model.Hypercube} {
		compareOnGraph(t.Context(), t, model.Params{Protocol: model.Push, N: 2048, Graph: g}, 1)
	}
}

func FuzzOnGraph(f *testing.F) { f.Fuzz(rapid.MakeFuzz(checkOnGraph)) }

func TestOtherEnginesRefuseGraphs(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Flood},
		{Protocol: model.Push, Graph: model.Line},
		{Protocol: model.Quasirandom, Graph: model.Line},
	} {
		if Supports(p) || SupportsOrdered(p) || !SupportsOnGraph(p) {
			t.Errorf("%v is not for the engine on graphs alone", p)
		}
	}
}

func BenchmarkOnGraph(b *testing.B) {
	for _, p := range []model.Params{
		{Protocol: model.Push, N: 1 << 20, Graph: model.Hypercube},
		{Protocol: model.Flood, N: 1 << 20, Graph: "regular:8"},
	} {
		b.Run(string(p.Protocol), func(b *testing.B) {
			e, err := NewOnGraph(p)
			if err != nil {
				b.Fatal(err)
			}
			e.Reset(Seeded(0, 0)) // the first one searches a fixed graph
			for run := uint64(0); b.Loop(); run++ {
				e.Reset(Seeded(1, run))
				for !e.Stopped() {
					if err := e.Step(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
