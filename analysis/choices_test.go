package analysis_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// choiceFor describes all that is chosen for a request.
func choiceFor(t *testing.T, args string) string {
	p, opts := parseRequest(t, args)
	method, arith, err := analysis.PlanOf(p, opts)
	if _, tooLarge := errors.AsType[*analysis.ReachError](err); tooLarge {
		return "out of reach"
	}
	if err != nil {
		return err.Error()
	}
	if analysis.Cheap(p, opts) {
		return fmt.Sprint(method, " ", arith, " cheap")
	}
	return fmt.Sprint(method, " ", arith)
}

// Each line of the file has a request, the last n of one choice, that choice, and the next.
// A change to a weight or a limit of work would change what users get, and fails here.
func TestChoicesStayAtTheirBoundaries(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile("../testdata/golden/choices.txt")
	if err != nil || len(data) == 0 {
		t.Fatal("no choices: ", err)
	}
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSpace(line), " | ")
		var last int
		if _, err := fmt.Sscan(fields[1], &last); err != nil {
			t.Fatal(err)
		}
		for i, want := range fields[2:] {
			args := fmt.Sprint(fields[0], " --n ", last+i)
			if got := choiceFor(t, args); got != want {
				t.Errorf("%s: got %s, want %s", args, got, want)
			}
		}
	}
}
