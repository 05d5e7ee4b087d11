package counts_test

import (
	"errors"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

var allExtras = sampling.Extras{Curve: true, Coverage: true}

func play(t *testing.T, sampler sampling.Sampler, p model.Params, run int) (sampling.Outcome, error) {
	t.Helper()
	player, err := sampler.New(p, 1, allExtras)
	if err != nil {
		t.Fatal(err)
	}
	return player(t.Context(), run)
}

func TestMachinesFitPlainEnumeration(t *testing.T) {
	tested := 0
	for seed := range uint64(10 + 10**extraNodes) {
		for _, p := range machines.Settings(machines.Random(seed), 3+*extraNodes) {
			// One that does not stop may circle for ever short of its goal.
			if !p.Protocol.Stops() || counts.Sampler.Supports(p) != nil {
				continue
			}
			exact, err := analysis.Exact(t.Context(), p, analysis.Options{Method: analysis.Enumeration, Arith: analysis.Float})
			if err != nil {
				t.Fatal(err)
			}
			sample, err := analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Seed: seed, Runs: 1000})
			if err != nil || sample.Sampler != analysis.CountsSampler {
				t.Fatalf("%v: %v, or it is not sampled on counts", p, err)
			}
			if fit, err := sample.ChiSquare(exact.Distribution); err == nil {
				tested++
				if fit.P < 1e-4 {
					t.Errorf("%v: the test gives %+v", p, fit)
				}
			}
		}
	}
	if tested < 30 {
		t.Errorf("only %d laws were tested", tested)
	}
}

func register(m model.Machine[int, int]) model.Protocol {
	m.Source = 1
	m.Informed = func(s int) bool { return s > 0 }
	if m.Says == nil {
		m.Says = func(s int) int { return min(s, 1) }
	}
	if m.Calls == nil {
		m.Calls = func(model.Params, int) int { return 1 }
	}
	if err := m.Register(); err != nil {
		panic(err)
	}
	return m.Name
}

// In gossip everyone calls and listens. A node gives up once it has met the rumor 4 times.
var gossip = register(model.Machine[int, int]{
	Name:  "gossip",
	Uses:  []model.Setting{model.SettingFanout},
	Stops: true,
	Calls: func(p model.Params, s int) int {
		if s >= 4 {
			return 0
		}
		return p.Fanout
	},
	Next: func(r *model.Round[int], s int) int {
		if s >= 4 {
			return s
		}
		return min(s+r.TimesCalledWith(1)+r.Answers(1), 4)
	},
	Messages: func(r *model.Round[int], _ int) int { return r.TimesCalledWith(0) },
})

// figures returns all that an outcome tells.
func figures(o sampling.Outcome) map[string]float64 {
	never := 0.0
	if o.Never {
		never = 1
	}
	return map[string]float64{
		"time": float64(o.Time), "never": never, "left": float64(o.Left),
		"calls": o.Calls.Float64(), "picks": o.Picks.Float64(), "messages": o.Messages.Float64(),
		"final": float64(o.Final), "last news": float64(o.LastNews),
		"rounds of the curve": float64(len(o.Informed)), "informed in round 2": float64(o.Informed[min(2, len(o.Informed)-1)]),
	}
}

func TestMachinesHaveTheOutcomesOfTheReference(t *testing.T) {
	const runs = 300
	half, _ := model.ParseProbability("1/2")
	for _, p := range []model.Params{
		{Protocol: gossip, N: 50, Fanout: 2, NoSelfCalls: true, Until: 20},
		{Protocol: model.PushLimited, N: 8, R: 3, Loss: half, Crashed: 1, Until: 4},
		{Protocol: model.PushLimited, N: 1, R: 3},
	} {
		// These are of the difference between the two samplers in a run.
		sums, squares := map[string]float64{}, map[string]float64{}
		for run := range runs {
			got, gotErr := play(t, counts.Sampler, p, run)
			want, wantErr := play(t, nodewise.Reference, p, run)
			if err := errors.Join(gotErr, wantErr); err != nil {
				t.Fatal(err)
			}
			wanted := figures(want)
			for name, figure := range figures(got) {
				difference := figure - wanted[name]
				sums[name] += difference
				squares[name] += difference * difference
			}
		}
		for name, sum := range sums {
			if math.Abs(sum) > 4*math.Sqrt(squares[name]) {
				t.Errorf("%v: the mean of %q is off by %g", p, name, sum/runs)
			}
		}
	}
}

