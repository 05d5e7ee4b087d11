package model

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
)

// counting is push in which a state is 0 while uninformed, and else counts its calls from 1.
func counting() Machine[int, bool] {
	return Machine[int, bool]{
		Source:   1,
		Informed: func(s int) bool { return s > 0 },
		Says:     func(s int) bool { return s > 0 },
		Calls:    func(_ Params, s int) int { return min(s, 1) },
		Next: func(r *Round[bool], s int) int {
			if s == 0 && !r.CalledWith(true) {
				return 0
			}
			return min(s+1, 3)
		},
	}
}

var machinesDefined atomic.Int32

func defineMachine[S, M comparable](t *testing.T, m Machine[S, M]) Protocol {
	t.Helper()
	m.Name = Protocol(fmt.Sprint("machine-", machinesDefined.Add(1)))
	if err := m.Register(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		registry.Lock()
		defer registry.Unlock()
		delete(registry.rules, m.Name)
	})
	return m.Name
}

func TestPushLimitedByHand(t *testing.T) {
	// Node 0 sends two copies and then one. Without itself and node 2, its second pick of 1 is node 3.
	p := Params{Protocol: PushLimited, N: 5, R: 3, Fanout: 2, Distinct: true, NoSelfCalls: true}
	run, err := Trace{Params: p, Picks: []int{1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0}}.Replay()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, round := range run.Rounds {
		var calls []string
		for _, c := range round {
			calls = append(calls, fmt.Sprintf("%d>%d%s", c.Caller, c.Target, map[bool]string{true: "!"}[c.Success]))
		}
		got = append(got, strings.Join(calls, " "))
	}
	want := []string{"0>2! 0>3!", "0>2 2>0 2>3 3>0 3>1!", "1>0 1>2 2>0 3>0", "1>0"}
	if _, err := (Trace{Params: p, Picks: run.Picks[:11]}).Replay(); !reflect.DeepEqual(got, want) || err == nil {
		t.Errorf("the calls are %q, want %q; without the last pick the error is %v", got, want, err)
	}
	if messages, _ := run.Messages(); messages != 12 || run.Final.Uninformed != 1 {
		t.Errorf("there are %d messages and %d uninformed, want 12 and 1", messages, run.Final.Uninformed)
	}
}

func TestCoinsAreRecordedAndReplayed(t *testing.T) {
	m := counting()
	m.Stops = true
	m.Calls = func(_ Params, s int) int { return s % 2 }
	m.Messages = func(r *Round[bool], s int) int { return 10 * r.Calls }
	m.Next = func(r *Round[bool], s int) int {
		if s == 0 && r.CalledWith(true) || s == 1 && r.Coin(2, 6) {
			return s + 1
		}
		return s
	}
	p := Params{Protocol: defineMachine(t, m), N: 40}
	heads, coins := 0, 0
	for seed := range uint64(50) {
		run, err := Play(p, Seeded(seed, 0))
		if err != nil {
			t.Fatal(err)
		}
		again, err := run.Trace.Replay()
		if err != nil || !reflect.DeepEqual(again.Rounds, run.Rounds) {
			t.Fatalf("seed %d does not replay: %v", seed, err)
		}
		if len(run.Coins) != run.Final.Calls || run.Final.Messages() != 10*run.Final.Calls {
			t.Fatalf("%d calls have %d coins and %d messages", run.Final.Calls, len(run.Coins), run.Final.Messages())
		}
		for _, coin := range run.Coins {
			coins++
			if coin {
				heads++
			}
		}
	}
	if share := float64(heads) / float64(coins); math.Abs(share-1.0/3) > 0.03 {
		t.Errorf("%d of %d coins are heads, want a third", heads, coins)
	}
	if _, err := (Trace{Params: p, Picks: []int{1}}).Replay(); !mentions(err, "needs coin number 1") {
		t.Errorf("a missing coin gives %v", err)
	}
}

