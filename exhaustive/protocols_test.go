package exhaustive

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// define registers a protocol for the tests.
func define(d model.Definition) model.Protocol {
	if err := model.Register(d); err != nil {
		panic(err)
	}
	return d.Name
}

// startWalking has node 0 walk from itself in the direction.
func startWalking(mode model.Mode, first int) func(*model.Turn) {
	return func(t *model.Turn) {
		if t.ID == 0 {
			t.Walk(mode, 0, first)
		}
	}
}

// variant defines reversing anew, but for what a forward caller does when its
// call to j fails.
func variant(name model.Protocol, refused func(t *model.Turn, j int)) model.Protocol {
	return define(model.Definition{
		Name: name, Uses: []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies}, Stops: true,
		Start: startWalking(model.Forward, 1),
		Call: func(t *model.Turn) {
			if t.Mode == model.Random {
				anchor := t.Pick()
				t.Walk(model.Forward, anchor, anchor)
			}
			j := t.Target
			switch known := t.Push(j).Known(); {
			case t.Mode == model.Forward && known:
				refused(t, j)
			case t.Mode == model.Forward:
				t.Walk(model.Forward, t.Anchor, j+1)
			case known:
				t.EndTrial()
			default:
				t.Walk(model.Backward, 0, j-1)
			}
		},
	})
}

var (
	faithful       = variant("faithful", func(t *model.Turn, _ int) { t.Walk(model.Backward, 0, t.Anchor-1) })
	neverReverses  = variant("never-reverses", func(t *model.Turn, _ int) { t.Stop() })
	turnsOnTheSpot = variant("turns-on-the-spot", func(t *model.Turn, j int) { t.Walk(model.Backward, 0, j-1) })
	neverGivesUp   = variant("never-gives-up", func(*model.Turn, int) {})

	backFirst = define(model.Definition{
		Name: "back-first", Uses: []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies}, Stops: true,
		Start: startWalking(model.Backward, -1),
		Call: func(t *model.Turn) {
			if t.Mode == model.Random {
				anchor := t.Pick()
				t.Walk(model.Backward, anchor, anchor)
			}
			switch known := t.Push(t.Target).Known(); {
			case t.Mode == model.Backward && known:
				t.Walk(model.Forward, 0, t.Anchor+1)
			case t.Mode == model.Backward:
				t.Walk(model.Backward, t.Anchor, t.Target-1)
			case known:
				t.EndTrial()
			default:
				t.Walk(model.Forward, 0, t.Target+1)
			}
		},
	})
	// A gossip pushes at random until a call fails, so a run may stop early.
	gossip = define(model.Definition{Name: "gossip", Stops: true, Call: func(t *model.Turn) {
		if t.Push(t.Pick()).Known() {
			t.Stop()
		}
	}})
	// A modest node stops after one call, but its definition does not say so.
	modest = define(model.Definition{Name: "modest", Call: func(t *model.Turn) { t.Push(t.Pick()); t.Stop() }})
	// A pusher never stops, so a run may go round in circles.
	pusher = define(model.Definition{Name: "pusher", Call: func(t *model.Turn) { t.Push(t.Pick()) }})
	// A counter is a pusher that counts its calls, so no state comes twice.
	counter = define(model.Definition{Name: "counter", Own: []int{0}, Call: func(t *model.Turn) {
		t.Own[0]++
		t.Push(t.Pick())
	}})
	// In a relay, node 0 calls the next node every 50th round.
	relay = define(model.Definition{
		Name: "relay", Stops: true, Start: startWalking(model.Forward, 1), Learn: (*model.Turn).Stop,
		Call: func(t *model.Turn) {
			t.Push(t.Target)
			if t.Walk(model.Forward, 0, t.Target+1); t.Target == 0 {
				t.Stop()
			} else {
				t.Wait = 49
			}
		},
	})
	// A lingerer has node 0 inform node 1, which calls until it picks itself.
	lingerer = define(model.Definition{Name: "lingerer", Stops: true, Call: func(t *model.Turn) {
		j := 1
		if t.ID > 0 {
			j = t.Pick()
		}
		if t.Push(j); j == 1 {
			t.Stop()
		}
	}})
	// A stray calls outside the ring after one pick in n.
	stray = define(model.Definition{Name: "stray", Call: func(t *model.Turn) { t.Push(t.Pick() + 1) }})
)

func names(claims []Claim) (list []string) {
	for _, c := range claims {
		list = append(list, c.name)
	}
	return list
}

