package main

import (
	"maps"
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// The files testdata/format* were saved by the example of release 8c73b0c, whose
// mongering is a Definition. They are never regenerated.

func TestReleasedTraceReplays(t *testing.T) {
	const name = "format2-trace.json"
	var traces struct{ Results []model.Trace }
	var runs struct {
		Results []struct{ Calls []model.Call }
	}
	decode(t, read(t, name), &traces)
	decode(t, read(t, name), &runs)
	run, err := traces.Results[0].Replay()
	if err != nil {
		t.Fatal(err)
	}
	got, want := slices.Concat(run.Rounds...), runs.Results[0].Calls
	if !slices.Equal(got, want) {
		t.Errorf("the calls are %v, want %v", got, want)
	}
}

func TestReleasedCounterexamplesReplay(t *testing.T) {
	var saved struct{ Results []exhaustive.Result }
	decode(t, read(t, "format1-check.json"), &saved)
	replayed := 0
	for _, claim := range exhaustive.AllClaims() {
		for _, r := range saved.Results {
			if r.Claim != claim.Name() || r.Counterexample == nil {
				continue
			}
			got, err := claim.Replay(*r.Counterexample)
			if err != nil || got == nil || got.Deadline != r.Counterexample.Deadline {
				t.Errorf("%s at n=%d: the replay gives %+v, %v", r.Claim, r.N, got, err)
			}
			replayed++
		}
	}
	if replayed == 0 {
		t.Error("the file has no counterexample")
	}
}

func TestReleasedSeedGivesItsSample(t *testing.T) {
	var saved struct{ Results []analysis.Sample }
	decode(t, read(t, "format2-sample.json"), &saved)
	want := saved.Results[0]
	opts := analysis.SimulateOptions{Seed: want.Seed, Runs: want.Runs, Sampler: analysis.ReferenceSampler}
	got, err := analysis.Simulate(t.Context(), want.Params, opts)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Histogram, want.Histogram) || !maps.Equal(got.Messages, want.Messages) || got.Left.Cmp(want.Left) != 0 {
		t.Errorf("the sample is %+v, want %+v", got, want)
	}
}
