package enumerate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// request reads a protocol and settings such as "hybrid n=4 r=1 loss=0.1 retry curve".
func request(t testing.TB, text string) (r solve.Request) {
	t.Helper()
	words := strings.Fields(text)
	fields := map[string]any{"protocol": words[0]}
	for _, word := range words[1:] {
		switch name, value, ok := strings.Cut(word, "="); {
		case name == "curve":
			r.Curve = true
		case name == "coverage":
			r.Coverage = true
		case name == "fraction":
			r.Exact = true
		case !ok:
			fields[name] = true
		case name == "loss" || value[0] > '9':
			fields[name] = value
		default:
			fields[name] = json.Number(value)
		}
	}
	data, _ := json.Marshal(fields)
	decoder := json.NewDecoder(bytes.NewReader(data))
	if decoder.DisallowUnknownFields(); decoder.Decode(&r.Params) != nil || r.Validate() != nil {
		t.Fatalf("%q is no request: %v", text, r.Validate())
	}
	return r
}

func newJob(t testing.TB) *solve.Job { return solve.NewJob(t.Context(), 0, 0, nil) }

// figures are all numbers of a result by name, but for those that are 0 or unknown.
type figures map[string]*big.Rat

func figuresOf(t testing.TB, m solve.Method, r solve.Request) figures {
	t.Helper()
	err := m.Supports(r)
	all := figures{}
	switch {
	case err != nil:
	case r.Ties == model.AnyTies:
		var bounds *solve.Bounds
		if bounds, err = m.Extremes(newJob(t), r); err == nil {
			all["least mean"], all["greatest mean"] = bounds.Mean[0], bounds.Mean[1]
			for round, p := range bounds.CDF {
				all[fmt.Sprint("least cdf ", round)], all[fmt.Sprint("greatest cdf ", round)] = p[0], p[1]
			}
		}
	default:
		var law *solve.Law
		if law, err = m.Law(newJob(t), r); err == nil {
			all = figures{
				"tail": law.Tail, "never": law.Never, "residue": law.Residue,
				"mean": law.Mean, "variance": law.Variance, "calls": law.Calls, "picks": law.Picks,
			}
			for round, p := range law.PMF {
				all[fmt.Sprint("pmf ", round)] = p
			}
			for left, p := range law.Left {
				all[fmt.Sprint("left ", left)] = p
			}
			for round, informed := range law.Curve {
				all[fmt.Sprint("curve ", round)] = informed
			}
		}
	}
	if err != nil {
		t.Fatalf("%v by %s: %v", r.Params, m.Name, err)
	}
	for name, x := range all {
		if x == nil || x.Sign() == 0 {
			delete(all, name)
		}
	}
	return all
}

func (f figures) float(name string) (x float64) {
	if f[name] != nil {
		x, _ = f[name].Float64()
	}
	return x
}

// same demands the same figures, within a relative error.
func same(t *testing.T, about any, got, want figures, within float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%v: got %d figures, want %d", about, len(got), len(want))
	}
	for name, x := range want {
		if got[name] == nil {
			t.Fatalf("%v: there is no %s", about, name)
		}
		if got[name].Cmp(x) != 0 {
			off := new(big.Float).SetRat(new(big.Rat).Sub(got[name], x))
			if off.Quo(off, new(big.Float).SetRat(x)).Abs(off).Cmp(big.NewFloat(within)) >= 0 {
				t.Fatalf("%v: %s is %v, want %v (off by %.2g)", about, name, got.float(name), want.float(name), off)
			}
		}
	}
}

// A goldenLaw is a line of a file of laws in testdata.
type goldenLaw struct {
	Args                   string
	Within, Never, Residue float64
	PMF                    map[string]float64
}

func readGoldenLaws(t *testing.T, name string) (laws []goldenLaw) {
	t.Helper()
	data, err := os.ReadFile("../../../../testdata/golden/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var law goldenLaw
		if err := json.Unmarshal(line, &law); err != nil {
			t.Fatal(err)
		}
		laws = append(laws, law)
	}
	return laws
}

// figures returns those of the law, by the names that figuresOf gives them.
func (law goldenLaw) figures() map[string]float64 {
	all := map[string]float64{"never": law.Never, "residue": law.Residue}
	for round, p := range law.PMF {
		all["pmf "+round] = p
	}
	return all
}

