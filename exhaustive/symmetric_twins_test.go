package exhaustive

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/symmetric"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

var (
	firstSeed = flag.Uint64("first-seed", 1000, "first of the further seeds for TestSymmetricOnRandomDefinitions")
	budget    = flag.Int64("budget", 300_000, "bytes for the unreduced search, which decide the n of each seed")
	moreSeeds = flag.Uint64("more-seeds", 0, "number of further seeds for TestSymmetricOnRandomDefinitions")
)

// tellingSeeds show the mutants between them.
var tellingSeeds = []uint64{0, 1, 3, 9, 21}

// A spy is a claim that notes all that a search shows to its rule.
type spy struct {
	Claim
	seen map[string]bool
	// judge tells the passes of a search apart. Only the last one counts.
	judge *Expect
}

func (s *spy) note(e *Expect, text string) {
	if e != s.judge {
		s.judge = e
		s.seen = map[string]bool{}
	}
	s.seen[text] = true
}

// take returns what the spy has seen since it was last asked.
func (s *spy) take() map[string]bool {
	seen := s.seen
	s.judge = nil
	s.seen = nil
	return seen
}

// spyOnViews notes each view with the longest wait of each node. A search may leave out
// the round and the informers unless a rule asks for them, so there is a spy for each case.
func spyOnViews(round, informers bool) *spy {
	s := new(spy)
	name := fmt.Sprintf("views, round %t, informers %t", round, informers)
	s.Claim = NewClaim(name, "", func(v View, e *Expect) {
		var text []byte
		for i := range v.N() {
			switch {
			case v.Informed(i):
				text = append(text, "# "...)
			case v.Crashed(i):
				text = append(text, "x "...)
			default:
				text = fmt.Append(text, v.snapshot.Wait[(v.origin.Node+i)%v.N()], " ")
			}
		}
		text = fmt.Append(text, v.Gaps(), v.Gap(0))
		if round {
			text = fmt.Append(text, " round ", v.Round())
		}
		if informers {
			text = fmt.Appendf(text, " aims %t turned %t shares %t solo %t", v.informerAims(), v.InformerTurned(), v.SharesInformer(), v.Solo())
		}
		s.note(e, string(text))
	})
	s.Claim = withoutPurityTest(s.Claim)
	return s
}

func spyOnEndings() *spy {
	s := new(spy)
	s.Claim = NewRunClaim("endings", "", func(end Ending, e *Expect) { s.note(e, end.String()) })
	s.Claim = withoutPurityTest(s.Claim)
	return s
}

var viewsAndEndings = []search.Subject{search.Views, search.Endings}

func spiesOn(subject search.Subject) []*spy {
	if subject == search.Endings {
		return []*spy{spyOnEndings()}
	}
	return []*spy{spyOnViews(false, false), spyOnViews(true, false), spyOnViews(false, true), spyOnViews(true, true)}
}

// probes fail in some runs, and late, so that their counterexamples have to be found.
var probes = []Claim{
	NewClaim("next-in-two", "", func(v View, e *Expect) { e.Informed(1, 1, 2) }),
	NewClaim("between-gaps", "", func(v View, e *Expect) { e.Informed(v.Gap(-1).Last+2, v.Gap(0).First-1, 1) }),
	NewClaim("done-by-round-n", "", func(v View, e *Expect) {
		if v.Round() >= 2 {
			e.Done(v.N() - 1 - v.Round())
		}
	}),
	// This one asks for the informers, and then for the round, only late in a search.
	NewClaim("late-questions", "", func(v View, e *Expect) {
		if v.Gaps() == 1 && v.Gap(0).Len() == 1 && v.SharesInformer() {
			e.AtMost(v.Round(), v.N()-2)
		}
	}),
	NewClaim("never-turned", "", func(v View, e *Expect) { e.True(!v.InformerTurned()) }),
	NewRunClaim("all-informed", "", func(end Ending, e *Expect) { e.AtMost(end.Uninformed, 0) }),
	NewRunClaim("time-is-even", "", func(end Ending, e *Expect) { e.True(end.Time%2 == 0) }),
}

