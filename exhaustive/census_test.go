package exhaustive

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// censusName is the same for equal censuses.
func censusName(census model.Census) string {
	var groups []string
	for _, g := range census {
		groups = append(groups, fmt.Sprint(g.State, ":", g.Nodes))
	}
	slices.Sort(groups)
	return strings.Join(groups, " ")
}

// plainCensuses tries every step of the reference, and returns the first round that can
// end in each census. It goes on from one state with each, as nodes have no names.
func plainCensuses(t *testing.T, p model.Params) map[string]int {
	starts, err := model.Starts(p)
	if err != nil {
		t.Fatal(err)
	}
	first := map[string]int{}
	var queue []*model.State
	note := func(s *model.State) {
		name := censusName(s.Census())
		if _, ok := first[name]; !ok {
			first[name] = s.Round
			queue = append(queue, s)
		}
	}
	var seen map[string]bool
	var finishRound func(*model.State)
	finishRound = func(s *model.State) {
		for _, next := range s.Successors() {
			if next.Err() != nil {
				t.Fatal(next.Err())
			}
			key := string(next.AppendKey(nil))
			if seen[key] {
				continue
			}
			seen[key] = true
			if next.RoundOver() {
				note(next)
			} else {
				finishRound(next)
			}
		}
	}
	for s := range starts {
		note(s)
	}
	for i := 0; i < len(queue); i++ {
		if !queue[i].Stopped() {
			seen = map[string]bool{}
			finishRound(queue[i])
		}
	}
	return first
}

// agreesWithPlainSearch claims of each census that it is never reached, which has to
// fail in its first round, and that there is no other census.
func agreesWithPlainSearch(t *testing.T, p model.Params) {
	t.Helper()
	first := plainCensuses(t, p)
	names := slices.Sorted(maps.Keys(first))
	var claims []Claim
	for _, name := range names {
		claims = append(claims, NewCensusClaim(name, "", func(c Census[any], e *Expect) {
			e.True(censusName(c.groups) != name)
		}))
	}
	claims = append(claims, NewCensusClaim("no other", "", func(c Census[any], e *Expect) {
		e.True(slices.Contains(names, censusName(c.groups)))
	}))
	for i, c := range claims {
		claims[i] = withoutPurityTest(c)
	}
	results, err := Check(t.Context(), p, claims, Options{})
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	for i, name := range names {
		x := results[i].Counterexample
		if x == nil || x.Round != first[name] {
			t.Fatalf("%v, but the reference gets there in round %d", results[i], first[name])
		}
	}
	all := results[len(names)]
	if all.Verdict != Holds || all.States != int64(len(names)) {
		t.Fatalf("%v, but the reference has %d censuses", all, len(names))
	}
}

func TestCensusesOfRandomMachines(t *testing.T) {
	for seed := range uint64(8) {
		for _, p := range machines.Settings(machines.Random(seed), 3) {
			p.Until = 0
			agreesWithPlainSearch(t, p)
		}
	}
}

// tallying has a node note how often it was called by informed nodes, up to 3 times,
// in the first round in which it is. Until then an informed node calls.
var tallying = registerMachine(model.Machine[int, bool]{
	Name:     "tallying",
	Uses:     []model.Setting{model.SettingFanout},
	Source:   1,
	Informed: func(s int) bool { return s > 0 },
	Says:     func(s int) bool { return s > 0 },
	Calls: func(p model.Params, s int) int {
		if s == 1 {
			return p.Fanout
		}
		return 0
	},
	Next: func(r *model.Round[bool], s int) int {
		if s > 1 {
			return s
		}
		return s + min(r.TimesCalledWith(true), 3)
	},
})

func registerMachine[S, M comparable](m model.Machine[S, M]) model.Protocol {
	if err := m.Register(); err != nil {
		panic(err)
	}
	return m.Name
}

