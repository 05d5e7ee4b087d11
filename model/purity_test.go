package model

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	impure    = "depends on more than its Turn"
	unlistedR = "reads t.R"
)

func pushOnce(t *Turn) {
	t.Push(t.Pick())
	t.Stop()
}

func mentions(err error, want string) bool { return err != nil && strings.Contains(err.Error(), want) }

// A run may have one turn only, and the bug must show in every run.
func TestOutsideRandomnessIsAlwaysFound(t *testing.T) {
	for name, callee := range map[string]func() int{
		"uniform":       func() int { return rand.IntN(4) },
		"mostly itself": func() int { return rand.IntN(30) / 29 },
	} {
		p := Params{N: 4, Protocol: define(t, Definition{Call: func(t *Turn) {
			t.Push(callee())
			t.Stop()
		}})}
		for try := range 2000 {
			if _, err := Play(p, nil); !mentions(err, impure) {
				t.Fatalf("%s, try %d: got %v", name, try, err)
			}
		}
	}
}

func TestImpureDefinitionsAreFound(t *testing.T) {
	coin := func() int { return rand.IntN(2) }
	// after returns a Call that pushes, and then does something more.
	after := func(more func(*Turn)) Definition {
		return Definition{Own: []int{0}, Call: func(t *Turn) {
			pushOnce(t)
			more(t)
		}}
	}
	var counter int
	shared := []int{0}
	for name, d := range map[string]Definition{
		"counter": {Call: func(t *Turn) { counter++; t.Push(counter % t.N); t.Stop() }},
		"map order": {Call: func(t *Turn) {
			for j := range map[int]bool{1: true, 2: true} {
				t.Push(j)
				break
			}
			t.Stop()
		}},
		"barred node": {Call: func(t *Turn) { t.Pick(coin()); t.Push(1); t.Stop() }},
		"kind of call": {Call: func(t *Turn) {
			[]func(int) Answer{t.Push, t.Exchange}[coin()](1)
			t.Stop()
		}},
		"own state at the call": {Own: []int{0}, Start: startCalling, Call: func(t *Turn) {
			t.Own[0] = coin()
			t.Exchange(0)
			t.Own[0] = 0
			t.Stop()
		}},
		"mode":       after(func(t *Turn) { t.Mode = []Mode{Idle, Stopped}[coin()] }),
		"trial":      after(func(t *Turn) { t.Trial = coin() }),
		"anchor":     after(func(t *Turn) { t.Anchor = coin() }),
		"target":     after(func(t *Turn) { t.Target = coin() }),
		"wait":       after(func(t *Turn) { t.Wait = coin() }),
		"own state":  after(func(t *Turn) { t.Own[0] = coin() }),
		"shared own": after(func(t *Turn) { t.Own = shared; t.Own[0]++ }),
		"rarely":     after(func(t *Turn) { t.Own[0] = rand.IntN(200) / 199 }),
		"Start":      {Start: func(t *Turn) { t.Wait = coin() }, Call: pushOnce},
		"Learn":      {Learn: func(t *Turn) { t.Wait = coin() }, Call: pushOnce},
		"late": {Learn: (*Turn).Stop, Call: func(t *Turn) {
			t.Push(0)
			t.Trial++
			if t.Trial == 25 {
				t.Target = coin()
				t.Mode = Stopped
			}
		}},
	} {
		if err := visitAll(Params{Protocol: define(t, d), N: 4}); !mentions(err, impure) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// The definition does the same many times in a row, and changes once the first
// turns have been tested.
func TestASlowDriftIsFound(t *testing.T) {
	var s *State
	p := Params{N: 2, Protocol: define(t, Definition{Call: func(t *Turn) {
		t.Push(0)
		t.Target = min(s.Round/100, 1)
	}})}
	s, _ = New(p)
	for !s.Stopped() {
		s.Step(nil)
	}
	if !mentions(s.Err(), impure) {
		t.Errorf("got %v", s.Err())
	}
}

// No kind tells these nodes from the sound ones before them.
func TestSpotChecksReachEveryNode(t *testing.T) {
	p := Params{N: 4000, Protocol: define(t, Definition{Call: pushOnce, Start: func(t *Turn) {
		if t.ID > 1000 {
			t.Wait = rand.IntN(MaxDelay)
		}
	}})}
	if _, err := New(p); !mentions(err, impure) {
		t.Errorf("got %v", err)
	}
}

func TestAnUnlistedRIsFound(t *testing.T) {
	// until returns a definition whose nodes count their calls until they are done.
	until := func(done func(calls, r int) bool) Definition {
		return Definition{Own: []int{0}, Call: func(t *Turn) {
			t.Push(t.Pick())
			t.Own[0]++
			if done(t.Own[0], t.R) {
				t.Stop()
			}
		}}
	}
	for name, d := range map[string]Definition{
		"threshold": until(func(calls, r int) bool { return calls >= r }),
		"equality":  until(func(calls, r int) bool { return calls == r }),
		"fraction":  until(func(calls, r int) bool { return calls >= r/10 }),
		"late":      until(func(calls, r int) bool { return calls == 3+r }),
		"Start":     {Start: func(t *Turn) { t.Own = []int{t.R} }, Call: pushOnce},
		"Learn":     {Learn: func(t *Turn) { t.Wait = t.R }, Call: callPartner},
	} {
		for run := range uint64(3) {
			if _, err := Play(Params{Protocol: define(t, d), N: 16}, Seeded(1, run)); !mentions(err, unlistedR) {
				t.Errorf("%s: got %v", name, err)
			}
		}
		d.Uses = []Setting{SettingR}
		if _, err := Play(Params{Protocol: define(t, d), N: 16, R: 2}, Seeded(1, 0)); err != nil {
			t.Errorf("%s, with r listed: %v", name, err)
		}
	}
}

func TestEndTrialNeedsNoR(t *testing.T) {
	p := Params{N: 3, Protocol: define(t, Definition{Call: func(t *Turn) {
		t.Push((t.ID + 1) % t.N)
		t.EndTrial()
	}})}
	run, err := Play(p, nil)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"0f1!", "1f2!"}, describe(run)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// A built-in protocol is not tested, so it is the plain twin of a user's copy.
func TestThePurityTestChangesNoRun(t *testing.T) {
	for _, d := range []Definition{reversing, hybrid, quasirandom, push, pull, pushPull, doubling} {
		twin := define(t, d)
		p := Params{Protocol: d.Name, N: 13, Loss: Probability{1, 4}}
		if d.Name.Uses(SettingR) {
			p.R, p.Ties = 2, RandomTies
		}
		if d.Name.Uses(SettingFanout) {
			p.Fanout, p.NoSelfCalls = 3, true
		}
		for run := range uint64(20) {
			p.Retry = d.Name.Uses(SettingRetry) && run%2 == 0
			q := p
			q.Protocol = twin
			want, _ := Play(p, Seeded(1, run))
			got, err := Play(q, Seeded(1, run))
			if err != nil {
				t.Fatalf("%v: %v", p, err)
			}
			if !slices.Equal(slices.Concat(got.Rounds...), slices.Concat(want.Rounds...)) {
				t.Fatalf("%v: run %d differs in the copy", p, run)
			}
		}
	}
}

// A puller goes on from what Learn leaves it, also when its turn is played again.
func TestASoundPullerPasses(t *testing.T) {
	p := Params{N: 4, Protocol: define(t, Definition{
		Own:   []int{0},
		Start: startCalling,
		Learn: func(t *Turn) { t.Own[0] = 1 + t.Informer() },
		Call: func(t *Turn) {
			t.Exchange(t.Pick())
			if t.Informed() {
				t.Trial = t.Own[0]
				t.Stop()
			}
		},
	})}
	if err := visitAll(p); err != nil {
		t.Error(err)
	}
}
