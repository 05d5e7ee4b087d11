package fuzz

import (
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

var runMutants = flag.Bool("mutants", false, "build each mutant of testdata/mutants, and see its test catch it")

// A mutant is the project with one piece of one file replaced. docs/architecture.md
// gives the format in which mutants are written down.
type mutant struct {
	name, file string
	// number counts the mutants from 1.
	number int
	// says, unless empty, must be in the output of the failing test.
	says string
	// test is a package, a pattern for -run, and any more flags of the test binary.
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
			m := mutant{name: strings.TrimSuffix(filepath.Base(path), ".txtar") + "/" + section.Name, number: len(all) + 1}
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

// sources returns the file's text without the change and with it.
func (m mutant) sources() (original, mutated string, err error) {
	data, err := os.ReadFile(m.file)
	if err != nil {
		return "", "", err
	}
	original = strings.ReplaceAll(string(data), "\r\n", "\n")
	old := strings.Join(m.old, "\n")
	if count := strings.Count(original, old); count != 1 {
		return "", "", fmt.Errorf("%s has %q %d times, want once: update the mutant", m.file, old, count)
	}
	return original, strings.Replace(original, old, strings.Join(m.new, "\n"), 1), nil
}

func TestMutantsApply(t *testing.T) {
	for _, m := range readMutants(t) {
		if _, _, err := m.sources(); err != nil {
			t.Errorf("%s: %v", m.name, err)
		}
	}
}

func TestMutants(t *testing.T) {
	if !*runMutants {
		t.Skip("needs -mutants")
	}
	mutants := readMutants(t)
	dir := t.TempDir()
	shared := sharedBinaries(dir, mutants)
	controls := map[string]func() error{}
	for _, m := range mutants {
		key := strings.Join(m.test, " ")
		if controls[key] == nil {
			controls[key] = sync.OnceValue(func() error { return m.control(t, shared[m.test[0]]) })
		}
		control := controls[key]
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			if err := control(); err != nil {
				t.Fatal(err)
			}
			b, err := m.binary(t, shared[m.test[0]])
			if err != nil {
				t.Fatal(err)
			}
			out, _ := m.runTest(t, b)
			by := failedTest.FindStringSubmatch(out)
			if by == nil || !strings.Contains(out, m.says) {
				t.Fatalf("not caught:\n%s", out)
			}
			t.Logf("caught by %s", by[1])
		})
	}
}

// A timeout fails the tests too, but catches nothing.
var failedTest = regexp.MustCompile(`--- FAIL: (\S+)`)

// sharedBinaries returns, for each test package, what builds the binary of its grafts once.
func sharedBinaries(dir string, mutants []mutant) map[string]func() (binary, error) {
	grafted := map[string][]mutant{}
	shared := map[string]func() (binary, error){}
	for _, m := range mutants {
		pkg := m.test[0]
		if _, ok := m.graft(); ok {
			grafted[pkg] = append(grafted[pkg], m)
		}
		shared[pkg] = sync.OnceValues(func() (binary, error) { return build(dir, pkg, graftAll(grafted[pkg])) })
	}
	return shared
}

// control fails unless the mutant's test passes with no mutant switched on.
func (m mutant) control(t *testing.T, shared func() (binary, error)) error {
	b, err := shared()
	if err != nil {
		return err
	}
	m.number = 0
	if out, err := m.runTest(t, b); err != nil {
		return fmt.Errorf("the test fails without the mutant: %w\n%s", err, out)
	}
	return nil
}

// binary returns one that has the mutant.
func (m mutant) binary(t *testing.T, shared func() (binary, error)) (binary, error) {
	if _, ok := m.graft(); ok {
		return shared()
	}
	_, mutated, err := m.sources()
	if err != nil {
		return "", err
	}
	return build(t.TempDir(), m.test[0], map[string]string{m.file: mutated})
}

func (m mutant) runTest(t *testing.T, b binary) (string, error) {
	args := []string{"-test.failfast", "-test.timeout=3m", "-test.run", m.test[1], "-test.skip", "Mutants"}
	cmd := exec.CommandContext(t.Context(), string(b), slices.Concat(args, m.test[2:])...)
	cmd.Dir = filepath.Join("..", m.test[0])
	cmd.Env = append(os.Environ(), fmt.Sprint(mutantVariable, "=", m.number))
	out, err := cmd.CombinedOutput()
	return string(out), err
}