// Here distinct calls are counted by the called node, and a state listens for its own message.
func TestCensusesInTheHardCases(t *testing.T) {
	for _, p := range machines.Settings(tallying, 4) {
		p.Until = 0
		agreesWithPlainSearch(t, p)
	}
	agreesWithPlainSearch(t, model.Params{Protocol: tallying, N: 1, NoSelfCalls: true})
	agreesWithPlainSearch(t, model.Params{Protocol: tallying, N: 4, Fanout: 3, Distinct: true, Crashed: 2})
	agreesWithPlainSearch(t, model.Params{Protocol: model.PushLimited, N: 4, R: 3, Fanout: 2, Distinct: true, NoSelfCalls: true})
}

// picky informs a node that is called an odd number of times, and has one that is called
// an even number of times give up listening.
var picky = registerMachine(model.Machine[int, bool]{
	Name:     "picky",
	Source:   2,
	Informed: func(s int) bool { return s == 2 },
	Says:     func(s int) bool { return s == 2 },
	Calls:    func(_ model.Params, s int) int { return s / 2 * 4 },
	Next: func(r *model.Round[bool], s int) int {
		if s > 0 {
			return s
		}
		return 1 + r.TimesCalledWith(true)%2
	},
})

// The source makes 4 calls to 2 nodes, so it informs both or neither.
func TestWaysWithAGap(t *testing.T) {
	agreesWithPlainSearch(t, model.Params{Protocol: picky, N: 3, NoSelfCalls: true})
}

var (
	someoneInformed = NewCensusClaim("someone", "someone is informed", func(c Census[any], e *Expect) {
		e.AtLeast(c.Informed(), 1)
	})
	patient = NewCensusClaim("patient", "no node gives up while more than half are uninformed", func(c Census[any], e *Expect) {
		if c.Silent() > 0 {
			e.AtMost(c.Uninformed(), c.Live()/2)
		}
	})
)

func TestCensusClaimOnEndlessRuns(t *testing.T) {
	p := model.Params{Protocol: machines.Copy(model.Push), N: 100}
	r := decide(t, p, someoneInformed, Options{})
	if r.Verdict != Holds || r.States != 100 || r.Tight != 1 {
		t.Errorf("%v in %d states, want one for each number of informed nodes", r, r.States)
	}
	r = decide(t, p, someoneInformed.Tightened(1), Options{})
	if r.Verdict != Violated || r.Counterexample.Round != 0 {
		t.Errorf("%v, want a violation in round 0", r)
	}
	// The informed nodes at most double in a round.
	never := NewCensusClaim("never", "", func(c Census[bool], e *Expect) {
		e.AtMost(c.Count(func(informed bool) bool { return informed }), 64)
	})
	r = decide(t, p, never, Options{})
	if r.Verdict != Violated || r.Counterexample.Round != 7 {
		t.Errorf("%v, want a violation in round 7", r)
	}
}

// When the source falls silent it has informed 5 others, and they need not inform more.
func TestCensusClaimAtItsThreshold(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, R: 5, Fanout: 5, Distinct: true, NoSelfCalls: true}
	for n, want := range map[int]Verdict{12: Holds, 13: Violated} {
		p.N = n
		r := decide(t, p, patient, Options{Workers: 1})
		if r.Verdict != want {
			t.Errorf("%v, want %s", r, want)
		}
		if again := decide(t, p, patient, Options{Workers: 3}); !reflect.DeepEqual(r, again) {
			t.Errorf("other workers give %v, and not %v", again, r)
		}
	}
}

func TestCensusCounterexamplePastTheBroadcastTime(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 2, R: 3, NoSelfCalls: true}
	busy := NewCensusClaim("busy", "", func(c Census[any], e *Expect) { e.True(c.Silent() == 0) })
	x := decide(t, p, busy, Options{}).Counterexample
	if x == nil || x.Round != 3 {
		t.Fatalf("the counterexample is %+v, want one in round 3", x)
	}
	again, err := busy.Replay(*x)
	if err != nil || !reflect.DeepEqual(x, again) {
		t.Errorf("replaying %+v gives %+v, %v", x, again, err)
	}
	x.Trace.Cut = 2
	r, err := busy.Audit(x.Trace)
	if err != nil || r.Verdict != Incomplete {
		t.Errorf("the run up to round 2 gives %v, %v", r, err)
	}
}

