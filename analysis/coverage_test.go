package analysis

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

func TestCoverageBinsTileTheCounts(t *testing.T) {
	for _, live := range []int{1, 100, 101, 256, 1000, 1<<62 - 1, 1 << 62} {
		bins := 0
		for next := 1; next <= live; bins++ {
			from, to := CoverageBinOf(next, live)
			lastFrom, lastTo := CoverageBinOf(to, live)
			widest := max(min(from-1, live-to)/8, 1)
			if live <= 100 {
				widest = 1
			}
			if from != next || to < from || to > live || lastFrom != from || lastTo != to || to-from >= widest {
				t.Fatalf("of %d live nodes, %d is in the bin from %d to %d", live, next, from, to)
			}
			next = to + 1
		}
		if bins > 1000 {
			t.Errorf("%d live nodes have %d bins", live, bins)
		}
	}
}

func solvedCoverage(t *testing.T, p model.Params, opts Options) *Result {
	t.Helper()
	opts.Coverage = true
	result, err := Exact(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestCoverageByHand(t *testing.T) {
	for p, want := range map[model.Params]string{
		// Node 0 reaches another with chance 2/3, and that one the last with 1/3.
		{Protocol: model.PushLimited, N: 3, R: 1}:             "[{1 1 1/3} {2 2 4/9} {3 3 2/9}]",
		{Protocol: model.PushLimited, N: 3, R: 1, Until: 2}:   "[{1 1 1/3} {2 2 4/9} {3 3 2/9}]",
		{Protocol: model.Doubling, N: 2, Loss: chance("1/4")}: "[{1 1 1/4} {2 2 3/4}]",
		{Protocol: model.Push, N: 5, Crashed: 1}:              "[{4 4 1}]",
		{Protocol: model.Reversing, N: 5, R: 1, Until: 2}:     "[{5 5 1}]",
	} {
		if got := fmt.Sprint(solvedCoverage(t, p, Options{}).Coverage.Final); got != want {
			t.Errorf("%v: the coverage is %s, want %s", p, got, want)
		}
	}
}

func TestACertainCoverageIsOneInFloats(t *testing.T) {
	for n := 2; n <= 7; n++ {
		p := model.Params{Protocol: machines.Copy(model.Pull), N: n, Loss: chance("1/3")}
		if got := solvedCoverage(t, p, Options{Arith: Float}).Coverage.Final[0].P.String(); got != "1" {
			t.Errorf("%v: all are informed with the chance %s", p, got)
		}
	}
}

func TestFinalSizeHasNoTime(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 3, R: 1}
	r := solvedCoverage(t, p, Options{Method: FinalSize})
	if r.Distribution != nil || r.Calls.Known() || r.Never.String() != "7/9" || r.Residue.String() != "10/27" {
		t.Errorf("the result is %+v", r)
	}
}

func sampled(t *testing.T, p model.Params, opts SimulateOptions) *Sample {
	t.Helper()
	s, err := Simulate(t.Context(), p, opts)
	if err == nil {
		err = s.Validate()
	}
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return s
}

func TestCoverageMergesAndChangesNothingElse(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 200, R: 1},
		{Protocol: model.Push, N: 200, Until: 20},
		{Protocol: model.Doubling, N: 120, Loss: chance("0.1"), Until: 70},
		{Protocol: model.PushLimited, N: 120, R: 2, Until: 90},
		{Protocol: machines.Copy(model.Pull), N: 20, Until: 3},
	} {
		opts := SimulateOptions{Runs: 20, Coverage: true}
		whole := sampled(t, p, opts)
		opts.Shards = 2
		first := sampled(t, p, opts)
		opts.Shard = 1
		text, _ := json.Marshal(sampled(t, p, opts))
		second := new(Sample)
		if err := json.Unmarshal(text, second); err != nil {
			t.Fatal(err)
		}
		merged, err := MergeSamples(second, first)
		if diff := cmp.Diff(whole, merged, sameInts); diff != "" || err != nil {
			t.Errorf("%v: %v (-whole +merged):\n%s", p, err, diff)
		}

		plain := sampled(t, p, SimulateOptions{Runs: 20, Curve: true})
		news := whole.Coverage.LastNews
		if last := news[len(news)-1].T; last != len(plain.Curve)-1 {
			t.Errorf("%v: the last news is in round %d, but the curve has %d entries", p, last, len(plain.Curve))
		}
		plain.Curve = nil
		whole.Coverage = nil
		if diff := cmp.Diff(plain, whole, sameInts); diff != "" {
			t.Errorf("%v (-without +with):\n%s", p, diff)
		}
	}
}

func TestSampledCoverageFitsTheLaw(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 120, R: 2, Loss: chance("0.1"), Until: 10}
	s := sampled(t, p, SimulateOptions{Runs: 1000, Coverage: true})
	counts := map[int]int{}
	for _, bin := range s.Coverage.Final {
		counts[bin.From] = bin.Count
	}
	for _, bin := range solvedCoverage(t, p, Options{Method: FinalSize, Arith: Float}).Coverage.Final {
		share, _ := s.CoverageShare(CoverageCount{Count: counts[bin.From]}, 0.9999)
		if want := bin.P.Float64(); want < share.Low || want > share.High {
			t.Errorf("from %d to %d: the share is %+v, want %g", bin.From, bin.To, share, want)
		}
	}
}

