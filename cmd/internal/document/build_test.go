package document

import (
	"context"
	"encoding/json"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// build runs a job, given as the JSON of its parameters, as its command would.
func build(command, parameters string, shard Shard) *Document {
	j, ctx := Job{Eps: 0.1, H: 1}, context.Background()
	if err := json.Unmarshal([]byte(parameters), &j); err != nil {
		panic(err)
	}
	exact := func(p model.Params) *analysis.Result {
		return must(analysis.Exact(ctx, p, analysis.Options{Arith: j.Arith, Method: j.Method, Curve: j.Curve, Coverage: j.Coverage}))
	}
	sample := func(p model.Params) *analysis.Sample {
		return must(analysis.Simulate(ctx, p, analysis.SimulateOptions{
			Seed: j.Seed, Runs: j.Runs, Sampler: j.Sampler, Curve: j.Curve, Coverage: j.Coverage, Shard: shard.Index, Shards: shard.Count,
		}))
	}
	results, cells := newReport[command](), j.Cells()
	if command == "compare" {
		cells = j.Contenders()
	} else if command != "simulate" {
		cells = ShareOf(shard, cells)
	}
	for _, p := range cells {
		switch r := results.(type) {
		case *CheckReport:
			var claims []exhaustive.Claim
			for _, name := range j.Claims {
				claims = append(claims, must(ClaimNamed(name)).Tightened(j.Tighten))
			}
			*r = append(*r, must(exhaustive.Check(ctx, p, claims, exhaustive.Options{}))...)
		case *ExactReport:
			*r = append(*r, must(j.NewExact(exact(p))))
		case *BoundsReport:
			*r = append(*r, must(j.NewBounds(p)))
		case *LimitReport:
			*r = append(*r, must(j.NewLimit(p)))
		case *SimulateReport:
			*r = append(*r, must(j.NewSimulate(sample(p), "", shard.Count == 0)))
		case *CompareReport:
			if p.N < 8 {
				*r = append(*r, must(j.CompareExact(p, exact(p), "")))
			} else {
				*r = append(*r, must(j.CompareSampled(p, sample(p), "")))
			}
		case *TraceReport:
			*r = TraceReport{{Seed: &j.Seed}}
			must(0, (*r)[0].Record(p, func() (*model.Run, error) { return model.Play(p, model.Seeded(j.Seed, 0)) }))
		}
	}
	d := New(command, j, results)
	d.Shard = shard
	return d
}

func first[R ~[]T, T any](d *Document) T { return (*any(d.Results).(*R))[0] }

func TestCellsResolveAmounts(t *testing.T) {
	for _, c := range []struct {
		parameters     string
		crashed, until int
	}{
		{`{"n": [19], "crashed": "10%", "until": "99%"}`, 1, 0}, // ⌈17.82⌉ is all 18 live nodes
		{`{"n": [1000], "crashed": "10%", "until": "99%"}`, 100, 891},
		{`{"n": [100], "crashed": "29 %", "until": "0,1%"}`, 29, 1}, // in floats, 0.29 · 100 is below 29
		{`{"n": [100], "crashed": "2^3", "until": "7"}`, 8, 7},
		{`{"n": [4611686018427387904], "crashed": "50%", "until": "25%"}`, 1 << 61, 1 << 59},
	} {
		var j Job
		if err := json.Unmarshal([]byte(c.parameters), &j); err != nil {
			t.Fatal(err)
		}
		if p := j.Cells()[0]; p.Crashed != c.crashed || p.Until != c.until {
			t.Errorf("%s gives %v", c.parameters, p)
		}
	}
	for text, want := range map[string]string{"101%": "more than all", "0.1": "was 10% meant", "-1": "neither", "%": "neither"} {
		if err := new(Amount).UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

// With two nodes, push ends in each round with probability 1/2, or with half
// of the calls lost, 1/4. The first call of reversing decides all.
func TestFiguresOfTwoNodes(t *testing.T) {
	x := first[ExactReport](build("exact", `{"protocol": "push", "n": [2], "loss": ["1/2"], "curve": true, "quantiles": [0.75], "arith": "fraction"}`, Shard{}))
	got := []any{x.MeanFraction, x.VarianceFraction, x.PMF[1], x.Curve[2], x.Never, x.Quantiles[:2], *x.Enough[0].T, x.CallsFraction, x.Formulas}
	want := []any{
		"4", "12", ExactRow{2, "0.1875", "3/16", "0.4375", "7/16", "0.5625"}, CurvePoint{2, "1.4375", "23/16"}, Number("0"),
		[]Quantile{{0.5, 3}, {0.75, 5}}, 5, "4", []Formula{},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRangesRunFromLeastToGreatest(t *testing.T) {
	x := first[ExactReport](build("exact", `{"protocol": "reversing", "n": [7], "r": [1], "ties": "any", "timing": "any"}`, Shard{}))
	fixed := first[ExactReport](build("exact", `{"protocol": "reversing", "n": [7], "r": [1], "timing": "any"}`, Shard{}))
	within := func(e Extent, x Number) bool { return e.Least.Float() <= x.Float() && x.Float() <= e.Greatest.Float() }
	if !within(*x.MeanRange, fixed.Mean) || x.MeanRange.Least == x.MeanRange.Greatest {
		t.Errorf("one scheduler has the mean %s, but the range is %+v", fixed.Mean, x.MeanRange)
	}
	for _, row := range fixed.PMF {
		if e := x.CDFRange[row.T-x.CDFRange[0].T]; e.T != row.T || !within(e.Extent, row.CDF) {
			t.Errorf("one scheduler has P(T ≤ %d) = %s, but the range is %+v", row.T, row.CDF, e)
		}
	}
}

func TestFiguresOfASample(t *testing.T) {
	s := &analysis.Sample{
		Params: model.Params{Protocol: model.Push, N: 4}, Sampler: analysis.EngineSampler, Planned: 40, Runs: 40,
		Histogram: []analysis.Bin{{T: 2, Count: 10}, {T: 3, Count: 26}, {T: 9, Count: 4}}, Calls: 200, Picks: 160,
	}
	j := Job{Eps: 0.1, H: 1, Quantiles: []float64{0.8, 0.95}}
	x := must(j.NewSimulate(s, "", false))
	// 36 of 40 runs do not show a share of 0.8 at 95%: 0.8 gives that many or more in 7.6% of samples.
	got := []any{x.Mean, x.MeanCalls, x.MeanPicks, x.Quantiles, x.Enough, Named(x.Formulas, "fewest-rounds").Within, x.MayFail()}
	want := []any{
		Number("3.35"), Number("5"), Number("4"), []Quantile{{0.5, 3}, {0.8, 3}, {0.9, 3}},
		[]Enough{{0.8, new(9), false, 0.95, 14}, {0.95, nil, false, 0.95, 59}}, Number("0.25"), false,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestGainsMeetTheirRivals(t *testing.T) {
	row := func(protocol model.Protocol, r int, mean Number) CompareResult {
		return CompareResult{Params: model.Params{Protocol: protocol, N: 9, R: r}, Source: "exact", Mean: mean}
	}
	r := CompareReport{row(model.Reversing, 1, "3"), row(model.Hybrid, 1, "4"), row(model.Hybrid, 2, "2")}
	New("compare", Job{}, &r)
	want := []Gain{{r[0].Params, "randomness", 1, "1", "", false, "0.25", "exact"}, {r[0].Params, "messages", 2, "-1", "", false, "-0.5", "exact"}}
	if diff := cmp.Diff(want, r[0].Gains); diff != "" {
		t.Error(diff)
	}
}

func TestWideTotalsAreWhole(t *testing.T) {
	d := build("simulate", `{"protocol": "push-pull", "n": [4611686018427387904], "runs": 2}`, Shard{})
	var saved struct{ Results []struct{ Calls *big.Int } }
	must(0, json.Unmarshal(must(d.Encode(unexpected)), &saved))
	// Every node calls in every round.
	want := big.NewInt(int64(2 * first[SimulateReport](d).Mean.Float()))
	if got := saved.Results[0].Calls; got.Cmp(want.Lsh(want, 62)) != 0 {
		t.Errorf("the calls are %v, want %v", got, want)
	}
}

func TestTraceThatMissesItsGoal(t *testing.T) {
	var x TraceResult
	// Node 0 passes over node 1, informs node 2 and meets itself, and node 2 picks node 0.
	trace := model.Trace{Params: model.Params{Protocol: model.Hybrid, N: 3, R: 1, Loss: must(model.ParseProbability("0.5"))}, Picks: []int{0}, Lost: []int{1}}
	if err := x.Record(trace.Params, trace.Replay); err != nil || x.T != nil || x.Uninformed != 1 || !x.Calls[0].Lost {
		t.Errorf("got %+v and %v", x, err)
	}
}

// The first release reads format 1 only, and skips the fields that it does not know.
func TestLaterSettingsNeedFormat2(t *testing.T) {
	for parameters, want := range map[string]int{
		`"ties": "id", "delay": 1, "seed": 18446744073709551615`: 1,
		`"loss": ["0.1"]`: 2, `"retry": true`: 2, `"crashed": "1"`: 2, `"fanout": 2`: 2, `"until": "50%"`: 2,
		`"curve": true`: 2, `"quantiles": [0.8]`: 2, `"sampler": "counts"`: 2,
	} {
		var j Job
		must(0, json.Unmarshal([]byte("{"+parameters+"}"), &j))
		if got := New("simulate", j, &SimulateReport{}).Format; got != want {
			t.Errorf("%s has format %d, want %d", parameters, got, want)
		}
	}
	faulty := Counterexample{Counterexample: exhaustive.Counterexample{Trace: model.Trace{Params: model.Params{Protocol: model.Hybrid, Retry: true}}}}
	for _, d := range []*Document{New("compare", Job{NoSelfCalls: true}, &CompareReport{}), New("counterexample", Job{}, &CounterexampleReport{faulty})} {
		if d.Format != 2 {
			t.Errorf("%s has format %d", d.Command, d.Format)
		}
	}
}

func TestShardsJoinToTheWhole(t *testing.T) {
	for command, parameters := range map[string]string{
		"check":    `{"protocol": "reversing", "n": [3, 4, 5, 6], "r": [1], "claims": ["lemma3", "messages"]}`,
		"exact":    `{"protocol": "push", "n": [2, 3], "loss": ["0", "0.1"], "curve": true}`,
		"simulate": `{"protocol": "reversing", "n": [40], "r": [1], "loss": ["0.1", "0.2"], "curve": true, "runs": 20}`,
	} {
		var parts []Part
		for _, index := range []int{2, 0, 1} {
			parts = append(parts, Part{"part", must(Parse(must(build(command, parameters, Shard{index, 3}).Encode(unexpected))))})
		}
		if diff := cmp.Diff(string(must(build(command, parameters, Shard{}).Encode(unexpected))), string(must(must(Merge(parts)).Encode(unexpected)))); diff != "" {
			t.Errorf("%s (-whole +merged):\n%s", command, diff)
		}
	}
}

func TestOverallVerdict(t *testing.T) {
	r := CheckReport{}
	for _, c := range []struct {
		verdict exhaustive.Verdict
		status  Status
	}{{exhaustive.Vacuous, Done}, {exhaustive.Holds, Done}, {exhaustive.Incomplete, Incomplete}, {exhaustive.Violated, Violated}} {
		if r = append(r, exhaustive.Result{Verdict: c.verdict}); r.Overall() != c.verdict || r.Status() != c.status {
			t.Errorf("a row that is %s, after lesser ones, gives %s and the status %d", c.verdict, r.Overall(), r.Status())
		}
	}
}

// unexpected takes the warnings about a document that must have none.
func unexpected(warning string) { panic(warning) }