func TestCensusLimits(t *testing.T) {
	p := model.Params{Protocol: model.PushLimited, N: 30, R: 2}
	r := decide(t, p, someoneInformed, Options{MaxMemory: 5000})
	if r.Verdict != Incomplete || r.Slack != nil || !strings.Contains(r.Note, "memory") {
		t.Errorf("with little memory: %v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	results, err := Check(ctx, p, []Claim{someoneInformed}, Options{})
	if err != nil || results[0].Verdict != Incomplete {
		t.Errorf("when cancelled: %v, %v", results, err)
	}
}

// hearsay has an uninformed node come to say what informed ones do, and be believed.
var hearsay = registerMachine(model.Machine[int, bool]{
	Name:     "hearsay",
	Source:   2,
	Informed: func(s int) bool { return s == 2 },
	Says:     func(s int) bool { return s > 0 },
	Calls:    func(model.Params, int) int { return 1 },
	Next: func(r *model.Round[bool], s int) int {
		if r.Answers(true) > 0 {
			return 2
		}
		return max(s, 1)
	},
})

// touchy panics if a node is called twice by informed ones.
var touchy = registerMachine(model.Machine[bool, bool]{
	Name:     "touchy",
	Source:   true,
	Informed: func(s bool) bool { return s },
	Says:     func(s bool) bool { return s },
	Calls:    func(model.Params, bool) int { return 1 },
	Next: func(r *model.Round[bool], s bool) bool {
		if r.TimesCalledWith(true) == 2 {
			panic("twice")
		}
		return s || r.CalledWith(true)
	},
})

// miscounting counts a negative number of messages for a node that is called.
var miscounting = registerMachine(model.Machine[bool, bool]{
	Name:     "miscounting",
	Stops:    true,
	Source:   true,
	Informed: func(s bool) bool { return s },
	Says:     func(s bool) bool { return s },
	Calls:    func(model.Params, bool) int { return 1 },
	Next:     func(r *model.Round[bool], s bool) bool { return s || r.CalledWith(true) },
	Messages: func(r *model.Round[bool], _ bool) int { return -r.TimesCalledWith(true) },
})

func TestCensusMistakes(t *testing.T) {
	push := model.Params{Protocol: machines.Copy(model.Push), N: 3}
	census := func(rule func(Census[any], *Expect)) Claim { return NewCensusClaim("c", "", rule) }
	for _, test := range []struct {
		p     model.Params
		claim Claim
		want  string
	}{
		{push, census(nil), "has no rule"},
		{push, census(func(Census[any], *Expect) { panic("oops") }), "its rule panics: oops"},
		{push, census(func(_ Census[any], e *Expect) { e.Done(1) }), "cannot expect Informed or Done"},
		{push, NewCensusClaim("c", "", func(Census[int], *Expect) {}), "states of the type int"},
		{push, NewStateClaim("c", "", func(*model.State, *Expect) {}), "NewCensusClaim"},
		{push, Observation2, "NewCensusClaim"},
		{model.Params{Protocol: model.PushLimited, N: 3, R: 1}, Termination, "NewCensusClaim"},
		{model.Params{Protocol: model.Reversing, N: 3, R: 1}, patient, "is no machine"},
		{model.Params{Protocol: push.Protocol, N: 3, Until: 2}, patient, "does not take the setting until"},
		{model.Params{Protocol: push.Protocol, N: 1025}, patient, "out of reach"},
		{model.Params{Protocol: hearsay, N: 3}, patient, "has heard no informed node"},
		{model.Params{Protocol: touchy, N: 3}, patient, "panics: twice"},
		{model.Params{Protocol: miscounting, N: 3}, patient, "which is negative"},
	} {
		_, err := Check(t.Context(), test.p, []Claim{test.claim}, Options{})
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v: the error is %v, want %q", test.p, err, test.want)
		}
	}
	// A bug that no run comes to is none.
	r := decide(t, model.Params{Protocol: touchy, N: 2, NoSelfCalls: true}, someoneInformed, Options{})
	if r.Verdict != Holds {
		t.Error(r)
	}
}
