package analysis

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"

	"github.com/rumorcheck/rumorcheck/model"
)

// validSample is made up, to be damaged.
func validSample() *Sample {
	return &Sample{
		Params: model.Params{Protocol: model.Reversing, N: 4, R: 1}, Seed: math.MaxUint64, Sampler: EngineSampler,
		Planned: 20, Runs: 10, Spans: []Span{{0, 4}, {10, 16}},
		Histogram: []Bin{{2, 3}, {3, 7}}, Calls: 50, Picks: 20, Messages: map[int]int{11: 10},
	}
}

// stalledSample has two runs that left one node and two nodes uninformed.
func stalledSample() *Sample {
	s := validSample()
	s.Params.Loss, s.Sampler, s.Histogram = chance("0.1"), ReferenceSampler, []Bin{{2, 3}, {3, 5}}
	s.Never, s.Left, s.LeftSquares = 2, bigInt(3), bigInt(5)
	return s
}

// wideSample has 2^64−2 calls.
func wideSample() *Sample {
	half := func(from int) *Sample {
		return &Sample{
			Params: model.Params{Protocol: model.Push, N: 1 << 32}, Sampler: EngineSampler, Planned: MaxRuns,
			Runs: 1 << 30, Spans: []Span{{from, from + 1<<30}}, Histogram: []Bin{{50, 1 << 30}}, Calls: math.MaxInt, Picks: 7,
		}
	}
	s, _ := MergeSamples(half(0), half(1<<30))
	return s
}

func chance(text string) model.Probability {
	q, _ := model.ParseProbability(text)
	return q
}

var sameInts = cmp.Comparer(func(x, y *big.Int) bool { return x == y || x != nil && y != nil && x.Cmp(y) == 0 })

func TestTotalsDoNotOverflow(t *testing.T) {
	s := wideSample()
	if got := fmt.Sprint(s.Totals(), s.Calls, s.MeanCalls()); got != "{18446744073709551614 14 0} -1 8.589934592e+09" {
		t.Errorf("got %s", got)
	}
}

func sampleOf(histogram ...Bin) *Sample {
	s := &Sample{Histogram: histogram}
	for _, bin := range histogram {
		s.Runs += bin.Count
	}
	return s
}

func TestSampleSurvivesJSON(t *testing.T) {
	push := model.Params{Protocol: model.Push, N: 9, NoSelfCalls: true}
	for _, s := range []*Sample{validSample(), mustSimulate(t, push, SimulateOptions{Runs: 50}), validSample().empty(), stalledSample(), wideSample()} {
		text, err := json.Marshal(s)
		if err != nil {
			t.Fatal(err)
		}
		var read Sample
		if err := errors.Join(json.Unmarshal(text, &read), read.Validate()); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		if diff := cmp.Diff(s, &read, sameInts); diff != "" {
			t.Errorf("%s (-written +read):\n%s", text, diff)
		}
	}
}

