package analysis

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

// These tests are against a setting that is capped, or cut to a narrow integer.

func solvedBy(t *testing.T, p model.Params, method Method) *Result {
	t.Helper()
	result, err := Exact(t.Context(), p, Options{Arith: Float, Method: method})
	if err != nil {
		t.Fatalf("%v by %v: %v", p, method, err)
	}
	return result
}

func meanBy(t *testing.T, p model.Params, method Method) float64 {
	t.Helper()
	return solvedBy(t, p, method).Distribution.Mean().Float64()
}

func nineDigitsAgree(got, want float64) bool { return math.Abs(got/want-1) <= 1e-9 }

func checkMean(t *testing.T, p model.Params, method Method, want float64) {
	t.Helper()
	if got := meanBy(t, p, method); !nineDigitsAgree(got, want) {
		t.Errorf("%v by %v: the mean is %g, want %g", p, method, got, want)
	}
}

func checkNever(t *testing.T, p model.Params, method Method, want float64) {
	t.Helper()
	if got := solvedBy(t, p, method).Never.Float64(); !nineDigitsAgree(got, want) {
		t.Errorf("%v by %v: never is %g, want %g", p, method, got, want)
	}
}

// checkSampledWait holds a sample of a geometric T to its mean.
func checkSampledWait(t *testing.T, p model.Params, opts SimulateOptions, want float64) {
	t.Helper()
	stdErr := math.Sqrt(want * (want - 1) / float64(opts.Runs))
	if got := mustSimulate(t, p, opts).Mean(); math.Abs(got-want) > 3.5*stdErr {
		t.Errorf("%v on the %s: the mean is %g, want %g", p, opts.Sampler, got, want)
	}
}

// checkSampledNever holds the share of runs that miss the goal to its chance.
func checkSampledNever(t *testing.T, p model.Params, opts SimulateOptions, want float64) {
	t.Helper()
	runs := float64(opts.Runs)
	stdErr := math.Sqrt(want * (1 - want) / runs)
	if got := float64(mustSimulate(t, p, opts).Never) / runs; math.Abs(got-want) > 3.5*stdErr {
		t.Errorf("%v on the %s: a share of %g misses the goal, want %g", p, opts.Sampler, got, want)
	}
}

// twoNodes returns epidemics with two live nodes, in each of which a large
// setting decides how long the second one waits.
func twoNodes() (all []model.Params) {
	for _, p := range []model.Params{
		{N: 2, Fanout: 20, Loss: chance("0.98")},
		{N: 2, Fanout: model.MaxFanout, Loss: chance("0.9995")},
		{N: 2, Loss: chance("0.995")},
		{N: 302, Crashed: 300, Fanout: 100},
		{N: 70_002, Crashed: 70_000, Fanout: model.MaxFanout},
	} {
		for _, p.Protocol = range []model.Protocol{model.Push, model.Pull, model.PushPull} {
			p.NoSelfCalls = true
			all = append(all, p)
		}
	}
	return all
}

// meanWait returns the mean of T for two live nodes, where it is geometric.
func meanWait(p model.Params) float64 {
	calls := float64(p.CallsPerRound())
	if p.Protocol == model.PushPull {
		calls *= 2
	}
	arrives := (1 - p.Loss.Float64()) / float64(p.N-1)
	return -1 / math.Expm1(calls*math.Log1p(-arrives))
}

func TestLargeFaultsInSamplers(t *testing.T) {
	t.Parallel()
	for _, p := range twoNodes() {
		for sampler, runs := range map[Sampler]int{CountsSampler: 200, ReferenceSampler: 60} {
			if p.N > 1000 {
				if sampler == ReferenceSampler {
					continue
				}
				runs = 30 // each has 70,000 draws
			}
			checkSampledWait(t, p, SimulateOptions{Runs: runs, Sampler: sampler}, meanWait(p))
		}
	}
}

// The first round of push informs each other live node with the same chance.
func TestLargeFaultsInTheFirstRound(t *testing.T) {
	t.Parallel()
	const runs = 40
	for sampler, p := range map[Sampler]model.Params{
		CountsSampler:    {Protocol: model.Push, N: 1 << 60, Crashed: 3 << 58, Fanout: model.MaxFanout},
		ReferenceSampler: {Protocol: model.Push, N: 1200, Crashed: 1190, Fanout: model.MaxFanout},
	} {
		reached := -math.Expm1(float64(p.Fanout) * math.Log1p(-1/float64(p.N)))
		want := float64(p.Live()-1) * reached
		got := mustSimulate(t, p, SimulateOptions{Runs: runs, Sampler: sampler, Curve: true}).MeanCurve()[1] - 1
		if math.Abs(got-want) > 4*math.Sqrt(want/runs) {
			t.Errorf("%v on the %s: round 1 informs %g nodes, want %g", p, sampler, got, want)
		}
	}
}

