package analysis_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

var limitRuns = flag.Int("limit-runs", 0, "measure the error of the limit law, with so many runs where no exact law is at hand")

func mustLimit(t testing.TB, p model.Params) *analysis.LimitLaw {
	t.Helper()
	law, err := analysis.Limit(p)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return law
}

func TestGoldenLimitLaws(t *testing.T) {
	data, err := os.ReadFile("../testdata/golden/limit.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatal("no golden laws: ", err)
	}
	for line := range bytes.Lines(data) {
		var want struct {
			Args         string
			Within, Mean float64
			PMF          map[int]float64
		}
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		var p model.Params
		var size string
		fmt.Sscanf(want.Args, "--protocol %s --n %s --r %d", &p.Protocol, &size, &p.R)
		n, _, err := big.ParseFloat(strings.Replace(size, "2^", "1p", 1), 10, 64, big.ToZero)
		if err != nil {
			t.Fatal(err)
		}
		whole, _ := n.Int64()
		p.N = int(whole)
		d := mustLimit(t, p).Distribution
		if got := d.Mean().Float64(); !(math.Abs(got-want.Mean) < want.Within) {
			t.Errorf("%v: the mean is %v, want %v", p, got, want.Mean)
		}
		for _, round := d.Range(); round >= 0; round-- {
			if got := d.PMF(round).Float64(); !(math.Abs(got-want.PMF[round]) < want.Within) {
				t.Errorf("%v: P(T=%d) is %v, want %v", p, round, got, want.PMF[round])
			}
		}
	}
}

// limitCases leave n open.
var limitCases = []model.Params{
	{Protocol: model.Push},
	{Protocol: model.Hybrid, R: 1},
	{Protocol: model.Hybrid, R: 2},
	{Protocol: model.Hybrid, R: 1000},
	{Protocol: model.Reversing, R: 1},
	{Protocol: model.Reversing, R: 2},
	{Protocol: model.Reversing, R: 1000},
	{Protocol: model.Reversing, R: 3, Delay: 2, Ties: model.BackwardFirst},
	{Protocol: model.Quasirandom, NoSelfCalls: true},
}

func TestLimitTakesEveryN(t *testing.T) {
	t.Parallel()
	for _, p := range limitCases {
		for _, p.N = range []int{1, 2, 3, 4, 5, 8, 9, 100, 1<<53 + 1, math.MaxInt} {
			law := mustLimit(t, p)
			first, _ := law.Distribution.Range()
			log := math.Log2(float64(p.N))
			if mean := law.Distribution.Mean().Float64(); float64(first) < log || !(mean <= 2.5*log) {
				t.Errorf("%v: the law begins at %d and has the mean %v", p, first, mean)
			}
			if law.Rough != (p.N > 1 && (p.N <= 100 || p.Delay > 0)) {
				t.Errorf("%v: the distance is %v", p, law.Distance)
			}
		}
	}
}

// limitError returns the total variation and the difference of the means between
// the limit law and the true one. That is exact if runs is 0, and else sampled:
// noise is then the total variation that chance alone gives on average.
func limitError(t *testing.T, law *analysis.LimitLaw, runs int) (distance, noise, shift float64) {
	truth := make([]float64, 256)
	if runs == 0 {
		exact, err := analysis.Exact(t.Context(), law.Params, analysis.Options{Arith: analysis.Float})
		if err != nil {
			t.Fatal(err)
		}
		for _, round := exact.Distribution.Range(); round >= 0; round-- {
			truth[round] = exact.Distribution.PMF(round).Float64()
		}
	} else {
		for _, bin := range countsSample(t, law.Params, analysis.SimulateOptions{Runs: runs}).Histogram {
			truth[bin.T] = float64(bin.Count) / float64(runs)
			noise += math.Sqrt(truth[bin.T] * (1 - truth[bin.T]) / (2 * math.Pi * float64(runs)))
		}
	}
	for round, p := range truth {
		if x := law.Distribution.PMF(round); x.Known() {
			p -= x.Float64()
		}
		distance, shift = distance+math.Abs(p)/2, shift-float64(round)*p
	}
	return distance, noise, shift
}

// TestLimitError prints the table of README.md if it is given -limit-runs and -v.
func TestLimitError(t *testing.T) {
	t.Parallel()
	sizes, most := []int{2, 3, 4, 7, 8, 12, 1 << 10}, 2000
	if *limitRuns > 0 {
		sizes, most = []int{1 << 4, 1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 16, 1 << 20, 1 << 32, 1 << 60}, *limitRuns
	}
	for _, p := range limitCases {
		for _, p.N = range sizes {
			runs := most
			switch {
			case p.N <= 16, p.R <= 1 && p.N <= 64, p.Protocol == model.Push && p.N <= 1<<10 && *limitRuns > 0:
				runs = 0
			case p.N > 1<<20:
				runs /= 20
			}
			law := mustLimit(t, p)
			distance, noise, shift := limitError(t, law, runs)
			t.Logf("%v: %d runs, distance %.4f (noise %.4f, stated %.4f), mean %+.4f", p, runs, distance, noise, law.Distance, shift)
			if distance > law.Distance+4*noise {
				t.Errorf("%v: the distance is %.4f, but is stated as %.4f", p, distance, law.Distance)
			}
		}
	}
}

func TestLimitRefuses(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	for want, p := range map[string]model.Params{
		"setting loss: exact":              {Protocol: model.Reversing, R: 1, Loss: loss},
		"setting retry":                    {Protocol: model.Reversing, R: 1, Retry: true},
		"setting crashed":                  {Protocol: model.Push, Crashed: 1},
		"setting fanout":                   {Protocol: model.Push, Fanout: 2},
		"setting until":                    {Protocol: model.Hybrid, R: 1, Until: 5},
		"setting timing":                   {Protocol: model.Hybrid, R: 2, Timing: model.AnyTiming},
		"ties any":                         {Protocol: model.Reversing, R: 1, Ties: model.AnyTies},
		"shuffled lists":                   {Protocol: model.Quasirandom, Lists: model.Shuffled},
		"protocol doubling":                {Protocol: model.Doubling},
		"protocol push-pull":               {Protocol: model.PushPull},
		"simulate samples it up to n=2^62": {Protocol: model.Pull},
		"R is 0":                           {Protocol: model.Reversing},
	} {
		p.N = 1 << 40
		if _, err := analysis.Limit(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want %q", p, err, want)
		}
	}
}

func TestEnoughTrials(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1 << 60},
		{Protocol: model.Reversing, N: 1 << 20, Delay: 1},
		{Protocol: model.Hybrid, N: 1 << 30, R: 1},
	} {
		enough, err := analysis.EnoughTrials(p)
		if err != nil {
			t.Fatal(err)
		}
		mean := func(r int) float64 {
			p.R = r
			return mustLimit(t, p).Distribution.Mean().Float64()
		}
		if best := mean(100); mean(enough) > best+analysis.TrialsMargin || mean(enough-1) <= best+analysis.TrialsMargin {
			t.Errorf("%v: R=%d has the mean %v, after %v, and the best is %v", p, enough, mean(enough), mean(enough-1), best)
		}
	}
	if r, err := analysis.EnoughTrials(model.Params{Protocol: model.Push, N: 100}); err == nil {
		t.Errorf("push has enough with %d trials", r)
	}
}

func BenchmarkLimit(b *testing.B) {
	for _, p := range limitCases {
		p.N = math.MaxInt
		b.Run(p.String(), func(b *testing.B) {
			for b.Loop() {
				mustLimit(b, p)
			}
		})
	}
}
