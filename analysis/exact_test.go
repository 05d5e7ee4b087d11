package analysis_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

var extraNodes = flag.Int("extra-nodes", 0, "compare the exact methods with so many more nodes")

func mustExact(t testing.TB, p model.Params, opts analysis.Options) *analysis.Result {
	t.Helper()
	result, err := analysis.Exact(t.Context(), p, opts)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return result
}

// figures returns all numbers of a result by name.
func figures(r *analysis.Result) map[string]analysis.Number {
	all := map[string]analysis.Number{}
	if r.Curve != nil {
		for t, informed := range r.Curve.Informed {
			all[fmt.Sprint("curve ", t)] = informed
		}
	}
	if all["never"] = r.Never; r.Residue.Known() {
		all["residue"] = r.Residue
	}
	if e := r.Extremes; e != nil {
		all["least mean"], all["greatest mean"] = e.Mean()
		first, last := e.Range()
		for t := first; t <= last; t++ {
			all[fmt.Sprint("least cdf ", t)], all[fmt.Sprint("greatest cdf ", t)] = e.CDF(t)
		}
		return all
	}
	d := r.Distribution
	all["mean"], all["variance"], all["tail"], all["calls"], all["picks"] = d.Mean(), d.Variance(), d.Tail(), r.Calls, r.Picks
	first, last := d.Range()
	for t := first; t <= last; t++ {
		all[fmt.Sprint("pmf ", t)], all[fmt.Sprint("cdf ", t)], all[fmt.Sprint("survival ", t)] = d.PMF(t), d.CDF(t), d.Survival(t)
	}
	return all
}

// relativeError compares through the printed digits, which reach below float64.
func relativeError(got, want analysis.Number) float64 {
	x, _ := new(big.Float).SetPrec(100).SetString(got.Text('e', 25))
	y, _ := new(big.Float).SetPrec(100).SetString(want.Text('e', 25))
	if x.Cmp(y) == 0 {
		return 0
	}
	off, _ := x.Quo(x.Sub(x, y), y).Float64()
	return math.Abs(off)
}

// parseRequest reads the flags of the command.
func parseRequest(t testing.TB, args string) (p model.Params, opts analysis.Options) {
	t.Helper()
	var flags flag.FlagSet
	flags.Func("protocol", "", func(s string) error { return p.Protocol.UnmarshalText([]byte(s)) })
	for name, field := range map[string]*int{
		"n": &p.N, "r": &p.R, "delay": &p.Delay, "crashed": &p.Crashed, "fanout": &p.Fanout, "until": &p.Until,
	} {
		flags.IntVar(field, name, 0, "")
	}
	flags.TextVar(&p.Ties, "ties", p.Ties, "")
	flags.TextVar(&p.Loss, "loss", p.Loss, "")
	flags.BoolVar(&p.Retry, "retry", false, "")
	flags.TextVar(&opts.Arith, "arith", opts.Arith, "")
	flags.BoolVar(&opts.Curve, "curve", false, "")
	flags.BoolVar(&p.Distinct, "distinct", false, "")
	graph := flags.String("graph", "", "")
	source := flags.String("source", "", "")
	directed := flags.Bool("directed", false, "")
	selfCalls := flags.Bool("self-calls", true, "")
	if err := flags.Parse(strings.Fields(args)); err != nil {
		t.Fatal(err)
	}
	p.NoSelfCalls = !*selfCalls
	p.Graph = model.Graph(*graph)
	if file, ok := strings.CutPrefix(*graph, "GRAPHS/"); ok {
		p.Graph, p.N = goldenGraph(t, file, *source, *directed)
	}
	return p, opts
}