func TestValidateFindsDamage(t *testing.T) {
	for want, damage := range map[string]func(*Sample){
		"unknown protocol":          func(s *Sample) { *s = Sample{} },
		"too large":                 func(s *Sample) { s.Params.N = math.MaxInt },
		"number of runs is -1":      func(s *Sample) { s.Planned = -1 },
		"sampler engine does not":   func(s *Sample) { s.Params.Ties = model.ByID },
		"names no sampler":          func(s *Sample) { s.Sampler = AutoSampler },
		"11 runs that never reach":  func(s *Sample) { s.Never = 11 },
		"cannot leave 7 nodes":      func(s *Sample) { *s = *stalledSample(); s.Left = bigInt(7) },
		"cannot add up to 1":        func(s *Sample) { *s = *stalledSample(); s.LeftSquares = bigInt(1) },
		"curve must begin":          func(s *Sample) { s.Curve = []*big.Int{nil} },
		"curve falls":               func(s *Sample) { s.Curve = []*big.Int{bigInt(10), bigInt(9)} },
		"curve does not end at":     func(s *Sample) { s.Curve = []*big.Int{bigInt(10), bigInt(39)} },
		"all wide or all narrow":    func(s *Sample) { s.Wide = wideSample().Wide },
		"span from run -1":          func(s *Sample) { s.Spans[0] = Span{-1, 3} },
		"span from run 4 to 10":     func(s *Sample) { s.Spans[1] = Span{4, 10} },
		"span from run 10 to 9":     func(s *Sample) { s.Spans[1].To = 9 },
		"outside the 15 planned":    func(s *Sample) { s.Planned = 15 },
		"spans hold 10 runs":        func(s *Sample) { s.Runs = 11 },
		"broadcast time 0":          func(s *Sample) { s.Histogram[0].T = 0 },
		"a bin at -2":               func(s *Sample) { s.Histogram[0].T = -2 },
		"must ascend":               func(s *Sample) { s.Histogram[1].T = 2 },
		"counts -1 runs":            func(s *Sample) { s.Histogram = []Bin{{2, -1}, {3, 11}} },
		"runs at 2":                 func(s *Sample) { s.Histogram = []Bin{{2, math.MaxInt}, {3, math.MaxInt}, {4, 12}} },
		"histogram counts 9 runs":   func(s *Sample) { s.Histogram[0].Count-- },
		"51 picks":                  func(s *Sample) { s.Picks = 51 },
		"-1 picks":                  func(s *Sample) { s.Picks = -1 },
		"messages counts 0 runs":    func(s *Sample) { s.Messages = nil },
		"-50 messages":              func(s *Sample) { s.Messages = map[int]int{-5: 10} },
		"counts 1 runs at 12":       func(s *Sample) { s.Messages[12] = 1 },
		"protocol pull never stops": func(s *Sample) { s.Params = model.Params{Protocol: model.Pull, N: 4} },
	} {
		s := validSample()
		damage(s)
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// What a protocol can do is no rule for a sample: its figures follow from its counts.
func TestSlowAndStalledRunsAreValid(t *testing.T) {
	s := &Sample{
		Params: model.Params{Protocol: model.Push, N: 4}, Sampler: ReferenceSampler, Planned: 10, Runs: 10, Spans: []Span{{0, 10}},
		Histogram: []Bin{{1e6, 8}}, Never: 2, Left: bigInt(2), LeftSquares: bigInt(2),
	}
	never, _ := s.NeverShare(0.95)
	share, _ := s.CoverageShare(CoverageCount{From: 3, To: 3, Count: 2}, 0.95)
	if err := s.Validate(); err != nil || never.Value != 0.2 || never.High <= 0.2 || share != never {
		t.Errorf("got %v, the share %+v that never ends, and %+v with three nodes", err, never, share)
	}
}

func TestMergeSamples(t *testing.T) {
	rest := validSample()
	rest.Planned, rest.Spans, rest.Histogram = 30, []Span{{4, 10}, {20, 24}}, []Bin{{3, 9}, {4, 1}}
	want := validSample()
	want.Planned, want.Runs, want.Spans = 30, 20, []Span{{0, 16}, {20, 24}}
	want.Histogram, want.Calls, want.Picks, want.Messages = []Bin{{2, 3}, {3, 16}, {4, 1}}, 100, 40, map[int]int{11: 20}

	first := validSample()
	got, err := MergeSamples(first, rest)
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
	if diff := cmp.Diff(validSample(), first); diff != "" {
		t.Errorf("merging changed its argument:\n%s", diff)
	}
}

func TestMergeSamplesRefuses(t *testing.T) {
	changed := func(change func(*Sample)) *Sample {
		s := validSample()
		change(s)
		return s
	}
	for want, samples := range map[string][]*Sample{
		"no samples":                        nil,
		"sample 1: there is no sample":      {nil},
		"sample 2: run 0 is in an earlier":  {validSample(), validSample()},
		"sample 2: run 10 is in an earlier": {validSample(), changed(func(s *Sample) { s.Spans = []Span{{4, 11}, {17, 20}} })},
		"it has the seed 1":                 {validSample(), changed(func(s *Sample) { s.Seed = 1 })},
		"it is of reversing, n=4, R=2":      {validSample(), changed(func(s *Sample) { s.Params.R = 2 })},
		"it has the sampler reference":      {validSample(), changed(func(s *Sample) { s.Sampler = ReferenceSampler })},
		"has a curve":                       {validSample(), changed(func(s *Sample) { s.Curve = []*big.Int{bigInt(10), bigInt(20), bigInt(30), bigInt(40)} })},
	} {
		if _, err := MergeSamples(samples...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSampleFigures(t *testing.T) {
	s := validSample() // three runs of 2 rounds, and seven of 3
	low, high, ok := s.ConfidenceInterval(0.95)
	messages, stops := s.MeanMessages()
	const t9 = 2.262157162798 // Student's quantile at 0.975, with 9 degrees of freedom
	deviation := math.Sqrt(2.1 / 9)
	margin := t9 * deviation / math.Sqrt(10)
	margin += (2*t9*t9 + 1) / 3 * deviation / 10 // for a skewness of 2
	want := []any{2.7, deviation, 2.7 - margin, 2.7 + margin, true, 5.0, 2.0, 11.0, true}
	got := []any{s.Mean(), s.StdDev(), low, high, ok, s.MeanCalls(), s.MeanPicks(), messages, stops}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-11, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}

	// With many runs, the quantile is the normal one.
	low, high, _ = sampleOf(Bin{2, 1 << 39}, Bin{4, 1 << 39}).ConfidenceInterval(0.95)
	if z := (high - low) / 2 * (1 << 20); math.Abs(z-1.959964) > 1e-5 {
		t.Errorf("the interval spans ±%g standard errors, want 1.959964", z)
	}
}

func TestFiguresThatASampleCannotGive(t *testing.T) {
	empty, one, same := sampleOf(), sampleOf(Bin{3, 1}), sampleOf(Bin{3, 50})
	if !math.IsNaN(empty.Mean()) || !math.IsNaN(one.StdDev()) || same.StdDev() != 0 {
		t.Errorf("got %g, %g and %g, want NaN, NaN and 0", empty.Mean(), one.StdDev(), same.StdDev())
	}
	for s, level := range map[*Sample]float64{empty: 0.9, one: 0.9, same: 0.9, validSample(): 1, validSample(): math.NaN()} {
		if low, high, ok := s.ConfidenceInterval(level); ok {
			t.Errorf("%v at level %g has the interval from %g to %g", s.Histogram, level, low, high)
		}
	}
	for s, q := range map[*Sample]float64{empty: 0.5, one: -0.1, same: math.NaN()} {
		if at, ok := s.Quantile(q); ok {
			t.Errorf("%v has the quantile %d at %g", s.Histogram, at, q)
		}
	}
}

func TestSampleQuantile(t *testing.T) {
	s := sampleOf(Bin{4, 7}, Bin{5, 43}, Bin{7, 50})
	for q, want := range map[float64]int{0: 4, 0.07: 4, 0.071: 5, 0.5: 5, 0.501: 7, 1: 7} {
		if got, ok := s.Quantile(q); got != want || !ok {
			t.Errorf("Quantile(%g) = %d, %t, want %d", q, got, ok, want)
		}
	}
	// At levels that floats hold exactly, it is gonum's empirical quantile.
	for q := 0.0; q <= 1; q += 1.0 / 64 {
		want := stat.Quantile(q, stat.Empirical, []float64{4, 5, 7}, []float64{7, 43, 50})
		if got, _ := s.Quantile(q); float64(got) != want {
			t.Errorf("Quantile(%g) = %d, want %g", q, got, want)
		}
	}
}

// The limits are those of the published tables of Clopper and Pearson.
func TestNeverAndResidue(t *testing.T) {
	s := stalledSample()
	never, _ := s.NeverShare(0.95)
	few, _ := s.Residue(0.95)
	// Six runs of ten leave 1, 1, 1, 2, 2 and 3 of the four nodes: the variance is 10/9.
	s.Never, s.Left, s.LeftSquares = 6, bigInt(10), bigInt(20)
	many, _ := s.Residue(0.95)
	margin := 2.262157 * math.Sqrt(10.0/9/10) / 4
	forSkew := (2*2.262157*2.262157 + 1) / 3 * math.Sqrt(10.0/9) / 10 / 4
	s.Never, s.Left, s.LeftSquares = 0, nil, nil
	none, _ := s.NeverShare(0.95)
	impossible, _ := validSample().NeverShare(0.95)
	s.Runs, s.Never = 1e6, 5e5
	large, _ := s.NeverShare(0.95)
	want := []Interval{
		{Value: 0.2, Low: 0.025211, High: 0.556095},
		{Value: 0.075, Low: 0.025211 / 4, High: 0.556095 * 3 / 4},
		{Value: 0.25, Low: 0.25 - margin, High: 0.25 + margin + forSkew},
		{High: 0.308497},
		{},
		{Value: 0.5, Low: 0.5 - 0.00098, High: 0.5 + 0.00098},
	}
	if diff := cmp.Diff(want, []Interval{never, few, many, none, impossible, large}, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if mean := stalledSample().Mean(); mean != 21.0/8 {
		t.Errorf("the mean of the runs that reach the goal is %g, want 21/8", mean)
	}
}

// With 95% confidence, the largest of 59 runs bounds the 95% quantile, and so
// does the second largest of 93: these are Wilks's numbers.
func TestQuantileBound(t *testing.T) {
	for s, want := range map[*Sample]int{
		sampleOf(Bin{4, 57}, Bin{9, 1}): 0, sampleOf(Bin{4, 58}, Bin{9, 1}): 9,
		sampleOf(Bin{4, 91}, Bin{9, 1}): 9, sampleOf(Bin{4, 92}, Bin{9, 1}): 4,
	} {
		if got, ok := s.QuantileBound(0.95, 0.95); got != want || ok != (want > 0) {
			t.Errorf("%v: got %d, %t, want %d", s.Histogram, got, ok, want)
		}
	}
	if runs := RunsForQuantile(0.95, 0.95); runs != 59 {
		t.Errorf("%d runs are said to be needed, want 59", runs)
	}
}

func TestChiSquare(t *testing.T) {
	law := func(protocol model.Protocol, n, r int) *Distribution {
		return exactInFloats(t, model.Params{Protocol: protocol, N: n, R: r}).Distribution
	}
	quarters := law(model.Reversing, 4, 1) // 1/4 at t=2, and 3/4 at t=3
	halving := law(model.Push, 2, 0)       // 2^−t at every t from 1
	certain := law(model.Doubling, 4, 0)   // t=2
	for _, test := range []struct {
		name string
		s    *Sample
		d    *Distribution
		want Fit
		err  error
	}{
		// With one degree of freedom P is erfc(√(x/2)), and with two it is e^(−x/2).
		{"two cells", sampleOf(Bin{2, 30}, Bin{3, 70}), quarters, Fit{4.0 / 3, 1, math.Erfc(math.Sqrt(2.0 / 3)), 0}, nil},
		{"pooled tail", sampleOf(Bin{1, 15}, Bin{2, 6}, Bin{3, 2}, Bin{900, 1}), halving, Fit{2.25, 2, math.Exp(-1.125), 0}, nil},
		{"impossible runs", sampleOf(Bin{1, 1}, Bin{2, 24}, Bin{3, 73}, Bin{9, 2}), quarters, Fit{0, 1, 0, 3}, nil},
		{"one impossible run", sampleOf(Bin{4, 1}), quarters, Fit{Impossible: 1}, nil},
		{"certain", sampleOf(Bin{2, 1}), certain, Fit{P: 1}, nil},
		{"too few", sampleOf(Bin{2, 5}, Bin{3, 14}), quarters, Fit{}, ErrTooFewRuns},
		{"none", sampleOf(), certain, Fit{}, ErrTooFewRuns},
	} {
		got, err := test.s.ChiSquare(test.d)
		if diff := cmp.Diff(test.want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" || !errors.Is(err, test.err) {
			t.Errorf("%s: %v (-want +got):\n%s", test.name, err, diff)
		}
	}
}
