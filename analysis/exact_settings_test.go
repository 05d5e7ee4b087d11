package analysis_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

func probability(t testing.TB, text string) model.Probability {
	t.Helper()
	q, err := model.ParseProbability(text)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func exactFor(t *testing.T, args string) *analysis.Result {
	t.Helper()
	p, opts := parseRequest(t, args)
	return mustExact(t, p, opts)
}

func TestGoldenFaults(t *testing.T) {
	t.Parallel()
	holdToGolden(t, "faults.jsonl")
}

// holdToGolden compares Exact with each law of a file in testdata/golden.
func holdToGolden(t *testing.T, file string) {
	data, err := os.ReadFile("../testdata/golden/" + file)
	if err != nil || len(data) == 0 {
		t.Fatal("no golden laws: ", err)
	}
	for line := range bytes.Lines(data) {
		var law struct {
			Args          string
			Within, Never float64
			Residue       *float64
			PMF           map[int]float64
		}
		if err := json.Unmarshal(line, &law); err != nil {
			t.Fatal(err)
		}
		t.Run(law.Args, func(t *testing.T) {
			r := exactFor(t, law.Args+" --arith float")
			check := func(name any, got analysis.Number, want float64) {
				if !(math.Abs(got.Float64()-want) <= law.Within) {
					t.Errorf("%v is %v, want %v", name, got, want)
				}
			}
			if check("never", r.Never, law.Never); law.Residue != nil {
				check("residue", r.Residue, *law.Residue)
			}
			if r.Residue.Known() != (r.Params.Until == 0) {
				t.Errorf("the residue is %v", r.Residue)
			}
			for round, want := range law.PMF {
				check(round, r.Distribution.PMF(round), want)
			}
		})
	}
}

// These come from a separate count chain.
func TestKnownMeans(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"--protocol push-pull --n 1024 --self-calls=false --loss 0.1": "10.242198903",
		"--protocol push --n 1000 --fanout 2":                         "10.676505200",
		"--protocol push --n 1000 --until 990":                        "15.095420896",
	} {
		if !strings.Contains(args, analysis.Sized("--until", "")) { // the others take seconds
			continue
		}
		if got := exactFor(t, args).Distribution.Mean().Text('f', 9); got != want {
			t.Errorf("%s: the mean is %s, want %s", args, got, want)
		}
	}
}

func TestCountChainEqualsEnumeration(t *testing.T) {
	t.Parallel()
	for _, protocol := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		for i := range 1 << 5 {
			p := model.Params{Protocol: protocol, Crashed: i & 1, Fanout: 1 + i>>1&1, NoSelfCalls: i&4 != 0}
			if p.N = 4 + p.Crashed + *extraNodes; i&8 != 0 {
				p.Loss = probability(t, "2/7")
			}
			if i&16 != 0 {
				p.Until = 1 + i%3
			}
			sameFractions(t, p, analysis.Enumeration, analysis.CountChain)
		}
		sameFractions(t, model.Params{Protocol: protocol, N: 3, Crashed: 2}, analysis.Enumeration, analysis.CountChain)
		sameFractions(t, model.Params{Protocol: protocol, N: 7, Crashed: 1, Until: 4}, analysis.Enumeration, analysis.CountChain)
	}
	for until := range 10 {
		sameFractions(t, model.Params{Protocol: model.Doubling, N: 9, Until: until}, analysis.Enumeration, analysis.CountChain)
	}
}

func TestSlotChainGoalsEqualEnumeration(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 11, R: 1},
		{Protocol: model.Reversing, N: 10, R: 1, Ties: model.BackwardFirst},
		{Protocol: model.Reversing, N: 9, R: 2},
		{Protocol: model.Reversing, N: 8, R: 3, Delay: 1},
		{Protocol: model.Hybrid, N: 9, R: 1},
		{Protocol: model.Hybrid, N: 7, R: 3},
		{Protocol: model.Quasirandom, N: 6},
		{Protocol: model.Quasirandom, N: 6, NoSelfCalls: true},
	} {
		p.N += *extraNodes
		for p.Until = range p.N + 1 {
			sameFractions(t, p, analysis.ReducedEnumeration, analysis.SlotChain)
		}
	}
	p := model.Params{Protocol: model.Hybrid, N: 6, R: 1}
	want := mustExact(t, p, analysis.Options{Curve: true}).Curve
	p.Until = 1
	if diff := cmp.Diff(want, mustExact(t, p, analysis.Options{Curve: true}).Curve); diff != "" {
		t.Errorf("a goal of one node changes the curve:\n%s", diff)
	}
}