func TestGoldenLaws(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile("../testdata/golden/laws.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatal("no golden laws: ", err)
	}
	for line := range bytes.Lines(data) {
		var law struct {
			Args string
			Mean any
			PMF  map[int]any
		}
		if err := json.Unmarshal(line, &law); err != nil {
			t.Fatal(err)
		}
		t.Run(law.Args, func(t *testing.T) {
			p, opts := parseRequest(t, law.Args)
			methods := []analysis.Method{analysis.AutoMethod}
			if p.N <= 12 && p.Protocol.Uses(model.SettingR) {
				methods = append(methods, analysis.ReducedEnumeration)
			}
			if p.N <= 8+*extraNodes {
				methods = append(methods, analysis.Enumeration)
			}
			for _, opts.Method = range methods {
				d := mustExact(t, p, opts).Distribution
				check := func(name string, got analysis.Number, want any) {
					x, isFloat := want.(float64)
					if isFloat && !(math.Abs(got.Float64()/x-1) < 1e-9) || !isFloat && got.String() != want {
						t.Errorf("%v: %s is %v, want %v", opts.Method, name, got, want)
					}
				}
				check("mean", d.Mean(), law.Mean)
				for round, want := range law.PMF {
					check(strconv.Itoa(round), d.PMF(round), want)
				}
				if first, last := d.Range(); law.PMF != nil && last-first+1 != len(law.PMF) {
					t.Errorf("%v: the rounds are %d to %d, want %d of them", opts.Method, first, last, len(law.PMF))
				}
			}
		})
	}
}

// settings returns every kind of valid parameters with n nodes.
func settings(n int, trials, delays []int) []model.Params {
	var all []model.Params
	for _, protocol := range model.Protocols() {
		if !protocol.BuiltIn() { // another test may have defined it by now
			continue
		}
		for _, r := range append([]int{0}, trials...) {
			for _, delay := range append([]int{0}, delays...) {
				for i := range 2 * 2 * 2 * 5 {
					p := model.Params{
						Protocol: protocol, N: n, R: r, Delay: delay,
						Timing: model.Timing(i & 1), Lists: model.Lists(i >> 1 & 1), NoSelfCalls: i&4 != 0, Ties: model.Ties(i >> 3),
					}
					if p.Validate() == nil && (r > 1 || delay == 0) {
						all = append(all, p)
					}
				}
			}
		}
	}
	return all
}

func sameFractions(t *testing.T, p model.Params, slow, fast analysis.Method) {
	t.Helper()
	curve := p.Ties != model.AnyTies
	want := mustExact(t, p, analysis.Options{Arith: analysis.Fraction, Method: slow, Curve: curve})
	got := mustExact(t, p, analysis.Options{Arith: analysis.Fraction, Method: fast, Curve: curve && p.Until%2 == 0})
	if got.Curve == nil { // without a curve, a method may stop at the goal
		want.Curve = nil
	}
	if diff := cmp.Diff(figures(want), figures(got)); diff != "" {
		t.Errorf("%v (-%v +%v):\n%s", p, want.Method, got.Method, diff)
	}
}

func TestEveryMethodEqualsEnumeration(t *testing.T) {
	t.Parallel()
	for n := 1; n <= analysis.Sized(5, 6)+*extraNodes; n++ {
		for _, p := range settings(n, []int{1, 2, 3, model.MaxR}, []int{1, model.MaxDelay}) {
			if analysis.CheckReach(p, analysis.Options{Method: analysis.Enumeration}) != nil || p.Lists == model.Shuffled && n > 4+*extraNodes {
				continue
			}
			for _, method := range []analysis.Method{analysis.ReducedEnumeration, analysis.SlotChain, analysis.CountChain} {
				if analysis.CheckReach(p, analysis.Options{Method: method}) == nil {
					sameFractions(t, p, analysis.Enumeration, method)
				}
			}
		}
	}
}

// Below these sizes, forgetting the callers' ids would go unnoticed.
func TestReducedEnumerationKeepsIDs(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 9, R: 1, Timing: model.AnyTiming, Ties: model.ByID},
		{Protocol: model.Reversing, N: 8, R: 2, Timing: model.AnyTiming, Ties: model.ByID},
		{Protocol: model.Hybrid, N: 8, R: 2, Ties: model.ByID},
	} {
		sameFractions(t, p, analysis.Enumeration, analysis.ReducedEnumeration)
	}
}

// From these sizes on, the tie rules and the later trials change the law.
func TestSlotChainEqualsEnumerationWhereTiesMatter(t *testing.T) {
	t.Parallel()
	for _, p := range settings(1, []int{1, 2, 3, 4, model.MaxR}, []int{1, 2, 5, model.MaxDelay}) {
		if !p.Protocol.Uses(model.SettingR) || analysis.CheckReach(p, analysis.Options{Method: analysis.SlotChain}) != nil {
			continue
		}
		switch p.N = 11 + *extraNodes; {
		case p.Protocol == model.Hybrid:
			p.N -= 2
		case p.R == 1:
			p.N += 3
		}
		if p.Ties == model.BackwardFirst && (p.Delay > 0 || p.R%2 == 0) { // the rule shows in the other cases
			p.N -= analysis.Sized(2, 0)
		}
		t.Run(strings.ReplaceAll(p.String(), ", ", ","), func(t *testing.T) {
			sameFractions(t, p, analysis.ReducedEnumeration, analysis.SlotChain)
		})
	}
}

