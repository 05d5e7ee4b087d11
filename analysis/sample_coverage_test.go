package analysis

import (
	"flag"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rumorcheck/rumorcheck/model"
)

// A pmf holds the probability of each value from 0 on.
type pmf []float64

func (law pmf) mean() (mean float64) {
	for x, p := range law {
		mean += float64(x) * p
	}
	return mean
}

// draw returns the histogram of so many independent values.
func (law pmf) draw(source rand.Source, runs int) (histogram []Bin) {
	rest := 1.0
	for x := 0; runs > 0; x++ {
		count := runs
		if x < len(law)-1 && law[x] < rest {
			count = int(distuv.Binomial{N: float64(runs), P: law[x] / rest, Src: source}.Rand())
		}
		if count > 0 {
			histogram = append(histogram, Bin{x, count})
		}
		runs -= count
		rest -= law[x]
	}
	return histogram
}

// waiting is the law of T where one call is repeated until it arrives, as in push
// on two nodes without self-calls.
func waiting(loss float64) pmf {
	law := pmf{0}
	for later := 1.0; later > 1e-15; later *= loss {
		law = append(law, later*(1-loss))
	}
	return law
}

// twoTimes is the law that has 11 rounds with the given chance, and else 10.
func twoTimes(late float64) pmf { return pmf{10: 1 - late, 11: late} }

func exactTimes(t *testing.T, p model.Params) (law pmf) {
	d := exactInFloats(t, p).Distribution
	_, last := d.Range()
	for round := range last + 1 {
		law = append(law, d.PMF(round).Float64())
	}
	return law
}

// A coverage counts the intervals of many samples.
type coverage struct{ samples, given, missed int }

func (c *coverage) add(given bool, low, high, truth float64) {
	c.samples++
	if !given {
		return
	}
	c.given++
	if !(low <= truth && truth <= high) {
		c.missed++
	}
}

// check holds the intervals that were given to a level of about 95%. On a law of
// whole numbers, Student's interval is itself up to 2 points short at some sizes.
func (c *coverage) check(t *testing.T, name string) {
	t.Helper()
	c.checkRisk(t, name, 0.07)
}

// checkRisk allows the count of misses two and a half standard errors above the risk.
func (c *coverage) checkRisk(t *testing.T, name string, risk float64) {
	t.Helper()
	expected := risk * float64(c.given)
	t.Logf("%s: %d of %d given, %.1f%% miss", name, c.given, c.samples, 100*float64(c.missed)/float64(c.given))
	if float64(c.missed) > expected+2.5*math.Sqrt(expected*(1-risk)) {
		t.Errorf("%s: %d of the %d intervals given miss the true value", name, c.missed, c.given)
	}
}

var coverageSamples = flag.Int("coverage-samples", 400, "the samples of each law on which intervals are counted")

// skewedTimes returns laws of T from the nearly constant to the ordinary.
func skewedTimes(t *testing.T) map[string]pmf {
	return map[string]pmf{
		"a wait at a loss of 0.00032": waiting(0.00032),
		"a wait at a loss of 0.001":   waiting(0.001),
		"a wait at a loss of 0.05":    waiting(0.05),
		"a wait at a loss of 0.5":     waiting(0.5),
		"a wait at a loss of 0.9":     waiting(0.9),
		"1% late":                     twoTimes(0.01),
		"12% late":                    twoTimes(0.12),
		"35% late":                    twoTimes(0.35),
		"0.5% early":                  twoTimes(0.995),
		"push":                        exactTimes(t, model.Params{Protocol: model.Push, N: 16}),
		"push-pull":                   exactTimes(t, model.Params{Protocol: model.PushPull, N: 40, Fanout: 4}),
		"reversing":                   exactTimes(t, model.Params{Protocol: model.Reversing, N: 30, R: 1}),
		"reversing with loss":         exactTimes(t, model.Params{Protocol: model.Reversing, N: 4, R: 1, Loss: chance("0.2")}).givenReached(),
		"a long tail":                 longTail(),
	}
}

// longTail is, to three digits, the law of reversing at n=5, R=1 and a loss of 0.2.
func longTail() pmf {
	return pmf{3: 0.315, 0.355, 0.108, 0.0766, 0.0312, 0.0126, 0.00494, 0.0011, 0.000553, 0.000184}.givenReached()
}

func (law pmf) givenReached() pmf {
	floats.Scale(1/floats.Sum(law), law)
	return law
}

// With few runs the level is held closely, on enough samples to see half a point.
func TestMeanIntervalOfFewRunsKeepsItsLevel(t *testing.T) {
	t.Parallel()
	const samples = 4000
	law := longTail()
	source := rand.NewPCG(1, 1)
	for _, runs := range []int{4, 6, 8, 12, 20, 40, 99} {
		var c coverage
		for range samples {
			low, high, ok := sampleOf(law.draw(source, runs)...).ConfidenceInterval(0.95)
			c.add(ok, low, high, law.mean())
		}
		c.checkRisk(t, fmt.Sprint(runs, " runs"), 0.05)
	}
}

