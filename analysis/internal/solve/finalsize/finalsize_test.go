package finalsize

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/enumerate"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

type round = model.Round[int]

// define registers a machine with the uninformed states up to 0, which says its state's
// parity. Those in calls make the fanout of calls.
func define(name model.Protocol, source int, calls []int, next func(*round, int) int) model.Protocol {
	err := model.Machine[int, int]{
		Name:     name,
		Uses:     []model.Setting{model.SettingFanout},
		Source:   source,
		Informed: func(s int) bool { return s > 0 },
		Says:     func(s int) int { return s & 1 },
		Calls: func(p model.Params, s int) int {
			for _, caller := range calls {
				if s == caller {
					return p.Fanout
				}
			}
			return 0
		},
		Next: next,
	}.Register()
	if err != nil {
		panic(err)
	}
	return name
}

func either(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

// listening completes the rule of the informed states: any call leads to state 1.
func listening(informed func(*round, int) int) func(*round, int) int {
	return func(r *round, s int) int {
		if s == 0 {
			return either(r.CalledWith(1) || r.CalledWith(0), 1, 0)
		}
		return informed(r, s)
	}
}

// once has state 1 and 2 call once each, and gives the uninformed a rule.
func once(uninformed func(*round) int) func(*round, int) int {
	return func(r *round, s int) int {
		if s <= 0 {
			return uninformed(r)
		}
		return min(s+1, 3)
	}
}

var (
	blind = define("blind", 1, []int{1}, listening(func(r *round, s int) int { return either(s == 1 && !r.Coin(1, 3), 1, 2) }))
	// Its source waits in state 4 and then calls with another message. Others may call for ever.
	mixed = define("mixed", 4, []int{1, 2, 5}, listening(func(r *round, s int) int {
		switch s {
		case 4:
			return either(r.Coin(1, 2), 4, 2)
		case 1:
			return either(r.Coin(1, 5), 5, 3)
		case 2:
			return 3
		}
		return s
	}))
	mute = define("mute", 3, nil, listening(func(_ *round, s int) int { return s }))
)

func solved(t testing.TB, m solve.Method, r solve.Request) *solve.Law {
	t.Helper()
	if err := m.Supports(r); err != nil {
		t.Fatalf("%v: %s %v", r.Params, m.Name, err)
	}
	law, err := m.Law(solve.NewJob(t.Context(), 1, 0, nil), r)
	if err != nil {
		t.Fatalf("%v: %v", r.Params, err)
	}
	return law
}

// figuresOf names all that a law says about the end of a run.
func figuresOf(r solve.Request, law *solve.Law) map[string]*big.Rat {
	figures := map[string]*big.Rat{}
	add := func(name string, x *big.Rat) {
		if x == nil || x.Sign() == 0 {
			return
		}
		if old := figures[name]; old != nil {
			x = new(big.Rat).Add(x, old)
		}
		figures[name] = x
	}
	add("never", law.Never)
	if r.Goal() == r.Live() {
		add("residue", law.Residue)
	}
	for left := 0; r.Coverage && left < len(law.Left); left++ {
		from, _ := solve.BinOf(r.Live()-left, r.Live())
		add(fmt.Sprint("the bin from ", from), law.Left[left])
	}
	return figures
}

func relativeError(got, want *big.Rat) float64 {
	ratio := new(big.Rat).Quo(got, want)
	gap, _ := ratio.Sub(ratio, big.NewRat(1, 1)).Float64()
	return math.Abs(gap)
}

// agree holds the method to a law: exactly in fractions, and to 13 digits in floats.
func agree(t *testing.T, r solve.Request, law *solve.Law) {
	t.Helper()
	got := figuresOf(r, solved(t, Method, r))
	want := figuresOf(r, law)
	if len(got) != len(want) {
		t.Errorf("%v: %d figures are not 0, want %d", r, len(got), len(want))
	}
	for name, x := range want {
		y := got[name]
		if y == nil || r.Exact && y.Cmp(x) != 0 || relativeError(y, x) > 1e-13 {
			t.Errorf("%v, exact %t: %s is %.40v, want %.40v", r.Params, r.Exact, name, y, x)
		}
	}
}

func qualifying(n int) (all []model.Params) {
	for _, protocol := range []model.Protocol{model.PushLimited, machines.Copy(model.Push), blind, mixed, mute} {
		for _, p := range machines.Settings(protocol, n) {
			if protocol == model.PushLimited {
				p.R = 3
			}
			all = append(all, p)
		}
	}
	return all
}

func equalsMethod(t *testing.T, twin solve.Method, cases []model.Params) {
	for _, p := range cases {
		r := solve.Request{Params: p, Exact: true, Coverage: true}
		want := solved(t, twin, r)
		agree(t, r, want)
		agree(t, solve.Request{Params: p, Coverage: true}, want)
		agree(t, solve.Request{Params: p}, want)
	}
}

func TestEqualsEnumeration(t *testing.T) {
	equalsMethod(t, enumerate.Plain, append(qualifying(2), qualifying(3)...))
}

func TestLargeSettingsSolveBallsEquations(t *testing.T) {
	tenth, _ := model.ParseProbability("0.1")
	nearlyAll, _ := model.ParseProbability("0.995")
	for _, p := range []model.Params{
		{N: 12, R: 20, Fanout: 9, Distinct: true, Loss: tenth},
		{N: 6, R: 12, Fanout: 7, Distinct: true, Loss: tenth, NoSelfCalls: true},
		{N: 330, Crashed: 326, R: 310, Fanout: 300, Distinct: true},
		{N: 5, R: 40, Fanout: 3, Loss: tenth},
		{N: 3, R: 300, Loss: nearlyAll},
		{N: 2, R: 300, Fanout: 270, Loss: nearlyAll},
		{N: 1 << 40, Crashed: 1<<40 - 4, R: 3},
		{N: 40, R: 3, Until: 37},
	} {
		p.Protocol = model.PushLimited
		want := ballsLaw(p)
		agree(t, solve.Request{Params: p, Exact: true, Coverage: true}, want)
		agree(t, solve.Request{Params: p, Coverage: true}, want)
		agree(t, solve.Request{Params: p}, want)
	}
}

func ballsLaw(p model.Params) *solve.Law {
	law := &solve.Law{Never: new(big.Rat), Residue: new(big.Rat), Left: machines.FinalSizes(p)}
	slices.Reverse(law.Left)
	for left, chance := range law.Left {
		if p.Live()-left < p.Goal() {
			law.Never.Add(law.Never, chance)
		}
		share := big.NewRat(int64(left), int64(p.Live()))
		law.Residue.Add(law.Residue, share.Mul(share, chance))
	}
	return law
}

func TestFloatsEqualFractions(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	for _, p := range []model.Params{
		{Protocol: model.PushLimited, N: 104, R: 1},
		{Protocol: model.PushLimited, N: 30, R: 2, NoSelfCalls: true},
		{Protocol: model.PushLimited, N: 20, R: 5, Fanout: 3, Distinct: true, Loss: loss, Until: 15},
		{Protocol: model.PushLimited, N: 3, R: 1000, Fanout: 7}, // never is below 10^−350
		{Protocol: model.PushLimited, N: 1 << 30, R: 3, Crashed: 1<<30 - 12},
		{Protocol: blind, N: 9, Fanout: 2},
	} {
		want := solved(t, Method, solve.Request{Params: p, Exact: true, Coverage: true})
		agree(t, solve.Request{Params: p, Coverage: true}, want)
		agree(t, solve.Request{Params: p}, want)
	}
}

func TestPruningKeepsTheDigits(t *testing.T) {
	loss, _ := model.ParseProbability("0.1")
	for _, p := range []model.Params{
		{Protocol: model.PushLimited, N: 400, R: 12, Loss: loss},
		{Protocol: model.PushLimited, N: 300, R: 30, Until: 296},
		{Protocol: model.PushLimited, N: 400, R: 3, Until: 370},
		{Protocol: blind, N: 150, Until: 140},
	} {
		agree(t, solve.Request{Params: p}, solved(t, Method, solve.Request{Params: p, Coverage: true}))
	}
}

// With many copies, a run that falls short all but surely leaves one node, which the
// other n−1 have missed with all their copies.
func TestTinyNever(t *testing.T) {
	for _, p := range []model.Params{{N: 2800, R: 50}, {N: 60, R: 250}} {
		p.Protocol = model.PushLimited
		want := floats.whole(p.N - 1)
		miss := floats(big.NewRat(int64(p.N-1), int64(p.N)))
		missedByOne := floats.whole(1)
		for range p.R {
			missedByOne.Mul(missedByOne, miss)
		}
		for range p.N - 1 {
			want.Mul(want, missedByOne)
		}
		got := solved(t, Method, solve.Request{Params: p}).Never
		if gap := relativeError(got, ratOf(want)); gap > 5e-14 {
			t.Errorf("%v: never is off by a share of %g from %.15g", p, gap, want)
		}
	}
}

func TestNeverStaysBelowOneIfTheGoalCanBeReached(t *testing.T) {
	never := solved(t, Method, solve.Request{Params: model.Params{Protocol: model.PushLimited, N: 2000, R: 1}}).Never
	if never.Cmp(big.NewRat(1, 1)) >= 0 || relativeError(never, big.NewRat(1, 1)) > 1e-15 {
		t.Errorf("never is %s, want just below 1", never.FloatString(20))
	}
}

// The rows come from an independent program in plain floats, which has about 10 digits.
func TestIndependentRows(t *testing.T) {
	data, err := os.ReadFile("testdata/untimed.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var row struct {
			Params         model.Params
			Never, Residue float64
		}
		if err := json.Unmarshal([]byte(line), &row); err != nil {
			t.Fatal(err)
		}
		law := solved(t, Method, solve.Request{Params: row.Params})
		for got, want := range map[*big.Rat]float64{law.Never: row.Never, law.Residue: row.Residue} {
			if gap := relativeError(got, new(big.Rat).SetFloat64(want)); gap > 1e-10 {
				t.Errorf("%v: off by a share of %g from %g", row.Params, gap, want)
			}
		}
	}
}