// The comparison of methods must be able to tell neighbouring laws apart.
func TestSettingsChangeTheLaw(t *testing.T) {
	t.Parallel()
	base := model.Params{Protocol: model.Reversing, N: 11, R: 3}
	want := figures(mustExact(t, base, analysis.Options{}))
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 11, R: 4},
		{Protocol: model.Reversing, N: 11, R: 3, Delay: 1},
		{Protocol: model.Reversing, N: 11, R: 3, Ties: model.BackwardFirst},
	} {
		if cmp.Equal(want, figures(mustExact(t, p, analysis.Options{}))) {
			t.Errorf("%v gives the same figures as %v", p, base)
		}
	}
}

// search returns an expected value by plain recursion over all runs. Ties are
// averaged if prefer is 0, and else go to the least (−1) or the greatest (1).
func search(s *model.State, picks, prefer int, value func(end *model.State, picks int) int) *big.Rat {
	if s.Uninformed == 0 && s.RoundOver() {
		return big.NewRat(int64(value(s, picks)), 1)
	}
	var ties []*big.Rat
	for branch, next := range s.Successors() {
		if branch.PickIndex == 0 {
			ties = append(ties, new(big.Rat))
		}
		more := 0
		if call, _ := s.Clone().Step(branch); call.Mode == model.Random {
			more = 1
		}
		x := search(next, picks+more, prefer, value)
		ties[branch.TieIndex].Add(ties[branch.TieIndex], x.Quo(x, big.NewRat(int64(branch.Picks), 1)))
	}
	if prefer != 0 {
		return slices.MaxFunc(ties, func(x, y *big.Rat) int { return prefer * x.Cmp(y) })
	}
	sum := new(big.Rat)
	for _, x := range ties {
		sum.Add(sum, x)
	}
	return sum.Quo(sum, big.NewRat(int64(len(ties)), 1))
}

func TestEnumerationEqualsPlainRecursion(t *testing.T) {
	t.Parallel()
	rounds := func(s *model.State, _ int) int { return s.Round }
	differed := false
	scheduled := model.Params{Protocol: model.Reversing, N: 5, R: 1, Timing: model.AnyTiming, Ties: model.AnyTies}
	for _, p := range slices.Concat(settings(2, []int{1}, nil), settings(4, []int{1, 2}, []int{1}), []model.Params{scheduled}) {
		bounded := p.Protocol == model.Quasirandom || p.Protocol.Stops() && p.AlwaysReachesGoal()
		if !bounded {
			continue
		}
		start, err := model.New(p)
		if err != nil {
			t.Fatal(err)
		}
		got := figures(mustExact(t, p, analysis.Options{Method: analysis.Enumeration}))
		want := map[string]*big.Rat{}
		if p.Ties == model.AnyTies {
			want["least mean"], want["greatest mean"] = search(start, 0, -1, rounds), search(start, 0, 1, rounds)
			differed = differed || want["least mean"].Cmp(want["greatest mean"]) != 0
			early := func(s *model.State, _ int) int { return max(0, min(1, 4-s.Round)) }
			if p.N >= 4 {
				want["least cdf 3"], want["greatest cdf 3"] = search(start, 0, -1, early), search(start, 0, 1, early)
			}
		} else {
			want["mean"] = search(start, 0, 0, rounds)
			want["calls"] = search(start, 0, 0, func(s *model.State, _ int) int { return s.Calls })
			want["picks"] = search(start, 0, 0, func(_ *model.State, picks int) int { return picks })
		}
		for name, x := range want {
			if got[name].String() != x.RatString() {
				t.Errorf("%v: %s is %v, want %v", p, name, got[name], x)
			}
		}
	}
	if !differed {
		t.Error("the scheduler made no difference in any case")
	}
}