func TestBugsOfMachinesAreNamed(t *testing.T) {
	type machine = Machine[int, bool]
	type round = *Round[bool]
	for want, spoil := range map[string]func(*machine){
		"its Next depends on more":  func(m *machine) { m.Next = func(_ round, s int) int { return s * (1 + rand.IntN(2)) } },
		"its Calls depends on more": func(m *machine) { m.Calls = func(Params, int) int { return rand.IntN(2) } },
		"its Says depends on more":  func(m *machine) { m.Says = func(int) bool { return rand.IntN(2) == 0 } },
		"forgets the rumor":         func(m *machine) { m.Next = func(round, int) int { return 0 } },
		"heard nothing":             func(m *machine) { m.Next = func(round, int) int { return 1 } },
		"its Next panics: runtime":  func(m *machine) { m.Next = func(_ round, s int) int { return 1 / s } },
		"no end of them: bound":     func(m *machine) { m.Next = func(_ round, s int) int { return s + min(s, 1) } },
		"reads R":                   func(m *machine) { m.Calls = func(p Params, _ int) int { return p.R } },
		"returns -1":                func(m *machine) { m.Calls = func(Params, int) int { return -1 } },
		"Source must be informed":   func(m *machine) { m.Source = 0 },
		"the probability 3/2": func(m *machine) {
			m.Next = func(r round, s int) int {
				r.Coin(3, 2)
				return s
			}
		},
		"over 256 questions": func(m *machine) {
			m.Next = func(r round, s int) int {
				for {
					r.Coin(1, 2)
				}
			}
		},
	} {
		m := counting()
		m.Uses = []Setting{SettingFanout}
		spoil(&m)
		// The fanout lets the run go on long enough for the limit on states to come first.
		_, err := Play(Params{Protocol: defineMachine(t, m), N: 3, Fanout: 100}, Seeded(1, 0))
		if !mentions(err, want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestStatesMustBePlainValues(t *testing.T) {
	for _, next := range []func() any{
		func() any { return math.NaN() },
		func() any { return new(int) },
		func() any { return []int{1} },
	} {
		m := Machine[any, bool]{
			Source:   1,
			Informed: func(s any) bool { return s != nil },
			Calls:    func(Params, any) int { return 0 },
			Next:     func(*Round[bool], any) any { return next() },
		}
		if _, err := Play(Params{Protocol: defineMachine(t, m), N: 2}, Seeded(1, 0)); !mentions(err, "no pointer or NaN") {
			t.Errorf("the state %v gives %v", next(), err)
		}
	}
}

func TestAMachineThatCyclesIsGivenUp(t *testing.T) {
	m := counting()
	m.Calls = func(Params, int) int { return 0 }
	m.Next = func(_ *Round[bool], s int) int { return (3 - s) % 3 }
	if _, err := Play(Params{Protocol: defineMachine(t, m), N: 2}, Seeded(1, 0)); !errors.Is(err, ErrEndless) {
		t.Errorf("the error is %v", err)
	}
}

func TestAFalsePromiseToStopIsNamed(t *testing.T) {
	for _, c := range []struct {
		stops, reached bool
		want           string
	}{
		{true, true, "leave Stops out"},
		{true, false, "though the protocol's Stops"},
		{false, false, ""},
	} {
		m := counting()
		m.Stops = c.stops
		m.Calls = func(Params, int) int { return 0 }
		m.Next = func(_ *Round[bool], s int) int { return (3 - s) % 3 }
		s, err := New(Params{Protocol: defineMachine(t, m), N: 2, Until: 2 - oneIf(c.reached)})
		if err != nil {
			t.Fatal(err)
		}
		for !s.Stopped() {
			s.PlayRound(Branch{})
		}
		if err := s.Err(); !errors.Is(err, ErrEndless) || !mentions(err, c.want) || mentions(err, "Stops") != c.stops {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}

func TestUsesIsNamedWhereListingHelps(t *testing.T) {
	machine := defineMachine(t, counting())
	if err := (Params{Protocol: machine, N: 2, Fanout: 2}).Validate(); !mentions(err, "add model.SettingFanout to its Uses") {
		t.Errorf("an unlisted fanout gives %v", err)
	}
	for _, p := range []Params{{Protocol: machine, N: 2, Retry: true}, {Protocol: Push, N: 2, R: 1}} {
		if err := p.Validate(); !mentions(err, "no use for") || mentions(err, "Uses") {
			t.Errorf("%+v gives %v", p, err)
		}
	}
}

func TestRegisterRefusesMachines(t *testing.T) {
	for want, spoil := range map[string]func(*Machine[int, bool]){
		"needs the functions": func(m *Machine[int, bool]) { m.Next = nil },
		`setting "retry"`:     func(m *Machine[int, bool]) { m.Uses = []Setting{SettingRetry} },
		"set Stops":           func(m *Machine[int, bool]) { m.Messages = m.Next },
		"taken by push":       func(m *Machine[int, bool]) { m.Name = Push },
		"lower-case":          func(m *Machine[int, bool]) { m.Name = "" },
	} {
		m := counting()
		m.Name = "refused"
		spoil(&m)
		if err := m.Register(); !mentions(err, want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestAProgramKeepsItsOwnPushLimited(t *testing.T) {
	builtIn := PushLimited.rules()
	t.Cleanup(func() {
		registry.Lock()
		defer registry.Unlock()
		registry.rules[PushLimited] = builtIn
	})
	own := Definition{Name: PushLimited, Call: pushOnce}
	if err := Register(own); err != nil || PushLimited.BuiltIn() || PushLimited.IsMachine() {
		t.Errorf("the built-in one has not given way: %v", err)
	}
	if err := Register(own); !mentions(err, "taken") {
		t.Errorf("a second one gives %v", err)
	}
}

// A node of this machine changes only in a round in which it is not called.
func TestARunStopsIfACallIsSureToCome(t *testing.T) {
	m := counting()
	m.Next = func(r *Round[bool], s int) int {
		if s == 0 && !r.CalledWith(true) {
			return -1
		}
		return s
	}
	m.Calls = func(_ Params, s int) int { return 2 * max(s, 0) }
	protocol := defineMachine(t, m)
	loss, _ := ParseProbability("0.1")
	for p, want := range map[Params]bool{
		{N: 2, NoSelfCalls: true}:                 true,
		{N: 3, NoSelfCalls: true, Distinct: true}: true,
		{N: 2}:                                false,
		{N: 3, NoSelfCalls: true}:             false,
		{N: 2, NoSelfCalls: true, Loss: loss}: false,
	} {
		p.Protocol = protocol
		if s, err := New(p); err != nil || s.Stopped() != want {
			t.Errorf("%v: the error is %v, and Stopped is not %t", p, err, want)
		}
	}
}

// spoilTree has the cached tree say that an uninformed node that is called stays as it is.
func spoilTree(t *testing.T, p Params) {
	chart, err := ChartOf(p)
	if err != nil {
		t.Fatal(err)
	}
	leaf := chart.Others.Next().After(1)
	right := leaf.To
	leaf.To = chart.Others
	t.Cleanup(func() { leaf.To = right })
}

func TestTheReferenceDoesNotGoByTheTree(t *testing.T) {
	// Node 0 calls node 1, which calls node 2.
	trace := Trace{Params: Params{Protocol: PushLimited, N: 3, R: 1}, Picks: []int{1, 2}}
	spoilTree(t, trace.Params)
	if run, err := trace.Replay(); err != nil || !run.Final.Reached() || run.Time() != 2 {
		t.Errorf("the run is %+v with the error %v, want all informed in round 2", run, err)
	}

	// For a user's machine the two are compared at each call.
	trace.Protocol = defineMachine(t, pushLimited)
	spoilTree(t, trace.Params)
	if _, err := trace.Replay(); !mentions(err, "its Next depends on more") {
		t.Errorf("a tree that differs from Next gives %v", err)
	}
}