// twinClaims returns the paper's claims, false ones and probes, as far as they apply.
func twinClaims(p model.Params) []Claim {
	claims := slices.Concat(DefaultClaims(), falseClaims, probes, []Claim{Deadlines})
	for i, c := range claims {
		claims[i] = withoutPurityTest(c)
	}
	return slices.DeleteFunc(claims, func(c Claim) bool {
		countsInVain := c.name == twoCallsEach.name && !p.Protocol.Stops()
		return !c.AppliesTo(p.Protocol) || c.validateSettings(p) != nil || countsInVain
	})
}

// sameGist holds two results equal, and replays the counterexample of the second.
func sameGist(t *testing.T, c Claim, want, got Result) {
	t.Helper()
	if diff := cmp.Diff(gistOf(want), gistOf(got)); diff != "" {
		t.Errorf("%v: %s tightened by %d (-%s +%s):\n%s", got.Params, c.name, c.margin, want.Method, got.Method, diff)
	}
	if (want.EmptyRanges == 0) != (got.EmptyRanges == 0) {
		t.Errorf("%v: %s has %d empty ranges, want %d", got.Params, c.name, got.EmptyRanges, want.EmptyRanges)
	}
	if got.Counterexample == nil {
		return
	}
	if again, err := c.Replay(*got.Counterexample); again == nil {
		t.Errorf("%v: the counterexample to %s does not replay: %v", got.Params, c.name, err)
	}
}

func sameSights(t *testing.T, p model.Params, s *spy, want, got map[string]bool) {
	t.Helper()
	if len(want) == 0 && p.Live() > 1 {
		t.Errorf("%v: the spy on %s sees nothing", p, s.name)
	}
	if missed, invented := someOnlyIn(want, got), someOnlyIn(got, want); len(missed)+len(invented) > 0 {
		t.Errorf("%v: of the %s, the search misses %q and invents %q", p, s.name, missed, invented)
	}
}

func someOnlyIn(set, other map[string]bool) []string {
	only := slices.DeleteFunc(slices.Sorted(maps.Keys(set)), func(text string) bool { return other[text] })
	return only[:min(len(only), 3)]
}

// checkBySymmetry starts with that search, even where Check would not.
func checkBySymmetry(t *testing.T, p model.Params, opts Options, claims ...Claim) []Result {
	t.Helper()
	s := step{method: &symmetric.Method, task: claims[0].task(p, opts)}
	s.task.Claims = nil
	for i, c := range claims {
		s.task.Claims = append(s.task.Claims, c.task(p, opts).Claims...)
		s.claims = append(s.claims, i)
	}
	results, err := s.run(t.Context(), p, claims, opts)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// equalsUnreduced holds the search for symmetric protocols to the unreduced one. It reports
// whether that search has taken all claims. If it takes none, there is nothing to compare.
func equalsUnreduced(t *testing.T, p model.Params, subject search.Subject) bool {
	t.Helper()
	spies := spiesOn(subject)
	const enough = 4 << 20 // and it cuts short the search that stands in
	var claims []Claim
	sights := map[*spy]map[string]bool{}
	for _, s := range spies {
		method := checkBySymmetry(t, p, Options{Workers: 1, MaxMemory: enough}, s.Claim)[0].Method
		if method != Symmetric {
			break
		}
		sights[s] = s.take()
		claims = append(claims, s.Claim)
	}
	if len(sights) == 0 {
		return false
	}
	for _, c := range twinClaims(p) {
		if c.subject == subject {
			claims = append(claims, c)
		}
	}
	want := check(t, p, Options{Unreduced: true, Workers: 1}, claims...)
	for s, got := range sights {
		sameSights(t, p, s, s.take(), got)
	}
	claims, want = claims[len(sights):], want[len(sights):]
	for i, got := range checkBySymmetry(t, p, Options{}, claims...) {
		sameGist(t, claims[i], want[i], got)
	}
	return len(sights) == len(spies)
}

// randomParams returns settings for a random definition that the unreduced search can take.
func randomParams(t *testing.T, seed uint64, subject search.Subject) model.Params {
	r := rand.New(rand.NewPCG(seed, 1))
	p := model.Params{Protocol: definitions.Random(seed), N: 3, R: 1}
	if r.IntN(3) == 0 {
		p.R = 2
		p.Delay = r.IntN(3)
	}
	if r.IntN(2) == 0 {
		p.Timing = model.AnyTiming
	}
	if r.IntN(3) == 0 {
		p.Crashed = 1 + r.IntN(2)
		p.N += p.Crashed - 1
	}
	idle := NewClaim("idle", "", func(View, *Expect) {})
	if subject == search.Endings {
		idle = NewRunClaim("idle", "", func(Ending, *Expect) {})
	}
	for larger := p; larger.N < 9; p = larger {
		larger.N++
		result := check(t, larger, Options{Unreduced: true, MaxMemory: *budget}, idle)[0]
		if strings.Contains(result.Note, "would be needed") {
			break
		}
	}
	return p
}

func TestSymmetricOnRandomDefinitions(t *testing.T) {
	t.Parallel()
	more := *moreSeeds
	if long {
		more += 30
	}
	seeds := slices.Clone(tellingSeeds)
	for k := range more {
		seeds = append(seeds, *firstSeed+k)
	}
	var tried, taken int
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			for _, subject := range viewsAndEndings {
				p := randomParams(t, seed, subject)
				t.Log(p)
				tried++
				if equalsUnreduced(t, p, subject) {
					taken++
				}
			}
			if t.Failed() {
				t.Log(definitions.Describe(seed))
			}
		})
	}
	t.Logf("the search has taken %d of %d cases", taken, tried)
	ranAll := tried == len(seeds)*len(viewsAndEndings)
	if ranAll && 3*taken < 2*tried {
		t.Error("that is too few")
	}
}