var unqualified = map[model.Protocol]string{
	model.Push:                    "does not take the protocol",
	machines.Copy(model.PushPull): "only informed nodes call",
	define("feedback", 1, []int{1}, listening(func(r *round, s int) int { return either(r.Answers(1) > 0, 2, s) })):  "ignores what it hears",
	define("cycle", 1, []int{1}, listening(func(_ *round, s int) int { return 3 - s })):                              "never returns",
	define("endless", 1, []int{1}, listening(func(_ *round, s int) int { return s + 1 })):                            "takes at most",
	define("forgets", 1, []int{1}, listening(func(*round, int) int { return 0 })):                                    "forgets the rumor",
	define("deaf", 1, []int{1, 2}, once(func(r *round) int { return either(r.CalledWith(1), 1, 0) })):                "every call informs",
	define("deaf-later", 2, []int{1, 2}, once(func(r *round) int { return either(r.CalledWith(0), 1, 0) })):          "every call informs",
	define("doubts", 1, []int{1}, once(func(r *round) int { return either(r.CalledWith(1) && r.Coin(1, 2), 1, 0) })): "every call informs",
	define("twice", 1, []int{1}, once(func(r *round) int { return either(r.TimesCalledWith(1) > 1, 1, 0) })):         "every call informs",
	define("ages", 1, []int{1}, once(func(r *round) int { return either(r.CalledWith(1), 1, -1) })):                  "every call informs",
	define("two-ways", 1, []int{1, 2}, once(func(r *round) int {
		return either(r.CalledWith(1), 1, either(r.CalledWith(0), 2, 0))
	})): "every call informs",
}

func TestRefusals(t *testing.T) {
	for protocol, want := range unqualified {
		err := supports(solve.Request{Params: model.Params{Protocol: protocol, N: 5}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", protocol, err, want)
		}
	}
	if supports(solve.Request{Params: model.Params{Protocol: blind, N: 5}, Curve: true}) == nil {
		t.Error("a curve is not refused")
	}
}
