package analysis

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
)

// eachSetting has, for each setting, parameters on which it changes the law of T
// or of the calls, with a function that takes it away again.
var eachSetting = map[model.Setting][]struct {
	p     model.Params
	unset func(*model.Params)
}{
	model.SettingR:         {{model.Params{Protocol: model.Hybrid, N: 6, R: 2}, func(p *model.Params) { p.R = 1 }}},
	model.SettingDelay:     {{model.Params{Protocol: model.Reversing, N: 7, R: 2, Delay: 2}, func(p *model.Params) { p.Delay = 0 }}},
	model.SettingTiming:    {{model.Params{Protocol: model.Reversing, N: 6, R: 1, Timing: model.AnyTiming}, func(p *model.Params) { p.Timing = 0 }}},
	model.SettingTies:      {{model.Params{Protocol: model.Reversing, N: 16, R: 1, Ties: model.BackwardFirst}, func(p *model.Params) { p.Ties = 0 }}},
	model.SettingLists:     {{model.Params{Protocol: model.Quasirandom, N: 4, Lists: model.Shuffled}, func(p *model.Params) { p.Lists = 0 }}},
	model.SettingSelfCalls: {{model.Params{Protocol: model.Pull, N: 6, NoSelfCalls: true}, func(p *model.Params) { p.NoSelfCalls = false }}},
	model.SettingRetry:     {{model.Params{Protocol: model.Hybrid, N: 4, R: 1, Loss: chance("0.2"), Retry: true}, func(p *model.Params) { p.Retry = false }}},
	model.SettingFanout:    {{model.Params{Protocol: model.PushPull, N: 12, Fanout: 2, Crashed: 3}, func(p *model.Params) { p.Fanout = 0 }}},
	model.SettingDistinct: {
		{model.Params{Protocol: model.PushLimited, N: 5, R: 3, Fanout: 2, Distinct: true}, func(p *model.Params) { p.Distinct = false }},
	},
	model.SettingGraph: {
		{model.Params{Protocol: model.Push, N: 6, Graph: model.Cycle}, func(p *model.Params) { p.Graph = "" }},
	},
	model.SettingLoss: {
		{model.Params{Protocol: model.Reversing, N: 4, R: 1, Loss: chance("0.2")}, func(p *model.Params) { p.Loss = chance("0") }},
		{model.Params{Protocol: model.Push, N: 9, Loss: chance("1/3")}, func(p *model.Params) { p.Loss = chance("0") }},
	},
	model.SettingCrashed: {
		{model.Params{Protocol: model.Reversing, N: 6, R: 1, Crashed: 2}, func(p *model.Params) { p.Crashed = 0 }},
		{model.Params{Protocol: model.Pull, N: 9, Crashed: 4}, func(p *model.Params) { p.Crashed = 0 }},
	},
	model.SettingUntil: {
		{model.Params{Protocol: model.Reversing, N: 12, R: 2, Until: 9}, func(p *model.Params) { p.Until = 0 }},
		{model.Params{Protocol: model.Push, N: 12, Until: 7}, func(p *model.Params) { p.Until = 0 }},
	},
}

// Each sampler must refuse a setting, or else fit the exact law with it and not
// the law without it.
func TestSamplersHonourOrRefuseEverySetting(t *testing.T) {
	for _, setting := range model.Settings() {
		if len(eachSetting[setting]) == 0 {
			t.Errorf("the setting %s has no test", setting)
		}
		runs := Sized(5000, 20_000)
		if setting == model.SettingTies { // they change the law too little for fewer runs
			runs = 20_000
		}
		for _, test := range eachSetting[setting] {
			exact, err := Exact(t.Context(), test.p, Options{Arith: Float, Curve: true})
			if err != nil {
				t.Fatal(err)
			}
			without := test.p
			test.unset(&without)
			other := exactInFloats(t, without)
			for _, sampler := range samplers {
				opts := SimulateOptions{Seed: 2, Runs: runs, Sampler: Sampler(sampler.Name), Curve: true}
				if CheckSimulate(test.p, opts) != nil {
					if opts.Sampler == ReferenceSampler {
						t.Errorf("the reference refuses %v", test.p)
					}
					continue
				}
				s := mustSimulate(t, test.p, opts)
				fitsExact(t, s, exact)
				if fit, _ := s.ChiSquare(other.Distribution); fit.P > 1e-3 && math.Abs(s.MeanCalls()/other.Calls.Float64()-1) < 0.01 {
					t.Errorf("%v on the %s looks as if %s were ignored", test.p, sampler.Name, setting)
				}
			}
		}
	}
}

