package enumerate

import (
	"flag"
	"fmt"
	"math"
	"testing"
)

var (
	extraNodes = flag.Int("extra-nodes", 0, "compare the reductions with so many more nodes")
	slowTwin   = flag.Bool("plain", false, "check the kept figures of plain enumeration")
)

func reducedEqualsPlain(t *testing.T, text string) {
	t.Helper()
	r, within := request(t, text), 0.0
	if !r.Loss.IsZero() {
		within = 1e-30
	}
	same(t, text, figuresOf(t, Reduced, r), figuresOf(t, Plain, r), within)
}

// Each case is about the smallest in which some way of merging too much shows.
func TestReductions(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"ages":           "quasirandom n=4 lists=shuffled",
		"crashed-ages":   "quasirandom n=4 lists=shuffled crashed=1",
		"last-calls":     "quasirandom n=6 no_self_calls crashed=1",
		"catching-up":    "quasirandom n=4 loss=0.1 retry",
		"skipping":       "quasirandom n=4 loss=0.1 no_self_calls",
		"random-ties":    "reversing n=6 r=1 timing=any ties=random",
		"any-ties":       "reversing n=6 r=1 timing=any ties=any until=5",
		"ids":            "reversing n=9 r=1 timing=any ties=id",
		"trials":         "hybrid n=7 r=2",
		"passing":        "reversing n=3 r=5 delay=5 loss=0.1",
		"backward-first": "reversing n=4 r=1 loss=0.1 ties=backward-first",
		"runs":           "reversing n=5 r=1 loss=0.1 retry",
		"dead":           "hybrid n=4 r=1 loss=0.1 crashed=1",
		"crashes":        "reversing n=7 r=2 crashed=2",
	} {
		t.Run(name, func(t *testing.T) { reducedEqualsPlain(t, text) })
	}
}

// These need sizes at which plain enumeration is slow, so its figures are kept here.
func TestLargeReductions(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		text, figure string
		want         float64
	}{
		"walkers":  {"reversing n=5 r=1 loss=0.1", "mean", 3.67257649471563},
		"retries":  {"reversing n=6 r=1 loss=0.1 retry", "calls", 10.673194093071373},
		"restarts": {"reversing n=4 r=2 loss=0.1", "mean", 3.14761107907258},
		"waits":    {"reversing n=9 r=99 delay=1", "calls", 17.353937326221278},
		"spent":    {"reversing n=10 r=1 timing=any ties=id", "calls", 19.7670883},
	} {
		t.Run(name, func(t *testing.T) {
			method := Reduced
			if *slowTwin {
				method = Plain
			}
			if got := figuresOf(t, method, request(t, c.text)).float(c.figure); math.Abs(got/c.want-1) > 1e-14 {
				t.Errorf("%s: %s is %v, want %v", c.text, c.figure, got, c.want)
			}
		})
	}
}

func TestReducedEqualsPlainWithEverySetting(t *testing.T) {
	t.Parallel()
	var protocols []string
	for _, ties := range []string{"forward-first", "backward-first", "id", "random"} {
		for _, protocol := range []string{"reversing r=1", "reversing r=2 delay=1", "hybrid r=2"} {
			protocols = append(protocols, protocol+" ties="+ties, protocol+" timing=any ties="+ties)
		}
	}
	for _, protocol := range append(protocols, "quasirandom", "quasirandom no_self_calls") {
		for faults, n := range map[string]int{
			"loss=0.01": 3, "loss=0.01 retry": 4, "loss=0.01 crashed=1": 3, "crashed=1": 5, "crashed=2": 5, "until=3": 5, "until=2 loss=0.01": 4,
		} {
			reducedEqualsPlain(t, fmt.Sprintf("%s n=%d %s", protocol, n+*extraNodes, faults))
		}
	}
}