func TestFloatsEqualFractionsWithFaults(t *testing.T) {
	t.Parallel()
	worst := 0.0
	for _, args := range []string{
		"--protocol push --n 14 --loss 0.1 --fanout 2",
		"--protocol pull --n 16 --crashed 3 --until 9",
		"--protocol push-pull --n 9 --loss 0.123456789012345678 --crashed 1 --fanout 3",
		// In these the variance is tiny, and in the last it comes from the tail alone.
		"--protocol push --n 5 --fanout 100",
		"--protocol push-pull --n 4 --fanout 300",
	} {
		p, _ := parseRequest(t, args)
		worst = max(worst, sameInFloats(t, p))
	}
	t.Logf("the largest relative error is %.2g", worst)
}

// With two nodes T is geometric, and its one probability is rounded just once for all rounds.
func TestLongListKeepsItsDigits(t *testing.T) {
	t.Parallel()
	d := exactFor(t, "--protocol push --n 2 --loss 0.99 --arith float").Distribution
	_, last := d.Range()
	power := func(x int64) *big.Int { return new(big.Int).Exp(big.NewInt(x), big.NewInt(int64(last)), nil) }
	want := new(big.Float).SetPrec(200).SetRat(new(big.Rat).SetFrac(power(199), power(200))).Text('e', 20)
	if got := d.Tail().Text('e', 20); last != 6891 || got != want {
		t.Errorf("the tail after round %d is %s, want %s after round 6891", last, got, want)
	}
	if round, ok := d.Quantile(0.9999); round != 1838 || !ok { // ⌈ln 0.0001 / ln 0.995⌉
		t.Errorf("the quantile is %d, %v", round, ok)
	}
}

// A method that takes a value of a field has to give other figures for it
// somewhere. The comparisons of methods show that they are the right ones.
func TestNoMethodIgnoresAField(t *testing.T) {
	t.Parallel()
	bases := []model.Params{
		{Protocol: model.Push, N: 4},
		{Protocol: model.Quasirandom, N: 4},
		{Protocol: model.Hybrid, N: 3, R: 1, Loss: probability(t, "1/2")},
		{Protocol: model.Hybrid, N: 5, R: 2},
		{Protocol: model.Reversing, N: 7, R: 2, Timing: model.AnyTiming},
		{Protocol: model.Reversing, N: 11, R: 3},
	}
	for method := analysis.Enumeration; !strings.ContainsAny(method.String(), "0123456789"); method++ {
		opts := analysis.Options{Method: method}
		for field := range reflect.TypeFor[model.Params]().Fields() {
			taken, honoured := false, false
			for i := range 2 * len(bases) {
				base, p := bases[i/2], bases[i/2]
				switch value := reflect.ValueOf(&p).Elem().FieldByIndex(field.Index); x := value.Interface().(type) {
				case model.Protocol:
					value.Set(reflect.ValueOf(map[model.Protocol]model.Protocol{model.Push: model.Pull, model.Hybrid: model.Reversing}[x]))
				case model.Probability:
					value.Set(reflect.ValueOf(probability(t, "1/3")))
				case model.Graph:
					value.Set(reflect.ValueOf(model.Line))
				case bool:
					value.SetBool(!x)
				case int:
					value.SetInt(int64(x + 2))
				default:
					value.SetUint(uint64(1 + i%2))
				}
				if honoured || p == base || analysis.CheckReach(base, opts) != nil || analysis.CheckReach(p, opts) != nil {
					continue
				}
				changed, err := analysis.Exact(t.Context(), p, opts)
				if errors.Is(err, symmetric.ErrDeclined) { // a refusal that comes on the way
					continue
				}
				if err != nil {
					t.Fatalf("%v: %v", p, err)
				}
				original, err := analysis.Exact(t.Context(), base, opts)
				if errors.Is(err, symmetric.ErrDeclined) {
					continue
				}
				if err != nil {
					t.Fatalf("%v: %v", base, err)
				}
				taken = true
				honoured = !cmp.Equal(figures(original), figures(changed))
			}
			if taken && !honoured {
				t.Errorf("%v takes the field %s and ignores it", method, field.Name)
			}
		}
	}
}

