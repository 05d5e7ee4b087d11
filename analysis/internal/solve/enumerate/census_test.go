package enumerate

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/countchain"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// counter returns a machine that pushes once a round. Its state is 0 without the rumor,
// and else 1 more than what it has counted. It stops at R, if that is listed.
func counter(name model.Protocol, count func(r *model.Round[bool], s int) int, uses ...model.Setting) model.Machine[int, bool] {
	stopped := func(p model.Params, s int) bool { return len(uses) > 0 && s > p.R }
	return model.Machine[int, bool]{
		Name:     name,
		Uses:     uses,
		Source:   1,
		Informed: func(s int) bool { return s > 0 },
		Says:     func(s int) bool { return s > 0 },
		Calls: func(p model.Params, s int) int {
			if s == 0 || stopped(p, s) {
				return 0
			}
			return 1
		},
		Next: func(r *model.Round[bool], s int) int {
			switch {
			case s == 0 && r.CalledWith(true):
				return 1
			case s == 0 || stopped(r.Params, s):
				return s
			}
			return count(r, s)
		},
	}
}

func init() {
	inVain := func(r *model.Round[bool], s int) int { return 1 + s*r.Answers(true) }
	sceptic := counter("sceptic", nil)
	sceptic.Uses = []model.Setting{model.SettingR}
	sceptic.Next = func(r *model.Round[bool], s int) int {
		return count(s > 0 || r.CalledWith(true) && r.Coin(1, r.R))
	}
	for _, m := range []model.AnyMachine{
		sceptic,
		counter("counting-monger", inVain, model.SettingR),
		counter("ageing", func(_ *model.Round[bool], s int) int { return s + 1 }),
		counter("forgetful", func(r *model.Round[bool], _ int) int { return 1 - r.Answers(true) }),
	} {
		if err := m.Register(); err != nil {
			panic(err)
		}
	}
	machines.Copy(model.Push)
}

func TestMachineCopiesGiveTheBuiltInFractions(t *testing.T) {
	t.Parallel()
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		for _, p := range machines.Settings(protocol, 5) {
			if p.Distinct {
				continue
			}
			r := solve.Request{Params: p, Exact: true}
			want := figuresOf(t, countchain.Method, r)
			r.Protocol = machines.Copy(protocol)
			got := figuresOf(t, Census, r)
			for _, name := range []string{"mean", "variance"} { // a method may leave them to a list that ends
				if got[name] == nil {
					delete(want, name)
				}
			}
			same(t, r.Params, got, want, 0)
		}
	}
}

// censusEqualsPlain compares every figure under every setting, and returns how many
// settings the chain took.
func censusEqualsPlain(t *testing.T, protocol model.Protocol, n, limit int) (compared int) {
	for _, p := range machines.Settings(protocol, n) {
		p.R = limit
		r := solve.Request{Params: p, Exact: true, Curve: true, Coverage: true}
		if Census.Supports(r) != nil {
			continue
		}
		compared++
		want := figuresOf(t, Plain, r)
		same(t, p, figuresOf(t, Census, r), want, 0)
		r.Exact = false
		same(t, p, figuresOf(t, Census, r), want, 1e-25)
	}
	return compared
}

var moreMachines = flag.Uint64("machines", 0, "compare the chain on counts with enumeration on so many random machines")

// seedsOr returns the seeds that the flag asks for, or else the usual ones.
func seedsOr(usual ...uint64) (seeds []uint64) {
	if *moreMachines == 0 {
		return usual
	}
	for seed := range *moreMachines {
		seeds = append(seeds, seed)
	}
	return seeds
}

func TestCensusEqualsPlainOnRandomMachines(t *testing.T) {
	t.Parallel()
	for _, seed := range seedsOr(0, 1, 4, 5, 6, 9) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if compared := censusEqualsPlain(t, machines.Random(seed), 3, 0); compared < 4 {
				t.Errorf("compared only %d laws", compared)
			}
		})
	}
}