func TestDefaultClaimsFollowTheDefinition(t *testing.T) {
	for protocol, want := range map[model.Protocol]string{
		model.Hybrid: "observation2 messages termination",
		backFirst:    "observation2 lemma3 corollary4 corollary5 lemma6 lemma7 messages termination",
		gossip:       "observation2 corollary5 lemma6 lemma7 termination",
		pusher:       "observation2 corollary5 lemma6 lemma7",
		model.Push:   "",
		"unheard-of": "",
	} {
		if got := strings.Join(names(applicable(DefaultClaims(), protocol)), " "); got != want {
			t.Errorf("%s: got %q, want %q", protocol, got, want)
		}
	}
	if c := soloForEver.Only(gossip); !c.AppliesTo(gossip) || c.AppliesTo(model.Reversing) || Corollary8.Only(gossip).AppliesTo(gossip) {
		t.Error("Only does not narrow the protocols of a claim")
	}
}

// A copy of reversing takes the path of a user's protocol, and must come out like the original.
func TestCopyOfReversing(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{reversing(1, 1), reversing(4, 2), reversing(6, 1), anyTiming(reversing(5, 1))} {
		claims := slices.Concat(DefaultClaims(), falseClaims)
		want := check(t, p, Options{}, claims...)
		p.Protocol = faithful
		for i, got := range check(t, p, Options{}, claims...) {
			if diff := cmp.Diff(gistOf(want[i]), gistOf(got)); diff != "" {
				t.Errorf("%v (-reversing +copy):\n%s", got, diff)
			}
		}
	}
}

func TestViewsOfUsersProtocolsAreLiteral(t *testing.T) {
	t.Parallel()
	ours, theirs := literalClaims()
	for _, p := range []model.Params{
		{Protocol: backFirst, N: 6, R: 2}, {Protocol: turnsOnTheSpot, N: 6, R: 2}, {Protocol: gossip, N: 5},
	} {
		want := check(t, p, Options{}, theirs...)
		for i, c := range ours {
			if !c.AppliesTo(p.Protocol) {
				continue
			}
			if diff := cmp.Diff(gistOf(want[i]), gistOf(check(t, p, Options{}, c)[0])); diff != "" {
				t.Errorf("%v: %s (-literal +built in):\n%s", p, c.name, diff)
			}
		}
	}
}

func TestBrokenProtocolsAreRejected(t *testing.T) {
	t.Parallel()
	for _, broken := range []struct {
		protocol model.Protocol
		n        int
		claims   []Claim
	}{
		{neverReverses, 8, []Claim{Corollary5}}, {turnsOnTheSpot, 8, []Claim{Corollary5}}, {neverGivesUp, 4, []Claim{Messages, Termination}},
	} {
		for _, r := range check(t, model.Params{Protocol: broken.protocol, N: broken.n, R: 1}, Options{}, broken.claims...) {
			if r.Verdict != Violated {
				t.Error(r)
			}
		}
	}
}

