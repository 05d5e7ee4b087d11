package cli

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The scripts have this bug for trace alone, as filling a chart takes seconds.
func TestEndlessStatesGetNoResult(t *testing.T) {
	if os.Getenv("RUMORCHECK_LONG_TESTS") == "" {
		t.Skip("set RUMORCHECK_LONG_TESTS=1 to run this")
	}
	t.Setenv("VARIANT", "machines")
	const cause = "seems to have no end of them"
	for _, args := range []string{
		"exact --n 2",
		"simulate --n 99 --runs 2 --sampler reference",
		"simulate --n 99 --runs 2 --sampler counts",
	} {
		cmd := exec.Command("extended", strings.Fields(args+" --protocol counting")...)
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(out), cause) {
			t.Errorf("%s exits with %d and says %s", args, cmd.ProcessState.ExitCode(), out)
		}
	}
}