// takesAll is equalsUnreduced for settings that the search may not decline.
func takesAll(t *testing.T, p model.Params, subjects ...search.Subject) {
	t.Helper()
	for _, subject := range subjects {
		if !equalsUnreduced(t, p, subject) {
			t.Errorf("%v: the search declines", p)
		}
	}
}

func TestSymmetricOnReversingAndHybrid(t *testing.T) {
	t.Parallel()
	copied := definitions.Copy(model.Reversing)
	cases := []model.Params{
		{Protocol: copied, N: 1, R: 1},
		{Protocol: copied, N: 2, R: 2},
		{Protocol: copied, N: 6, R: 1},
		{Protocol: definitions.Copy(model.Hybrid), N: 4, R: 2},
		{Protocol: model.Reversing, N: 5, R: 1, Crashed: 1},
		{Protocol: model.Reversing, N: 4, R: 2, Delay: 1},
	}
	if long {
		cases = append(cases,
			model.Params{Protocol: copied, N: 7, R: 1},
			model.Params{Protocol: copied, N: 5, R: 1, Timing: model.AnyTiming},
			model.Params{Protocol: model.Reversing, N: 6, R: 1, Crashed: 2},
			model.Params{Protocol: model.Hybrid, N: 6, R: 2, Crashed: 1},
			model.Params{Protocol: model.Reversing, N: 6, R: 2, Delay: 2},
			model.Params{Protocol: model.Reversing, N: 4, R: 3, Delay: 20, Timing: model.AnyTiming},
		)
	}
	for _, p := range cases {
		takesAll(t, p, viewsAndEndings...)
	}
}

// A second trial begins before all are informed only on a ring that is too large for the
// unreduced search. Without a delay, Check would leave reversing to the hand-made one.
func TestSymmetricTellsTrialsApart(t *testing.T) {
	t.Parallel()
	p := reversing(10, 2)
	sameWorstViews(t, p, func(c Claim) {
		if _, err := symmetric.Method.Run(t.Context(), c.task(p, Options{})); err != nil {
			t.Fatal(err)
		}
	})
}

// Node 0 looks back at node 1 only if another gets to node 3 before it.
func TestSymmetricRemembersAnInformerThatMayTurn(t *testing.T) {
	t.Parallel()
	start := func(t *model.Turn) {
		if t.ID == 0 {
			t.Walk(model.Forward, 0, 1)
		}
	}
	call := func(t *model.Turn) {
		if t.Mode == model.Random {
			t.Push(t.Pick())
			t.Stop()
			return
		}
		known := t.Push(t.Target).Known()
		t.Own[0]++
		switch {
		case t.Own[0] < 3:
			t.Walk(model.Forward, 0, t.Target+1)
		case t.Own[0] == 3 && known:
			t.Walk(model.Backward, 0, t.Target-3)
		default:
			t.Stop()
		}
	}
	takesAll(t, promising(model.Definition{Name: "looks-back", Start: start, Call: call}), search.Views)
}

