// Package proof has no Go code but its tests. They have Coq check the proofs
// in this directory, and compare the model of those with the reference.
// README.md explains both.
package proof

import (
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// The sources are embedded so that the mutation run's overlays reach them.
//
//go:embed *.v _CoqProject
var sources embed.FS

func source(t *testing.T, name string) string {
	t.Helper()
	text, err := sources.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A workspace is a temporary directory that holds the Coq library Rumor.
type workspace struct {
	t   *testing.T
	dir string
}

// newWorkspace compiles the named sources. It skips the test if Coq is missing.
func newWorkspace(t *testing.T, files ...string) workspace {
	t.Helper()
	for _, tool := range []string{"coqc", "coqchk"} {
		if _, err := exec.LookPath(tool); err != nil {
			giveUp := t.Skipf
			if os.Getenv("RUMORCHECK_REQUIRE_TOOLS") != "" {
				giveUp = t.Fatalf
			}
			giveUp("%s is not on the PATH: install Coq 8.16, on Debian 12 with `apt-get install coq`", tool)
		}
	}
	w := workspace{t, t.TempDir()}
	for _, name := range files {
		w.mustCompile(name, source(t, name))
	}
	return w
}

// run returns what the tool prints. Its error output goes into the error.
func (w workspace) run(tool string, args ...string) (string, error) {
	cmd := exec.CommandContext(w.t.Context(), tool, append([]string{"-Q", ".", "Rumor"}, args...)...)
	cmd.Dir = w.dir
	// A smaller heap than Coq's default saves a third of the time on files as short as these.
	cmd.Env = append(os.Environ(), "OCAMLRUNPARAM=s=1M,o=200")
	out, err := cmd.Output()
	if exit, ok := err.(*exec.ExitError); ok {
		err = fmt.Errorf("%s %v: %w\n%s", tool, args, err, exit.Stderr)
	}
	return string(out), err
}

func (w workspace) compile(name, text string, flags ...string) (string, error) {
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600); err != nil {
		return "", err
	}
	return w.run("coqc", append(flags, "-q", "-noglob", name)...)
}

func (w workspace) mustCompile(name, text string) string {
	w.t.Helper()
	out, err := w.compile(name, text)
	if err != nil {
		w.t.Fatal(err)
	}
	return out
}
