package enumerate

import (
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/slots"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

var longTests = os.Getenv("RUMORCHECK_LONG_TESTS") != ""

// declines reports whether the reductions give up on r. Without ids they must not.
func declines(t *testing.T, r solve.Request) bool {
	t.Helper()
	if needsWholeRun(r) {
		r.Until = 0
	}
	_, err := buildSymmetric(newJob(t), r.Params)
	return errors.Is(err, symmetric.ErrDeclined) && !r.Ties.Open()
}

// sameAsPlain demands equal fractions, unless the reductions decline. It reports
// whether it has compared any.
func sameAsPlain(t *testing.T, r solve.Request) bool {
	t.Helper()
	r.Exact = true
	r.Curve = r.Ties != model.AnyTies
	r.Coverage = r.Curve
	if Symmetric.Supports(r) != nil || declines(t, r) {
		return false
	}
	same(t, r.Params, figuresOf(t, Symmetric, r), figuresOf(t, Plain, r), 0)
	return true
}

func TestSymmetricEqualsPlain(t *testing.T) {
	t.Parallel()
	more := count(longTests)
	for name, text := range map[string]string{
		"once":    fmt.Sprint("r=1 n=", 5+more),
		"twice":   fmt.Sprint("r=2 n=", 4+more),
		"delay":   fmt.Sprint("r=2 delay=2 n=", 4+more),
		"crashes": fmt.Sprint("r=2 crashed=2 n=", 5+more),
		"goal":    fmt.Sprint("r=1 until=3 n=", 5+more),
		"alone":   "r=1 n=1",
	} {
		t.Run(name, func(t *testing.T) {
			for _, original := range []model.Protocol{model.Reversing, model.Hybrid} {
				r := request(t, "reversing "+text)
				r.Protocol = definitions.Copy(original)
				if r.Delay > 0 && !r.Protocol.Uses(model.SettingDelay) {
					continue
				}
				for _, r.Timing = range []model.Timing{model.RandomLast, model.AnyTiming} {
					for _, r.Ties = range []model.Ties{model.ForwardFirst, model.BackwardFirst, model.ByID, model.RandomTies, model.AnyTies} {
						compared := sameAsPlain(t, r)
						needsNoIDs := r.Timing == model.RandomLast && r.Ties != model.ByID && r.Crashed == 0
						if needsNoIDs && !compared {
							t.Errorf("%v was not solved", r.Params)
						}
					}
				}
			}
		})
	}
}

func TestSymmetricEqualsPlainOnRandomDefinitions(t *testing.T) {
	t.Parallel()
	seeds := 20 + 80*count(longTests)
	compared := 0
	for seed := range seeds {
		p := model.Params{Protocol: definitions.Random(uint64(seed)), N: 4, R: 1 + seed/2%2, Timing: model.Timing(seed % 2)}
		if p.Protocol.Uses(model.SettingTies) && seed%5 != 0 {
			p.Ties = model.RandomTies
		}
		switch seed % 3 {
		case 0:
			p.Delay = p.R - 1
		case 1:
			p.Crashed = 1
		case 2:
			p.Until = 3
		}
		compared += count(sameAsPlain(t, solve.Request{Params: p}))
	}
	if compared < seeds/2 {
		t.Errorf("only %d of %d laws were compared", compared, seeds)
	}
}

// The slot chain reaches sizes at which many callers are played ahead.
func TestSymmetricEqualsSlotChain(t *testing.T) {
	t.Parallel()
	more := 2 * count(longTests)
	for _, text := range []string{
		fmt.Sprint("reversing r=1 n=", 10+more),
		fmt.Sprint("reversing r=1 ties=backward-first until=8 n=", 9+more),
		fmt.Sprint("reversing r=2 delay=1 n=", 7+more),
		fmt.Sprint("hybrid r=1 n=", 10+more),
		fmt.Sprint("hybrid r=2 n=", 7+more),
	} {
		r := request(t, text+" curve fraction")
		want := figuresOf(t, slots.Method, r)
		r.Protocol = definitions.Copy(r.Protocol)
		got := figuresOf(t, Symmetric, r)
		same(t, r.Params, got, want, 0)
	}
}

// Reduced enumeration reaches sizes at which a scheduler has real choices.
func TestSymmetricExtremesEqualReduced(t *testing.T) {
	t.Parallel()
	for _, text := range []string{"reversing r=1 n=9", "reversing r=2 n=7 timing=any", "hybrid r=2 n=7 timing=any"} {
		r := request(t, text+" ties=any")
		want := figuresOf(t, Reduced, r)
		r.Protocol = definitions.Copy(r.Protocol)
		same(t, r.Params, figuresOf(t, Symmetric, r), want, 0)
	}
}

// The picks of nodes that have just learned come to the same here, and as node 0 walks
// backward, they can be the last of a tie.
func TestSymmetricExtremesWithLikePicks(t *testing.T) {
	t.Parallel()
	shy := definitions.Once(model.Definition{
		Name:      "shy",
		Uses:      []model.Setting{model.SettingTies},
		Symmetric: true,
		Start: func(t *model.Turn) {
			if t.ID == 0 {
				t.Walk(model.Backward, 0, -1)
			}
		},
		Call: func(t *model.Turn) {
			if t.Mode == model.Backward {
				t.Push(t.Target)
				t.Walk(model.Backward, 0, t.Target-1)
			} else if t.Push(t.Pick()) == model.JustLearned {
				t.Stop()
			}
		},
	})
	if !sameAsPlain(t, request(t, fmt.Sprint(shy, " n=6 ties=any"))) {
		t.Error("it was not solved")
	}
}

// BenchmarkSymmetric also reports the size of the graph.
func BenchmarkSymmetric(b *testing.B) {
	for _, text := range []string{"r=1 n=14", "r=1 n=16", "r=2 n=13", "r=2 delay=1 n=13"} {
		b.Run(text, func(b *testing.B) {
			r := request(b, fmt.Sprint(definitions.Copy(model.Reversing), " ", text))
			for b.Loop() {
				g, err := buildSymmetric(newJob(b), r.Params)
				if err != nil {
					b.Fatal(err)
				}
				if _, err := g.solve(true); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(g.vertices.len), "vertices")
			}
		})
	}
}

// The method that takes over has the whole budget.
func TestSymmetricGivesBackItsMemory(t *testing.T) {
	const budget = 1 << 20
	job := solve.NewJob(t.Context(), 0, budget, nil)
	_, err := Symmetric.Law(job, request(t, "reversing n=6 r=1 ties=id"))
	if !errors.Is(err, symmetric.ErrDeclined) {
		t.Fatalf("got %v, want the reductions to decline", err)
	}
	if err := job.Use(budget); err != nil {
		t.Error(err)
	}
}