// A machine that comes back to its states has slow fractions.
func TestCensusEqualsPlainInFloats(t *testing.T) {
	t.Parallel()
	for _, seed := range seedsOr(7) {
		for _, p := range machines.Settings(machines.Random(seed), 3)[:4] {
			r := solve.Request{Params: p, Curve: true, Coverage: true}
			if Census.Supports(r) == nil {
				same(t, p, figuresOf(t, Census, r), figuresOf(t, Plain, r), 1e-25)
			}
		}
	}
}

func TestACutListKeepsTheMoments(t *testing.T) {
	for _, text := range []string{"push-limited n=16 r=8 fanout=8", "push-limited n=6 r=300 fanout=300"} {
		p := request(t, text).Params
		lawOf := func(cut bool) *solve.Law {
			g, err := buildCensuses(p, newLaws(&memoryAccount{job: newJob(t)}, floats{}), keepFloat, true)
			if err != nil {
				t.Fatal(err)
			}
			g.cutsLists = cut
			law, err := g.solve(false)
			if err != nil {
				t.Fatal(err)
			}
			return law
		}
		whole, cut := lawOf(false), lawOf(true)
		if len(cut.PMF) >= len(whole.PMF) {
			t.Fatalf("%s: the list is not cut", text)
		}
		// These are the sums of 1, T and T², and the probability of the unlisted rounds.
		var sums [3]big.Rat
		tail := new(big.Rat)
		for round, p := range whole.PMF {
			for power, factor := range []int{1, round, round * round} {
				sums[power].Add(&sums[power], new(big.Rat).Mul(p, integer(factor)))
			}
			if round >= len(cut.PMF) {
				tail.Add(tail, p)
			}
		}
		mean := new(big.Rat).Quo(&sums[1], &sums[0])
		variance := new(big.Rat).Quo(&sums[2], &sums[0])
		variance.Sub(variance, new(big.Rat).Mul(mean, mean))
		got := figures{"tail": cut.Tail, "mean": cut.Mean, "variance": cut.Variance}
		same(t, text, got, figures{"tail": tail, "mean": mean, "variance": variance}, 1e-25)
	}
}

func TestCensusEqualsPlainOnPushLimited(t *testing.T) {
	t.Parallel()
	if compared := censusEqualsPlain(t, model.PushLimited, 3, 3); compared != 7 {
		t.Errorf("compared %d laws, want 7", compared)
	}
}

func TestPurePushEqualsAllOutcomes(t *testing.T) {
	t.Parallel()
	plain := Census
	plain.Law = func(job *solve.Job, r solve.Request) (*solve.Law, error) { return censusLaw(job, r, false) }
	for _, p := range machines.Settings(model.PushLimited, 7) {
		p.R = 3
		r := solve.Request{Params: p, Coverage: true}
		same(t, p, figuresOf(t, Census, r), figuresOf(t, plain, r), 1e-25)
	}
}

func TestLawsOfDraws(t *testing.T) {
	memory := &memoryAccount{job: newJob(t)}
	l := newLaws(memory, &rationals{memoryAccount: memory})
	for kind, want := range map[trials]string{
		{1, 2, putBack}:    "8/27 4/9 2/9 1/27",
		{3, 2, takeOut}:    "0 3/10 3/5 1/10",
		{2, 1, putBackBad}: "1/27 14/27 4/9",
	} {
		var got []string
		for _, p := range l.hits(kind, 3) {
			got = append(got, p.RatString())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("3 trials of %+v have the law %v, want %s", kind, got, want)
		}
	}
}

// With one copy each, a run is a path. At n=4 its first call informs with probability
// 3/4, its second with 2/4 and its third with 1/4.
func TestLeftIgnoresTheGoal(t *testing.T) {
	for _, m := range []solve.Method{Plain, Census} {
		got := figuresOf(t, m, request(t, "push-limited n=4 r=1 until=2 coverage fraction"))
		for left, want := range []string{"3/32", "9/32", "3/8", "1/4"} {
			if p := got[fmt.Sprint("left ", left)]; p == nil || p.RatString() != want {
				t.Errorf("%s: %d nodes are left with probability %v, want %s", m.Name, left, p, want)
			}
		}
	}
}