func TestExtremesEncloseEveryTieRule(t *testing.T) {
	t.Parallel()
	p := model.Params{Protocol: model.Reversing, N: 12, R: 1, Ties: model.AnyTies}
	e := mustExact(t, p, analysis.Options{}).Extremes
	if least, greatest := e.Mean(); least.Rat().Cmp(greatest.Rat()) >= 0 {
		t.Errorf("the means are %v and %v, but ties matter at this size", least, greatest)
	}
	for p.Ties = range model.AnyTies {
		d := mustExact(t, p, analysis.Options{}).Distribution
		between := func(x analysis.Number) func(least, greatest analysis.Number) {
			return func(least, greatest analysis.Number) {
				if x.Rat().Cmp(least.Rat()) < 0 || x.Rat().Cmp(greatest.Rat()) > 0 {
					t.Errorf("%v: %v is not from %v to %v", p, x, least, greatest)
				}
			}
		}
		between(d.Mean())(e.Mean())
		for round := -1; round <= p.N; round++ {
			between(d.CDF(round))(e.CDF(round))
		}
	}
}

func TestFloatsEqualFractions(t *testing.T) {
	t.Parallel()
	all := []model.Params{
		{Protocol: model.Reversing, N: 48, R: 1},
		{Protocol: model.Reversing, N: 41, R: 1, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 18, R: 2},
		{Protocol: model.Reversing, N: 15, R: 3, Delay: 1},
		{Protocol: model.Hybrid, N: 77, R: 1},
		{Protocol: model.Hybrid, N: 19, R: 2},
		{Protocol: model.Hybrid, N: 21, R: model.MaxR},
		{Protocol: model.Quasirandom, N: 64, NoSelfCalls: true},
		{Protocol: model.Push, N: 30},
		{Protocol: model.Pull, N: 31, NoSelfCalls: true},
		{Protocol: model.PushPull, N: 32},
		{Protocol: model.Reversing, N: 40, R: 1, Until: 30},
		{Protocol: model.Reversing, N: 16, R: 2, Until: 13},
	}
	for i := range all {
		thirds := analysis.Sized(2, 3)
		all[i].N = all[i].N*thirds/3 + *extraNodes
		all[i].Until = all[i].Until * thirds / 3
	}
	for n := 1; n <= analysis.Sized(4, 5); n++ {
		all = append(all, settings(n, []int{1, 2}, []int{1})...)
	}
	worst := 0.0
	for _, p := range all {
		worst = max(worst, sameInFloats(t, p))
	}
	t.Logf("the largest relative error is %.2g", worst)
}

// sameInFloats compares floats with fractions, and returns their largest relative error.
func sameInFloats(t *testing.T, p model.Params) (worst float64) {
	t.Helper()
	curve := p.Ties != model.AnyTies
	want := figures(mustExact(t, p, analysis.Options{Arith: analysis.Fraction, Curve: curve}))
	got := figures(mustExact(t, p, analysis.Options{Arith: analysis.Float, Curve: curve}))
	for name, x := range got {
		if x.Exact() || x.Rat() != nil || !want[name].Exact() {
			t.Fatalf("%v: %s is of the wrong kind", p, name)
		}
		off := max(relativeError(x, want[name]), relativeError(want[name], x))
		if worst = max(worst, off); !(off < 1e-12) {
			t.Errorf("%v: %s is %v, want %s", p, name, x, want[name].Text('g', 15))
		}
	}
	if len(got) != len(want) {
		t.Errorf("%v: got %d figures, want %d", p, len(got), len(want))
	}
	return worst
}

// These probabilities have closed forms, and two of them are too small for a float64.
func TestTinyProbabilities(t *testing.T) {
	t.Parallel()
	over := func(numerator *big.Int, n, exponent int64) *big.Rat {
		return new(big.Rat).SetFrac(numerator, new(big.Int).Exp(big.NewInt(n), big.NewInt(exponent), nil))
	}
	for _, c := range []struct {
		why   string
		p     model.Params
		round int
		want  *big.Rat
	}{
		{"all pick node 0", model.Params{Protocol: model.Pull, N: 500}, 1, over(big.NewInt(1), 500, 499)},
		{"no call fails", model.Params{Protocol: model.Push, N: 1024}, 10, over(new(big.Int).MulRange(1, 1023), 1024, 1023)},
		{"every pick fails", model.Params{Protocol: model.Hybrid, N: 150, R: 1}, 149, over(new(big.Int).MulRange(3, 149), 150, 147)},
	} {
		got := mustExact(t, c.p, analysis.Options{Arith: analysis.Float}).Distribution.PMF(c.round)
		if want := new(big.Float).SetRat(c.want).Text('e', 11); got.Text('e', 11) != want {
			t.Errorf("%v: %s with probability %v, want %s", c.p, c.why, got, want)
		}
	}
}