func TestGoldenLaws(t *testing.T) {
	t.Parallel()
	rows := 0
	for _, law := range readGoldenLaws(t, "faults.jsonl") {
		if strings.HasPrefix(law.Args, "--protocol pu") { // too large to enumerate
			continue
		}
		r := request(t, strings.NewReplacer("--protocol ", "", " --", " ", " ", "=").Replace(law.Args))
		rows++
		got := figuresOf(t, Reduced, r)
		for name, x := range law.figures() {
			if math.Abs(got.float(name)-x) > law.Within {
				t.Errorf("%v: %s is %v, want %v", r.Params, name, got.float(name), x)
			}
		}
	}
	if rows != 7 {
		t.Errorf("compared %d laws, want 7", rows)
	}
}

// naive follows the probability of every state from round to round, with no graph
// and no equations, until next to nothing is left. All runs have to end.
func naive(t *testing.T, p model.Params) map[string]float64 {
	type share struct {
		*model.State
		p float64
	}
	now, all := map[string]share{}, map[string]float64{}
	starts, err := model.Starts(p)
	if err != nil {
		t.Fatal(err)
	}
	for s := range starts {
		now[string(s.AppendKey(nil))] = share{s, 1}
	}
	for key, s := range now {
		now[key] = share{s.State, 1 / float64(len(now))}
	}
	var reached, sum, squares, settled float64
	for round, left := 0, 1.0; left > 1e-18; round++ {
		left = 0
		curve := fmt.Sprint("curve ", round)
		all[curve] = settled
		for key, s := range now {
			informed := s.p * float64(p.Live()-s.Uninformed)
			switch all[curve] += informed; {
			case s.Reached():
				all[fmt.Sprint("pmf ", round)] += s.p
				reached, sum, squares = reached+s.p, sum+s.p*float64(round), squares+s.p*float64(round*round)
			case s.Stopped():
				all["never"] += s.p
				all["residue"] += s.p * float64(s.Uninformed) / float64(p.Live())
			default:
				left += s.p
				continue
			}
			settled += informed
			delete(now, key)
		}
		ends := map[string]share{}
		for len(now) > 0 {
			next := map[string]share{}
			for _, s := range now {
				for branch, after := range s.Successors() {
					weight := s.p / float64(branch.Ties*branch.Picks)
					if branch.Lost {
						weight *= p.Loss.Float64()
					} else if branch.Lossy {
						weight *= 1 - p.Loss.Float64()
					}
					all["calls"] += weight * float64(after.Calls-s.Calls)
					if call, _ := s.Clone().Step(branch); call.Mode == model.Random {
						all["picks"] += weight
					}
					into, key := next, string(after.AppendKey(nil))
					if after.RoundOver() {
						into = ends
					}
					into[key] = share{after, into[key].p + weight}
				}
			}
			now = next
		}
		now = ends
	}
	all["mean"], all["variance"] = sum/reached, squares/reached-sum*sum/(reached*reached)
	return all
}

func TestPlainEqualsNaive(t *testing.T) {
	t.Parallel()
	for name, cases := range map[string][]string{
		"loss": {
			"reversing n=3 r=1 loss=0.3", "reversing n=3 r=2 delay=2 loss=0.1", "hybrid n=3 r=2 loss=0.2 ties=random timing=any",
			"reversing n=4 r=1 loss=0.1 retry", "quasirandom n=3 loss=0.2 lists=shuffled", "doubling n=6 loss=0.5", "hybrid n=1 r=1 loss=0.1",
		},
		"crashes": {"reversing n=6 r=2 crashed=2", "hybrid n=4 r=1 crashed=1 loss=0.1", "doubling n=7 crashed=2", "hybrid n=3 r=1 crashed=2"},
		"goals":   {"reversing n=6 r=1 until=4", "hybrid n=4 r=1 loss=0.1 until=3", "push n=3 until=1"},
		"rounds": {
			"push n=3 loss=0.2 fanout=2", "pull n=4 crashed=1 fanout=2 no_self_calls", "push-pull n=4 loss=0.1 crashed=1 until=2", "push n=1",
		},
		"users": {"monger n=3 loss=0.1", "monger n=4 crashed=1", "shuffler n=3"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, text := range cases {
				r := request(t, text)
				r.Curve = r.Until == 0
				got, want := figuresOf(t, Plain, r), naive(t, r.Params)
				if got["mean"] == nil { // T has a bound, and they follow from the list
					delete(want, "mean")
					delete(want, "variance")
				}
				total := got.float("tail") + got.float("never")
				for name, x := range want {
					if strings.HasPrefix(name, "pmf") {
						total += got.float(name)
					}
					if strings.HasPrefix(name, "curve") && got[name] == nil {
						continue
					}
					if !(math.Abs(got.float(name)-x) < 1e-12*x+1e-15) {
						t.Errorf("%s: %s is %v, want %v", text, name, got.float(name), x)
					}
				}
				if math.Abs(total-1) > 1e-14 || got.float("tail") >= 1e-15 {
					t.Errorf("%s: the total is %v, and the tail %v", text, total, got.float("tail"))
				}
				if last := lastOfCurve(got); r.Curve && math.Abs(last/float64(r.Live())+want["residue"]-1) > 1e-13 {
					t.Errorf("%s: the curve ends at %v, but the residue is %v", text, last, want["residue"])
				}
			}
		})
	}
}