// These do what no random definition does.
func TestSymmetricInTheCorners(t *testing.T) {
	t.Parallel()
	const longWait = 15 // more than a caller is played ahead
	for _, d := range []model.Definition{
		{Name: "never-begins", Start: (*model.Turn).Stop},
		{Name: "learners-stop", Learn: (*model.Turn).Stop},
		{Name: "learners-idle", Learn: func(t *model.Turn) { t.Mode = model.Idle }},
		{Name: "stops-with-a-wait", Call: func(t *model.Turn) {
			walkOn(t)
			t.Wait = 2
		}},
		{Name: "waits-long", Learn: func(t *model.Turn) { t.Wait = longWait }},
		{Name: "exchanges", Call: func(t *model.Turn) {
			if t.Exchange(t.Pick()) == model.KnewBefore {
				t.Stop()
			}
		}},
	} {
		p := promising(d)
		p.N = 4
		takesAll(t, p, viewsAndEndings...)
	}
}

// For a copy, the facts about an informer hold in any trial, so only at R=1 are they those
// of the original.
func TestSymmetricEqualsTheHandMadeReductions(t *testing.T) {
	t.Parallel()
	n := 9
	if long {
		n = 11
	}
	for _, protocol := range []model.Protocol{model.Reversing, model.Hybrid} {
		for _, p := range []model.Params{{N: n, R: 1}, {N: n - 1, R: 1, Timing: model.AnyTiming}, {N: n - 2, R: 2}} {
			p.Protocol = protocol
			copied := p
			copied.Protocol = definitions.Copy(protocol)
			claims := []Claim{Observation2, Observation2.Tightened(1), Termination, Termination.Tightened(1), twoCallsEach}
			if p.R == 1 {
				claims = applicable(twinClaims(p), copied.Protocol)
			}
			if protocol == model.Hybrid { // whose bound on the messages is not that of a user's protocol
				claims = slices.DeleteFunc(claims, func(c Claim) bool { return c.name == Messages.name })
			}
			want := check(t, p, Options{}, claims...)
			for i, got := range check(t, copied, Options{}, claims...) {
				if want[i].Method != Reduced || got.Method != Symmetric {
					t.Fatalf("%v: the methods are %s and %s", p, want[i].Method, got.Method)
				}
				sameGist(t, claims[i], want[i], got)
			}
			if p.R == 1 {
				sameWorstViews(t, p, func(c Claim) { check(t, copied, Options{}, c) })
			}
		}
	}
}

// sameWorstViews holds what decide shows a claim to the hand-made reductions. They preserve
// only the worst case of each view.
func sameWorstViews(t *testing.T, p model.Params, decide func(Claim)) {
	t.Helper()
	originalSpy, want := everyView()
	check(t, p, Options{}, originalSpy)
	spy, got := everyView()
	var judge *Expect
	decide(withoutPurityTest(NewClaim("last pass", "", func(v View, e *Expect) {
		if e != judge {
			judge = e
			clear(got)
		}
		spy.onView(v, e)
	})))
	if !maps.EqualFunc(want, got, slices.Equal) || len(got) == 0 {
		t.Errorf("%v: %d views (-reduced +symmetric):\n%s", p, len(got), cmp.Diff(want, got))
	}
}

func TestSymmetricFindsTheCounterexampleToLemma7(t *testing.T) {
	t.Parallel()
	if !long {
		t.Skip("set RUMORCHECK_LONG_TESTS=1")
	}
	for n, want := range map[int]Verdict{10: Holds, 11: Violated} {
		p := model.Params{Protocol: definitions.Copy(model.Reversing), N: n, R: 1, Timing: model.AnyTiming}
		got := check(t, p, Options{}, Lemma7)[0]
		if got.Verdict != want || got.Method != Symmetric {
			t.Errorf("%v, want %s", got, want)
		}
		sameGist(t, Lemma7, check(t, anyTiming(reversing(n, 1)), Options{}, Lemma7)[0], got)
	}
}
