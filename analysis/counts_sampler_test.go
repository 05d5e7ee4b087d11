package analysis_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
)

var (
	twinNodes = flag.Int("twin-nodes", analysis.Sized(1<<13, 1<<16), "the n at which the counts sampler is compared with the engine")
	twinRuns  = flag.Int("twin-runs", 500, "the runs of each sampler in such a comparison")
)

// figuresOf plays runs, and returns by name the values that each figure takes.
func figuresOf(t *testing.T, sampler sampling.Sampler, p model.Params, count int) map[string][]float64 {
	player, err := sampler.New(p, 1, sampling.Extras{Curve: true})
	figures := map[string][]float64{}
	note := func(name string, x uint64) { figures[name] = append(figures[name], float64(x)) }
	for run := 0; run < count && err == nil; run++ {
		var o sampling.Outcome
		if o, err = player(t.Context(), run); err != nil {
			break
		}
		note("T", uint64(o.Time))
		note("calls", o.Calls.Lo)
		if note("picks", o.Picks.Lo); p.Protocol.Stops() {
			note("messages", o.Messages.Lo)
		}
		for round := range 64 {
			note(fmt.Sprintf("informed after round %02d", round), uint64(o.Informed[min(round, len(o.Informed)-1)]))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return figures
}

// alike returns the lesser p-value of two tests that samples of one size have
// one law: on their means, and on their counts between the deciles of both.
func alike(x, y []float64) float64 {
	both := slices.Sorted(slices.Values(slices.Concat(x, y)))
	if both[0] == both[len(both)-1] {
		return 1
	}
	z := (stat.Mean(x, nil) - stat.Mean(y, nil)) / math.Sqrt(2*stat.Variance(both, nil)/float64(len(x)))
	var cuts []float64
	for i := range 10 {
		cuts = append(cuts, both[i*len(both)/10])
	}
	cuts = append(slices.Compact(cuts), math.Inf(1))
	inX, inBoth := stat.Histogram(nil, cuts, slices.Sorted(slices.Values(x)), nil), stat.Histogram(nil, cuts, both, nil)
	statistic := 0.0
	for i, all := range inBoth {
		statistic += (2*inX[i] - all) * (2*inX[i] - all) / all
	}
	return min(2*distuv.UnitNormal.Survival(math.Abs(z)), distuv.ChiSquared{K: float64(max(len(inX)-1, 1))}.Survival(statistic))
}

func compareSamplers(t *testing.T, twin sampling.Sampler, p model.Params, count int) {
	got, least := figuresOf(t, counts.Sampler, p, count), 1.0
	for name, want := range figuresOf(t, twin, p, count) {
		chance := alike(got[name], want)
		if least = min(least, chance); !(chance > 1e-6) {
			t.Errorf("%s: p=%.2g, with a mean of %g against %g", name, chance, stat.Mean(got[name], nil), stat.Mean(want, nil))
		}
	}
	t.Logf("the least p-value is %.2g", least)
}

func TestCountsAgainstEngine(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1 << 16, R: 1}, // a smaller n would hide a fault in the large draws
		{Protocol: model.Reversing, R: 2, Delay: 2, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, R: 3},
		{Protocol: model.Reversing, R: 1000, Until: *twinNodes - 100},
		{Protocol: model.Hybrid, R: 4},
		{Protocol: model.Quasirandom, NoSelfCalls: true},
		{Protocol: model.Push},
		{Protocol: model.Pull},
		{Protocol: model.PushPull},
	} {
		count := *twinRuns
		p.N = max(p.N, *twinNodes)
		if p.Protocol.Epidemic() { // the engine is slow on these
			count /= 4
		}
		t.Run(p.String(), func(t *testing.T) { compareSamplers(t, nodewise.Engine, p, count) })
	}
}

func TestCountsAgainstReferenceWithFaults(t *testing.T) {
	t.Parallel()
	loss, _ := model.ParseProbability("0.3")
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		p := model.Params{Protocol: protocol, N: 50, Loss: loss, Crashed: 10, Fanout: 2, Until: 36, NoSelfCalls: true}
		t.Run(p.String(), func(t *testing.T) { compareSamplers(t, nodewise.Reference, p, *twinRuns) })
	}
}

func countsSample(t *testing.T, p model.Params, opts analysis.SimulateOptions) *analysis.Sample {
	t.Helper()
	opts.Seed, opts.Sampler = 1, analysis.CountsSampler
	s, err := analysis.Simulate(t.Context(), p, opts)
	if err == nil {
		err = s.Validate()
	}
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return s
}