func TestLargeFaultsInExactMethods(t *testing.T) {
	t.Parallel()
	check := func(p model.Params, method Method) { checkMean(t, p, method, meanWait(p)) }
	for _, p := range twoNodes() {
		if p.Protocol == model.PushPull || meanWait(p) < 5 { // long lists are slow
			check(p, CountChain)
		}
	}
	check(model.Params{Protocol: model.Push, N: 2, NoSelfCalls: true, Fanout: 20, Loss: chance("0.98")}, Enumeration)
	check(model.Params{Protocol: model.Push, N: 2, NoSelfCalls: true, Loss: chance("0.96")}, Enumeration)
}

// Node 0 walks past the crashed nodes to the only other live one, whose place is uniform.
func TestLargeCrashesOnTheRing(t *testing.T) {
	t.Parallel()
	for _, method := range []Method{Enumeration, ReducedEnumeration, SymmetricEnumeration} {
		const n = symmetric.MaxNodes
		checkMean(t, model.Params{Protocol: model.Reversing, N: n, R: 1, Crashed: n - 2}, method, n/2)
	}
	const n, runs = 300, 100
	p := model.Params{Protocol: model.Reversing, N: n, R: 1, Crashed: n - 2}
	got := mustSimulate(t, p, SimulateOptions{Runs: runs, Sampler: ReferenceSampler}).Mean()
	if stdErr := n / math.Sqrt(12*runs); math.Abs(got-n/2) > 3.5*stdErr {
		t.Errorf("%v on the reference: the mean is %g, want %d", p, got, n/2)
	}
}

// trialsFail returns the chances that the first trial of reversing on two nodes misses
// node 1, and that a later one does. A walk takes turns at the two until a call arrives.
func trialsFail(p model.Params) (first, later float64) {
	q := p.Loss.Float64()
	fromNode0 := 1 / (1 + q)
	fromNode1 := q * fromNode0
	return fromNode1 * fromNode1, fromNode0 * fromNode1
}

// Under loss every trial counts, and so does every round of the delay.
func TestLargeTrialsAndDelaysUnderLoss(t *testing.T) {
	t.Parallel()
	never := func(p model.Params) float64 {
		first, later := trialsFail(p)
		return first * math.Pow(later, float64(p.R-1))
	}
	manyTrials := model.Params{Protocol: model.Reversing, N: 2, R: 1<<8 + 1, Loss: chance("1/3")}
	heavyLoss := model.Params{Protocol: model.Reversing, N: 2, R: 1, Loss: chance("0.96")}
	prompt := model.Params{Protocol: model.Reversing, N: 2, R: 2, Loss: chance("1/2")}
	delayed := prompt
	delayed.Delay = 300
	first, _ := trialsFail(prompt)
	needsSecond := (first - never(prompt)) / (1 - never(prompt))

	for _, method := range []Method{Enumeration, ReducedEnumeration} {
		for _, p := range []model.Params{manyTrials, heavyLoss} {
			checkNever(t, p, method, never(p))
		}
		checkMean(t, delayed, method, meanBy(t, prompt, method)+needsSecond*float64(delayed.Delay))
	}
	checkSampledNever(t, heavyLoss, SimulateOptions{Runs: 1000, Sampler: ReferenceSampler}, never(heavyLoss))
}

// In a sample of one run, T is the round in which the curve reaches the goal.
func TestLargeGoalsInSamplers(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		sampler  Sampler
		n, until int
	}{{CountsSampler, 1 << 60, 1<<55 + 1}, {EngineSampler, 1 << 19, 1<<18 + 1}, {ReferenceSampler, 1 << 12, 1<<11 + 1}} {
		for _, p := range []model.Params{{Protocol: model.Push}, {Protocol: model.Reversing, R: 2}} {
			p.N, p.Until = test.n, test.until
			s := mustSimulate(t, p, SimulateOptions{Runs: 1, Sampler: test.sampler, Curve: true})
			want := slices.IndexFunc(s.Curve, func(informed *big.Int) bool { return informed.Cmp(bigInt(p.Until)) >= 0 })
			if got := s.Histogram[0].T; got != want {
				t.Errorf("%v on the %s: T is %d, want %d", p, test.sampler, got, want)
			}
		}
	}
}

// In loneWalker, node 0 informs one node a round, and the others make no calls.
var loneWalker = definitions.Once(model.Definition{
	Name:      "lone-walker",
	Stops:     true,
	Symmetric: true,
	Start: func(t *model.Turn) {
		if t.ID == 0 {
			t.Walk(model.Forward, 0, 1)
		}
	},
	Learn: (*model.Turn).Stop,
	Call: func(t *model.Turn) {
		if t.Push(t.Target).Known() {
			t.Stop()
			return
		}
		t.Walk(model.Forward, 0, t.Target+1)
	},
})

