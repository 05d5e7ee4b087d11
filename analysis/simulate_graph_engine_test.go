package analysis

import (
	"reflect"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
)

func TestTheEngineOnGraphsPlaysTheReferencesRuns(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Flood, N: 20},
		{Protocol: model.Flood, N: 300, Graph: "regular:8", Crashed: 100},
		{Protocol: model.PushPull, N: 512, Graph: model.Hypercube, Fanout: 3},
		{Protocol: model.Quasirandom, N: 100, Graph: "gnp:3", Until: 90},
		{Protocol: model.PushLimited, N: 100, Graph: "out:4", R: 3},
	} {
		if _, err := CountsSampler.resolve(p); err == nil {
			t.Errorf("%v: counts take it", p)
		}
		auto, _ := AutoSampler.resolve(p)
		if auto != &nodewise.EngineOnGraph || ChooseSampler(p) != ReferenceSampler {
			t.Fatalf("%v: auto is %s, recorded as %s", p, auto.Name, ChooseSampler(p))
		}
		var outcomes [2]sampling.Outcome
		for i, sampler := range []*sampling.Sampler{auto, &nodewise.Reference} {
			play, err := sampler.New(p, 5, sampling.Extras{Curve: true})
			if err != nil {
				t.Fatal(err)
			}
			if outcomes[i], err = play(t.Context(), 2); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
			t.Errorf("%v: the engine gives %+v, and the reference %+v", p, outcomes[0], outcomes[1])
		}
	}
}

func TestTheForecastOfMemoryCountsTheLists(t *testing.T) {
	p := model.Params{Protocol: model.Flood, N: 10_000}
	for _, sampler := range []*sampling.Sampler{&nodewise.EngineOnGraph, &nodewise.Reference} {
		if bytes := sampler.Cost(p).Bytes; bytes < 4*10_000*9_999 {
			t.Errorf("%s: %d bytes do not hold the lists", sampler.Name, bytes)
		}
	}
}