func TestMeanIntervalKeepsItsLevel(t *testing.T) {
	t.Parallel()
	for name, law := range skewedTimes(t) {
		source := rand.NewPCG(1, 1)
		for _, runs := range []int{5, 10, 30, 100, 1000, 10_000} {
			var c coverage
			for range *coverageSamples {
				low, high, ok := sampleOf(law.draw(source, runs)...).ConfidenceInterval(0.95)
				c.add(ok, low, high, law.mean())
			}
			c.check(t, fmt.Sprintf("%s, %d runs", name, runs))
		}
	}
}

func TestGainIntervalKeepsItsLevel(t *testing.T) {
	t.Parallel()
	source := rand.NewPCG(1, 1)
	// No runs stand for the exact mean.
	meanTime := func(law pmf, runs int) MeanTime {
		if runs == 0 {
			return MeanTime{Value: law.mean()}
		}
		s := sampleOf(law.draw(source, runs)...)
		low, high, _ := s.ConfidenceInterval(0.95)
		return MeanTime{Value: s.Mean(), Runs: runs, Margin: (high - low) / 2}
	}
	for i, test := range []struct {
		own, rival         pmf
		ownRuns, rivalRuns int
	}{
		{waiting(0.00032), waiting(0.5), 10_000, 0},
		{waiting(0.00032), waiting(0.001), 10_000, 10_000},
		{waiting(0.00032), waiting(0.00032), 10_000, 10_000},
		{twoTimes(0.005), twoTimes(0.995), 1000, 1000}, // the skews add up
		{twoTimes(0.01), twoTimes(0.35), 1000, 1000},
		{waiting(0.9), twoTimes(0.35), 20, 20},
	} {
		var c coverage
		for range *coverageSamples {
			gain := GainOver(meanTime(test.own, test.ownRuns), meanTime(test.rival, test.rivalRuns))
			c.add(!math.IsNaN(gain.Margin), gain.Saved-gain.Margin, gain.Saved+gain.Margin, test.rival.mean()-test.own.mean())
		}
		c.check(t, fmt.Sprintf("pair %d", i))
		if c.given == 0 {
			t.Errorf("pair %d never has an interval", i)
		}
	}
}

func TestQuantileBoundKeepsItsLevel(t *testing.T) {
	t.Parallel()
	source := rand.NewPCG(1, 1)
	// The bound misses most often where a round falls just short of the quantile.
	for _, test := range []struct {
		law   pmf
		q     float64
		round float64
	}{
		{waiting(0.0101), 0.99, 2},
		{waiting(0.9), 0.5, 7},   // 0.9^6 > 0.5 > 0.9^7
		{waiting(0.5), 0.938, 5}, // 1 − 2^−4 = 0.9375
	} {
		for _, runs := range []int{60, 300, 1000} {
			var c coverage
			for range *coverageSamples {
				bound, ok := sampleOf(test.law.draw(source, runs)...).QuantileBound(test.q, 0.95)
				c.add(ok, 0, float64(bound), test.round)
			}
			c.check(t, fmt.Sprintf("q=%g, %d runs", test.q, runs))
		}
	}
}

// leaving returns a sample of p whose runs leave as many nodes as the histogram says.
func leaving(p model.Params, histogram ...Bin) *Sample {
	s := &Sample{Params: p}
	for _, bin := range histogram {
		s.Runs += bin.Count
		if bin.T > 0 {
			s.addNever(bin.Count, times(bin.T, bin.Count), times(bin.T, bin.T, bin.Count))
		}
	}
	return s
}

// doublingLeft returns the law of the nodes that doubling leaves of n, a power of 2.
// The first call splits the nodes in two halves, and loses one if it fails.
func doublingLeft(n int, loss float64) pmf {
	if n == 1 {
		return pmf{1}
	}
	half := doublingLeft(n/2, loss)
	law := make(pmf, n)
	for x, p := range half {
		law[x+n/2] += p * loss
		for y, q := range half {
			law[x+y] += p * q * (1 - loss)
		}
	}
	return law
}

// dyingOut is a law of the nodes left of 1000: 180 to 219, or with the given chance 999.
func dyingOut(chance float64) pmf {
	law := pmf{999: chance}
	for x := 180; x < 220; x++ {
		law[x] = (1 - chance) / 40
	}
	return law
}

const usersProtocol model.Protocol = "a user's"