func TestValidateFindsDamagedCoverage(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 3, R: 1}
	for want, damage := range map[string]func(*SampleCoverage){
		"no bin of 3":            func(c *SampleCoverage) { c.Final[2].To = 4 },
		"coverage counts 0 runs": func(c *SampleCoverage) { c.Final[0].Count = 0 },
		"left to count":          func(c *SampleCoverage) { c.Final[0].Count++ },
		"never reach the goal":   func(c *SampleCoverage) { c.Final[0].Count++; c.Final[2].Count-- },
		"news has a bin at -1":   func(c *SampleCoverage) { c.LastNews[0].T = -1 },
		"news counts 99 runs":    func(c *SampleCoverage) { c.LastNews[0].Count-- },
	} {
		s := sampled(t, p, SimulateOptions{Runs: 100, Coverage: true})
		damage(s.Coverage)
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// It makes three calls with no fanout, and counts none of them.
var uncounted = model.Machine[bool, bool]{
	Name:     "uncounted",
	Stops:    true,
	Source:   true,
	Informed: func(informed bool) bool { return informed },
	Says:     func(informed bool) bool { return informed },
	Calls:    func(model.Params, bool) int { return 3 },
	Next:     func(r *model.Round[bool], informed bool) bool { return informed || r.Answers(true) > 0 },
	Messages: func(*model.Round[bool], bool) int { return 0 },
}

var uncountedErr = uncounted.Register()

func TestAUsersMachineMayHaveOddTotals(t *testing.T) {
	s := sampled(t, model.Params{Protocol: uncounted.Name, N: 6}, SimulateOptions{Runs: 10, Sampler: ReferenceSampler})
	if mean, ok := s.MeanMessages(); uncountedErr != nil || !ok || mean != 0 {
		t.Errorf("%v: the mean messages are %g, %t, want 0", uncountedErr, mean, ok)
	}
}

func TestSquaresOfHugeResiduesDoNotOverflow(t *testing.T) {
	const runs, left = 100, 1<<62 - 1
	part := newTally()
	for range runs {
		part.add(sampling.Outcome{Never: true, Left: left}, false)
	}
	s := new(Sample)
	part.addTo(s, 0)
	if want := times(left, left, runs); s.LeftSquares.Cmp(want) != 0 {
		t.Errorf("the squares add up to %v, want %v", s.LeftSquares, want)
	}
}

// Early extinction is rare and leaves nearly all nodes, so most samples understate the residue.
func TestMachineIntervalsKeepTheirLevel(t *testing.T) {
	t.Parallel()
	source := rand.NewPCG(1, 1)
	for _, p := range []model.Params{
		{N: 100, R: 2},
		{N: 100, R: 2, NoSelfCalls: true},
		{N: 100, R: 1},
		{N: 100, R: 3, Loss: chance("0.1")},
		{N: 100, R: 6, Loss: chance("0.3")},
		{N: 100, R: 8, Crashed: 40, Distinct: true, Fanout: 4},
		{N: 12, R: 4, NoSelfCalls: true},
	} {
		p.Protocol = model.PushLimited
		law := solvedCoverage(t, p, Options{Method: FinalSize, Arith: Float})
		left := make(pmf, p.Live())
		for _, bin := range law.Coverage.Final {
			left[p.Live()-bin.From] = bin.P.Float64()
		}
		for _, runs := range []int{30, 300, 3000} {
			var nevers, residues coverage
			for range *coverageSamples {
				s := leaving(p, left.draw(source, runs)...)
				never, _ := s.NeverShare(0.95)
				nevers.add(!never.Thin, never.Low, never.High, law.Never.Float64())
				residue, _ := s.Residue(0.95)
				residues.add(!residue.Thin, residue.Low, residue.High, law.Residue.Float64())
			}
			nevers.check(t, fmt.Sprintf("never in %d runs of %v", runs, p))
			residues.check(t, fmt.Sprintf("the residue in %d runs of %v", runs, p))
		}
	}
}

// A coin can end a user's machine at once, with no faults and no self-calls.
func TestIntervalsAllowForACoinThatEndsTheRun(t *testing.T) {
	t.Parallel()
	p := model.Params{Protocol: machines.Copy(model.Push), N: 1000, NoSelfCalls: true}
	left := dyingOut(0.001)
	lastNews := pmf{0: 0.001, 40: 0.3, 41: 0.699}
	source := rand.NewPCG(1, 1)
	var residues, rounds coverage
	for range *coverageSamples {
		s := leaving(p, left.draw(source, 1000)...)
		residue, _ := s.Residue(0.95)
		residues.add(!residue.Thin, residue.Low, residue.High, left.mean()/1000)
		s.Coverage = &SampleCoverage{LastNews: lastNews.draw(source, 1000)}
		low, high, ok := s.LastNewsInterval(0.95)
		rounds.add(ok, low, high, lastNews.mean())
	}
	residues.check(t, "the residue")
	rounds.check(t, "the last news")
}

func TestUnlikelyExtinctionDoesNotWidenTheResidue(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 1_000_000, R: 12, Loss: chance("0.05")}
	got, _ := leaving(p, Bin{10, 500}, Bin{12, 500}).Residue(0.95)
	if want := (11 + 1.962341/math.Sqrt(999)) / 1e6; math.Abs(got.High-want) > 1e-12 {
		t.Errorf("the residue is %+v, want it to end at %g", got, want)
	}
}

func TestFinalSizeEqualsCensusChain(t *testing.T) {
	for _, p := range machines.Settings(model.PushLimited, 7) {
		p.R = 3
		figures := func(method Method) string {
			r := solvedCoverage(t, p, Options{Method: method, Arith: Fraction})
			return fmt.Sprint(r.Never, r.Residue, r.Coverage.Final)
		}
		if got, want := figures(FinalSize), figures(CensusChain); got != want {
			t.Errorf("%v: got %s, want %s", p, got, want)
		}
	}
}
