package fuzz

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var runMutants = flag.Bool("mutants", false, "plant each fault of testdata/mutants, and see its test catch it")

// A mutant is the project with one piece of one file replaced. docs/testing.md
// gives the format in which mutants are written down.
type mutant struct {
	name, file string
	// says, unless empty, must be in the output of the failing test.
	says string
	// test is a package, a pattern for -run, and any more flags.
	test     []string
	old, new []string
}

func readMutants(t *testing.T) (all []mutant) {
	paths, _ := filepath.Glob("../testdata/mutants/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, section := range archive.Files {
			m := mutant{name: strings.TrimSuffix(filepath.Base(path), ".txtar") + "/" + section.Name}
			for line := range strings.Lines(string(section.Data)) {
				switch key, value, _ := strings.Cut(strings.TrimRight(line, "\r\n"), " "); key {
				case "file":
					m.file = filepath.Join("..", value)
				case "test":
					m.test = strings.Fields(value)
				case "says":
					m.says = value
				case "-":
					m.old = append(m.old, value)
				case "+":
					m.new = append(m.new, value)
				case "":
				default:
					t.Fatalf("%s: cannot read the line %q", m.name, line)
				}
			}
			if len(m.test) < 2 {
				t.Fatalf("%s names no package and test", m.name)
			}
			all = append(all, m)
		}
	}
	if len(all) == 0 {
		t.Fatal("there are no mutants")
	}
	return all
}

// source returns the file's text with the fault in it.
func (m mutant) source() (string, error) {
	data, err := os.ReadFile(m.file)
	if err != nil {
		return "", err
	}
	code, old := strings.ReplaceAll(string(data), "\r\n", "\n"), strings.Join(m.old, "\n")
	if count := strings.Count(code, old); count != 1 {
		return "", fmt.Errorf("%s has %q %d times, want once: update the mutant", m.file, old, count)
	}
	return strings.Replace(code, old, strings.Join(m.new, "\n"), 1), nil
}

func TestMutantsApply(t *testing.T) {
	for _, m := range readMutants(t) {
		if _, err := m.source(); err != nil {
			t.Errorf("%s: %v", m.name, err)
		}
	}
}

// TestMutants builds each mutant with an overlay, which leaves the files as
// they are.
func TestMutants(t *testing.T) {
	if !*runMutants {
		t.Skip("needs -mutants")
	}
	// A compile error or a timeout fails the tests too, but catches nothing.
	failed := regexp.MustCompile(`--- FAIL: (\S+)`)
	controls := map[string]func() (string, error){}
	for _, m := range readMutants(t) {
		key := strings.Join(m.test, " ")
		if controls[key] == nil {
			controls[key] = sync.OnceValues(func() (string, error) { return m.runTest(t) })
		}
		control := controls[key]
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			if out, err := control(); err != nil {
				t.Fatalf("the test fails without the fault:\n%s", out)
			}
			out, _ := m.runTest(t, "-overlay", m.overlay(t))
			by := failed.FindStringSubmatch(out)
			if by == nil || !strings.Contains(out, m.says) {
				t.Fatalf("not caught:\n%s", out)
			}
			t.Logf("caught by %s", by[1])
		})
	}
}

func (m mutant) runTest(t *testing.T, flags ...string) (string, error) {
	args := []string{"-vet=off", "-failfast", "-timeout=3m", "-ldflags=-s -w", m.test[0], "-run", m.test[1], "-skip", "Mutants"}
	cmd := exec.CommandContext(t.Context(), "go", slices.Concat([]string{"test"}, flags, args, m.test[2:])...)
	cmd.Dir = ".."
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// overlay writes the faulty file, and returns the path for go's -overlay.
func (m mutant) overlay(t *testing.T) string {
	write := func(name string, data []byte, err error) string {
		path := filepath.Join(t.TempDir(), name)
		if err == nil {
			err = os.WriteFile(path, data, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	original, err := filepath.Abs(m.file)
	if err != nil {
		t.Fatal(err)
	}
	source, err := m.source()
	overlay, err := json.Marshal(map[string]any{"Replace": map[string]string{original: write(filepath.Base(m.file), []byte(source), err)}})
	return write("overlay.json", overlay, err)
}