func TestRunsThatDoNotFinish(t *testing.T) {
	t.Parallel()
	var (
		sane       = NewClaim("sane", "", func(v View, e *Expect) { e.True(v.Gaps() > 0) })
		patient    = NewClaim("patient", "", func(_ View, e *Expect) { e.Done(1_000_000) })
		early      = NewClaim("early", "", func(v View, e *Expect) { e.True(v.Round() < 20) })
		anyRound   = NewClaim("any-round", "", func(v View, e *Expect) { e.True(v.Round() < 1_000_000) })
		earlyState = NewStateClaim("early-state", "", func(s *model.State, e *Expect) { e.AtMost(s.Calls, 12) })
		finishes   = NewRunClaim("finishes", "", func(end Ending, e *Expect) { e.True(end.Time != Never) })
		not9       = NewRunClaim("not-9", "", func(end Ending, e *Expect) { e.True(end.Time != 9) })
		twice      = NewRunClaim("twice", "", func(end Ending, e *Expect) { e.AtMost(2*end.Time, 100) })
		oneMore    = NewRunClaim("one-more", "", func(end Ending, e *Expect) { e.True(end.Time+1 <= 100) })
		finite     = NewRunClaim("finite", "", func(end Ending, e *Expect) { e.AtMost(end.Time, 1<<40) })
		notHuge    = NewRunClaim("not-huge", "", func(end Ending, e *Expect) { e.True(end.Messages() != 1_000_000) })
		few        = NewRunClaim("few", "", func(end Ending, e *Expect) { e.AtMost(end.Messages(), 2) })
		notOne     = NewRunClaim("not-2", "", func(end Ending, e *Expect) { e.True(end.Messages() != 2) })
	)
	for _, test := range []struct {
		protocol model.Protocol
		n        int
		claim    Claim
		verdict  Verdict
		says     string
	}{
		{backFirst, 4, Observation2, Violated, "node 1 is due by round 1, but it is informed in round 3"},
		{gossip, 3, patient, Violated, "never informed: all nodes have stopped after round 1"},
		{gossip, 3, Termination, Violated, "leaves 2 of 3 nodes uninformed and makes 1 call: all nodes have stopped after round 1"},
		{gossip, 3, anyRound, Holds, ""},
		{gossip, 3, twice, Violated, "leaves 2 of 3 nodes uninformed"},
		{gossip, 3, oneMore, Violated, "leaves 2 of 3 nodes uninformed"},
		{gossip, 3, finite, Violated, "leaves 2 of 3 nodes uninformed"},
		{gossip, 2, few, Violated, "the run has T = 1 and makes 3 calls"},
		{pusher, 3, sane, Holds, ""},
		{pusher, 3, patient, Violated, "never informed: round 1 can repeat for ever"},
		{pusher, 3, finishes, Violated, "leaves 2 of 3 nodes uninformed: round 1 can repeat for ever"},
		{pusher, 3, early, Violated, "after round 20, but the conclusion does not"},
		{pusher, 2, earlyState, Violated, "after round 13, but the conclusion does not"},
		{pusher, 2, not9, Violated, "the run has T = 9"},
		{pusher, 2, anyRound, Incomplete, "no run fails up to round"},
		{counter, 2, sane, Incomplete, "no run fails up to round"},
		{counter, 2, patient, Incomplete, "no run fails up to round"},
		{counter, 2, finishes, Incomplete, "not all could be tried"},
		{counter, 3, Observation2, Violated, "due by round 1, but it is still uninformed after round 1"},
		{relay, 4, patient, Holds, "slack 999899"},
		{relay, 4, Termination, Violated, "T = 101, against bounds of 2 and 3"},
		{lingerer, 2, Termination, Violated, "T = 1 and never stops: round 2 can repeat for ever"},
		{lingerer, 2, notOne, Violated, "T = 1 and makes 2 calls"},
		{lingerer, 2, notHuge, Incomplete, "not all could be tried"},
	} {
		p := model.Params{Protocol: test.protocol, N: test.n}
		if p.Protocol.Uses(model.SettingR) {
			p.R = 1
		}
		r := check(t, p, Options{}, test.claim)[0]
		if r.Verdict != test.verdict || !strings.Contains(r.String(), test.says) {
			t.Errorf("%v\nwant %s with %q", r, test.verdict, test.says)
		}
		if r.Counterexample == nil {
			continue
		}
		var saved Counterexample
		data, err := json.Marshal(r.Counterexample)
		if err := errors.Join(err, json.Unmarshal(data, &saved)); err != nil {
			t.Fatal(err)
		}
		if again, err := test.claim.Replay(saved); err != nil || again == nil || again.Finding != saved.Finding {
			t.Errorf("%v\nreplays as %+v, %v", r, again, err)
		}
	}
}

func TestAuditOfUnfinishedRuns(t *testing.T) {
	within3 := NewClaim("within-3", "", func(_ View, e *Expect) { e.Done(3) })
	for _, test := range []struct {
		trace model.Trace
		claim Claim
		want  Verdict
	}{
		{model.Trace{Params: model.Params{Protocol: counter, N: 2}, Picks: []int{0, 0}, Cut: 2}, within3, Incomplete},
		{model.Trace{Params: model.Params{Protocol: counter, N: 2}, Picks: []int{0, 0, 0}, Cut: 3}, within3, Violated},
		{model.Trace{Params: model.Params{Protocol: pusher, N: 2}, Picks: []int{0}, Cut: 1}, within3, Violated},
		{model.Trace{Params: reversing(6, 1), Picks: []int{1}, Cut: 2}, Termination, Incomplete},
		// The picks after round T are missing, out of range, or there.
		{model.Trace{Params: model.Params{Protocol: lingerer, N: 2}}, Termination, Incomplete},
		{model.Trace{Params: model.Params{Protocol: lingerer, N: 2}, Picks: []int{7}}, Termination, Incomplete},
		{model.Trace{Params: model.Params{Protocol: lingerer, N: 2}, Picks: []int{0, 0, 1}}, Termination, Holds},
	} {
		if r, err := test.claim.Audit(test.trace); err != nil || r.Verdict != test.want {
			t.Errorf("picks %v: %v, %v; want %s", test.trace.Picks, r, err, test.want)
		}
	}
}

func TestARuleMayStepItsState(t *testing.T) {
	stepper := NewStateClaim("stepper", "", func(s *model.State, e *Expect) { s.PlayRound(model.Branch{}) })
	early := NewStateClaim("early", "", func(s *model.State, e *Expect) { e.AtMost(s.Round, 5) })
	if r := check(t, reversing(6, 1), Options{}, stepper, early)[1]; r.Verdict != Holds || *r.Slack != 0 {
		t.Errorf("%v, want slack 0, as T can be 5", r)
	}
}

