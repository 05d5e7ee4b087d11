package analysis

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func TestTheEngineWithFaultsPlaysTheReferencesSample(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 50, R: 2, Delay: 1, Loss: chance("0.2"), Crashed: 5},
		{Protocol: model.Hybrid, N: 50, R: 1, Loss: chance("0.2"), Retry: true, Until: 30},
		{Protocol: model.Reversing, N: 50, R: 3, Retry: true},
		{Protocol: model.Quasirandom, N: 50, Crashed: 20, Until: 10},
	} {
		for _, extras := range []bool{false, true} {
			play := func(sampler Sampler, shard, shards int) *Sample {
				return mustSimulate(t, p, SimulateOptions{
					Seed: 3, Runs: 60, Sampler: sampler, Shard: shard, Shards: shards, Curve: extras, Coverage: extras,
				})
			}
			merged, err := MergeSamples(play(EngineSampler, 0, 3), play(ReferenceSampler, 1, 3), play(AutoSampler, 2, 3))
			if err != nil {
				t.Fatal(err)
			}
			got, _ := json.Marshal(merged)
			want, _ := json.Marshal(play(ReferenceSampler, 0, 0))
			if string(got) != string(want) {
				t.Errorf("%v: got %s, want %s", p, got, want)
			}
			merged.Sampler = EngineSampler
			if err := merged.Validate(); err == nil {
				t.Errorf("%v: a sample with the engine's name is valid", p)
			}
		}
	}
}

func TestTheReachOfTheEngineWithFaults(t *testing.T) {
	for _, test := range []struct {
		sampler Sampler
		n       int
		ties    model.Ties
		want    string
	}{
		{AutoSampler, 1 << 28, model.ForwardFirst, ""},
		{EngineSampler, 1 << 28, model.BackwardFirst, ""},
		{AutoSampler, 1<<28 + 1, model.ForwardFirst, "too large for the engine: the largest n that works is 268435456"},
		{ReferenceSampler, 1 << 25, model.ForwardFirst, "too large for the reference"},
		{AutoSampler, 1 << 25, model.ByID, "too large for the reference"},
		{EngineSampler, 9, model.ByID, "the sampler engine does not take this order of calls"},
	} {
		p := model.Params{Protocol: model.Reversing, N: test.n, R: 1, Ties: test.ties, Loss: chance("0.1")}
		err := CheckSimulate(p, SimulateOptions{Runs: 1, Sampler: test.sampler})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v on %q: got %v, want %q", p, test.sampler, err, test.want)
		}
	}
}