func fitsExact(t *testing.T, s *Sample, exact *Result) {
	t.Helper()
	if fit, err := s.ChiSquare(exact.Distribution); err != nil || fit.P < 1e-3 {
		t.Errorf("%v on the %s: the test gives %+v, %v", s.Params, s.Sampler, fit, err)
	}
	within := func(name string, i Interval, ok bool, want Number) {
		if ok != want.Known() || ok && (want.Float64() < i.Low || want.Float64() > i.High) {
			t.Errorf("%v on the %s: %s is %+v, want %v", s.Params, s.Sampler, name, i, want)
		}
	}
	never, ok := s.NeverShare(0.999)
	within("never", never, ok, exact.Never)
	residue, ok := s.Residue(0.999)
	within("the residue", residue, ok, exact.Residue)
	// At 20,000 runs, two percent is more than four standard errors.
	margin := 0.02 * math.Sqrt(20_000/float64(s.Runs))
	near := func(x float64) Interval { return Interval{Value: x, Low: (1 - margin) * x, High: (1 + margin) * x} }
	within("the calls", near(s.MeanCalls()), true, exact.Calls)
	curve, want := s.MeanCurve(), exact.Curve.Informed
	for round := range max(len(curve), len(want)) {
		within("the curve", near(curve[min(round, len(curve)-1)]), true, want[min(round, len(want)-1)])
	}
}

func TestCurvesAndFaultsShardAndChangeNoRun(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 30, R: 1, Loss: chance("0.1"), Crashed: 2},
		{Protocol: model.Reversing, N: 1 << 62, R: 2, Until: 1 << 40},
		{Protocol: model.Push, N: 100},
	} {
		whole := mustSimulate(t, p, SimulateOptions{Runs: 50, Curve: true})
		var shards []*Sample
		for _, shard := range []int{2, 0, 1} {
			shards = append(shards, mustSimulate(t, p, SimulateOptions{Runs: 50, Curve: true, Shard: shard, Shards: 3}))
		}
		merged, err := MergeSamples(shards...)
		if diff := cmp.Diff(whole, merged, sameInts); diff != "" || err != nil {
			t.Errorf("%v: %v (-whole +merged):\n%s", p, err, diff)
		}
		whole.Curve = nil
		if diff := cmp.Diff(whole, mustSimulate(t, p, SimulateOptions{Runs: 50}), sameInts); diff != "" {
			t.Errorf("%v (-with a curve +without):\n%s", p, diff)
		}
	}
}

func TestEstimatesForPullStayNearTheMean(t *testing.T) {
	for _, protocol := range []model.Protocol{model.Pull, model.PushPull} {
		var offsets []float64
		for _, n := range []int{1 << 8, 1 << 20, 1 << 40, 1 << 60} {
			p := model.Params{Protocol: protocol, N: n}
			formulas, err := FormulasFor(p, DefaultEps, DefaultH)
			if err != nil {
				t.Fatal(err)
			}
			offsets = append(offsets, mustSimulate(t, p, SimulateOptions{Runs: 500, Sampler: CountsSampler}).Mean()-formulas[0].Value.Float64())
		}
		if slices.Max(offsets)-slices.Min(offsets) > 0.5 { // ln ln n in place of log₂ ln n would add 0.9
			t.Errorf("%s: the means exceed the estimate by %v", protocol, offsets)
		}
	}
}

// About 4% of these runs fall short, so the smaller samples have few that do.
func TestResidueIntervalCovers(t *testing.T) {
	p := model.Params{Protocol: model.Reversing, N: 4, R: 1, Loss: chance("0.1")}
	const residue, seeds = 0.011262917485537425, 600 // from testdata/golden/faults.jsonl
	for _, runs := range Sized([]int{120, 200}, []int{120, 200, 280, 400, 700, 1500}) {
		covered := 0
		for seed := range uint64(seeds) {
			if i, _ := mustSimulate(t, p, SimulateOptions{Seed: seed, Runs: runs}).Residue(0.95); i.Low <= residue && residue <= i.High {
				covered++
			}
		}
		if covered < seeds*94/100 {
			t.Errorf("with %d runs, %d of %d intervals at 95%% cover the residue", runs, covered, seeds)
		}
	}
}