func TestEndlessMomentsAgreeWithTheList(t *testing.T) {
	t.Parallel()
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		d := mustExact(t, model.Params{Protocol: protocol, N: 9}, analysis.Options{}).Distribution
		first, last := d.Range()
		mean, variance := 0.0, 0.0
		for round := first; round <= last; round++ {
			mean += float64(round) * d.PMF(round).Float64()
			variance += math.Pow(float64(round)-d.Mean().Float64(), 2) * d.PMF(round).Float64()
		}
		if math.Abs(mean-d.Mean().Float64()) > 1e-12 || math.Abs(variance-d.Variance().Float64()) > 1e-10 {
			t.Errorf("%v: the moments are %v and %v, but the list gives %v and %v", protocol, d.Mean(), d.Variance(), mean, variance)
		}
		if tail := d.Tail().Float64(); tail <= 0 || tail >= 1e-15 || d.PMF(last+1).Known() {
			t.Errorf("%v: the tail is %v, and the round after the list has %v", protocol, tail, d.PMF(last+1))
		}
	}
}

// oneOfEachSolver are quick requests, and sizes at which they are slow.
var oneOfEachSolver = []struct {
	p    model.Params
	slow int
}{
	{model.Params{Protocol: model.Reversing, N: 36, R: 1}, 150},
	{model.Params{Protocol: model.Reversing, N: 15, R: 2}, 30},
	{model.Params{Protocol: model.Hybrid, N: 12, R: 4}, 20},
	{model.Params{Protocol: model.Quasirandom, N: 50}, 400},
	{model.Params{Protocol: model.PushPull, N: 20}, 100},
	{model.Params{Protocol: model.PushPull, N: 14, Fanout: 2, Crashed: 1}, 80},
	{model.Params{Protocol: model.Reversing, N: 12, R: 1, Ties: model.RandomTies}, 17},
}

func TestWorkersDoNotChangeABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	striped := oneOfEachSolver[0]
	striped.p = model.Params{Protocol: model.Pull, N: 300, Crashed: 9}
	for _, c := range append(slices.Clone(oneOfEachSolver), striped) {
		want := figures(mustExact(t, c.p, analysis.Options{Arith: analysis.Float, Workers: 1}))
		for _, workers := range []int{2, 5, math.MaxInt} {
			got := figures(mustExact(t, c.p, analysis.Options{Arith: analysis.Float, Workers: workers}))
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%v with %d workers:\n%s", c.p, workers, diff)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	t.Parallel()
	for _, c := range oneOfEachSolver {
		for _, arith := range []analysis.Arith{analysis.Fraction, analysis.Float} {
			var last [2]int
			mustExact(t, c.p, analysis.Options{Arith: arith, MaxMemory: 64 << 20, Progress: func(done, total int) {
				if done < last[0] || total != 0 && done > total {
					t.Errorf("%v: progress went from %v to %d of %d", c.p, last, done, total)
				}
				last = [2]int{done, total}
			}})
			if last[0] == 0 || last[1] != 0 && last[0] != last[1] {
				t.Errorf("%v: progress ended at %v", c.p, last)
			}

			p := c.p
			p.N = c.slow
			if _, err := analysis.Exact(t.Context(), p, analysis.Options{Arith: arith, MaxMemory: 1 << 16}); err != analysis.ErrMemory {
				t.Errorf("%v in 64 KiB: got %v", p, err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			_, err := analysis.Exact(ctx, p, analysis.Options{Arith: arith, Progress: func(int, int) { cancel() }})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("%v, cancelled: got %v", p, err)
			}
		}
	}
}

// The first call that arrives reaches the goal, so P(T ≤ t) is exactly 1 − 10^−t.
func TestQuantilesAtTiesInFloats(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	p := model.Params{Protocol: model.Push, N: 1000, Until: 2, NoSelfCalls: true, Loss: loss}
	r, err := analysis.Exact(t.Context(), p, analysis.Options{Arith: analysis.Float})
	if err != nil {
		t.Fatal(err)
	}
	for q, want := range map[float64]int{0.9: 1, 0.9000001: 2, 0.99: 2, 0.999: 3, 0.9999999: 7} {
		if got, _ := r.Distribution.Quantile(q); got != want {
			t.Errorf("the %g quantile is %d, want %d", q, got, want)
		}
	}
}
