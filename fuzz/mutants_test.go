package fuzz

import (
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var runMutants = flag.Bool("mutants", false, "put faults into the engine, and see the tests of this package catch each")

// Each of the mutants is the engine with one piece of one file replaced.
var mutants = []struct{ name, file, old, new string }{
	{"forward carry lost", "fronts.go", "heads[i]>>1 | above<<63", "heads[i]>>1 | above<<63&0"},
	{"backward carry lost", "fronts.go", "carry, tails[i] = tails[i]>>63, moved", "carry, tails[i] = 0, moved"},
	{"borrow to the anchor lost", "fronts.go", "bits.Sub64(anchors[i], heads[i], borrow)", "bits.Sub64(anchors[i], heads[i], borrow&0)"},
	{"borrow lasts only one word", "fronts.go", "		headless &= anchors[i]\n", "		headless &= anchors[i]\n		if heads[i] == 0 {\n			borrow = 0\n		}\n"},
	{"no wrap in bitsets", "fronts.go", "carry := tails.bit(last)", "carry := uint64(0)"},
	{"no wrap in lists", "lists.go", "target = 0", "target = last"},
	{"repeated pick does not turn", "fronts.go", "mask = mask<<1 | picked.bit(x)", "mask = mask << 1"},
	{"turn at the head", "lists.go", "append(l.turned, w.anchor)", "append(l.turned, w.head)"},
	{"phases swapped", "ring.go", "if r.backwardFirst {", "if !r.backwardFirst {"},
	{"higher trial wins a tie", "ring.go", "func (r *ring) callBackward() {\n	for k := range r.layers {", "func (r *ring) callBackward() {\n	for k := len(r.layers) - 1; k >= 0; k-- {"},
	{"one trial too many", "ring.go", "len(r.layers) < r.trials", "len(r.layers) <= r.trials"},
	{"delay one round short", "ring.go", "t := len(r.rested) - r.delay;", "t := len(r.rested) - r.delay + 1;"},
	{"stale tails after reuse", "fronts.go", "	f.tails.clear()\n", ""},
	{"tails lost going dense", "lists.go", "f.tails.add(x)", "_ = x"},
	{"anchors lost going sparse", "fronts.go", "l.walkers[i].anchor = x", "l.walkers[i].anchor = min(x, l.walkers[i].head)"},
	{"pick lost when a region fills", "sorter.go", "s.held[region]]\n", "min(s.held[region], s.room-1)]\n"},
	{"quasirandom carry lost", "flood.go", "carry = known >> 63", "carry = 0"},
	{"pull from a newcomer", "flood.go", "|= knew.bit(targets[i])", "|= informed.bit(targets[i])"},
	{"self-call not skipped", "flood.go", "picks[i] >= v", "picks[i] > v"},
}

// TestMutants builds each mutant with an overlay, which leaves the engine's
// files as they are, and runs this package's other tests on it.
func TestMutants(t *testing.T) {
	if !*runMutants {
		t.Skip("needs -mutants")
	}
	if out, err := testWithOverlay(t, nil); err != nil {
		t.Fatalf("the tests fail without a fault:\n%s", out)
	}
	// A compile error or a timeout fails the tests too, but catches nothing.
	failed, mismatch := regexp.MustCompile(`--- FAIL: (\S+)`), regexp.MustCompile(`(\S+, n=.*): the engine and the reference differ (after round \d+)`)
	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			original, err := filepath.Abs(filepath.Join("..", "model", "engine", m.file))
			source, readErr := os.ReadFile(original)
			if err := errors.Join(err, readErr); err != nil {
				t.Fatal(err)
			}
			code := strings.ReplaceAll(string(source), "\r\n", "\n")
			if count := strings.Count(code, m.old); count != 1 {
				t.Fatalf("%s has %q %d times, want once: update the mutant", m.file, m.old, count)
			}
			mutated := writeTemp(t, m.file, []byte(strings.Replace(code, m.old, m.new, 1)))
			out, _ := testWithOverlay(t, map[string]string{original: mutated})
			by, where := failed.FindStringSubmatch(out), mismatch.FindStringSubmatch(out)
			if by == nil || where == nil {
				t.Fatalf("not caught:\n%s", out)
			}
			t.Logf("caught by %s at %s, %s", by[1], where[1], where[2])
		})
	}
}

func testWithOverlay(t *testing.T, replace map[string]string) (string, error) {
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "go", "test", "-overlay", writeTemp(t, "overlay.json", overlay),
		"-vet=off", "-failfast", ".", "-rapid.shrinktime=100ms").CombinedOutput()
	return string(out), err
}

func writeTemp(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
