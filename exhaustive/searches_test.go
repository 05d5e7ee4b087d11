package exhaustive

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

func TestLimitsGiveIncomplete(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, opts := range []Options{{}, {Unreduced: true}} {
		results, err := Check(canceled, reversing(8, 2), AllClaims(), opts)
		opts.MaxMemory = 100
		results = append(results, check(t, reversing(8, 2), opts, AllClaims()...)...)
		for _, r := range results {
			if err != nil || r.Verdict != Incomplete || r.Note == "" {
				t.Errorf("%+v: %s is %s with the note %q and the error %v", opts, r.Claim, r.Verdict, r.Note, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	randomTies := reversing(6, 2)
	randomTies.Ties = model.RandomTies
	for _, bad := range []struct {
		p     model.Params
		claim Claim
		opts  Options
		want  string
	}{
		{reversing(0, 1), Lemma3, Options{}, "at least 1"},
		{reversing(5, 0), Lemma3, Options{}, "from 1 to"},
		{reversing(40, 1), Lemma3, Options{}, "up to n=28"},
		{reversing(12, 1), Lemma3, Options{Unreduced: true}, "up to n=10"},
		{reversing(500, 2), Corollary8, Options{}, "corollary8"},
		{model.Params{Protocol: model.Hybrid, N: 20, R: 99}, Messages, Options{}, "up to n=17"},
		{model.Params{Protocol: model.Hybrid, N: 5, R: 1}, Lemma3, Options{}, "about reversing, not hybrid"},
		{model.Params{Protocol: model.Push, N: 5}, Messages, Options{}, "checker does not take the protocol push"},
		{model.Params{Protocol: model.Push, N: 5}, soloForEver, Options{}, "checker does not take the protocol push"},
		{model.Params{Protocol: model.Pull, N: 5}, soloForEver.Only(model.Pull), Options{}, "checker does not take the protocol pull"},
		{reversing(5, 1), soloForEver.Only(model.Pull), Options{}, "about pull, not reversing"},
		{randomTies, Corollary8PerRun, Options{}, "fixed tie rule"},
		{model.Params{Protocol: gossip, N: 129}, Lemma7, Options{}, "tried up to n=128"},
		{model.Params{Protocol: gossip, N: 3}, Messages, Options{}, "needs a protocol that uses the setting r"},
		{model.Params{Protocol: backFirst, N: 3, R: 1}, Observation1, Options{}, "about reversing and hybrid, not back-first"},
		{model.Params{Protocol: gossip, N: 3, Until: 2}, Lemma7, Options{}, "setting until: leave it out to check the claims, or use exact"},
		{reversing(5, 1), soloForEver.Only(gossip), Options{}, "about gossip, not reversing"},
		{reversing(5, 1), Claim{}, Options{}, "no rule"},
		{reversing(5, 1), Lemma3, Options{Workers: -1}, "negative"},
	} {
		if _, err := Check(t.Context(), bad.p, []Claim{bad.claim}, bad.opts); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%v, %s: got %v, want an error with %q", bad.p, bad.claim.name, err, bad.want)
		}
	}
}

// attentive is a protocol to which every setting makes a difference.
var attentive = define(model.Definition{
	Name: "attentive", Stops: true,
	Uses: []model.Setting{model.SettingLists, model.SettingSelfCalls, model.SettingFanout},
	Call: func(t *model.Turn) {
		if t.Push(t.Pick()).Known() || t.Lists != model.Identical {
			t.Stop()
		}
	},
})

// Whatever field of the Params is changed, each search either leaves the task
// alone, or comes out differently, or has covered every value of it.
func TestNoSearchIgnoresAField(t *testing.T) {
	t.Parallel()
	loss, err := model.ParseProbability("1/2")
	if err != nil {
		t.Fatal(err)
	}
	changes := map[string]func(*model.Params){
		"Protocol":    func(p *model.Params) { p.Protocol = model.Hybrid },
		"N":           func(p *model.Params) { p.N-- },
		"R":           func(p *model.Params) { p.R-- },
		"Delay":       func(p *model.Params) { p.Delay = 1 },
		"Timing":      func(p *model.Params) { p.Timing = model.AnyTiming },
		"Ties":        func(p *model.Params) { p.Ties = model.ByID },
		"Lists":       func(p *model.Params) { p.Lists = model.Shuffled },
		"NoSelfCalls": func(p *model.Params) { p.NoSelfCalls = true },
		"Loss":        func(p *model.Params) { p.Loss = loss },
		"Retry":       func(p *model.Params) { p.Retry = true },
		"Crashed":     func(p *model.Params) { p.Crashed = 1 },
		"Fanout":      func(p *model.Params) { p.Fanout = 2 },
		"Until":       func(p *model.Params) { p.Until = 2 },
		"Distinct":    func(p *model.Params) { p.Distinct = !p.Distinct },
		"Graph":       func(p *model.Params) { p.Graph = model.Line },
	}
	// The sides of a comparison that is false show what they were played with.
	reversed := func(c Claim) Claim {
		c.rivalry.Sides = func(p model.Params) (run, rival model.Params) {
			rival, run = pairs.AgainstDelayed.Sides(p)
			return run, rival
		}
		return c
	}
	type setup struct {
		p     model.Params
		claim Claim
		opts  Options
	}
	setups := map[string][]setup{
		"reduced":       {{reversing(9, 2), Observation2, Options{}}},
		"unreduced":     {{reversing(4, 2), Termination, Options{Unreduced: true}}, {model.Params{Protocol: attentive, N: 4}, Observation2, Options{}}},
		"symmetric":     {{model.Params{Protocol: definitions.Copy(model.Reversing), N: 7, R: 2}, Termination, Options{}}},
		"coupled":       {{reversing(7, 2), Corollary8PerRun, Options{}}, {reversing(6, 2), Observation1, Options{}}},
		"sampled":       {{reversing(64, 2), Corollary8PerRun, Options{Samples: 60}}},
		"distributions": {{reversing(11, 2), reversed(Corollary8), Options{}}},
		"counts":        {{model.Params{Protocol: model.PushLimited, N: 8, R: 4, Fanout: 3, Distinct: true}, patient, Options{}}},
	}
	for _, method := range searches {
		if len(setups[method.Name]) == 0 {
			t.Errorf("the search %s needs a setup", method.Name)
		}
		for _, s := range setups[method.Name] {
			t.Run(method.Name, func(t *testing.T) {
				if Method(method.Name) == Distributions && !long {
					t.Skip("slow: set RUMORCHECK_LONG_TESTS=1")
				}
				outcome := func(p model.Params) string {
					results, err := Check(t.Context(), p, []Claim{s.claim}, s.opts)
					if err != nil || results[0].Method != Method(method.Name) {
						return "refused"
					}
					return fmt.Sprint(results[0].Cases, results[0].Tight, results[0].States, results[0].Note)
				}
				base := outcome(s.p)
				for field := range reflect.TypeFor[model.Params]().Fields() {
					change, p := changes[field.Name], s.p
					if change == nil {
						t.Fatalf("the field %s needs a change to try", field.Name)
					}
					change(&p)
					covered := field.Name == "Ties" && s.claim.task(p, s.opts).Ties == model.AnyTies
					if got := outcome(p); base == "refused" || got == base && !covered {
						t.Errorf("the search %s on %v ignores %s: %s", method.Name, s.p, field.Name, got)
					}
				}
			})
		}
	}
}

func TestAuditRefusesFaults(t *testing.T) {
	p := reversing(2, 1)
	p.Retry = true
	if _, err := Lemma3.Audit(model.Trace{Params: p}); err == nil || !strings.Contains(err.Error(), "setting retry") {
		t.Errorf("got %v", err)
	}
}

func TestSamplesOutlastATimeout(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// With one worker, the hundredth sample is the last.
	c, played := Observation1, 0
	c.rivalry.Sides = func(p model.Params) (run, rival model.Params) {
		if played++; played == 100 {
			cancel()
		}
		return Observation1.rivalry.Sides(p)
	}
	results, err := Check(ctx, reversing(16, 2), []Claim{c}, Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	r, want := results[0], check(t, reversing(16, 2), Options{Samples: 100}, Observation1)[0]
	if r.Verdict != Incomplete || r.Cases != 100 || r.Tight != want.Tight || r.Note != "context canceled; "+want.Note {
		t.Errorf("%v\nwant the samples of %v", r, want)
	}
}

func TestShareRisesToOne(t *testing.T) {
	var shares []float64
	check(t, reversing(14, 2), Options{Samples: 2000, Share: func(done float64) { shares = append(shares, done) }}, Lemma3, Observation1)
	if len(shares) < 10 || !slices.IsSorted(shares) || shares[len(shares)-1] < 0.999 || shares[len(shares)-1] > 1 {
		t.Errorf("the %d shares end in %v", len(shares), shares[max(0, len(shares)-3):])
	}
}

// The figures are those of docs/performance.md.
func TestEstimateIsNearMeasuredRuns(t *testing.T) {
	for _, run := range []struct {
		n, r         int
		seconds, mib float64
	}{{22, 1, 2 * 9.4, 304}, {24, 1, 2 * 57, 1331}, {20, 2, 2 * 28, 747}, {20, 3, 2 * 29, 892}} {
		cost, err := Estimate(reversing(run.n, run.r), DefaultClaims(), Options{})
		time, memory := cost.Seconds/run.seconds, float64(cost.Bytes)/(run.mib*(1<<20))
		if err != nil || time < 0.5 || time > 2 || memory < 0.95 || memory > 1.5 {
			t.Errorf("%+v: the estimate is %+v, %v", run, cost, err)
		}
	}
}

// What a search holds when it gives up must be within its budget, and not far below.
func TestSearchesKeepToTheirBudget(t *testing.T) {
	const budget = 6 << 20
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for name, s := range map[string]struct {
		p     model.Params
		claim Claim
		// The heap is measured at one report of progress in so many.
		every int64
	}{
		"reduced":   {reversing(20, 2), Lemma3, 150},
		"unreduced": {model.Params{Protocol: model.Reversing, N: 7, R: 2, Delay: 1}, Messages, 3},
		"coupled":   {reversing(11, 2), Observation1, 4},
	} {
		t.Run(name, func(t *testing.T) {
			var reports atomic.Int64
			before, most := heap(), int64(0)
			r := check(t, s.p, Options{Workers: 1, MaxMemory: budget, Progress: func(int) {
				if reports.Add(1)%s.every == 0 {
					most = max(most, heap()-before)
				}
			}}, s.claim)[0]
			if most > budget || most < budget/2 || !strings.HasSuffix(r.Note, "B would be needed") {
				t.Errorf("%v\nheld %d bytes of %d", r, most, budget)
			}
		})
	}
}

// The releases count the cases and states of these checks without reductions.
func TestSmallChecksWithADelayStayUnreduced(t *testing.T) {
	for _, c := range []struct {
		timing   model.Timing
		claim    Claim
		r, lastN int
	}{
		{model.RandomLast, Lemma3, 1, 10},
		{model.RandomLast, Lemma3, 2, 8},
		{model.RandomLast, Messages, 1, 8},
		{model.RandomLast, Messages, 2, 7},
		{model.RandomLast, Messages, 5, 6},
		{model.RandomLast, Messages, 12, 5},
		{model.RandomLast, Messages, 1000, 4},
		{model.AnyTiming, Lemma3, 1, 7},
		{model.AnyTiming, Messages, 2, 6},
		{model.AnyTiming, Messages, 3, 5},
	} {
		for n, want := range map[int]string{c.lastN: "unreduced", c.lastN + 1: "symmetric"} {
			p := model.Params{Protocol: model.Reversing, N: n, R: c.r, Delay: 1, Timing: c.timing}
			steps, err := plan(p, []Claim{c.claim}, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := steps[0].method.Name; got != want {
				t.Errorf("%s of %v goes to the search %s, want %s", c.claim.Name(), p, got, want)
			}
		}
	}
}

func TestEstimateTellsWhatMoreCoresShorten(t *testing.T) {
	for _, unreduced := range []bool{false, true} {
		cost, err := Estimate(reversing(8, 1), []Claim{Lemma7}, Options{Unreduced: unreduced})
		if err != nil {
			t.Fatal(err)
		}
		if shortened := cost.SecondsOn(4) < cost.Seconds; shortened == unreduced {
			t.Errorf("unreduced %t: four cores shorten %+v: %t", unreduced, cost, shortened)
		}
	}
}
