package exhaustive

import (
	"math"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

// walkOn has a node call its target, or else a pick, and walk on until a call fails.
func walkOn(t *model.Turn, barred ...int) {
	if t.Mode == model.Random {
		t.Walk(model.Forward, 0, t.Pick(barred...))
	}
	if t.Push(t.Target).Known() {
		t.Stop()
	} else {
		t.Walk(model.Forward, 0, t.Target+1)
	}
}

// walkThen is walkOn, and then whatever else is done by a node that goes on.
func walkThen(more func(*model.Turn)) func(*model.Turn) {
	return func(t *model.Turn) {
		walkOn(t)
		if t.Mode != model.Stopped {
			more(t)
		}
	}
}

func promising(d model.Definition) model.Params {
	d.Name = "promises-" + d.Name
	d.Uses = []model.Setting{model.SettingTies}
	d.Own = []int{0}
	d.Stops = true
	d.Symmetric = true
	if d.Call == nil {
		d.Call = func(t *model.Turn) { walkOn(t) }
	}
	return model.Params{Protocol: definitions.Once(d), N: 5}
}

// errorOf returns the error of checking each kind of claim, none of which may get a verdict.
func errorOf(t *testing.T, p model.Params) string {
	t.Helper()
	var text string
	for _, c := range []Claim{soloForEver, probes[0], twoCallsEach} {
		results, err := Check(t.Context(), p, []Claim{c}, Options{})
		if err == nil || results != nil {
			t.Fatalf("%s gets %v and the error %v", p.Protocol, results, err)
		}
		text = err.Error()
	}
	t.Log(text)
	return text
}

func TestFalsePromisesShowTwoTurns(t *testing.T) {
	for _, test := range []struct {
		model.Definition
		one, other string
	}{
		{model.Definition{Name: "last-id-waits", Call: walkThen(func(t *model.Turn) {
			t.Wait = t.ID / (t.N - 1)
		})}, "node 0 in", "node 4 in"},
		{model.Definition{Name: "id-sets-the-mode", Call: walkThen(func(t *model.Turn) {
			if t.ID == 2 {
				t.Mode = model.Backward
			}
		})}, "left in {forward", "left in {backward"},
		{model.Definition{Name: "id-sets-the-trial", Call: walkThen(func(t *model.Turn) {
			t.Trial = t.ID
		})}, "left in {forward, trial 0", "left in {forward, trial 1"},
		{model.Definition{Name: "id-as-anchor", Call: walkThen(func(t *model.Turn) {
			t.Anchor = t.ID
		})}, "node 0 in", "node 1 in"},
		{model.Definition{Name: "pick-in-own", Call: walkThen(func(t *model.Turn) {
			t.Own[0] = t.Target
		})}, "node 0 in", "turned by 1"},
		{model.Definition{Name: "skips-the-last-node", Call: walkThen(func(t *model.Turn) {
			if t.Target == t.N-1 {
				t.Target = 0
			}
		})}, "node 0 in", "turned by"},
		{model.Definition{Name: "constant-callee", Call: func(t *model.Turn) {
			t.Push(1)
			t.Stop()
		}}, "calls node 1", "turned by 1"},
		{model.Definition{Name: "constant-target", Call: walkThen(func(t *model.Turn) {
			t.Target = 2
		})}, "calls node 2", "turned by 1"},
		{model.Definition{Name: "bars-itself", Call: func(t *model.Turn) {
			walkOn(t, t.ID)
		}}, "but [0]", "but [1]"},
		{model.Definition{Name: "one-id-bars", Call: func(t *model.Turn) {
			if t.ID == 3 {
				t.Pick(t.N - 1)
			} else {
				t.Pick()
			}
			t.Push(t.Target)
			t.Stop()
		}}, "picks,", "but [4]"},
		{model.Definition{Name: "id-in-own", Start: func(t *model.Turn) {
			t.Own[0] = t.ID
		}}, "node 1 with the own state [1]", "node 2 with [2]"},
		{model.Definition{Name: "informer-in-own", Learn: func(t *model.Turn) {
			t.Own[0] = t.Informer()
		}}, "informed by node 0", "informed by node 1"},
		{model.Definition{Name: "far-informer", Learn: func(t *model.Turn) {
			if t.ID == 3 && t.Informer() == 1 {
				t.Stop()
			}
		}}, "node 1, informed by node 0", "node 3, informed by node 1"},
		{model.Definition{Name: "walks-from-itself", Learn: func(t *model.Turn) {
			t.Walk(model.Forward, 0, t.ID+1)
		}}, "target 2", "target 1"},
	} {
		t.Run(string(test.Name), func(t *testing.T) {
			p := promising(test.Definition)
			lines := strings.Split(errorOf(t, p), "\n")
			if len(lines) < 3 || !strings.Contains(lines[0], string(p.Protocol)) || !strings.Contains(lines[0], "Symmetric") {
				t.Fatal("the error does not name the protocol and its promise, with two turns")
			}
			if !strings.Contains(lines[1], test.one) || !strings.Contains(lines[2], test.other) {
				t.Errorf("want one turn with %q, and another with %q", test.one, test.other)
			}
		})
	}
}

var impureTurns atomic.Int64

func TestBugsInSymmetricDefinitions(t *testing.T) {
	for _, test := range []struct {
		model.Definition
		says string
	}{
		{model.Definition{Name: "impure", Call: walkThen(func(t *model.Turn) {
			t.Wait = int(impureTurns.Add(1) % 2)
		})}, "depend"},
		{model.Definition{Name: "panics", Call: walkThen(func(*model.Turn) { panic("lost my way") })}, "panics: lost my way"},
		{model.Definition{Name: "panics-in-learn", Learn: func(*model.Turn) { panic("too much") }}, "panics: too much"},
		{model.Definition{Name: "silent", Call: func(*model.Turn) {}}, "makes no call"},
	} {
		t.Run(string(test.Name), func(t *testing.T) {
			text := errorOf(t, promising(test.Definition))
			if !strings.Contains(text, test.says) {
				t.Errorf("want an error with %q", test.says)
			}
			if strings.Contains(text, strconv.Itoa(math.MaxInt)) {
				t.Error("the error names a round that no run has")
			}
		})
	}
}