func TestMachinesAtTheLargestSize(t *testing.T) {
	const n = 1 << 62
	for _, distinct := range []bool{false, true} {
		p := model.Params{Protocol: model.PushLimited, N: n, R: 2048, Fanout: 1024, Distinct: distinct}
		o, err := play(t, counts.Sampler, p, 0)
		if want := new(big.Int).Lsh(big.NewInt(2048), 62); err != nil || o.Messages.Int().Cmp(want) != 0 {
			t.Errorf("%v: %v messages, want %v: %v", p, o.Messages.Int(), want, err)
		}
		if o.Time != 7 { // 1025^6 is about n/4
			t.Errorf("%v: T is %d", p, o.Time)
		}
	}

	// With R copies each, a share s = e^(−R(1−s)) is left out, unless the rumor dies at once.
	o, err := play(t, counts.Sampler, model.Params{Protocol: model.PushLimited, N: n, R: 3, NoSelfCalls: true}, 0)
	if share := float64(o.Left) / n; err != nil || math.Abs(share-math.Exp(-3*(1-share))) > 1e-8 || share > 0.1 {
		t.Errorf("a share of %g is left: %v", share, err)
	}

	o, err = play(t, counts.Sampler, model.Params{Protocol: gossip, N: n, NoSelfCalls: true}, 0)
	if err != nil || o.Final != n || o.Time < 40 || o.Time > 48 { // log₃ n + log₂ ln n is 44.5
		t.Errorf("gossip informs %d nodes in %d rounds: %v", o.Final, o.Time, err)
	}
}

func TestRunOfAMachineDependsOnItsNumberAlone(t *testing.T) {
	p := model.Params{Protocol: gossip, N: 1000, NoSelfCalls: true, Until: 10}
	used, _ := counts.Sampler.New(p, 1, allExtras)
	plain, _ := counts.Sampler.New(p, 1, sampling.Extras{})
	for run := range 5 {
		want, _ := play(t, counts.Sampler, p, run)
		if got, _ := used(t.Context(), run); !reflect.DeepEqual(got, want) {
			t.Errorf("run %d is %+v after others, and %+v alone", run, got, want)
		}
		want.Informed = nil
		if got, _ := plain(t.Context(), run); !reflect.DeepEqual(got, want) {
			t.Errorf("run %d is %+v without extras, and %+v with them", run, got, want)
		}
	}
}

var (
	// The source of restless goes back and forth, and nobody listens.
	restless = register(model.Machine[int, int]{
		Name: "restless",
		Next: func(_ *model.Round[int], s int) int { return []int{0, 2, 1}[s] },
	})
	// The source of hesitant makes no call, and tosses a coin until it gives up.
	hesitant = register(model.Machine[int, int]{
		Name:  "hesitant",
		Calls: func(model.Params, int) int { return 0 },
		Next: func(r *model.Round[int], s int) int {
			if s == 1 && r.Coin(1, 5000) {
				return 2
			}
			return s
		},
	})
	forgetful = register(model.Machine[int, int]{
		Name: "forgetful",
		Next: func(r *model.Round[int], s int) int { return r.Answers(1) },
	})
	// The uninformed nodes of ageing count the rounds without end.
	ageing = register(model.Machine[int, int]{
		Name: "ageing",
		Next: func(_ *model.Round[int], s int) int {
			if s > 0 {
				return s
			}
			return s - 1
		},
	})
	// The nodes of credulous believe what they have made up.
	credulous = register(model.Machine[int, int]{
		Name: "credulous",
		Says: func(s int) int { return s },
		Next: func(r *model.Round[int], s int) int {
			if s > 0 || r.CalledWith(-1) {
				return 1
			}
			return -1
		},
	})
)

func TestMachinesFailAsOnTheReference(t *testing.T) {
	for protocol, want := range map[model.Protocol]string{
		restless:  model.ErrEndless.Error(),
		forgetful: "forgets the rumor",
		credulous: "heard no informed node",
		ageing:    "states",
	} {
		for _, n := range []int{100, 1 << 62} {
			p := model.Params{Protocol: protocol, N: n}
			for _, sampler := range []sampling.Sampler{counts.Sampler, nodewise.Reference} {
				if n > sampler.MaxN {
					continue
				}
				_, err := play(t, sampler, p, 0)
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%v on the %s gives the error %v", p, sampler.Name, err)
				}
			}
		}
	}
	if o, err := play(t, counts.Sampler, model.Params{Protocol: hesitant, N: 1000}, 0); err != nil || !slices.Equal(o.Informed, []int{1}) {
		t.Errorf("a slow coin gives %+v, %v", o, err)
	}
}

// The source of boastful goes back and forth for ever.
var boastful = register(model.Machine[int, int]{
	Name:  "boastful",
	Stops: true,
	Next:  func(_ *model.Round[int], s int) int { return []int{0, 2, 1}[s] },
})

func TestARunPastItsGoalBlamesStops(t *testing.T) {
	for _, sampler := range []sampling.Sampler{counts.Sampler, nodewise.Reference} {
		_, err := play(t, sampler, model.Params{Protocol: boastful, N: 1}, 0)
		if err == nil || !strings.Contains(err.Error(), "leave Stops out") {
			t.Errorf("the %s gives the error %v", sampler.Name, err)
		}
	}
}

func TestRefusedMachineIsLeftToTheReference(t *testing.T) {
	p := model.Params{Protocol: gossip, N: 10, Fanout: 2, Distinct: true}
	if chosen := analysis.ChooseSampler(p); chosen != analysis.ReferenceSampler {
		t.Errorf("%v is sampled on %s", p, chosen)
	}
	if _, err := analysis.Limit(model.Params{Protocol: gossip, N: 1000}); err == nil {
		t.Error("a machine has a limit law")
	}
}
