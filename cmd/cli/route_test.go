package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestRouteDealsOutTheWords(t *testing.T) {
	here := t.TempDir()
	t.Chdir(here)
	for line, want := range map[string][]string{
		"EXACT -n4 --n 5 --Plot law.svg --Log_Tail yes -output=- --Max_Memory 1GB --curve --": {
			"task:exact", "task:--n=4", "task:--n=5", "task:--log-tail=yes", "task:--max-memory=1GB", "task:--curve=true",
			"merge:--plot=HERE/law.svg", "merge:--log-tail=yes", "merge:--output=-",
			"job:exact -n4 --n 5 --curve",
		},
		"check --save found --all-rows --workers 2 --timeout 1h --format csv --width 80 -oall.csv": {
			"task:check", "task:--save=HERE/found", "task:--workers=2", "task:--timeout=1h",
			"merge:--all-rows=true", "merge:--format=csv", "merge:--width=80", "merge:--output=HERE/all.csv",
			"job:check",
		},
		// The memory of the machine that submits does not count.
		"simulate --n 2^32 --sampler engine": {
			"task:simulate", "task:--n=2^32", "task:--sampler=engine", "job:simulate --n 2^32 --sampler engine",
		},
	} {
		stdout, stderr, code := invoke(t.Context(), strings.Fields("__route 2 "+line)...)
		stdout = strings.ReplaceAll(stdout, here+string(filepath.Separator), "HERE/")
		got := strings.Split(strings.TrimSuffix(stdout, "\x00"), "\x00")
		if diff := cmp.Diff(want, got); diff != "" || code != exitDone {
			t.Errorf("%s: exit code %d; %s (-want +got):\n%s", line, code, stderr, diff)
		}
	}
	for _, name := range []string{"law.svg", "all.csv"} {
		if _, err := os.Stat(name); err == nil {
			t.Errorf("%s was written", name)
		}
	}
}

func TestRouteRefusesWhatWouldFailInTheQueue(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"2 exact --n 4 8":                "belongs to none",
		"2 exact":                        "--n is missing",
		"2 exact --n 2^20":               "n=2^20",
		"2 exact --n 4 --nn 4":           "unknown flag",
		"2 exact --n 4 --Shard=0/2":      "leave out --shard",
		"2 exact --n 4 --log-tail":       "goes with --plot",
		"2 exact --n 4 --plot law.gif":   ".svg, .png or .pdf",
		"2 exact --n 4 -o none/law.csv":  "cannot write none/law.csv",
		"2 exact --n 4 --output --curve": "needs a value",
		"2 exact --n 4 --help":           "asks for help",
		"2 check --claim lemma9":         "choose from",
		"2 compare":                      "not check, exact or simulate",
		"2 simulate --n 2^30 --sampler engine --max-memory 1MB": "memory",
		"9 simulate --n 4 --runs 8":                             "shards",
		"100001 exact --n 4":                                    "K is from 1 to 100000",
	} {
		stdout, stderr, code := invoke(t.Context(), strings.Fields("__route "+line)...)
		if code != exitError || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit code %d, %q and %q, want an error with %q", line, code, stdout, stderr, want)
		}
	}
}