func TestBugsInProtocolsAndRulesGiveErrors(t *testing.T) {
	if _, err := Check(t.Context(), model.Params{Protocol: stray, N: 3}, []Claim{Observation2}, Options{}); err == nil || !strings.Contains(err.Error(), "calls node 3") {
		t.Errorf("a call outside the ring gives %v", err)
	}
	misuse := NewRunClaim("misuse", "", func(_ Ending, e *Expect) { e.Done(3) })
	if _, err := Check(t.Context(), reversing(4, 1), []Claim{misuse}, Options{}); !errors.Is(err, errNoNodes) {
		t.Errorf("Done in a claim about whole runs gives %v", err)
	}
	for _, test := range []struct {
		p     model.Params
		claim Claim
		says  string
	}{
		{reversing(4, 1), NewClaim("divides", "", func(v View, e *Expect) { e.True(1/v.Round() < 0) }), "divide by zero"},
		{reversing(4, 1), NewStateClaim("indexes", "", func(s *model.State, e *Expect) { e.True(s.Nodes[s.Nodes[1].Informer].Trial < 0) }), "out of range"},
		{model.Params{Protocol: modest, N: 3}, NewRunClaim("many", "", func(end Ending, e *Expect) { e.AtLeast(end.Messages(), 1000) }), "does not say that it stops"},
	} {
		if r, err := Check(t.Context(), test.p, []Claim{test.claim}, Options{}); err == nil || !strings.Contains(err.Error(), test.says) {
			t.Errorf("%s gives %v, %v; want an error with %q", test.claim.name, r, err, test.says)
		}
	}
}

// erratic returns a protocol whose nodes follow a random table. They may walk,
// pick, wait, stop or go round in circles.
func erratic(seed uint64) model.Protocol {
	random := rand.New(rand.NewPCG(seed, 0))
	var table [3][2]struct{ own, deed int }
	for i := range 6 {
		table[i/2][i%2].own, table[i/2][i%2].deed = random.IntN(3), random.IntN(6)
	}
	name := model.Protocol(fmt.Sprint("erratic-", seed))
	if slices.Contains(model.Protocols(), name) {
		return name
	}
	return define(model.Definition{
		Name: name, Uses: []model.Setting{model.SettingTies}, Stops: seed%4 > 0, Own: []int{0},
		Call: func(t *model.Turn) {
			j := t.Target
			if t.Mode == model.Random {
				j = t.Pick()
			}
			next := table[t.Own[0]][0]
			if t.Push(j).Known() {
				next = table[t.Own[0]][1]
			}
			switch t.Own[0] = next.own; next.deed {
			case 0:
				t.Walk(model.Forward, 0, j+1)
			case 1:
				t.Walk(model.Backward, 0, j-1)
			case 2:
				t.Walk(model.Random, 0, 0)
			case 3:
				t.Wait = 1
			default:
				t.Stop()
			}
		},
	})
}

var erratics = flag.Uint64("erratic", 12, "random protocols in TestNoRunRefutesAVerdict")

// Check confirms each counterexample itself. Sampled runs must not refute a
// claim that it lets pass, or do so sooner than it says is possible.
func TestNoRunRefutesAVerdict(t *testing.T) {
	t.Parallel()
	claims := []Claim{
		Observation2.Tightened(-3), Lemma3.Tightened(-2), Corollary4.Tightened(-2), Corollary5.Tightened(-3), Lemma6, Termination.Tightened(-4),
		NewRunClaim("few", "", func(end Ending, e *Expect) { e.True(end.Time > 2 || end.messages <= 9) }),
	}
	verdicts := map[Verdict]int{}
	for seed := range *erratics {
		p := model.Params{Protocol: erratic(seed), N: 3}
		claims := applicable(claims, p.Protocol)
		for i, r := range check(t, p, Options{MaxMemory: 2 << 20}, claims...) {
			verdicts[r.Verdict]++
			for run := range uint64(20) {
				audited, err := claims[i].Audit(sampleTrace(r.Params, run))
				if err != nil {
					t.Fatal(err)
				}
				if x := audited.Counterexample; x != nil && r.Note == "" && (r.Verdict != Violated || x.Deadline < r.Counterexample.Deadline) {
					t.Fatalf("%v\nbut %v", r, audited)
				}
			}
		}
	}
	if verdicts[Holds] < 5 || verdicts[Violated] < 5 {
		t.Errorf("the verdicts are too one-sided: %v", verdicts)
	}
}

// sampleTrace returns the first 12 rounds of a seeded run.
func sampleTrace(p model.Params, run uint64) model.Trace {
	s, _ := model.New(p)
	random := rand.New(rand.NewPCG(run, 1))
	var taken []model.Branch
	for s.Round < 12 && !s.Stopped() {
		var branches []model.Branch
		for b := range s.Successors() {
			branches = append(branches, b)
		}
		taken = append(taken, branches[random.IntN(len(branches))])
		s.Step(taken[len(taken)-1])
	}
	trace, _ := search.Trace(p, nil, taken)
	return trace
}