func TestCensusFloatsKeepTinyProbabilities(t *testing.T) {
	t.Parallel()
	r := request(t, "push-limited n=3 r=700 fanout=700 coverage")
	got := figuresOf(t, Census, r)
	r.Exact = true
	same(t, r.Params, got, figuresOf(t, Census, r), 1e-25)
	if p := got["left 2"]; p == nil || got.float("left 2") > 1e-250 {
		t.Errorf("2 nodes are left with probability %v, which is not tiny", p)
	}
}

var largeLaws = flag.Bool("large-laws", false, "also compare the golden laws that take seconds")

func TestGoldenPushLimited(t *testing.T) {
	t.Parallel()
	asWords := strings.NewReplacer("--protocol ", "", " --self-calls=false", " no_self_calls", " --", " ", " ", "=")
	rows := 0
	for _, law := range readGoldenLaws(t, "push-limited.jsonl") {
		r := request(t, asWords.Replace(law.Args))
		if law.PMF == nil || r.N > 32 && !*largeLaws {
			continue
		}
		rows++
		got := figuresOf(t, Census, r)
		for name, x := range law.figures() {
			if math.Abs(got.float(name)-x) > law.Within+1e-12*x {
				t.Errorf("%v: %s is %v, want %v", r.Params, name, got.float(name), x)
			}
		}
	}
	if rows < 6 {
		t.Errorf("compared only %d laws", rows)
	}
}

func TestCensusNamesBugs(t *testing.T) {
	defer func(old int) { mostBytesOfUser = old }(mostBytesOfUser)
	mostBytesOfUser = 1 << 18
	for text, want := range map[string]string{
		"ageing n=2":    "bound what a node counts",
		"forgetful n=3": "forgets the rumor",
	} {
		r := request(t, text)
		if reach := Census.Reach(r); reach.Float.Most < r.N {
			t.Errorf("%s is not tried: %+v", text, reach)
		}
		if _, err := Census.Law(newJob(t), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestCensusKeepsToItsMeans(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"push-limited n=900 r=6 fanout=3 distinct loss=0.1", "counting-monger n=900 r=2"} {
		for job, want := range map[*solve.Job]error{
			solve.NewJob(t.Context(), 0, 1<<20, nil): solve.ErrMemory,
			solve.NewJob(cancelled, 0, 0, nil):       context.Canceled,
		} {
			if _, err := Census.Law(job, request(t, text)); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", text, err, want)
			}
		}
	}
}

var censusTargets = []string{
	"push-limited n=200 r=13 fanout=13",
	"push-limited n=500 r=13 fanout=13",
	"push-limited n=32 r=8 fanout=3",
	"counting-monger n=100 r=1",
	"counting-monger n=32 r=2",
}

func TestCensusForecast(t *testing.T) {
	const mostWork = 150e9 // past which the final size is the default
	for _, text := range censusTargets {
		r := request(t, text)
		if cost := Census.Cost(r); cost.Work > mostWork || Census.Reach(r).Float.Most < r.N {
			t.Errorf("%s is forecast at %+v", text, cost)
		}
	}
	for _, text := range []string{"push-limited n=1000 r=13 fanout=13", "push-limited n=100 r=12 fanout=3", "push-limited n=8 r=100"} {
		if cost := Census.Cost(request(t, text)); cost.Work <= mostWork {
			t.Errorf("%s is forecast at only %+v", text, cost)
		}
	}
}

func BenchmarkCensus(b *testing.B) {
	for _, text := range censusTargets {
		b.Run(text, func(b *testing.B) {
			r := request(b, text)
			for b.Loop() {
				figuresOf(b, Census, r)
			}
		})
	}
}

// The rarer the coin that informs a node, the longer the list, and its fractions.
func TestRareCoinsMakeFractionsDear(t *testing.T) {
	for odds, cheap := range map[int]bool{2: true, 100: false} {
		r := request(t, fmt.Sprint("sceptic n=2 r=", odds))
		if got := Census.Reach(r).Fraction.Cheap >= r.N; got != cheap {
			t.Errorf("with a coin of 1/%d, fractions are cheap: %t", odds, got)
		}
	}
}
