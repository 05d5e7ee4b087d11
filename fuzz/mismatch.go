package fuzz

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Mismatch is the first difference between an engine and the reference.
// [Harness.Compare] meets it again on the traces Earlier and then Trace.
type Mismatch struct {
	// Trace is the run. Its picks after Round only bring it to an end.
	Trace model.Trace
	// Earlier are the runs that the engine had played before, the oldest first.
	// [Harness.AllPicks] keeps only the latest.
	Earlier []model.Trace
	// Round is the first round after which the two differ. Round 0 is the reset.
	Round int
	// Node is the first node that only one of the two has informed. It is −1 if
	// they differ only in their counts, or if the engine panicked.
	Node int
	// Diff shows the difference, or the panic. Its form may change.
	Diff string
}

func (m *Mismatch) Error() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%v: the engine and the reference differ after round %d", m.Trace.Params, m.Round)
	if m.Node >= 0 {
		fmt.Fprintf(&b, ", first at node %d", m.Node)
	}
	fmt.Fprintf(&b, " (-reference +engine):\n%s", m.Diff)
	for _, t := range m.Earlier {
		fmt.Fprintf(&b, "the engine was reset after a run with the picks %s\n", joinPicks(t.Picks))
	}
	fmt.Fprintf(&b, "see the run on the reference with:\n%s", m.Command())
	return b.String()
}

// Command returns the shell command that draws the run on the reference.
func (m *Mismatch) Command() string {
	p := m.Trace.Params
	command := fmt.Sprintf("rumorcheck trace --protocol %s --n %d", p.Protocol, p.N)
	for _, d := range model.Descriptions() {
		if !slices.Contains(p.Settings(), d.Setting) {
			continue
		}
		if on, isSwitch := d.Value(p).(bool); isSwitch {
			command += fmt.Sprintf(" --%s=%t", d.Setting, on)
		} else {
			command += fmt.Sprintf(" --%s %v", d.Setting, d.Value(p))
		}
	}
	return command + " --picks " + joinPicks(m.Trace.Picks)
}

func joinPicks(picks []int) string {
	if len(picks) == 0 {
		return `""`
	}
	texts := make([]string, len(picks))
	for i, pick := range picks {
		texts[i] = strconv.Itoa(pick)
	}
	return strings.Join(texts, ",")
}
