package exhaustive

import (
	"flag"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"
	"text/tabwriter"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
)

var (
	n1 = flag.Int("n1", 20, "largest n at which TestPaper checks R=1")
	n2 = flag.Int("n2", 17, "largest n at which TestPaper checks R=2")
	n3 = flag.Int("n3", 15, "largest n at which TestPaper checks R=3 and, up to 17, R=1000")
)

// long asks for the larger sizes of the slow tests.
var long = os.Getenv("RUMORCHECK_LONG_TESTS") != ""

func reversing(n, r int) model.Params { return model.Params{Protocol: model.Reversing, N: n, R: r} }

func anyTiming(p model.Params) model.Params {
	p.Timing = model.AnyTiming
	return p
}

func check(t testing.TB, p model.Params, opts Options, claims ...Claim) []Result {
	t.Helper()
	results, err := Check(t.Context(), p, claims, opts)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return results
}

func applicable(claims []Claim, p model.Protocol) (kept []Claim) {
	for _, c := range claims {
		if c.AppliesTo(p) {
			kept = append(kept, c)
		}
	}
	return kept
}

// TestPaper checks the paper's claims about single runs over every sequence of
// picks and every order of calls.
func TestPaper(t *testing.T) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "protocol\tR\tn\tclaim\tverdict\tcases\ttight\tstates")
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		for _, size := range []struct{ r, n int }{{1, *n1}, {2, *n2}, {3, *n3}, {1000, min(*n3, 17)}} {
			for n := 1; n <= size.n; n++ {
				p := model.Params{Protocol: protocol, N: n, R: size.r}
				for _, r := range check(t, p, Options{}, applicable(append(DefaultClaims(), Deadlines), protocol)...) {
					fmt.Fprintf(table, "%s\t%d\t%d\t%s\t%s\t%d\t%d\t%d\n", protocol, r.R, n, r.Claim, r.Verdict, r.Cases, r.Tight, r.States)
					if r.Verdict != Holds && (r.Verdict != Vacuous || n >= 6) {
						t.Errorf("%v: %s is %s: %+v", p, r.Claim, r.Verdict, r.Counterexample)
					}
				}
			}
		}
	}
	table.Flush()
	t.Log("\n" + text.String())
}

func TestLemma7IsVacuousBelow6AndTightFrom7(t *testing.T) {
	for n := 1; n <= 11; n++ {
		r := check(t, reversing(n, 1), Options{}, Lemma7)[0]
		if (r.Verdict == Vacuous) != (n < 6) || (r.Tight > 0) != (n >= 7) {
			t.Errorf("n=%d: %s with %d tight cases", n, r.Verdict, r.Tight)
		}
	}
}

func TestEveryRunMakesOneCallFewerThanTheBound(t *testing.T) {
	// Both signs of the claim together pin the count.
	atLeast := NewRunClaim("at least", "", func(end Ending, e *Expect) { e.AtLeast(end.Messages(), messageBound(end.Params)-1) })
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		for _, r := range []int{1, 2, 5, model.MaxR} {
			for _, n := range []int{1, 2, 9} {
				for _, got := range check(t, model.Params{Protocol: protocol, N: n, R: r}, Options{}, Messages.Tightened(1), atLeast) {
					if got.Verdict != Holds || got.Tight != got.Cases {
						t.Errorf("%v: %+v", got.Params, got)
					}
				}
			}
		}
	}
}

func TestLemma6HasProbability3OverN(t *testing.T) {
	for n := 4; n <= 12; n++ {
		got := check(t, reversing(n, 1), Options{}, Lemma6)[0].Probability
		if want := big.NewRat(3, int64(n)); got.Cmp(want) != 0 {
			t.Errorf("n=%d: got %v, want %v", n, got, want)
		}
	}
}

func TestClaimNamed(t *testing.T) {
	for _, name := range []string{"lemma3", "Lemma 3", "LEMMA-3", "lemma_3"} {
		if c, err := ClaimNamed(name); err != nil || c.Name() != "lemma3" {
			t.Errorf("ClaimNamed(%q) = %q, %v", name, c.Name(), err)
		}
	}
	if _, err := ClaimNamed("lemma9"); err == nil || !strings.Contains(err.Error(), "corollary8-per-run") {
		t.Errorf("an unknown name gives %v, want a list of the right ones", err)
	}
}

// The statements as the paper words them, with real informers.
var literal = map[string]func(*model.State, *Expect){
	"observation2": func(s *model.State, e *Expect) {
		for w := range s.N {
			for i := 1; i < s.N && s.Informed(w); i++ {
				e.Informed(w+i, w+i, i)
			}
		}
	},
	"lemma3": func(s *model.State, e *Expect) {
		for w := range s.N {
			for i := 1; i < s.N && s.Informed(w) && callsBackward(s, s.Nodes[w].Informer, w-1); i++ {
				e.Informed(w-i, w-i, i)
			}
		}
	},
	"corollary4": func(s *model.State, e *Expect) {
		for _, g := range gapsOf(s) {
			if v := s.Nodes[informer(s, g.Last+1)]; (v.Mode == model.Forward || v.Mode == model.Backward) && v.Target == g.Last%s.N {
				e.Informed(g.First, g.Last, (g.Len()+1)/2)
			}
		}
	},
	"corollary5": func(s *model.State, e *Expect) {
		if g := gapsOf(s); len(g) == 1 && informer(s, g[0].First-1) != informer(s, g[0].Last+1) {
			e.Done(g[0].Len()/2 + 1)
		}
	},
	"lemma6": func(s *model.State, e *Expect) {
		if g := gapsOf(s); len(g) == 1 && informer(s, g[0].First-1) == informer(s, g[0].Last+1) {
			alone := true
			for u := range s.N {
				alone = alone && (!s.Informed(u) || informer(s, u) == 0)
			}
			e.True(alone)
		}
	},
	"deadlines": func(s *model.State, e *Expect) {
		for _, g := range gapsOf(s) {
			v, detour := s.Nodes[informer(s, g.Last+1)], 0
			for v.Mode == model.Forward && (detour == 0 || !s.Informed(v.Target+detour-1)) {
				detour++
			}
			for u := g.First; u <= g.Last; u++ {
				e.Informed(u, u, min(u-(g.First-1), detour+g.Last+1-u))
			}
		}
	},
	"lemma7": func(s *model.State, e *Expect) {
		if gaps, most := gapsOf(s), 0; len(gaps) >= 2 {
			for i, g := range gaps {
				most = max(most, g.Len()+gaps[(i+1)%len(gaps)].Len())
			}
			e.Done((most + 2) / 2)
		}
	},
}