func TestLargeGoalsInExactMethods(t *testing.T) {
	t.Parallel()
	doubling := model.Params{Protocol: model.Doubling, N: 1 << 60, Until: 1<<40 + 1}
	if got := exactInFloats(t, doubling).Distribution.Mean().Float64(); got != 41 {
		t.Errorf("%v takes %g rounds, want 41", doubling, got)
	}
	for method, n := range map[Method]int{Enumeration: 300, SymmetricEnumeration: symmetric.MaxNodes} {
		p := model.Params{Protocol: loneWalker, N: n, Until: n - 2}
		checkMean(t, p, method, float64(p.Until-1))
	}
	ring := model.Params{Protocol: model.Hybrid, N: 14, R: 1, Until: 13}
	checkMean(t, ring, ReducedEnumeration, meanBy(t, ring, SlotChain))
	for _, p := range []model.Params{
		{Protocol: model.Push, N: 400, Until: 350},
		{Protocol: model.Hybrid, N: 100, R: 1, Until: 85},
	} {
		s := mustSimulate(t, p, SimulateOptions{Runs: 1000, Sampler: EngineSampler})
		if fit, err := s.ChiSquare(exactInFloats(t, p).Distribution); err != nil || fit.P < 1e-4 {
			t.Errorf("%v: the test gives %+v, %v", p, fit, err)
		}
	}
}

// No second trial begins within a delay that outlasts the broadcast, so each
// node picks once at most.
func TestLargeDelaysInSamplers(t *testing.T) {
	t.Parallel()
	for sampler, n := range map[Sampler]int{CountsSampler: 1 << 60, EngineSampler: 1 << 16, ReferenceSampler: 1 << 12} {
		for _, delay := range []int{100, 1 << 8, model.MaxDelay} {
			p := model.Params{Protocol: model.Reversing, N: n, R: 2, Delay: delay}
			s := mustSimulate(t, p, SimulateOptions{Runs: 1, Sampler: sampler})
			if s.Picks >= n {
				t.Errorf("%v on the %s: there are %d picks", p, sampler, s.Picks)
			}
			if got, want := s.Totals().Messages, bigInt(5*n-1); got.Cmp(want) != 0 {
				t.Errorf("%v on the %s: there are %v messages, want %v", p, sampler, got, want)
			}
		}
	}
}

// With more trials than rounds nobody stops, so every informed node calls in every round.
func TestLargeTrialsInSamplers(t *testing.T) {
	t.Parallel()
	for sampler, n := range map[Sampler]int{CountsSampler: 1 << 55, EngineSampler: 1 << 16, ReferenceSampler: 1 << 8} {
		for _, r := range []int{100, 1<<8 + 1} {
			p := model.Params{Protocol: model.Hybrid, N: n, R: r}
			s := mustSimulate(t, p, SimulateOptions{Runs: 1, Sampler: sampler, Curve: true})
			want := new(big.Int)
			for _, informed := range s.Curve[:s.Histogram[0].T] {
				want.Add(want, informed)
			}
			if got := s.Totals().Calls; got.Cmp(want) != 0 {
				t.Errorf("%v on the %s: there are %v calls, want %v", p, sampler, got, want)
			}
			if got, want := s.Totals().Messages, plus(times(n, r), bigInt(n-1)); got.Cmp(want) != 0 {
				t.Errorf("%v on the %s: there are %v messages, want %v", p, sampler, got, want)
			}
		}
	}
}

func TestLargeTrialsAndDelaysInExactMethods(t *testing.T) {
	t.Parallel()
	solve := func(p model.Params, method Method) *Result {
		result, err := Exact(t.Context(), p, Options{Arith: Fraction, Method: method, Curve: true})
		if err != nil {
			t.Fatalf("%v by %v: %v", p, method, err)
		}
		return result
	}
	for method, n := range map[Method]int{SlotChain: 14, Enumeration: 5, ReducedEnumeration: 6, SymmetricEnumeration: 6} {
		// A round informs somebody, so a delay of n−1 rounds is endless.
		want := solve(model.Params{Protocol: model.Reversing, N: n, R: 1}, method).Picks
		for _, delay := range []int{n - 1, 1 << 8, model.MaxDelay} {
			p := model.Params{Protocol: model.Reversing, N: n, R: 3, Delay: delay}
			if got := solve(p, method).Picks; got.String() != want.String() {
				t.Errorf("%v by %v: the mean of the picks is %v, want %v", p, method, got, want)
			}
		}
		// Nobody runs out of so many trials, so the calls follow from the curve:
		// all n nodes call in each round up to T, but for the uninformed ones.
		for _, r := range []int{1<<8 + 1, model.MaxR} {
			p := model.Params{Protocol: model.Hybrid, N: n, R: r}
			result := solve(p, method)
			want := new(big.Rat).Mul(result.Distribution.Mean().Rat(), big.NewRat(int64(p.N), 1))
			for _, informed := range result.Curve.Informed {
				want.Add(want, informed.Rat())
				want.Sub(want, big.NewRat(int64(p.N), 1))
			}
			if result.Calls.Rat().Cmp(want) != 0 {
				t.Errorf("%v by %v: the mean of the calls is %v, want %v", p, method, result.Calls, want)
			}
		}
	}
}