func TestShareIntervalsKeepTheirLevel(t *testing.T) {
	t.Parallel()
	type setting struct {
		p    model.Params
		left pmf
		runs []int
	}
	settings := []setting{
		{model.Params{Protocol: usersProtocol, N: 1000}, dyingOut(0.001), []int{300, 1000, 3000}},
		{model.Params{Protocol: model.Hybrid, N: 1000, Loss: chance("0.001")}, waiting(0.5)[1:], []int{10, 30, 1000}},
		{model.Params{Protocol: model.Hybrid, N: 1000, Loss: chance("0.001")}, waiting(0.003)[1:], []int{300, 1000, 3000}},
	}
	for _, test := range []struct {
		n    int
		loss string
		runs []int
	}{{2, "0.01", []int{100, 600, 1000}}, {64, "0.01", []int{30, 300, 1000, 3000}}, {4096, "0.001", []int{30, 1000, 10_000}}} {
		loss := chance(test.loss)
		left := doublingLeft(test.n, loss.Float64())
		// Each node is reached by a path that has a call of each round with probability 1/2.
		want := 1 - math.Pow(1-loss.Float64()/2, float64(bits.Len(uint(test.n-1))))
		if got := left.mean() / float64(test.n); math.Abs(got-want) > 1e-12 {
			t.Fatalf("n=%d: the law has the residue %g, want %g", test.n, got, want)
		}
		for _, protocol := range []model.Protocol{model.Doubling, usersProtocol} {
			settings = append(settings, setting{model.Params{Protocol: protocol, N: test.n, Loss: loss}, left, test.runs})
		}
	}
	source := rand.NewPCG(1, 1)
	for _, test := range settings {
		for _, runs := range test.runs {
			var nevers, residues coverage
			for range *coverageSamples * 1000 / max(len(test.left), 1000) {
				s := leaving(test.p, test.left.draw(source, runs)...)
				never, _ := s.NeverShare(0.95)
				nevers.add(!never.Thin, never.Low, never.High, 1-test.left[0])
				residue, _ := s.Residue(0.95)
				residues.add(!residue.Thin, residue.Low, residue.High, test.left.mean()/float64(test.p.N))
			}
			nevers.check(t, fmt.Sprintf("never in %d runs of %v", runs, test.p))
			residues.check(t, fmt.Sprintf("the residue in %d runs of %v", runs, test.p))
		}
	}
}

// The margins are worked out from tables of Student's law.
func TestOnlyUnusualSamplesLeaveStudentsInterval(t *testing.T) {
	const t9, t19, t999, t9999 = 2.262157, 2.093024, 1.962341, 1.960201
	for _, test := range []struct {
		s    *Sample
		want float64 // 0 for no interval
	}{
		// Few runs allow for a skewness of 2.
		{sampleOf(Bin{10, 1}, Bin{11, 8}, Bin{12, 1}), math.Sqrt(2.0/9) * (t9/math.Sqrt(10) + (2*t9*t9+1)/3/10)},
		{sampleOf(Bin{10, 4}, Bin{11, 16}), math.Sqrt(0.2*0.8*20/19) * (t19/math.Sqrt(20) + (2*t19*t19+1)/3/20)},
		{sampleOf(Bin{10, 970}, Bin{11, 30}), t999 * math.Sqrt(0.03*0.97/999)},
		{sampleOf(Bin{10, 9}, Bin{11, 1}), 0},
		{sampleOf(Bin{1, 9996}, Bin{2, 4}), 0},
		// The skewness times the standard deviation is 1 − 2p.
		{sampleOf(Bin{1, 9995}, Bin{2, 5}), t9999*math.Sqrt(0.0005*0.9995/9999) + 0.999*(2*t9999*t9999+1)/6/10_000},
	} {
		low, high, ok := test.s.ConfidenceInterval(0.95)
		if margin := (high - low) / 2; ok != (test.want > 0) || math.Abs(margin-test.want) > 1e-4*test.want {
			t.Errorf("%v: the margin is %g, %t, want %g", test.s.Histogram, margin, ok, test.want)
		}
	}
}

func TestWhichResiduesAreThin(t *testing.T) {
	for p, want := range map[model.Params]bool{
		{Protocol: model.Doubling, N: 4096, Loss: chance("0.001")}:              true,
		{Protocol: model.Doubling, N: 4096, Crashed: 4}:                         true,
		{Protocol: model.Doubling, N: 4096, Loss: chance("0.02")}:               false,
		{Protocol: model.Doubling, N: 4096, Loss: chance("0.000000001")}:        false,
		{Protocol: model.Doubling, N: 4096, Loss: chance("0.001"), Retry: true}: false,
		{Protocol: model.Doubling, N: 4096}:                                     false,
		{Protocol: model.Hybrid, N: 4096, R: 1, Loss: chance("0.001")}:          false,
	} {
		got, ok := leaving(p, Bin{0, 1000}).Residue(0.95)
		if !ok || got.Thin != want || want && got != (Interval{High: 1, Thin: true}) {
			t.Errorf("%v: the residue is %+v, %t, want it thin: %t", p, got, ok, want)
		}
	}
}

func TestUsersResidueIsStudentsIfNoFirstCallFails(t *testing.T) {
	p := model.Params{Protocol: usersProtocol, N: 1000, NoSelfCalls: true}
	got, _ := leaving(p, Bin{30, 500}, Bin{40, 500}).Residue(0.95)
	if want := 0.035 + 1.962341*0.005/math.Sqrt(999); math.Abs(got.High-want) > 1e-9 {
		t.Errorf("the residue is %+v, want it to end at %g", got, want)
	}
}