func TestCountsFitExactLaws(t *testing.T) {
	t.Parallel()
	loss, _ := model.ParseProbability("0.1")
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1, R: 1},
		{Protocol: model.Reversing, N: 40, R: 1},
		{Protocol: model.Hybrid, N: 100, R: 1, Until: 95},
		{Protocol: model.Push, N: 200, Loss: loss, Crashed: 20},
		{Protocol: model.PushPull, N: 200, Loss: loss, Fanout: 2},
	} {
		exact, err := analysis.Exact(t.Context(), p, analysis.Options{Arith: analysis.Float})
		if err != nil {
			t.Fatal(err)
		}
		if fit, err := countsSample(t, p, analysis.SimulateOptions{Runs: 20 * *twinRuns}).ChiSquare(exact.Distribution); err != nil || fit.P < 1e-4 {
			t.Errorf("%v: %+v, %v", p, fit, err)
		}
	}
}

func TestCountsAtTheLargestN(t *testing.T) {
	t.Parallel()
	const n, count = 1 << 62, 12
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: n, R: model.MaxR, Delay: 3},
		{Protocol: model.Quasirandom, N: n},
		{Protocol: model.Push, N: n, Crashed: n / 10},
		{Protocol: model.PushPull, N: n, Fanout: model.MaxFanout},
	} {
		whole := countsSample(t, p, analysis.SimulateOptions{Runs: count, Workers: 1, Curve: true})
		var shards []*analysis.Sample
		for shard := range 3 {
			shards = append(shards, countsSample(t, p, analysis.SimulateOptions{Runs: count, Shard: shard, Shards: 3, Curve: true}))
		}
		merged, err := analysis.MergeSamples(shards...)
		if diff := cmp.Diff(whole, merged, cmp.Transformer("text", (*big.Int).String)); err != nil || diff != "" {
			t.Errorf("%v: %v (-whole +merged):\n%s", p, err, diff)
		}
		got, factor := whole.Totals().Messages, 0
		switch p.Protocol {
		case model.Reversing: // n(2R+1) − 1 in each run
			got, factor = new(big.Int).Add(got, big.NewInt(count)), count*(2*p.R+1)
		case model.PushPull:
			got = whole.Totals().Calls
			for _, bin := range whole.Histogram {
				factor += bin.T * bin.Count * p.Fanout
			}
		}
		if want := new(big.Int).Lsh(big.NewInt(int64(factor)), 62); got.Cmp(want) != 0 {
			t.Errorf("%v: the total is %v, want %v", p, got, want)
		}
	}
}

// The totals were recorded, and not derived: they hold a seed to its sample.
func TestCountsKeepTheirSeeds(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	for p, want := range map[model.Params]string{
		{Protocol: model.Reversing, N: 1000, R: 1}:                                         "296445",
		{Protocol: model.Reversing, N: 1 << 62, R: 3, Delay: 1, Ties: model.BackwardFirst}: "3228122474162250699461",
		{Protocol: model.Hybrid, N: 1e15, R: 2}:                                            "299999999999994006",
		{Protocol: model.Pull, N: 1 << 60, Loss: loss, Crashed: 1e17, Fanout: 2}:           "8996776419770801721750",
		{Protocol: model.Push, N: 1 << 40}:                                                 "3155014361133423",
	} {
		if got := countsSample(t, p, analysis.SimulateOptions{Runs: 100}).Totals().Calls.String(); got != want {
			t.Errorf("%v: the calls add up to %s, want %s", p, got, want)
		}
	}
}

func TestCountsRefuse(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	for want, p := range map[string]model.Params{
		"setting loss: the sampler engine plays": {Protocol: model.Reversing, N: 9, R: 1, Loss: loss},
		"setting crashed":                        {Protocol: model.Quasirandom, N: 9, Crashed: 1},
		"setting timing":                         {Protocol: model.Hybrid, N: 9, R: 2, Timing: model.AnyTiming},
		"ties random":                            {Protocol: model.Hybrid, N: 9, R: 2, Ties: model.RandomTies},
		"shuffled lists":                         {Protocol: model.Quasirandom, N: 9, Lists: model.Shuffled},
		"protocol doubling":                      {Protocol: model.Doubling, N: 9},
		"the largest n that works is 4611686018427387904": {Protocol: model.Push, N: 1<<62 + 1},
	} {
		err := analysis.CheckSimulate(p, analysis.SimulateOptions{Runs: 1, Sampler: analysis.CountsSampler})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want %q", p, err, want)
		}
	}
}

func TestCountsStopWithinARun(t *testing.T) {
	loss, _ := model.ParseProbability("0.999999999999")
	player, _ := counts.Sampler.New(model.Params{Protocol: model.Push, N: 100, Loss: loss}, 1, sampling.Extras{})
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := player(ctx, 0); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the error is %v", err)
	}
}
