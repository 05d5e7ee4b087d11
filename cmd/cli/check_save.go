package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// makeFolder makes the folder of --save, if one is given.
func makeFolder(dir string) error {
	switch dir {
	case "":
		return nil
	case "-":
		return errors.New("--save takes a folder: to print the counterexamples as JSON, use --format json")
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot save counterexamples: %w", err)
	}
	return nil
}

// saveCounterexamples writes each counterexample that the report shows to a file in dir.
func saveCounterexamples(r document.CheckReport, dir string, warn func(string)) error {
	if dir == "" {
		return nil
	}
	for _, x := range r.Counterexamples() {
		d := document.New("counterexample", document.Job{}, &document.CounterexampleReport{x})
		if err := d.Save(filepath.Join(dir, fileName(x)), warn); err != nil {
			return err
		}
	}
	return nil
}

// fileName tells the counterexample from those of any other check.
func fileName(x document.Counterexample) string {
	p := x.Trace.Params
	parts := []string{x.Claim}
	add := func(when bool, format string, args ...any) {
		if when {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	if x.Rival != nil && x.Rival.Delay != p.N {
		p.Delay = max(p.Delay, x.Rival.Delay)
	}
	add(x.TightenedBy != 0, "tightened%d", x.TightenedBy)
	add(p.Protocol != model.Reversing, "%s", p.Protocol)
	add(true, "n%d", p.N)
	add(p.R != 0, "r%d", p.R)
	add(p.Delay != 0, "delay%d", p.Delay)
	add(p.Timing != model.RandomLast, "timing-%s", p.Timing)
	add(p.Ties != model.ForwardFirst && p.Ties != model.AnyTies, "%s", p.Ties)
	add(p.Lists != model.Identical, "%s", p.Lists)
	add(p.NoSelfCalls, "no-self-calls")
	add(p.CallsPerRound() > 1, "fanout%d", p.Fanout)
	add(p.Distinct, "distinct")
	add(!p.Loss.IsZero(), "loss%s", strings.ReplaceAll(p.Loss.String(), "/", "in"))
	add(p.Crashed != 0, "crashed%d", p.Crashed)
	return strings.Join(parts, "-") + ".json"
}
