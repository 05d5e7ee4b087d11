package analysis

import (
	"fmt"
	"math"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func TestGainHasWelchsInterval(t *testing.T) {
	// Student's 97.5% points from a table, by degrees of freedom.
	const t2, t5, t8, t10 = 4.302653, 2.570582, 2.306004, 2.228139
	for _, c := range []struct {
		own, rival MeanTime
		want       float64
	}{
		// Standard errors of 1 and 1 give 2²/(1/5 + 1/5) = 10 degrees of freedom.
		{MeanTime{6, 6, t5}, MeanTime{8, 6, t5}, t10 * math.Sqrt2},
		// Those of 1 and 2 give 5²/(1/2 + 16/8) = 10.
		{MeanTime{6, 3, t2}, MeanTime{8, 9, 2 * t8}, t10 * math.Sqrt(5)},
		{MeanTime{6, 0, 0}, MeanTime{8, 9, 0.25}, 0.25},
		{MeanTime{6, 0, 0}, MeanTime{8, 0, 0}, math.NaN()},
		{MeanTime{6, 9, 0}, MeanTime{8, 9, 0.25}, math.NaN()},
	} {
		got := GainOver(c.own, c.rival)
		if got.Saved != 2 || got.Share != 0.25 || math.IsNaN(got.Margin) != math.IsNaN(c.want) || math.Abs(got.Margin-c.want) > 1e-5 {
			t.Errorf("GainOver(%v, %v) = %+v, want the margin %v", c.own, c.rival, got, c.want)
		}
	}
}

// Independent samples give the interval its level. Those that share a seed, as in
// a comparison, tend to err on the same side, which must only raise it.
func TestGainIntervalCoversTheExactGain(t *testing.T) {
	const seeds, runs = 1000, 100 // with fewer runs, intervals are widened
	p := model.Params{Protocol: model.Reversing, N: 48, R: 1}
	sides := [2]model.Params{p, Rivals(p)[0].Params}
	var exact [2]float64
	for i, p := range sides {
		law, err := Exact(t.Context(), p, Options{Arith: Float})
		if err != nil {
			t.Fatal(err)
		}
		exact[i] = law.Distribution.Mean().Float64()
	}
	for apart, most := range map[uint64]int{seeds: 970, 0: seeds} {
		covered := 0
		for seed := range uint64(seeds) {
			var means [2]MeanTime
			for i, p := range sides {
				s, err := Simulate(t.Context(), p, SimulateOptions{Seed: seed + apart*uint64(i), Runs: runs})
				if err != nil {
					t.Fatal(err)
				}
				low, high, _ := s.ConfidenceInterval(0.95)
				means[i] = MeanTime{s.Mean(), runs, (high - low) / 2}
			}
			if gain := GainOver(means[0], means[1]); math.Abs(gain.Saved-(exact[1]-exact[0])) <= gain.Margin {
				covered++
			}
		}
		if t.Log(apart, covered); covered < 930 || covered > most {
			t.Errorf("with seeds %d apart, %d of %d intervals cover the exact gain", apart, covered, seeds)
		}
	}
}

func TestContenders(t *testing.T) {
	tenth, _ := model.ParseProbability("0.1")
	like := model.Params{
		N: 9, Delay: 1, Timing: model.AnyTiming, Ties: model.ByID, Lists: model.Shuffled, NoSelfCalls: true,
		Loss: tenth, Retry: true, Crashed: 1, Fanout: 2, Until: 5, Distinct: true,
	}
	if got, want := len(like.Settings()), len(model.Settings())-2; got != want {
		t.Fatalf("the test sets %d settings besides R and the graph, but there are %d", got, want)
	}
	all := Contenders(like, nil, []int{1, 2})
	for _, p := range all {
		set := map[model.Setting]bool{}
		for _, s := range p.Settings() {
			set[s] = true
		}
		for _, s := range model.Settings() {
			if set[s] != p.Protocol.Uses(s) && s != model.SettingGraph {
				t.Errorf("%v: the setting %s is set: %t", p, s, set[s])
			}
		}
	}
	if rivals := Rivals(all[1]); rivals[0].Params != all[3] || rivals[1].Params != all[4] {
		t.Errorf("the rivals of %v are %v", all[1], rivals)
	}

	for want, protocols := range map[string][]model.Protocol{
		"reversing1 reversing2 hybrid1 hybrid2 hybrid4 quasirandom0 push0 pull0 push-pull0 doubling0 ": nil,
		"push0 hybrid1 hybrid2 ": {model.Push, model.Hybrid},
	} {
		got := ""
		for _, p := range Contenders(model.Params{N: 9}, protocols, []int{1, 2}) {
			got += fmt.Sprintf("%s%d ", p.Protocol, p.R)
		}
		if got != want {
			t.Errorf("the contenders of %v are %s, want %s", protocols, got, want)
		}
	}
}