func lastOfCurve(f figures) (last float64) {
	for round := 0; f[fmt.Sprint("curve ", round)] != nil; round++ {
		last = f.float(fmt.Sprint("curve ", round))
	}
	return last
}

func TestTheCurveIgnoresTheGoal(t *testing.T) {
	t.Parallel()
	whole := figuresOf(t, Reduced, request(t, "hybrid n=4 r=1 loss=0.1 curve"))
	part := figuresOf(t, Reduced, request(t, "hybrid n=4 r=1 loss=0.1 curve until=2"))
	for name, x := range whole {
		if strings.HasPrefix(name, "curve") && part.float(name) != whole.float(name) {
			t.Errorf("%s is %v with a goal, and %v without", name, part[name], x)
		}
	}
}

// In the last two cases nearly all of the variance cancels, and the tail is far
// below what a float64 holds.
func TestFloatsEqualFractions(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"reversing n=3 r=2 loss=0.25", "hybrid n=4 r=1 loss=1/3 ties=random", "quasirandom n=4 loss=0.1 retry", "push n=3 loss=0.5",
		"shuffler n=3", "hybrid n=2 r=1 loss=0.1 retry", "hybrid n=2 r=1 loss=1/999999999999999999 retry",
		"push n=2 fanout=20 no_self_calls loss=1/999999999999999999",
	} {
		got, want := figuresOf(t, Plain, request(t, text+" curve")), figuresOf(t, Plain, request(t, text+" curve fraction"))
		same(t, text, got, want, 1e-30)
	}
}

// Node 0 calls until it is heard, so T is geometric.
func TestAListEndsEvenIfMuchIsLeft(t *testing.T) {
	t.Parallel()
	got := figuresOf(t, Reduced, request(t, "hybrid n=2 r=1 loss=0.9999 retry"))
	tail := new(big.Rat).SetFloat64(math.Pow(0.9999, MostRounds))
	want := figures{"mean": integer(1e4), "variance": integer(9999e4), "tail": tail}
	same(t, "a loss near 1", figures{"mean": got["mean"], "variance": got["variance"], "tail": got["tail"]}, want, 1e-12)
}

func BenchmarkFaults(b *testing.B) {
	for _, text := range []string{
		"reversing n=6 r=1 loss=0.1", "reversing n=9 r=1 loss=0.1 retry", "reversing n=12 r=1 crashed=2",
		"hybrid n=9 r=1 loss=0.1", "quasirandom n=9 loss=0.1",
	} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				figuresOf(b, Reduced, request(b, text))
			}
		})
	}
}

// meanBy returns the mean of T by recursion over all runs, if each tie goes to the
// caller that makes it least (−1) or greatest (1).
func meanBy(s *model.State, prefers int) *big.Rat {
	if s.Reached() && s.RoundOver() {
		return integer(s.Round)
	}
	var ties []*big.Rat
	for branch, next := range s.Successors() {
		if branch.PickIndex == 0 {
			ties = append(ties, new(big.Rat))
		}
		x := meanBy(next, prefers)
		ties[branch.TieIndex].Add(ties[branch.TieIndex], x.Quo(x, integer(branch.Picks)))
	}
	return slices.MaxFunc(ties, func(x, y *big.Rat) int { return prefers * x.Cmp(y) })
}

func TestExtremesWithAGoal(t *testing.T) {
	t.Parallel()
	r := request(t, "reversing n=6 r=1 timing=any ties=any until=5")
	start, err := model.New(r.Params)
	if err != nil {
		t.Fatal(err)
	}
	got, least, greatest := figuresOf(t, Plain, r), meanBy(start, -1), meanBy(start, 1)
	if got["least mean"].Cmp(least) != 0 || got["greatest mean"].Cmp(greatest) != 0 || least.Cmp(greatest) == 0 {
		t.Errorf("the means are %v and %v, want %v and %v, which must differ", got["least mean"], got["greatest mean"], least, greatest)
	}
}
