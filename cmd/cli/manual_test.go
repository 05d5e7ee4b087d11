package cli

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// manual returns the text of the README and of each page, by their paths from the root.
func manual(t *testing.T) map[string]string {
	t.Chdir("../..")
	paths, _ := filepath.Glob("docs/*.md")
	pages := map[string]string{}
	for _, path := range append(paths, "README.md") {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[filepath.ToSlash(path)] = strings.ReplaceAll(string(data), "\r", "")
	}
	return pages
}

// A console block shows a command and its output. Those that need a shell or
// other programs are left to .ci/install-test and cmd/slurm/test.sh.
func TestManualShowsTrueOutput(t *testing.T) {
	block, count := regexp.MustCompile("```console\n\\$ rumorcheck ([^|\n]*)\n([^$`]*)```"), 0
	for path, text := range manual(t) {
		for _, shown := range block.FindAllStringSubmatch(text, -1) {
			if count++; path == "docs/extending.md" {
				continue
			}
			got, stderr, _ := invoke(t.Context(), strings.Fields(shown[1])...)
			if diff := cmp.Diff(shown[2], got+stderr); diff != "" {
				t.Errorf("%s: %s (-shown +output):\n%s", path, shown[1], diff)
			}
		}
	}
	if count < 5 {
		t.Errorf("only %d console blocks were found", count)
	}
}

func TestManualCommandsAreAccepted(t *testing.T) {
	command := regexp.MustCompile(`(?m)^rumorcheck ((?:check|exact|simulate|limit|bounds|compare|trace) [^#\n]*)`)
	file := regexp.MustCompile(`(--plot|--save|--output|-o) (docs/)?`)
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for path, text := range manual(t) {
		for _, shown := range command.FindAllStringSubmatch(text, -1) {
			args := strings.Fields(file.ReplaceAllString(shown[1], "$1 "+t.TempDir()+"/"))
			if _, stderr, code := invoke(canceled, args...); code == exitError {
				t.Errorf("%s: %s: %s", path, shown[1], stderr)
			}
		}
	}
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	link, punctuation := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`[^\pL\d -]`)
	pages := manual(t)
	for path, text := range pages {
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if m[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(path), m[1]))
			}
			_, err := os.Stat(target)
			found := m[2] == ""
			for line := range strings.Lines(pages[target]) {
				heading := strings.ToLower(strings.TrimSpace(punctuation.ReplaceAllString(line, "")))
				found = found || strings.HasPrefix(line, "#") && strings.ReplaceAll(heading, " ", "-") == m[2]
			}
			if err != nil || !found {
				t.Errorf("%s: %s leads nowhere", path, m[0])
			}
		}
	}
}
