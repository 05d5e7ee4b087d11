package enumerate

import (
	"flag"
	"fmt"
	"testing"
)

var extraNodes = flag.Int("extra-nodes", 0, "compare the reductions with so many more nodes")

func reducedEqualsPlain(t *testing.T, text string) {
	t.Helper()
	r, within := request(t, text), 0.0
	if !r.Loss.IsZero() {
		within = 1e-30
	}
	same(t, text, figuresOf(t, Reduced, r), figuresOf(t, Plain, r), within)
}

// Each case is about the smallest in which merging too much shows.
func TestReductions(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"reversing n=7 r=1",
		"reversing n=7 r=2 delay=2",
		"reversing n=6 r=99 delay=1",
		"hybrid n=6 r=2 until=5",
		"reversing n=8 r=1 timing=any ties=id",
		"reversing n=6 r=1 timing=any ties=any until=5",
		"reversing n=6 r=1 timing=any ties=random",
		"quasirandom n=4 lists=shuffled",
		"quasirandom n=5 lists=shuffled crashed=2",
		"quasirandom n=6 no_self_calls crashed=1",
		"reversing n=4 r=1 loss=0.1",
		"reversing n=4 r=1 loss=0.1 ties=backward-first",
		"reversing n=3 r=5 delay=5 loss=0.1",
		"reversing n=5 r=1 loss=0.1 retry",
		"reversing n=8 r=1 crashed=2",
		"reversing n=8 r=2 crashed=2",
		"hybrid n=4 r=1 loss=0.1 ties=id",
	} {
		t.Run(text, func(t *testing.T) { reducedEqualsPlain(t, text) })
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
