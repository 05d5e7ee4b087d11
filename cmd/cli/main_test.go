package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"
)

const sharedData = "../../testdata"

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"rumorcheck": func() { Main(Extension{}) },
		"extended":   func() { Main(testExtension(os.Getenv("VARIANT"))) },
	})
}

func TestScripts(t *testing.T) {
	data, err := filepath.Abs(sharedData)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { env.Setenv("DATA", data); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "json": jsonAt,
		},
	})
}

// "exits CODE ARGS..." runs $PROGRAM or else rumorcheck, and expects exactly that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, program := 0, ts.Getenv("PROGRAM")
	if program == "" {
		program = "rumorcheck"
	}
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(program, args[1:]...)); ok {
		code = exit.ExitCode()
	}
	if stderr := ts.ReadFile("stderr"); strconv.Itoa(code) != args[0] || strings.Contains(stderr, "goroutine ") || strings.Contains(stderr, "strconv") {
		ts.Fatalf("the exit code is %d, want %s, no panic and no raw error", code, args[0])
	}
}

// "json PATH PATTERN..." matches the whole of each value in standard output. A
// path is fields and indices joined by dots, in which * stands for all of a list.
func jsonAt(ts *testscript.TestScript, _ bool, args []string) {
	var root any
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile("stdout")))
	decoder.UseNumber()
	ts.Check(decoder.Decode(&root))
	for pair := range slices.Chunk(args, 2) {
		if got := fmt.Sprint(lookUp(root, strings.Split(pair[0], "."))); !regexp.MustCompile("^(?:" + pair[1] + ")$").MatchString(got) {
			ts.Fatalf("%s is %s, want %s", pair[0], got, pair[1])
		}
	}
}

func lookUp(value any, path []string) any {
	if len(path) == 0 {
		return value
	}
	list, _ := value.([]any)
	if path[0] == "*" {
		var all []string
		for _, entry := range list {
			all = append(all, fmt.Sprint(lookUp(entry, path[1:])))
		}
		return strings.Join(all, ",")
	}
	if i, err := strconv.Atoi(path[0]); err == nil && i < len(list) {
		return lookUp(list[i], path[1:])
	}
	fields, _ := value.(map[string]any)
	return lookUp(fields[path[0]], path[1:])
}

// invoke runs the program in this process.
func invoke(ctx context.Context, args ...string) (stdout, stderr string, code exitCode) {
	var out, errs bytes.Buffer
	code = run(ctx, args, &out, &errs)
	return out.String(), errs.String(), code
}

func TestMergePrintsWhatOneMachineWould(t *testing.T) {
	for _, line := range []string{
		"check --n 2..8 --r 1..2 --timing any",
		"check --n 5 --r 2 --claim all",
		"exact --n 4..9 --r 1..2",
		"exact --n 300 --protocol pull",
		"exact --n 9..10 --ties any",
		"simulate --n 20,3000 --r 1..2 --runs 101 --seed 5",
		"simulate --n 9 --ties id --runs 3",
		"simulate --n 2^61 --runs 7 --curve --quantile 0.5",
		"simulate --n 40 --loss 0,0.2 --crashed 10% --runs 31",
		"exact --n 9..10 --protocol push --loss 0.1,0.2 --until 50% --curve",
	} {
		args, merge := strings.Fields(line), []string{"merge"}
		for _, index := range []string{"2", "0", "1"} {
			path := filepath.Join(t.TempDir(), "part.json")
			if _, stderr, code := invoke(t.Context(), append(args, "--shard", index+"/3", "--workers", "1", "-o", path)...); code > exitViolated {
				t.Fatalf("%s: %s", line, stderr)
			}
			merge = append(merge, path)
		}
		for _, format := range formats {
			want, _, wantCode := invoke(t.Context(), append(args, "--workers", "3", "--format", format)...)
			got, stderr, code := invoke(t.Context(), append(merge, "--format", format)...)
			if diff := cmp.Diff(want, got); diff != "" || code != wantCode || want == "" {
				t.Errorf("%s as %s: exit code %d, want %d; %s (-one machine +merged):\n%s", line, format, code, wantCode, stderr, diff)
			}
		}
	}
}

func TestInterruptionGivesIncomplete(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("interrupted"))
	for _, command := range []string{"check", "exact", "simulate", "compare"} {
		for _, format := range formats {
			stdout, stderr, code := invoke(ctx, command, "--n", "12", "--format", format)
			if code != exitIncomplete || !strings.Contains(stdout, "interrupted") {
				t.Errorf("%s as %s: exit code %d, and the output %s%s", command, format, code, stdout, stderr)
			}
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestFailedWriteIsAnError(t *testing.T) {
	for _, line := range []string{"exact --n 4", "check --n 7 --timing any", "--help", "--version", "completion bash"} {
		var stderr bytes.Buffer
		if code := run(t.Context(), strings.Fields(line), fullDisk{}, &stderr); code != exitError || !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("%s: exit code %d and %q", line, code, &stderr)
		}
	}
}

// Each example in the help must be accepted as it stands.
func TestExamplesAreAccepted(t *testing.T) {
	t.Chdir(t.TempDir())
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, cmd := range (&app{}).rootCommand().Commands() {
		for line := range strings.Lines(cmd.Example) {
			if _, stderr, code := invoke(canceled, strings.Fields(line)[1:]...); code == exitError && !strings.Contains(cmd.Use, "FILE") {
				t.Errorf("%s: %s", line, stderr)
			}
		}
	}
}

// Every name that a flag offers must work with some protocol.
func TestHelpOffersWhatWorks(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, cmd := range (&app{}).rootCommand().Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			complete, ok := cmd.GetFlagCompletionFunc(flag.Name)
			if !ok || cmd.Flags().Lookup("n") == nil {
				return
			}
			offered, _ := complete(cmd, nil, "")
			for _, name := range offered {
				contexts := []string{"", "--protocol quasirandom", "--protocol push", "--protocol push-limited", "--claim corollary8"}
				if !slices.ContainsFunc(contexts, func(more string) bool {
					_, _, code := invoke(canceled, append([]string{cmd.Name(), "--n", "4", "--" + flag.Name, name}, strings.Fields(more)...)...)
					return code != exitError
				}) {
					t.Errorf("%s offers --%s %s, and refuses it", cmd.Name(), flag.Name, name)
				}
			}
		})
	}
}

func TestLargeJobsAnnounceThemselves(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for line, want := range map[string]string{
		"exact --n 288 --max-memory 64GB":               `^rumorcheck: this may take about [\d.]+ GB of memory\n$`,
		"exact --n 288 --max-memory 10MB":               `but the memory budget is 10 MB`,
		"check --n 28 --r 1":                            `this may take about [\d.]+ GB`,
		"simulate --n 2^26 --runs 1000":                 `--sampler counts would be faster`,
		"compare --n 2^26 --runs 1000":                  `--sampler counts would be faster`,
		"simulate --n 2^20 --sampler engine --runs 1e5": `^$`,
		"simulate --n 2^20 --runs 1e5 --shard 0/5000":   `^$`,
		"simulate --protocol push-limited --n 2^62":     `^$`,
		"exact --n 16":                                  `^$`,
	} {
		if _, stderr, _ := invoke(canceled, append(strings.Fields(line), "--workers", "1")...); !regexp.MustCompile(want).MatchString(stderr) {
			t.Errorf("%s says %q, want %s", line, stderr, want)
		}
	}
}