func informer(s *model.State, u int) int { return s.Nodes[(u+s.N)%s.N].Informer }

func callsBackward(s *model.State, v, target int) bool {
	return s.Nodes[v].Mode == model.Backward && s.Nodes[v].Target == (target+s.N)%s.N
}

func gapsOf(s *model.State) (gaps []Gap) {
	for u := 1; u < s.N; u++ {
		if !s.Informed(u) && s.Informed(u-1) {
			gaps = append(gaps, Gap{First: u})
		}
		if !s.Informed(u) {
			gaps[len(gaps)-1].Last = u
		}
	}
	return gaps
}

// A gist is what two ways of checking one claim must agree on.
type gist struct {
	Verdict  Verdict
	Slack    *int
	Tight    bool
	Deadline int
}

func gistOf(r Result) gist {
	g := gist{Verdict: r.Verdict, Slack: r.Slack, Tight: r.Tight > 0}
	if r.Counterexample != nil {
		g.Deadline = r.Counterexample.Deadline
	}
	return g
}

// literalClaims returns the built-in claims that have a literal form, and those forms.
func literalClaims() (ours, theirs []Claim) {
	for _, c := range AllClaims() {
		if rule := literal[c.name]; rule != nil {
			ours, theirs = append(ours, c), append(theirs, withoutPurityTest(NewStateClaim(c.name, "", rule)))
		}
	}
	return ours, theirs
}

func TestClaimsMeanWhatThePaperSays(t *testing.T) {
	t.Parallel()
	ours, theirs := literalClaims()
	sizes := []model.Params{reversing(3, 1), reversing(7, 1), reversing(6, 2)}
	seeds := uint64(40)
	if long {
		sizes = append(sizes, reversing(8, 1), reversing(7, 2), anyTiming(reversing(7, 1)))
		seeds = 300
	}
	for _, p := range sizes {
		want := check(t, p, Options{}, theirs...)
		for i, got := range check(t, p, Options{}, ours...) {
			if diff := cmp.Diff(gistOf(want[i]), gistOf(got)); diff != "" {
				t.Errorf("%v: %s (-literal +built in):\n%s", p, got.Claim, diff)
			}
		}
	}
	// Far beyond what can be explored, run by run. R=3 has informers in later trials.
	for seed := range seeds {
		p := reversing(10+int(seed%40), 1+int(seed%3))
		p.Ties = model.RandomTies
		run, err := model.Play(p, model.Seeded(seed, 0))
		if err != nil {
			t.Fatal(err)
		}
		for i := range ours {
			got, err1 := ours[i].Audit(run.Trace)
			want, err2 := theirs[i].Audit(run.Trace)
			if diff := cmp.Diff(gistOf(want), gistOf(got)); diff != "" || err1 != nil || err2 != nil {
				t.Fatalf("%v, seed %d: %s: %v, %v (-literal +built in):\n%s", p, seed, ours[i].name, err1, err2, diff)
			}
		}
	}
}

func TestPaperComparisons(t *testing.T) {
	t.Parallel()
	for n := 2; n <= 9; n++ {
		results := check(t, reversing(n, 2), Options{}, Observation1, Corollary8PerRun)
		results = append(results, check(t, reversing(n, 1), Options{}, Observation1)...)
		results = append(results, check(t, reversing(n+7, 2), Options{}, Corollary8)...)
		results = append(results, check(t, model.Params{Protocol: model.Hybrid, N: n, R: 2}, Options{}, Observation1)...)
		for _, r := range results {
			if r.Verdict != Holds {
				t.Errorf("%v: %s is %s", r.Params, r.Claim, r.Verdict)
			}
		}
	}
	for _, r := range check(t, reversing(8, 1), Options{}, Corollary8, Corollary8PerRun) {
		if r.Verdict != Vacuous {
			t.Errorf("%s at R=1 is %s", r.Claim, r.Verdict)
		}
	}
}

func TestSamplingNeverSaysHolds(t *testing.T) {
	if r := check(t, reversing(40, 2), Options{Samples: 200}, Observation1)[0]; r.Verdict != Incomplete || r.Method != Sampled || r.Cases != 200 {
		t.Errorf("got %+v", r)
	}
}

// Lemma 3 follows from the deadlines, so they fall where it does.
func TestDeadlinesNeedTheTimingRule(t *testing.T) {
	if n := firstViolation(t, anyTiming(reversing(0, 1)), 7, Deadlines, Options{}); n != 7 {
		t.Errorf("they first fail at n=%d, want 7", n)
	}
}