func TestRefusalsSayWhatWouldWork(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		args   string
		method analysis.Method
		want   string
	}{
		{"--protocol hybrid --n 4 --r 1 --loss 0.1", analysis.SlotChain, "does not take the setting loss: use reduced-enumeration"},
		{"--protocol hybrid --n 4 --r 2 --ties id", analysis.SlotChain, "backward-first ties: use reduced-enumeration"},
		{"--protocol doubling --n 4 --crashed 1", analysis.CountChain, "does not take the setting crashed: use enumeration"},
		{"--protocol reversing --n 4 --r 1 --ties any --loss 0.1", analysis.AutoMethod, "only under a tie rule other than any"},
		{"--protocol push --n 10 --loss 0.999999", analysis.AutoMethod, "too many rounds to list"},
		{"--protocol push --n 9000 --crashed 100", analysis.AutoMethod, "the largest n that works is 8292"},
		{"--protocol push --n 9 --loss 0.999 --arith fraction", analysis.AutoMethod, "in floats"},
	} {
		p, opts := parseRequest(t, c.args)
		opts.Method = c.method
		_, err := analysis.EstimateExact(p, opts)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.args, err, c.want)
		}
	}
}

func TestEstimatesFollowTheReach(t *testing.T) {
	t.Parallel()
	for _, args := range []string{
		"--protocol reversing --r 1", "--protocol reversing --r 2", "--protocol reversing --r 4 --delay 3", "--protocol hybrid --r 1",
		"--protocol hybrid --r 3", "--protocol push", "--protocol push-pull --loss 0.5 --fanout 4",
	} {
		for _, arith := range []string{" --arith float", " --arith fraction"} {
			p, opts := parseRequest(t, args+arith+" --n 1000000")
			reach, ok := errors.AsType[*analysis.ReachError](analysis.CheckReach(p, opts))
			if !ok {
				t.Fatalf("%v is within reach", p)
			}
			for p.N = 1; p.N <= reach.MaxN; p.N = min(p.N+p.N/4+1, max(p.N+1, reach.MaxN)) {
				cost, err := analysis.EstimateExact(p, opts)
				if err != nil || !(cost.Seconds < 4*3600) || cost.Bytes <= 0 || cost.Bytes > 16<<30 ||
					analysis.Cheap(p, opts) && cost.Seconds > 4 || p.N == reach.MaxN && cost.Seconds < 60 {
					t.Errorf("%v,%s: got %+v, %v", p, arith, cost, err)
				}
			}
		}
	}
}

func TestResultAsJSON(t *testing.T) {
	t.Parallel()
	exact := func(value, fraction string) string { return `{"value":` + value + `,"fraction":"` + fraction + `"}` }
	for args, parts := range map[string][]string{
		// Four nodes are done in round 2 just if node 1 picks node 3.
		"--protocol reversing --n 4 --r 1 --curve": {
			`"mean":` + exact("2.75", "11/4"), `"Never":` + exact("0", "0"), `"Informed":[` + exact("1", "1") + "," + exact("2", "2"),
			`{"t":2,"p":` + exact("0.25", "1/4") + `,"cdf":` + exact("0.25", "1/4") + `,"survival":` + exact("0.75", "3/4"),
		},
		"--protocol reversing --n 4 --r 1 --ties any": {`"Calls":null`, `"least":` + exact("0.25", "1/4") + `,"t":2`},
		"--protocol pull --n 200":                     {`{"t":1,"p":{"value":1.24460305557222`, `e-458}`}, // 200^−199
	} {
		data, err := json.Marshal(*exactFor(t, args))
		for _, part := range parts {
			if err != nil || !strings.Contains(string(data), part) || strings.Contains(string(data), "{}") {
				t.Errorf("%s: got %.600s, %v, want %s in it", args, data, err, part)
			}
		}
	}
}
